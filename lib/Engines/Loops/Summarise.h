// Closed forms for all loops, inner ones first.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_SUMMARISE_H
#define CARDINAL_LIB_ENGINES_LOOPS_SUMMARISE_H

#include "Iteration.h"
#include "Summation.h"

namespace cardinal {

/// Goes on where polynomial closed forms end.
class AccumulatorTheory {
public:
  virtual ~AccumulatorTheory() = default;
  /// A closed form for \p X, whose closed step \p Step isKnown but for X; null
  /// if there is none.
  virtual Term solve(Iteration &It, const Carried &X, Term Step) = 0;
  /// Called once the closed forms of the loop are proved or dropped.
  virtual void finish(Iteration &It) = 0;
};

/// The closed form of a value that starts as \p X does and has \p Step, if that
/// is an overwrite, a sum, or a sum that wraps or starts differently.
Term solveRecurrence(Iteration &It, const Carried &X, Term Step,
                     OpenSum Open = nullptr);

/// Summarises the loops that have not been; with \p Theory, also those with
/// values left to solve. Returns false if \p Limit ran out first.
bool summariseLoops(FactBase &Facts, Budget Limit,
                    AccumulatorTheory *Theory = nullptr);

} // namespace cardinal

#endif
