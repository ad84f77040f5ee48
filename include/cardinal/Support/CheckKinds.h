// All that the layers need to know about each kind of check.

#ifndef CARDINAL_SUPPORT_CHECKKINDS_H
#define CARDINAL_SUPPORT_CHECKKINDS_H

#include "cardinal/Support/Property.h"

#include "llvm/ADT/ArrayRef.h"

namespace cardinal {

struct CheckKindInfo {
  CheckKind Kind;
  /// As in `VERDICT: FALSE(name)`.
  llvm::StringLiteral Name;
  /// The set of the properties that cover it.
  unsigned Coverage;
  /// The value of `-fsanitize=` with which a native run shows the failure.
  /// Empty if the program shows it by itself.
  llvm::StringLiteral Sanitizers;
  /// What has gone wrong, in a line and in full, and how to mend it.
  llvm::StringLiteral Short, Full, Help;

  bool isCoveredBy(const Property &Spec) const;
};

/// In the order of the enumerators.
llvm::ArrayRef<CheckKindInfo> checkKinds();
const CheckKindInfo &kindInfo(CheckKind Kind);

} // namespace cardinal

#endif
