// Looks for an assertion that a run may reach.

#include "cardinal/Engines/Vacuity.h"

#include "cardinal/Engines/FactBase.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

namespace cardinal {

/// The front end may have dropped assertions along with dead code.
static bool callsErrorFunction(const llvm::Module &IR, const Property &Spec) {
  llvm::SetVector<const llvm::Function *> Called;
  Called.insert(IR.getFunction(Spec.Entry));
  for (size_t Next = 0; Next < Called.size(); ++Next) {
    if (Spec.isErrorFunction(*Called[Next]))
      return true;
    for (const llvm::Instruction &I : llvm::instructions(*Called[Next]))
      if (const auto *Call = llvm::dyn_cast<llvm::CallBase>(&I);
          Call && Call->getCalledFunction())
        Called.insert(Call->getCalledFunction());
  }
  return false;
}

bool isVacuous(const llvm::Module &IR, const Program &P, const Proof &Proved) {
  ProofView View(P);
  for (const Ghost &G : Proved.Ghosts)
    View.add(G);
  for (const Recursion &F : Proved.Functions)
    View.add(F);
  for (const Fact &F : Proved.Facts)
    View.add(F);
  return isVacuous(IR, View);
}

bool isVacuous(const llvm::Module &IR, const ProofView &View) {
  const Program &P = View.program();
  if (!P.Spec.covers(CheckKind::UnreachCall))
    return false;
  bool HasAssertion = false;
  for (auto [At, Cut] : llvm::enumerate(P.CutPoints)) {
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
    Prover Logic = proverAt(View, At, Reached, 0);
    Logic.limitWork(10 * WorkPerMs);
    if (Logic.check(disj(Reached)) != Answer::Unsat)
      return false;
  }
  return HasAssertion || callsErrorFunction(IR, P.Spec);
}

} // namespace cardinal
