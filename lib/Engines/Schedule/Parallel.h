// The rounds of a schedule on several cores.

#ifndef CARDINAL_LIB_ENGINES_SCHEDULE_PARALLEL_H
#define CARDINAL_LIB_ENGINES_SCHEDULE_PARALLEL_H

#include "Rounds.h"

namespace cardinal::schedule {

/// Like Rounds::run for all engines, of which there are several, in up to
/// \p Jobs processes.
void runInParallel(Rounds &Search, Results &Table, unsigned Jobs);

} // namespace cardinal::schedule

#endif
