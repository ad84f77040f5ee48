// A local is a slot if it is only loaded and stored whole, and else an object.

#include "cardinal/Import/Locals.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/IR/DataLayout.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::frontend {

static Type *typeOfLocal(const Local &L) {
  if (const auto *Parameter = dyn_cast<Argument>(L.Storage))
    return Parameter->getParamByValType();
  return cast<AllocaInst>(L.Storage)->getAllocatedType();
}

Locals::Locals(Lowering &L) : L(L) {
  for (const Local &Own : L.Info.Locals) {
    const DIType *SourceType = Own.Source ? Own.Source->getType() : nullptr;
    Slot *Variable = nullptr;
    Object *Target = nullptr;
    if (Own.IsScalar) {
      Variable = L.C.newSlot(L.widthOf(typeOfLocal(Own)).value_or(8), Own.Name);
      Variable->Declared = signOf(SourceType);
      Variable->SourceType = SourceType;
      Variable->KeepsAlive = true;
    } else {
      Target = L.C.newObject(Object::Stack, Object::Uninitialised);
      Target->Site =
          isa<Argument>(Own.Storage) ? NoSite : L.siteOf(*Own.Storage);
      Target->Shape = typeOfLocal(Own);
      Target->Alignment = Own.Storage->getPointerAlignment(L.Layout).value();
      Target->Name = Own.Name;
      Target->SourceType = SourceType;
    }
    Slots.push_back(Variable);
    Objects.push_back(Target);
  }
}

/// A declared array is as large as declared, even past the address space.
Node *extentOf(Lowering &L, const Value *V) {
  Node *Product = nullptr;
  for (const Value *Factor : source::factorsOf(V)) {
    Node *Next = L.B.resize(L.scalar(Factor), Exact, false);
    Product = Product ? L.B.binary(Opcode::Mul, Product, Next) : Next;
  }
  return Product;
}

/// Clang zero-extends an extent whatever its type. A cast to an unsigned type
/// leaves no trace either, so without a mark only a wide value that is declared
/// or computed as signed counts as such.
void excludeNegativeExtent(Lowering &L, const Value *V) {
  source::Extent Behind = source::extentBehind(V);
  V = Behind.Written;
  if (!Behind.Signed.value_or(V->getType()->getScalarSizeInBits() >= 32))
    return;
  const Local *Variable =
      isa<LoadInst>(V) ? L.Info.local(cast<User>(V)->getOperand(0)) : nullptr;
  const auto *Result = dyn_cast<OverflowingBinaryOperator>(V);
  if (L.Info.Optimised ||
      !((Variable && Variable->Source &&
         signOf(Variable->Source->getType()) == Sign::Signed) ||
        (Result && Result->hasNoSignedWrap())))
    return;
  Node *Extent = L.scalar(V);
  L.stopUnless(
      L.B.negate(L.B.test(Opcode::SLt, Extent, L.C.zero(Extent->Bits))));
}

static void checkExtent(Lowering &L, const Value *V) {
  auto [Written, Signed] = source::extentBehind(V);
  Node *Extent = L.scalar(Written), *Zero = L.C.zero(Extent->Bits);
  bool MayBeNegative = Signed.value_or(Extent->Bits >= 32);
  L.B.checkIfStrict(
      Assumed::ArrayLength,
      L.B.test(MayBeNegative ? Opcode::SLt : Opcode::ULt, Zero, Extent),
      "an array of variable length has a length below 1");
  if (L.C.Spec.Kind != Property::Everything)
    excludeNegativeExtent(L, V);
}

void Locals::begin(const Local &Own) {
  if (Own.MayOutliveScope && L.C.Spec.covers(CheckKind::ValidDeref)) {
    if (L.C.Spec.Strict)
      L.unsupported("under --strict, an object whose scope is not marked");
    L.B.assume(Assumed::Scope);
  }
  if (Slot *Variable = slotOf(Own))
    return L.B.set(Variable,
                   L.B.uninitialised(Variable->Bits, L.siteOf(*Own.Storage)));

  Scalars Sizes{L.B.exact(L.sizeOf(typeOfLocal(Own)))};
  const auto *Declaration = dyn_cast<AllocaInst>(Own.Storage);
  if (Declaration && Declaration->isArrayAllocation()) {
    objectOf(Own)->PilesUp = !Own.Save && !Declaration->isStaticAlloca();
    const Value *Count = Declaration->getArraySize();
    if (source::isVariableArray(*Declaration) && !L.Info.Optimised)
      for (const Value *Extent : source::factorsOf(Count))
        checkExtent(L, Extent);
    objectOf(Own)->ElementBytes = int64_t(Sizes[0]->Value);
    Sizes[0] = L.B.binary(Opcode::Mul, Sizes[0], extentOf(L, Count));
    if (!L.Info.Optimised && source::isExtentProduct(*Count))
      for (const Value *Extent : source::factorsOf(Count))
        Sizes.push_back(extentOf(L, Extent));
  }
  Node *Original = Declaration ? nullptr : L.scalar(Own.Storage);
  Node *Start = L.B.allocate(objectOf(Own), Sizes);
  if (Original) {
    L.B.access(Original, Sizes[0], /*Writes=*/false);
    L.B.append(Opcode::Copy, Exact, {Start, Original, Sizes[0]});
  }
  L.define(*Own.Storage, {Start});
}

void Locals::end(const Local &Own) {
  if (Object *Target = objectOf(Own))
    L.B.append(Opcode::End)->Target = Target;
  else if (L.C.Tracking && slotOf(Own)->Bits == Address)
    L.B.set(slotOf(Own), L.C.zero(Address));
}

void Locals::endAll() {
  for (const Local &Own : L.Info.Locals)
    if (!Own.IsScoped)
      end(Own);
}

} // namespace cardinal::frontend
