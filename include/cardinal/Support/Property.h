// What is to be verified, and the kinds of violation that it covers.

#ifndef CARDINAL_SUPPORT_PROPERTY_H
#define CARDINAL_SUPPORT_PROPERTY_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <string>

namespace llvm {
class Function;
} // namespace llvm

namespace cardinal {

/// SV-COMP's error function and its former name. No library defines them.
inline constexpr llvm::StringLiteral VerifierErrorFunctions[] = {
    "reach_error", "__VERIFIER_error"};

/// Whether \p F is what the `assert` of some C library calls when it fails.
bool reportsFailedAssertion(const llvm::Function &F);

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
  /// Behaviour that C leaves undefined and that no kind above names.
  UndefinedBehaviour,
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
  /// The function that a property file names, if any.
  std::string ErrorFunction;
  /// Whether to check what is otherwise assumed. See docs/verdicts.md.
  bool Strict = false;

  /// Whether a failed check of this kind rules out TRUE. A run ends quietly at
  /// any other failed check.
  bool covers(CheckKind Check) const;
  /// Whether a call of \p F fails an UnreachCall check. With no ErrorFunction,
  /// these are the VerifierErrorFunctions and those that report a failed
  /// assertion. In a program that lacks the ErrorFunction, `__VERIFIER_error`
  /// stands in for it.
  bool isErrorFunction(const llvm::Function &F) const;
  llvm::StringRef name() const;
};

} // namespace cardinal

#endif
