// What debug information says about positions, names and signedness.

#ifndef CARDINAL_IR_DEBUGINFO_H
#define CARDINAL_IR_DEBUGINFO_H

#include "cardinal/IR/Code.h"

namespace llvm {
class DILocation;
class Function;
} // namespace llvm

namespace cardinal::frontend {

/// \p Position may be null.
SourceLoc locate(const llvm::DILocation *Position, const llvm::Function &In);
SourceLoc locate(const llvm::Instruction &I);

/// Through typedefs and qualifiers. These accept null.
const llvm::DIType *underlying(const llvm::DIType *Type);
const llvm::DIType *pointeeOf(const llvm::DIType *Type);
Sign signOf(const llvm::DIType *Type);
int64_t bytesOf(const llvm::DIType *Type);

struct Member {
  /// Empty if the source has none for it.
  std::string Name;
  const llvm::DIType *Type = nullptr;
};

/// The scalar at \p Offset in \p O: `a[2].x` if \p Concrete, and else `a[].x`
/// for that member of all elements. \p Repeats says that a block which is named
/// after a pointer holds several elements.
Member memberAt(const Object &O, int64_t Offset, bool Concrete, bool Repeats);

/// `'a'`, or a description if it has no name.
std::string quoted(const Object &O);

} // namespace cardinal::frontend

#endif
