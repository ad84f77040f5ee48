// The conversions in the formats of `printf` and `scanf` (C11 7.21.6).

#ifndef CARDINAL_SOURCE_FORMATS_H
#define CARDINAL_SOURCE_FORMATS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <optional>
#include <string>
#include <vector>

namespace llvm {
class CallBase;
} // namespace llvm

namespace cardinal::source {

/// One `%` of a format.
struct Conversion {
  /// The text between the conversion before and this one, with `%` for `%%`.
  std::string Before;
  llvm::StringRef Flags;
  /// printf takes the width from an argument, and scanf stores nothing.
  bool Star = false;
  std::optional<int64_t> Width, Precision;
  bool StarPrecision = false;
  llvm::StringRef Length;
  /// One that no conversion has, if this one is not understood.
  char Letter = '?';
  /// For `[`, what follows it, with the closing bracket.
  llvm::StringRef Set;

  bool isInteger() const { return llvm::StringRef("diouxX").contains(Letter); }
  bool isSigned() const { return Letter == 'd' || Letter == 'i'; }
  bool isReal() const { return llvm::StringRef("fFeEgGaA").contains(Letter); }
};

struct Format {
  /// Refers to \p Text.
  explicit Format(llvm::StringRef Text);

  std::vector<Conversion> Conversions;
  /// The text after the last conversion.
  std::string After;
};

/// How the arguments of \p Call from number \p First on fail to match \p Text,
/// which makes the call undefined; or an empty string. \p Scans is for `scanf`.
std::string argumentMismatch(const Format &Text, const llvm::CallBase &Call,
                             unsigned First, bool Scans);

} // namespace cardinal::source

#endif
