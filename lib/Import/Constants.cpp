// Lowers constants, as values and as the contents of memory.

#include "Constants.h"
#include "Operators.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

Scalars lowerConstant(Lowering &L, const Constant &K) {
  std::optional<Width> Bits = L.widthOf(K.getType());
  if (isa<PoisonValue>(K) && Bits && !L.Info.Optimised)
    L.unsupported("a constant expression with undefined behaviour, such as a "
                  "division by zero,");
  if (!Bits && !K.getType()->isAggregateType())
    return L.arbitraryOf(K.getType());
  if (!Bits) {
    Scalars Parts;
    bool IsModelled = !L.fieldsOf(K.getType()).empty();
    for (unsigned I = 0; IsModelled && K.getAggregateElement(I); ++I)
      if (const Constant *Member = K.getAggregateElement(I);
          isa<UndefValue>(Member))
        Parts.append(L.arbitraryOf(Member->getType()));
      else
        Parts.append(lowerConstant(L, *Member));
    return Parts;
  }
  if (K.isNullValue())
    return {L.C.zero(*Bits)};
  if (isa<UndefValue>(K) || K.getType()->isVectorTy())
    return {L.B.uninitialised(*Bits, NoSite)};
  if (const auto *Number = dyn_cast<ConstantInt>(&K))
    return {L.C.constant(*Bits, toInteger(Number->getValue(), true))};
  if (const auto *Real = dyn_cast<ConstantFP>(&K))
    return {L.C.constant(
        *Bits, toInteger(Real->getValueAPF().bitcastToAPInt(), true))};
  if (const auto *Alias = dyn_cast<GlobalAlias>(&K))
    return lowerConstant(L, *Alias->getAliasee());
  if (isa<GlobalVariable, Function>(K))
    return {L.Shared.Statics.addressOf(L, cast<GlobalObject>(K))};
  if (isa<ConstantExpr>(K))
    return lowerOperator(L, K);
  L.unsupported("this kind of constant, such as the address of a label,");
  return {L.C.zero(*Bits)};
}

/// Clang writes padding as `undef` bytes, which C fills with zeros in an object
/// that is static (C11 6.7.9p10). Any other `undef` is an arbitrary value.
static bool isPadding(const Constant &Member, const Module &M) {
  Type *T = Member.getType();
  return isa<UndefValue>(Member) && M.getNamedMetadata("llvm.ident") &&
         (T->isArrayTy() ? T->getArrayElementType() : T)->isIntegerTy(8);
}

void storeConstant(Lowering &L, Node *Base, int64_t Offset, const Constant &K) {
  Builder &B = L.B;
  Type *T = K.getType();
  if (K.isNullValue())
    return;
  if (isa<UndefValue>(K) && !isa<PoisonValue>(K)) {
    Node *Bytes = B.exact(L.sizeOf(T));
    Object *Any = L.C.newObject(Object::Static, Object::Uninitialised);
    B.append(Opcode::Copy, Exact,
             {B.offset(Base, Offset), B.allocate(Any, Bytes), Bytes});
    return;
  }
  if (!T->isAggregateType()) {
    Node *Value = L.scalar(&K);
    Value = B.resize(Value, widthInMemory(Value->Bits), false);
    return B.store(B.offset(Base, Offset), Value);
  }
  auto *Record = dyn_cast<StructType>(T);
  for (unsigned I = 0; K.getAggregateElement(I) && !L.exceedsLimits(); ++I) {
    const Constant &Member = *K.getAggregateElement(I);
    if (Record && isPadding(Member, L.Shared.M))
      continue;
    int64_t Inside =
        Record ? int64_t(L.Layout.getStructLayout(Record)->getElementOffset(I))
               : I * L.sizeOf(Member.getType());
    storeConstant(L, Base, Offset + Inside, Member);
  }
}

} // namespace cardinal::frontend
