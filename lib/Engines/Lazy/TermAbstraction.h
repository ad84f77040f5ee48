// Term abstraction, after SAFARI (Alberti, Bruttomesso, Ghilardi, Ranise,
// Sharygina): hiding counters and bounds from the B side of an interpolation
// problem, so that the interpolant holds for all iterations and not for one.

#ifndef CARDINAL_LIB_ENGINES_LAZY_TERMABSTRACTION_H
#define CARDINAL_LIB_ENGINES_LAZY_TERMABSTRACTION_H

#include "LoopShape.h"
#include "cardinal/Check/Prover.h"

namespace cardinal::lazy {

/// The states at a cut point from which its stretch can end badly.
struct BadStates {
  /// The branch conditions on the way.
  Term Path;
  /// How many checks of the stretch come before the end.
  size_t ChecksPassed;
  /// What holds at the end.
  Term Goal;
  /// All of the above, as one formula.
  Term Exact;

  /// Check number \p Index of \p Cut is the first that fails.
  static BadStates failing(const CutPoint &Cut, size_t Index);
  /// \p Edge leads to a state that satisfies \p Formula.
  static BadStates reaching(const ProofView &View, const Transition &Edge,
                            Term Formula);
};

/// Cubes over the state at \p At, each of which contains the last model of
/// \p Logic, a model of \p Bad. The most promising comes first.
Terms abstractionsOf(const BadStates &Bad, CutId At, llvm::ArrayRef<Term> Label,
                     const Prover &Logic, const ProofView &View,
                     LoopShapes &Loops);

} // namespace cardinal::lazy

#endif
