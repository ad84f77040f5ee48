// Sets of places to which a pointer may point.

#ifndef CARDINAL_MEMORY_TARGETS_H
#define CARDINAL_MEMORY_TARGETS_H

#include "cardinal/Support/Integer.h"

#include "llvm/ADT/SmallVector.h"

#include <optional>

namespace cardinal::frontend {

/// The integers Rest + k * Modulus. With a Modulus of 0, Rest alone.
struct Congruence {
  Integer Modulus, Rest;

  Congruence() = default;
  Congruence(const Integer &Modulus, const Integer &Rest);
  static Congruence any() { return {Integer(1), Integer(0)}; }
  Congruence join(const Congruence &Other) const;
  /// Whether \p Bytes at one of these may overlap \p OtherBytes at \p Other.
  bool mayOverlap(int64_t Bytes, const Congruence &Other,
                  int64_t OtherBytes) const;
  /// The one remainder that all have by \p Divisor, if there is one.
  std::optional<int64_t> remainderBy(int64_t Divisor) const;
  bool operator==(const Congruence &) const = default;
};

struct Targets {
  /// Their ids, ascending.
  llvm::SmallVector<unsigned, 2> Objects;
  bool Null = false, Wild = false, Foreign = false;
  /// In bytes; of no meaning without Objects.
  Congruence Offset;

  /// Returns whether that adds anything.
  bool add(const Targets &Other);
  bool contains(unsigned Id) const;
};

} // namespace cardinal::frontend

#endif
