// A volatile read is an input at a fixed address, and anywhere under --strict.

#include "cardinal/Import/Volatile.h"

#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Target.h"

using namespace llvm;

namespace cardinal::frontend {

/// By SV-COMP's rules a fixed address is invalid, and --strict cannot check it.
VolatileModel::VolatileModel(Lowering &L)
    : L(L), B(L.B),
      HasDevices(L.Shared.Traits.MayUseDevices && !B.C.Spec.Strict &&
                 B.C.Spec.Kind != Property::ValidMemsafety) {}

Node *VolatileModel::fixedAddress(Node *Number) {
  if (!HasDevices || (L.Shared.Traits.RevealsAddresses && !Number->isConst()))
    return nullptr;
  Node *Start = L.Shared.Statics.device(L);
  return B.advance(Start, B.resize(Number, Exact, false));
}

Node *VolatileModel::isDevice(Node *Pointer) {
  if (!Pointer || !HasDevices)
    return B.truth(false);
  Node *Start = L.Shared.Statics.device(L),
       *InDevice = B.test(Opcode::SameBlock, Pointer, Start);
  Node *Where = B.compute(Opcode::Distance, Exact, {Pointer, Start});
  return B.binary(Opcode::And, InDevice,
                  B.test(Opcode::SLt, B.exact(source::GuardBytes - 1), Where));
}

Node *VolatileModel::input(const LoadInst &I) {
  Width Bits = L.widthOf(I.getType()).value_or(8);
  return Bits == Address ? B.arbitrary(Address)
                         : B.input(Bits, InputOrigin::Call, L.siteOf(I));
}

Node *VolatileModel::load(const LoadInst &I, Node *Pointer,
                          function_ref<void()> Check,
                          function_ref<Node *()> Read) {
  Slot *Result = B.C.newSlot(L.widthOf(I.getType()).value_or(8));
  B.ifElse(
      isDevice(Pointer),
      [&] {
        B.assume(Assumed::FixedAddress);
        B.set(Result, input(I));
      },
      [&] {
        Check();
        if (!B.C.Spec.Strict)
          B.assume(Assumed::Volatile);
        B.set(Result, B.C.Spec.Strict ? input(I) : Read());
      });
  return B.get(Result);
}

void VolatileModel::store(Node *Pointer, function_ref<void()> Write) {
  B.ifElse(isDevice(Pointer), [&] { B.assume(Assumed::FixedAddress); }, Write);
}

} // namespace cardinal::frontend
