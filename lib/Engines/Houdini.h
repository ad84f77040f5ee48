// The inductive subset of a set of candidate invariants.

#ifndef CARDINAL_LIB_ENGINES_HOUDINI_H
#define CARDINAL_LIB_ENGINES_HOUDINI_H

#include "cardinal/Engines/FactBase.h"

namespace cardinal {

/// Empty if \p Limit runs out first.
std::vector<Fact> inductiveSubset(const FactBase &Facts,
                                  llvm::ArrayRef<Fact> Candidates,
                                  Budget Limit);

} // namespace cardinal

#endif
