// One iteration of a loop as a function of its number, tau.
//
// Much here is a guess, such as that a cell still has its value from before the
// loop when it is read. Nothing is relied on until it is proved inductive.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_ITERATION_H
#define CARDINAL_LIB_ENGINES_LOOPS_ITERATION_H

#include "Simplifier.h"

namespace cardinal {

/// A value that each iteration hands to the next: a variable that is no
/// counter, or a cell such as `a[i - 1]` that the iteration before has written.
struct Carried {
  /// Stands for it in Step.
  Term Symbol;
  /// How the program names it, in tau.
  Term Place;
  Term Initial, Step;
  /// Its closed form in tau, once one is found.
  Term Form;
};

/// The effect of the iteration on the cell anyCell(Array).
struct CellUpdate {
  Term Array, Changes, Value;
};

class Iteration {
public:
  Iteration(FactBase &Facts, Loop &L);

  /// \p T with closed forms for what has one, and with the loop's arrays as
  /// they were on entry.
  Term closed(Term T) const;
  /// Like closed, but reads the loop's arrays as they are now.
  Term closedOverCurrent(Term T) const;
  /// The closed step of \p X, in which X still stands for itself.
  Term ownStep(const Carried &X) const;
  /// Whether \p T depends on the iteration only through tau and \p Except.
  bool isKnown(Term T, llvm::ArrayRef<Term> Except = {}) const;
  /// Over-approximates a formula by one that isKnown, and is free of \p Also.
  Term weakened(Term Formula, Term Also = {}) const;
  /// The values that are new in each iteration: inputs, and what inner loops
  /// leave undetermined.
  Terms localsOf(llvm::ArrayRef<Term> Roots) const;
  /// That \p Formula, in tau, held in every completed iteration.
  Term always(Term Formula) const;

  /// Queues a candidate invariant.
  void offer(Term Formula);
  /// Keeps the inductive ones of those offered.
  void proveOffered();
  bool isProved(Term Formula) const { return Facts.knows(L.Head, Formula); }

  FactBase &Facts;
  LoopTable &Table;
  Loop &L;
  Simplifier Logic;
  Term Guard;
  std::vector<Carried> Scalars;
  std::vector<CellUpdate> Cells;
  /// Where the value that a local had in iteration tau can be read afterwards.
  TermMap Records;

private:
  Term inTau(Term T) { return substitute(Logic.withInnerLoops(T), L.Counters); }
  bool isOwnRead(Term T) const;
  void findCarriedCells();
  Term withForms(Term T, bool Current, Term Kept = {}) const;

  TermMap CellSteps;
  std::vector<Fact> Offered;
};

/// Whether a branch of \p Tree other than the leaf \p Same is taken, and the
/// value of that branch.
std::pair<Term, Term> splitUnchanged(Term Tree, Term Same);

} // namespace cardinal

#endif
