// Decides a separated pair: solves its second component, and adds lemmas until
// that is unsatisfiable or its model extends to arrays.

#ifndef CARDINAL_CARD_INSTANTIATOR_H
#define CARDINAL_CARD_INSTANTIATOR_H

#include "cardinal/Card/CardSolver.h"
#include "cardinal/Card/IndexSolver.h"
#include "cardinal/Card/SeparatedPair.h"

namespace cardinal {

/// What the refinements of one problem share.
struct RefinementState {
  explicit RefinementState(bool TotalArrays) : Pair(TotalArrays) {}

  SeparatedPair Pair;
  /// No lemma is Mixed.
  Coloring Colors;
  DiffPolicy Diffs = DiffPolicy::Never;
  /// Steps of the two kinds that are bounded by a count alone.
  unsigned Guesses = 0, CountingLemmas = 0;
  /// The equations between arrays that counting lemmas have concluded.
  Terms Concluded;
  /// Why refinement cannot go on, and the local index to blame, if any.
  std::string Reason;
  Term LocalIndex;
};

/// All formulas are reduced.
class Instantiator {
public:
  /// With \p TrackLemmas, the core also holds the lemmas that it needs.
  Instantiator(const CardOptions &Options, bool TrackLemmas)
      : State(Options.TotalArrays), Eager(Options.Eager),
        TrackLemmas(TrackLemmas) {}

  /// Makes this an interpolation problem. Comes before the first check.
  void color(const Coloring &Colors, DiffPolicy Diffs);
  void add(Term Formula);
  void learn(Term Lemma) { State.Pair.learn(Lemma); }

  Answer check(llvm::ArrayRef<Term> Assumptions, const Budget &Work);
  /// After Sat.
  CardModel model() const { return CardModel(Structure); }
  /// After Unsat.
  Terms core() const { return Ground.core(); }

  const RefinementState &state() const { return State; }
  /// What the constants of Step 1 stand for.
  llvm::ArrayRef<IteratedDiffs> iteratedDiffs() const { return Iterated; }

private:
  void instantiateEagerly(const Budget &Work);
  Answer checkGround(llvm::ArrayRef<Term> Assumptions, const Budget &Work);

  RefinementState State;
  bool Eager, TrackLemmas;
  IndexSolver Ground;
  size_t LemmasAsserted = 0;
  std::vector<IteratedDiffs> Iterated;
  std::shared_ptr<const Standardization> Structure;
};

} // namespace cardinal

#endif
