// What the source calls things, and where they stand, as far as the IR tells.

#ifndef CARDINAL_REPLAY_NAMES_H
#define CARDINAL_REPLAY_NAMES_H

#include "cardinal/Support/SourceLoc.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

namespace llvm {
class DIVariable;
class Function;
class Instruction;
class Module;
class Value;
} // namespace llvm

namespace cardinal::replay {

/// The type of a scalar, or of the elements of an array.
struct CellType {
  enum Kinds : uint8_t { Signed, Unsigned, Floating, Pointer, Other };

  Kinds Kind = Other;
  /// Zero if nothing is known.
  uint64_t Bytes = 0;
  bool InArray = false;
};

class Names {
public:
  explicit Names(const llvm::Module &M);

  /// Of a variable or parameter, or of the variable that an instruction's
  /// result is stored in. May be empty.
  std::string nameOf(const llvm::Value &V) const;
  /// Of the object that \p Origin allocates or, for a parameter, points to.
  CellType cellsOf(const llvm::Value &Origin) const;
  /// Whether the integer variable or parameter \p V is known to be unsigned.
  bool isUnsigned(const llvm::Value &V) const;
  SourceLoc locate(const llvm::Value &V) const;
  /// The position of \p I, then those of the calls that it was inlined at.
  llvm::SmallVector<SourceLoc, 1>
  inlinedChain(const llvm::Instruction &I) const;

private:
  const llvm::Value &holderOf(const llvm::Value &V) const;

  const llvm::Module &IR;
  llvm::DenseMap<const llvm::Value *, const llvm::DIVariable *> Variables;
};

} // namespace cardinal::replay

#endif
