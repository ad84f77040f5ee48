// The natural loops of a Program, and the closed forms that are known for them.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_LOOP_H
#define CARDINAL_LIB_ENGINES_LOOPS_LOOP_H

#include "cardinal/Engines/FactBase.h"
#include "cardinal/Smt/Traverse.h"

#include <map>

namespace cardinal {

/// The number of an iteration, from 0, in the closed forms of one loop.
Term tau();
/// The first \p Count bound indexes.
Terms boundIndexes(unsigned Count);
/// The cell of \p Array at the bound indexes; a scalar stands for itself.
Term anyCell(Term Array);
/// The first bound index that \p Formula does not use.
Term unusedIndex(Term Formula);
/// \p T in the case that \p Condition has \p Value.
Term deciding(Term T, Term Condition, bool Value);

struct Loop {
  CutId Head = 0;
  /// The value of each variable of Head on entry.
  TermMap Initial;
  /// The condition under which the iteration is completed.
  Term Continues;

  /// The number of completed iterations, and the variable that tells it. Null
  /// until the counters have been looked for.
  Term Clock, ClockVariable;
  /// Variables that advance by a fixed amount, as terms in tau.
  TermMap Counters;
  /// Conjuncts of Continues that bound the clock, with the first iteration in
  /// which each fails (negative if it fails at once).
  std::vector<std::pair<Term, Term>> Limits;
  /// Proved facts that speak of all completed iterations.
  Terms PastFacts;
  /// Candidates that a summary has offered.
  TermSet Tried;
  bool Summarised = false;
  /// Whether the summary lacks a closed form for some scalar.
  bool HasUnsolved = false;

  /// \p T, in tau, at the current iteration.
  Term now(Term T) const { return substitute(T, tau(), Clock); }
  /// The iteration that quantified index \p K stands for. K takes the values of
  /// the loop's counter, which makes facts read as the source does.
  Term iterationOf(Term K) const;
};

class LoopTable {
public:
  explicit LoopTable(const ProofView &View);

  /// Null if \p At heads no natural loop.
  Loop *loopAt(CutId At);
  /// The cut points directly inside \p Outer, or outside all loops, in order.
  llvm::ArrayRef<CutId> inside(const Loop *Outer) const;
  llvm::ArrayRef<CutId> insideOf(CutId Head) const { return Children.at(Head); }

  /// Whether \p Symbol belongs to the head of \p L or to its body.
  bool variesIn(const Loop &L, Term Symbol) const;
  bool isInvariant(const Loop &L, Term T) const;
  /// \p T after one more iteration. Variables of inner loops stand for their
  /// last values.
  Term step(const Loop &L, Term T) const;
  /// The value that the clock of \p L has on leaving it, if one bound decides.
  /// Exits that also leave \p Within, if given, do not count.
  Term trips(const Loop &L, const Loop *Within) const;

  /// The transitions into \p At that are no back edges, each with a condition
  /// that tells, wherever At dominates, that it was the one taken.
  std::vector<std::pair<const Transition *, Term>> entries(CutId At) const;
  /// The condition under which an iteration of \p L reaches \p At.
  Term reaches(const Loop &L, CutId At) const;

  /// Proved values, by variable: for a scalar a term, and for an array a term
  /// for anyCell, which may have that read itself where it is not known.
  TermMap Definitions;
  /// Proved bounds on accumulators that have no definition.
  TermMap Lower, Upper;
  /// For arrays written at arbitrary places, the two values that anyCell can
  /// have: as on entry, and as written.
  llvm::DenseMap<Term, std::pair<Term, Term>> Alternatives;
  /// Ghosts for arrays as the last iteration of a loop leaves them.
  TermMap FinalArrays;

private:
  Term pathCondition(const Transition &Last, CutId Root,
                     std::map<CutId, Term> &Reached, CutId Target) const;
  Term reached(CutId At, CutId Root, std::map<CutId, Term> &Reached,
               CutId Target) const;
  void describe(CutId At);

  const ProofView &View;
  const Program &P;
  std::map<CutId, Loop> Loops;
  /// By the head of the enclosing loop; the entry stands for none.
  std::map<CutId, std::vector<CutId>> Children;
  std::map<CutId, std::vector<std::pair<const Transition *, Term>>> BackEdges;
  std::map<CutId, std::vector<const Transition *>> Exits;
  TermMap JoinValues;
};

} // namespace cardinal

#endif
