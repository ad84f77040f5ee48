// Tells clang's products and extents from the program's own arithmetic.

#include "cardinal/Source/VariableArrays.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Function.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::source {

static constexpr StringLiteral SignedExtent = "cardinal.extent.signed";
static constexpr StringLiteral UnsignedExtent = "cardinal.extent.unsigned";

/// The scope of such an array saves the stack pointer, and `alloca` counts
/// bytes and has no variable of its own.
bool isVariableArray(const AllocaInst &Storage) {
  if (!Storage.isArrayAllocation())
    return false;
  const Function &F = *Storage.getFunction();
  if (F.getSubprogram())
    return Storage.isUsedByMetadata();
  return !Storage.getAllocatedType()->isIntegerTy(8) ||
         any_of(instructions(F), [](const Instruction &I) {
           return isa<IntrinsicInst>(I) &&
                  cast<IntrinsicInst>(I).getIntrinsicID() ==
                      Intrinsic::stacksave;
         });
}

bool isExtentProduct(const Value &V) {
  const auto *Product = dyn_cast<BinaryOperator>(&V);
  return Product && Product->getOpcode() == Instruction::Mul &&
         Product->hasNoUnsignedWrap();
}

SmallVector<const Value *, 4> factorsOf(const Value *Count) {
  SmallVector<const Value *, 4> Factors;
  for (; isExtentProduct(*Count); Count = cast<User>(Count)->getOperand(0))
    Factors.push_back(cast<User>(Count)->getOperand(1));
  Factors.push_back(Count);
  std::reverse(Factors.begin(), Factors.end());
  return Factors;
}

/// In the order in which clang has emitted them.
static bool precedes(const Instruction &First, const Instruction &Second) {
  if (First.getParent() == Second.getParent())
    return First.comesBefore(&Second);
  for (const BasicBlock *Next = First.getParent(); Next;
       Next = Next->getNextNode())
    if (Next == Second.getParent())
      return true;
  return false;
}

/// Whether \p V may be the value of `n++`, `++n` or an assignment.
static bool mayHaveSideEffect(const Instruction &V) {
  return any_of(V.users(), [](const User *U) {
    return cast<Instruction>(U)->getOpcode() != Instruction::Mul &&
           !isa<AllocaInst, GetElementPtrInst>(U);
  });
}

/// The length of a row is computed at its declaration. The second factor of the
/// program's own product is computed after the first, and only its own side
/// effects lie between it and the product.
static bool isComputedEarlier(const Instruction &Length,
                              const Instruction &Product) {
  if (const auto *Index = dyn_cast<Instruction>(Product.getOperand(0)))
    return precedes(Length, *Index);
  if (any_of(Length.users(), [](const User *U) {
        return isExtentProduct(*U) || isa<AllocaInst>(U);
      }))
    return true;
  return Product.getPrevNode() != &Length && !mayHaveSideEffect(Length);
}

bool isRowOffset(const Value &V) {
  const auto *Product = dyn_cast<BinaryOperator>(&V);
  if (!Product || Product->getOpcode() != Instruction::Mul ||
      !Product->hasNoSignedWrap() || !Product->hasOneUse() ||
      !isa<GetElementPtrInst>(Product->user_back()))
    return false;
  // Where clang has kept names, it has called each `*` of the source `mul`.
  if (Product->getName().starts_with("mul"))
    return false;
  const auto *Length = dyn_cast<Instruction>(Product->getOperand(1));
  return Length &&
         (isExtentProduct(*Length) || isComputedEarlier(*Length, *Product));
}

static std::optional<bool> markOf(const Value *V) {
  const auto *I = dyn_cast<Instruction>(V);
  if (I && I->hasMetadata() &&
      (I->getMetadata(SignedExtent) || I->getMetadata(UnsignedExtent)))
    return I->getMetadata(SignedExtent) != nullptr;
  return std::nullopt;
}

Extent extentBehind(const Value *Factor) {
  if (!markOf(Factor) && isa<ZExtInst>(Factor))
    Factor = cast<User>(Factor)->getOperand(0);
  return {Factor, markOf(Factor)};
}

void markExtent(Instruction &Written, bool Signed) {
  Written.setMetadata(Signed ? SignedExtent : UnsignedExtent,
                      MDNode::get(Written.getContext(), {}));
}

} // namespace cardinal::source
