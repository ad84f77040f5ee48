// What an engine hands to the proof checker.

#ifndef CARDINAL_CHECK_PROOF_H
#define CARDINAL_CHECK_PROOF_H

#include "cardinal/Program/Program.h"

namespace cardinal {

/// The variable for the Nth quantified index of a fact. Formulas that use these
/// need no Forall: a Fact holds for all their values.
Term boundIndex(unsigned N);
/// Those that occur in \p Formula, in order.
Terms boundIndexesOf(Term Formula);

/// A formula that holds on each arrival at a cut point.
///
/// It may mention the Variables and ghosts of that cut point, and those and the
/// inputs of any cut point that it does not dominate. It is quantifier-free but
/// for its boundIndex variables, and it reads arrays as total maps. `diff` may
/// occur in unnegated atoms `diff(a, b) <= t` of one-dimensional arrays whose
/// lengths are the same term n. They mean: t >= 0, and a and b agree on (t, n).
struct Fact {
  CutId At = 0;
  Term Formula;
  /// An invariant is checked on each transition to At. A lemma follows, at At,
  /// from the invariants and from the lemmas that come before it in the Proof,
  /// and may also mention the inputs of At.
  bool IsLemma = false;
  /// If not null, the lemma is proved by induction on boundIndex(0) upward from
  /// this term: below and at it with no hypothesis, above it from the lemma for
  /// the preceding index.
  Term InductionBase;
};

/// \p Formula with the meaning of each atom over `diff` spelled out, each with
/// a bound index of its own. An atom of any other shape stays.
Term withoutDiff(const Program &P, Term Formula);

/// A variable that only records. It belongs to a cut point like the program's.
struct Ghost {
  Term Symbol;
  CutId Owner = 0;
  /// Its new value, by the source of the transition; arbitrary over any other.
  std::vector<std::pair<CutId, Term>> Values;
};

/// A function of an integer t and further parameters, by primitive recursion:
/// f(t, p...) is Base if t <= Start, and else Step.
struct Recursion {
  std::string Name;
  /// Variables: t first. The three terms below mention no others.
  Terms Parameters;
  /// Neither mentions t or f.
  Term Start, Base;
  /// May apply f to (t - 1, p...) alone, and earlier functions freely.
  Term Step;

  Term operator()(llvm::ArrayRef<Term> Args) const {
    return apply(Name, Args, Sort::integer());
  }
};

/// The contract of a Procedure. Both formulas are written like that of a Fact.
struct Summary {
  /// An index into Program::Procedures.
  unsigned Procedure = 0;
  /// An invariant at the Entry, so it is checked at every call.
  Term Precondition;
  /// An invariant at the Exit that mentions only what a caller can see, as
  /// ProofView::inSummaryScope defines it. It holds at the Return of each call,
  /// of that call's Arguments and Results.
  Term Relation;
};

/// The invariant of a cut point is the conjunction of the facts at it and at
/// its dominators.
struct Proof {
  std::vector<Ghost> Ghosts;
  std::vector<Recursion> Functions;
  std::vector<Fact> Facts;
  std::vector<Summary> Summaries{};
};

} // namespace cardinal

#endif
