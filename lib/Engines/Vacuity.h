// Tells a proof that holds only because no run comes to an assertion.

#ifndef CARDINAL_LIB_ENGINES_VACUITY_H
#define CARDINAL_LIB_ENGINES_VACUITY_H

#include "cardinal/Engines/Engine.h"

namespace cardinal {

/// Whether the program has assertions, and the known facts show that no run
/// reaches any. \p Work must have a Program.
bool isVacuous(const Task &Work);

} // namespace cardinal

#endif
