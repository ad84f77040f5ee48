// Named counters for `--stats`, and tracing for developers. LLVM's own are
// compiled out of its release builds.

#ifndef CARDINAL_SUPPORT_STATISTICS_H
#define CARDINAL_SUPPORT_STATISTICS_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <map>
#include <string>

namespace cardinal {

/// Adds to a counter. Names read `part.what`, as in `lazy.refinements`.
void count(llvm::StringRef Name, uint64_t Amount = 1);
const std::map<std::string, uint64_t, std::less<>> &statistics();

/// Returns \p Reached, and counts it as `cutoff.NAME` if it is true. It wraps
/// the test of each limit that drops work:
///
///   if (cutoff("prover-rounds", Round >= MostRounds))
///     return;
bool cutoff(llvm::StringRef Name, bool Reached = true);

/// Whether the comma-separated variable `CARDINAL_TRACE` names \p Topic.
bool tracing(llvm::StringRef Topic);

} // namespace cardinal

#endif
