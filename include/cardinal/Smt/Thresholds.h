// The sizes by which several parts guess what a numeral in a formula is for. No
// verdict depends on the guess being right.

#ifndef CARDINAL_SMT_THRESHOLDS_H
#define CARDINAL_SMT_THRESHOLDS_H

#include <cstdint>

namespace cardinal {

/// A numeral of at least this size is taken for the limit of an integer type,
/// and not for a bound that the program has chosen.
inline constexpr int64_t LeastTypeLimit = int64_t(1) << 30;

/// A remainder by at least this much is taken for the wrap-around of a machine
/// integer.
inline constexpr int64_t LeastWrappingModulus = 256;

/// Solvers are erratic on divisions by larger numerals, so they first get those
/// as free functions.
inline constexpr int64_t LargestEasyDivisor = 16;

} // namespace cardinal

#endif
