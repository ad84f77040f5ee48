// The cheap facts that every prover starts from.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_COUNTERS_H
#define CARDINAL_LIB_ENGINES_LOOPS_COUNTERS_H

#include "Loop.h"

namespace cardinal {

/// Proves the ranges of counters and the linear equalities among them, for all
/// loops, and carries facts across joins. None of it speaks of array cells but
/// to say that a join leaves them alone. Cheap when called again.
void proveCounterFacts(FactBase &Facts);

/// Restates at \p At, under the condition of each entry, what is known only on
/// the way to that entry.
void carryAcrossJoin(FactBase &Facts, CutId At);

/// Restates at \p At the facts of a loop that is left for it after a full
/// iteration.
void carryPastLastIteration(FactBase &Facts, CutId At);

/// \p T as it is when no conversion or unsigned operation in it wraps around.
Term ignoringWraps(Term T);

} // namespace cardinal

#endif
