// A volatile read is an input at a fixed address, and anywhere under --strict.

#include "cardinal/Import/Volatile.h"

#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Target.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::frontend {

/// By SV-COMP's rules a fixed address is invalid, and --strict cannot check it.
VolatileModel::VolatileModel(Lowering &L, const Module &M) : L(L), B(L.B) {
  if (B.C.Spec.Strict || B.C.Spec.Kind == Property::ValidMemsafety)
    return;
  bool HasVolatile = false, MakesPointers = false;
  for (const Function &F : M)
    for (const Instruction &I : instructions(F)) {
      HasVolatile |= I.isVolatile();
      MakesPointers |= isa<IntToPtrInst>(I);
      RevealsAddresses |= any_of(I.operands(), [&](const Value *Operand) {
        return isa<PtrToIntOperator>(Operand) && !isPointerDifference(&I);
      });
    }
  HasDevices = HasVolatile && (MakesPointers || source::namesFixedAddress(M));
}

Node *VolatileModel::device() {
  if (!Device)
    Device = L.allocateAtStart(B.C.newObject(Object::Device, Object::Zero), 0);
  return Device;
}

Node *VolatileModel::fixedAddress(Node *Number) {
  if (!HasDevices || (RevealsAddresses && !Number->isConst()))
    return nullptr;
  Node *Start = device();
  return B.advance(Start, B.resize(Number, Exact, false));
}

Node *VolatileModel::isDevice(Node *Pointer) {
  if (!Pointer || !HasDevices)
    return B.truth(false);
  Node *Start = device(), *InDevice = B.test(Opcode::SameBlock, Pointer, Start);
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
