// The member array that an argument of a library function is written to point
// into, as `user.name` is in `strcpy(user.name + 1, text)`. This is for code
// that is not optimised.

#ifndef CARDINAL_SOURCE_MEMBERS_H
#define CARDINAL_SOURCE_MEMBERS_H

#include "llvm/ADT/SmallVector.h"
#include "llvm/ADT/StringRef.h"

#include <optional>

namespace llvm {
class CallBase;
class GEPOperator;
class Value;
} // namespace llvm

namespace cardinal::source {

struct MemberArray {
  /// The argument lies the sum of Index * Stride bytes into the array.
  struct Step {
    const llvm::Value *Index;
    int64_t Stride;
  };

  const llvm::Value *Start = nullptr;
  uint64_t Bytes = 0;
  llvm::SmallVector<Step, 2> Steps;
  /// Whether a call that leaves the array is a fault without --strict: it is a
  /// string function, and the array is a member and not a row.
  bool AlwaysBinds = false;
  /// Set if the argument may as well mean more than the array. Leaving it is
  /// then neither proved safe nor reported as a fault.
  bool InDoubt = false;
  /// The size of the struct, if the argument may be its address too: clang
  /// emits the same for `&global` and for the first member of `global`.
  uint64_t StructBytes = 0;
};

/// Whether \p Step selects a member array that cannot be a flexible one.
bool isBoundedMember(const llvm::GEPOperator &Step);

/// For argument \p Number of a call of a library function, which takes any
/// object if \p OnBytes, and else text.
std::optional<MemberArray> memberArrayOf(const llvm::CallBase &Call,
                                         unsigned Number, bool OnBytes);

} // namespace cardinal::source

#endif
