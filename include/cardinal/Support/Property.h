// What is to be verified, and the kinds of violation that it covers.

#ifndef CARDINAL_SUPPORT_PROPERTY_H
#define CARDINAL_SUPPORT_PROPERTY_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <string>

namespace cardinal {

enum class CheckKind : uint8_t {
  UnreachCall,
  ValidDeref,
  ValidFree,
  ValidMemtrack,
  ValidMemcleanup,
  NoOverflow,
  DivByZero,
  /// The run leaves what is modelled. No violation, but no proof may pass it.
  Unsupported,
};

/// The name in `VERDICT: FALSE(name)`.
llvm::StringRef nameOf(CheckKind Kind);

struct Property {
  enum Kinds : uint8_t {
    /// Assertions, dereferences, frees, signed overflow and division by zero.
    Everything,
    UnreachCall,
    ValidMemsafety,
    ValidMemcleanup,
    NoOverflow,
  };

  Kinds Kind = Everything;
  std::string Entry = "main";
  /// The function that a property file names. When empty, each of
  /// `reach_error`, `__VERIFIER_error` and `__assert_fail` is an error.
  std::string ErrorFunction;

  /// Whether a failed check of this kind rules out TRUE. A run ends quietly at
  /// any other failed check.
  bool covers(CheckKind Check) const;
  llvm::StringRef name() const;
};

} // namespace cardinal

#endif
