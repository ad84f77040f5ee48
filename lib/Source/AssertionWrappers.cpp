// Tells a wrapper by the few instructions that it may hold.

#include "cardinal/Source/AssertionWrappers.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"

using namespace llvm;

namespace cardinal::source {

static bool wrapsAt(const Function &F, unsigned Depth);

static bool belongsInWrapper(const Instruction &I, unsigned Depth) {
  if (const auto *Call = dyn_cast<CallBase>(&I)) {
    const auto *Callee = dyn_cast<Function>(Call->getCalledOperand());
    return Callee && (Callee->isDeclaration() ? Call->use_empty()
                                              : wrapsAt(*Callee, Depth + 1));
  }
  if (const Value *Address = getLoadStorePointerOperand(&I))
    return isa<AllocaInst>(Address) &&
           (isa<LoadInst>(I) || isa<Argument, CastInst>(I.getOperand(0)));
  if (isa<ICmpInst>(I))
    return cast<ICmpInst>(I).isEquality() && isa<Constant>(I.getOperand(1)) &&
           cast<Constant>(I.getOperand(1))->isNullValue();
  return isa<AllocaInst, CastInst, BranchInst, ReturnInst, UnreachableInst>(
             I) ||
         I.getType()->isIntegerTy(1);
}

static bool wrapsAt(const Function &F, unsigned Depth) {
  constexpr unsigned MaxDepth = 3, MaxInstructions = 24;
  auto Tests = count_if(F, [](const BasicBlock &Block) {
    return Block.getTerminator()->getNumSuccessors() > 1;
  });
  return Depth <= MaxDepth && !F.isDeclaration() && Tests <= 1 &&
         F.getInstructionCount() <= MaxInstructions &&
         all_of(instructions(F), [&](const Instruction &I) {
           return belongsInWrapper(I, Depth);
         });
}

bool isAssertionWrapper(const Function &F) { return wrapsAt(F, 0); }

} // namespace cardinal::source
