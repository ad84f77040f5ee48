// A hint belongs to the loop whose body it opens, or else to the next.

#include "LoopSources.h"

#include "cardinal/IR/DebugInfo.h"

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Intrinsics.h"

using namespace llvm;

namespace cardinal::frontend {

static const DILocation *positionOf(const Loop &L) {
  SmallVector<BasicBlock *> Latches;
  L.getLoopLatches(Latches);
  for (const BasicBlock *Latch : Latches)
    if (MDNode *Id = Latch->getTerminator()->getMetadata(LLVMContext::MD_loop))
      for (const MDOperand &Operand : Id->operands())
        if (const auto *Position = dyn_cast_or_null<DILocation>(Operand.get()))
          return Position;
  for (const Instruction &I : *L.getHeader())
    if (I.getDebugLoc())
      return I.getDebugLoc().get();
  return nullptr;
}

static bool isHint(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  const Function *Callee = Call ? calleeOf(*Call) : nullptr;
  return Callee && Callee->getName() == HintFunction;
}

/// The successor of \p B, if its only other one is a sanitizer's trap.
static const BasicBlock *onlyWayOn(const BasicBlock &B) {
  const BasicBlock *Found = nullptr;
  for (const BasicBlock *Succ : successors(&B))
    if (!isIntrinsic(Succ->front(), Intrinsic::ubsantrap) &&
        std::exchange(Found, Succ))
      return nullptr;
  return Found;
}

static bool opensBody(const Instruction &Hint, const Loop &L) {
  const BasicBlock *Before = Hint.getParent();
  for (const Instruction *I = Hint.getPrevNode(); I; I = I->getPrevNode())
    if (!isHint(*I) && !I->isLifetimeStartOrEnd())
      return false;
  return Before == L.getHeader() ||
         any_of(predecessors(Before),
                [&](const BasicBlock *Pred) { return L.isLoopExiting(Pred); });
}

/// A hint that opens a body is for that loop, even if another follows at once.
static const Loop *loopOfHint(const Instruction &Hint, const LoopInfo &Loops) {
  constexpr unsigned MostSteps = 16;
  const Loop *Around = Loops.getLoopFor(Hint.getParent());
  if (Around && opensBody(Hint, *Around))
    return Around;
  const BasicBlock *Next = onlyWayOn(*Hint.getParent());
  for (unsigned Steps = 0; Next && Steps < MostSteps;
       ++Steps, Next = onlyWayOn(*Next))
    if (Loops.isLoopHeader(Next))
      return Loops.getLoopFor(Next);
  return Around;
}

void findLoops(FunctionInfo &Info, const Function &F,
               const DominatorTree &Dominators, Code &C,
               std::vector<Remark> &Warnings) {
  LoopInfo Loops(Dominators);
  DenseMap<const Loop *, LoopSource *> Sources;
  for (const Loop *L : Loops.getLoopsInPreorder()) {
    const DILocation *Position = positionOf(*L);
    Sources[L] = &C.Loops.emplace_back(LoopSource{locate(Position, F), {}});
    Info.Loops[L->getHeader()] = {Sources[L], Position};
    Info.LoopDepth = std::max(Info.LoopDepth, L->getLoopDepth());
  }
  for (const Instruction &I : instructions(F)) {
    if (!isHint(I))
      continue;
    const auto &Call = cast<CallBase>(I);
    StringRef Text;
    if (Call.arg_size() != 1 || !Call.getOperand(0)->getType()->isPointerTy() ||
        !getConstantStringInfo(Call.getOperand(0), Text))
      Warnings.push_back({locate(I), "this hint is ignored: its argument must "
                                     "be a string literal"});
    else if (const Loop *L = loopOfHint(I, Loops))
      Sources[L]->Hints.push_back({Text.str(), locate(I)});
    else
      Warnings.push_back({locate(I), "this hint is ignored: it is neither in a "
                                     "loop nor directly before one"});
  }
}

} // namespace cardinal::frontend
