// Puts back into a module that clang has just emitted what its source says and
// its IR does not.

#ifndef CARDINAL_LIB_DRIVER_RESTORE_H
#define CARDINAL_LIB_DRIVER_RESTORE_H

#include "cardinal/Frontend/Frontend.h"

namespace cardinal {

/// Replaces each check of `-fsanitize=vla-bound` by a mark on the length that
/// says whether its type is signed.
void markExtents(llvm::Module &M);

/// Adds the lifetime markers that clang leaves out: for compound literals, and
/// for variables whose declaration follows a label or can be jumped over.
void markScopes(llvm::Module &M);

/// Clang computes the constant initialiser of a local array or struct itself,
/// and only warns if that overflows. This adds a trap for each of \p Warnings,
/// and returns those overflows that belong to no code.
std::vector<Remark> trapFoldedOverflows(llvm::Module &M,
                                        llvm::StringRef Warnings);

} // namespace cardinal

#endif
