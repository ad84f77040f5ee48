// The limits past which a program is refused. docs/c-support.md states them.

#ifndef CARDINAL_IR_LIMITS_H
#define CARDINAL_IR_LIMITS_H

#include <cstddef>
#include <string>

namespace cardinal::frontend {

/// Nodes of Code, after inlining.
inline constexpr size_t MostOperations = 1000000;
inline constexpr unsigned DeepestCall = 200;
/// In one function.
inline constexpr unsigned DeepestLoop = 100;
inline constexpr unsigned WidestInteger = 128;
/// A global with more cells that are not zero has arbitrary contents instead.
inline constexpr size_t LongestInitialiser = 4096;

inline std::string tooManyOperations() {
  return "the program has more than " + std::to_string(MostOperations) +
         " operations once its calls are inlined";
}

} // namespace cardinal::frontend

#endif
