// The lengths that array parameters such as `int a[n]` declare. The IR has no
// place for them, but unoptimised code still computes them on entry.

#ifndef CARDINAL_SUPPORT_PARAMETERS_H
#define CARDINAL_SUPPORT_PARAMETERS_H

#include <cstdint>
#include <optional>
#include <vector>

namespace llvm {
class Argument;
class Value;
} // namespace llvm

namespace cardinal {

/// Bytes times all Factors.
struct DeclaredSize {
  uint64_t Bytes = 0;
  /// The variable dimensions, outermost first. They are integer instructions at
  /// the start of the function, and the first has no use.
  std::vector<const llvm::Value *> Factors;
};

/// Nothing for a plain pointer, and for `int a[10]`, which leaves no trace.
std::optional<DeclaredSize> declaredSize(const llvm::Argument &Parameter);

} // namespace cardinal

#endif
