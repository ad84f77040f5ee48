// Integers of any size, and the conversions that LLVM's class lacks.

#ifndef CARDINAL_SUPPORT_INTEGER_H
#define CARDINAL_SUPPORT_INTEGER_H

#include "llvm/ADT/APInt.h"
#include "llvm/ADT/DynamicAPInt.h"
#include "llvm/ADT/StringRef.h"

#include <optional>
#include <string>

namespace cardinal {

/// `/` and `%` truncate; `floorDiv`, `ceilDiv`, `mod`, `gcd` and `abs` are
/// found by argument-dependent lookup. `gcd` takes no negative argument.
using Integer = llvm::DynamicAPInt;

Integer powerOfTwo(unsigned Exponent);
Integer toInteger(const llvm::APInt &Bits, bool Signed);
/// The low \p Width bits of the two's complement form.
llvm::APInt toAPInt(const Integer &Value, unsigned Width);
std::optional<int64_t> toInt64(const Integer &Value);
std::string toString(const Integer &Value);
/// Reads a decimal numeral with an optional minus sign.
std::optional<Integer> parseInteger(llvm::StringRef Text);

/// The closed interval [Low, High].
struct Range {
  Integer Low, High;

  static Range ofType(unsigned Width, bool Signed);
  bool contains(const Integer &V) const { return Low <= V && V <= High; }
  bool contains(const Range &R) const { return Low <= R.Low && R.High <= High; }
};

} // namespace cardinal

#endif
