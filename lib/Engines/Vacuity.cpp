// Looks for an assertion that a run may reach.

#include "Vacuity.h"

#include "cardinal/Engines/FactBase.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

namespace cardinal {

/// The front end may have dropped assertions along with dead code.
static bool callsErrorFunction(const Task &Work) {
  llvm::SetVector<const llvm::Function *> Called;
  Called.insert(Work.IR.getFunction(Work.Spec.Entry));
  for (size_t Next = 0; Next < Called.size(); ++Next) {
    if (Work.Spec.isErrorFunction(*Called[Next]))
      return true;
    for (const llvm::Instruction &I : llvm::instructions(*Called[Next]))
      if (const auto *Call = llvm::dyn_cast<llvm::CallBase>(&I);
          Call && Call->getCalledFunction())
        Called.insert(Call->getCalledFunction());
  }
  return false;
}

bool isVacuous(const Task &Work) {
  if (!Work.Spec.covers(CheckKind::UnreachCall))
    return false;
  bool HasAssertion = false;
  for (auto [At, Cut] : llvm::enumerate(Work.Prog->CutPoints)) {
    Terms Reached;
    for (auto [Index, C] : llvm::enumerate(Cut.Checks)) {
      if (C.Kind != CheckKind::UnreachCall)
        continue;
      // Of `if (bad) { ...; reach_error(); }`, only the test needs to be
      // reached.
      Terms Path = conjuncts(C.Path);
      if (C.Holds.isFalse() && !Path.empty() && !C.Path.isFalse())
        Path.pop_back();
      Reached.push_back(Cut.checksPass(Index) && conj(Path));
    }
    if (Reached.empty())
      continue;
    HasAssertion = true;
    Prover Logic = Work.Known->proverAt(At, Reached, 0);
    Logic.limitWork(10 * WorkPerMs);
    if (Logic.check(disj(Reached)) != Answer::Unsat)
      return false;
  }
  return HasAssertion || callsErrorFunction(Work);
}

} // namespace cardinal
