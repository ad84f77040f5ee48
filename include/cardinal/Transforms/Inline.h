// Joins the functions of a module into one flow graph.

#ifndef CARDINAL_TRANSFORMS_INLINE_H
#define CARDINAL_TRANSFORMS_INLINE_H

#include "cardinal/IR/Code.h"

#include "llvm/ADT/DenseSet.h"

#include <memory>

namespace cardinal::frontend {

/// What becomes of the calls of each function. Those in neither set are copied
/// into each call.
struct InlinePolicy {
  /// Each is kept once, as a Subroutine.
  llvm::DenseSet<const Code *> Kept;
  /// Each may be called while it is active, with only copied functions between.
  /// Such a call is a jump, and saves the variables on an explicit stack.
  llvm::DenseSet<const Code *> Stacked;
  /// Those of Kept that may be called while they are active.
  llvm::DenseSet<const Code *> Reentered;
};

/// Keeps the functions that are named in \p Wanted, and warns of those that
/// cannot be kept.
InlinePolicy choosePolicy(const CodeModule &Functions,
                          llvm::ArrayRef<std::string> Wanted,
                          std::vector<Remark> &Warnings);

struct Inlined {
  /// Null after a Refusal. It refers to texts and ranges of the module.
  std::unique_ptr<Code> Whole;
  Remark Refusal;
};

Inlined inlineCalls(const CodeModule &Functions, const InlinePolicy &Policy);

} // namespace cardinal::frontend

#endif
