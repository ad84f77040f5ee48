// Two lemmas that count writes. Both follow from the instances, but only by the
// pigeonhole principle, which takes an SMT solver exponential time.
//
// If a is n writes away from b, then
//  - of n + 1 indexes at which they differ, two are the same, and
//  - a is b_(n+1), which is b repaired at its first n diffs from a.

#ifndef CARDINAL_LIB_CARD_COUNTING_H
#define CARDINAL_LIB_CARD_COUNTING_H

#include "cardinal/Card/Instantiator.h"

namespace cardinal {

/// Learns those that \p Values violates, and says whether there were any.
bool learnCountingLemmas(RefinementState &State, const Model &Values);

} // namespace cardinal

#endif
