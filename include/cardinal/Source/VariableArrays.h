// The arithmetic that clang adds for arrays of variable length.
//
// For `int m[r][c]` it multiplies the extents once, and `m[i][j]` becomes
//
//   %row  = mul nsw i64 %i, %c
//   %mi   = getelementptr i32, ptr %m, i64 %row
//   %cell = getelementptr i32, ptr %mi, i64 %j

#ifndef CARDINAL_SOURCE_VARIABLEARRAYS_H
#define CARDINAL_SOURCE_VARIABLEARRAYS_H

#include "llvm/ADT/SmallVector.h"

#include <optional>

namespace llvm {
class AllocaInst;
class Instruction;
class Value;
} // namespace llvm

namespace cardinal::source {

/// Whether \p Storage is an array of variable length, and no call of `alloca`.
bool isVariableArray(const llvm::AllocaInst &Storage);
/// Whether \p V is a product of extents.
bool isExtentProduct(const llvm::Value &V);
/// The extents that were multiplied to \p Count, outermost first.
llvm::SmallVector<const llvm::Value *, 4> factorsOf(const llvm::Value *Count);
/// Whether \p V is the product of an index and the length of a row. It has
/// `nsw`, but is no arithmetic of the program's.
bool isRowOffset(const llvm::Value &V);

/// An extent as the source has it, before clang widens it without its sign.
struct Extent {
  const llvm::Value *Written;
  /// Nothing if the IR does not tell.
  std::optional<bool> Signed;
};
Extent extentBehind(const llvm::Value *Factor);
/// Records the signedness of the C type that the extent \p Written has.
void markExtent(llvm::Instruction &Written, bool Signed);

} // namespace cardinal::source

#endif
