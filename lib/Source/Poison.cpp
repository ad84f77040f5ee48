// Follows poison from the operations that may create it to its uses.

#include "cardinal/Source/Poison.h"

#include "cardinal/Source/Origin.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::source {

bool passesPoisonOn(const Instruction &I) {
  if (const auto *Call = dyn_cast<IntrinsicInst>(&I))
    return Call->getCalledFunction()->isSpeculatable();
  return !I.isIntDivRem() &&
         isa<BinaryOperator, UnaryOperator, CastInst, CmpInst, SelectInst,
             PHINode, GetElementPtrInst, ExtractValueInst>(I);
}

static bool mayOverflow(const Instruction &I) {
  return I.getType()->isIntegerTy() &&
         I.getType()->getIntegerBitWidth() <= 64 && isa<BinaryOperator>(I) &&
         (I.isShift()
              ? !isa<Constant>(I.getOperand(1))
              : isa<OverflowingBinaryOperator>(I) && I.hasNoSignedWrap());
}

static bool isUsedForCertain(const Instruction &I) {
  return programUndefinedIfPoison(&I) || any_of(I.users(), [&](const User *U) {
           return isa<StoreInst, ReturnInst>(U) &&
                  cast<Instruction>(U)->getParent() == I.getParent();
         });
}

PoisonFlow::PoisonFlow(const Function &F) : FollowsC(isAsEmitted(F)) {
  if (FollowsC)
    return;
  std::vector<const Value *> Work, Phis;
  for (const Instruction &I : instructions(F))
    if (mayOverflow(I) && !isUsedForCertain(I)) {
      Deferred.insert(&I);
      Carriers.insert(&I);
      Work.push_back(&I);
    }
  while (!Work.empty()) {
    const Value *Next = Work.back();
    Work.pop_back();
    if (isa<PHINode>(Next))
      Phis.push_back(Next);
    for (const User *U : Next->users())
      if (passesPoisonOn(*cast<Instruction>(U)) && Carriers.insert(U).second)
        Work.push_back(U);
  }
  while (!Phis.empty()) {
    const auto *Next = cast<Instruction>(Phis.back());
    Phis.pop_back();
    if (ToPhi.insert(Next).second)
      copy_if(Next->operand_values(), std::back_inserter(Phis),
              [&](const Value *Operand) { return carries(*Operand); });
  }
}

} // namespace cardinal::source
