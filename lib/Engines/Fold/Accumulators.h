// What the fold engine proves about an accumulator, beside its closed form.

#ifndef CARDINAL_LIB_ENGINES_FOLD_ACCUMULATORS_H
#define CARDINAL_LIB_ENGINES_FOLD_ACCUMULATORS_H

#include "../Loops/Summarise.h"
#include "Functions.h"

namespace cardinal {

/// Bounds a sum by the sums of bounds on its terms.
void boundSum(Iteration &It, const Carried &X);

/// States the known bounds on \p X of its closed form at all earlier times.
void recallHistory(Iteration &It, const Carried &X);

/// For a value that is now and then replaced, as a maximum is: it has not
/// changed, or a ghost names the iteration that set it.
void findWitness(Iteration &It, const Carried &X);

/// A loop that folds a sequence of cells into one value.
struct Pass {
  CutId Head;
  /// The step, from passState and passElement.
  Term Step;
  /// In tau: the cell that is read, and the value so far.
  Term Element, Value;
  Term Initial, Trips;
};

/// Null unless the step of \p X reads one cell and depends on nothing else that
/// changes.
std::optional<Pass> asPass(Iteration &It, const Carried &X);

/// Tries to prove, by induction, how \p Later relates to \p Earlier when its
/// sequence is the same, or swapped, rotated or reversed.
bool relatePasses(Iteration &It, FoldFunctions &Functions, const Pass &Earlier,
                  const Pass &Later);

/// Proves that the sums in the open checks survive the loops that change their
/// arrays, by lemmas on point updates.
void preserveSums(FactBase &Facts, FoldFunctions &Functions);

} // namespace cardinal

#endif
