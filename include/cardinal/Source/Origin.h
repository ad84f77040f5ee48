// How far a function is from the code that clang emits for its source, and what
// some of that code stands for.

#ifndef CARDINAL_SOURCE_ORIGIN_H
#define CARDINAL_SOURCE_ORIGIN_H

namespace llvm {
class AllocaInst;
class Function;
class Value;
} // namespace llvm

namespace cardinal::source {

/// Whether the optimiser has run on \p F. Its address computations then no
/// longer follow the subscripts of the source.
bool isOptimised(const llvm::Function &F);

/// Whether no pass at all has run on \p F. Each operation then runs exactly
/// when the source says so, and C's rules apply to it in place of LLVM's.
bool isAsEmitted(const llvm::Function &F);

/// Whether clang has made \p Storage for a value of its own, such as an
/// argument or a result, and not for a variable or a compound literal.
bool isTemporary(const llvm::AllocaInst &Storage);

/// Whether \p V turns a byte that was loaded into a `_Bool`.
bool readsBool(const llvm::Value &V);

} // namespace cardinal::source

#endif
