// Checks that Code is well-formed. Builds with assertions do so after each
// pass.

#ifndef CARDINAL_IR_VERIFIER_H
#define CARDINAL_IR_VERIFIER_H

#include "cardinal/IR/Code.h"

#include "llvm/Support/Error.h"

namespace cardinal::frontend {

/// Each form has fewer opcodes than the one before.
enum class CodeForm : uint8_t {
  Imported,
  /// One function, whose calls are those of its subroutines.
  Inlined,
  /// No Get and no Set.
  Ssa,
  /// No Copy, Fill and Compare either. This is what is encoded.
  Expanded,
};

/// Fails with the first fault. Code::analyse must be up to date.
llvm::Error verifyCode(const Code &C, CodeForm Form);

} // namespace cardinal::frontend

#endif
