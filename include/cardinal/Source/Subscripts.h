// The subscripts of arrays that lie inside a larger object, as in `m[i][j]` and
// `s.data[j]`. C bounds each by its own array. All of this is for code that is
// not optimised.

#ifndef CARDINAL_SOURCE_SUBSCRIPTS_H
#define CARDINAL_SOURCE_SUBSCRIPTS_H

#include "llvm/ADT/SmallVector.h"

#include <optional>

namespace llvm {
class DataLayout;
class GEPOperator;
class Instruction;
class Value;
} // namespace llvm

namespace cardinal::source {

struct Subscript {
  const llvm::GEPOperator *Step;
  /// For rows of variable length that hold such rows, both count cells.
  const llvm::Value *Index, *Length;
  /// The array ends a struct on the heap, which may have room for more. Such a
  /// subscript is neither proved safe nor reported as a fault.
  bool MayGoOn = false;
};

/// Nothing unless \p Step indexes a row or a member that has a bound.
std::optional<Subscript> subscriptOf(const llvm::GEPOperator &Step,
                                     const llvm::DataLayout &Layout);

/// The subscripts that are written in the expression whose address \p Pointer
/// is, outermost first.
llvm::SmallVector<Subscript, 2> subscriptsIn(const llvm::Value *Pointer,
                                             const llvm::DataLayout &Layout);

/// Whether \p I reads or writes just the object that \p Pointer is the address
/// of: it is a load, a store, or the copy of a struct.
bool accessesWhole(const llvm::Instruction &I, const llvm::Value &Pointer);
/// Whether \p Step is part of an expression that is accessed so. If not, only
/// an address is taken, which may also lie just past the end.
bool isAccessed(const llvm::GEPOperator &Step);
/// The same for a constant \p Step, in its use by \p I.
bool isAccessedConstant(const llvm::GEPOperator &Step,
                        const llvm::Instruction &I);
/// Whether a member of the element at \p Step is selected, as in `&a[i].x`. The
/// element must then exist, although it is not accessed.
bool hasMemberSelected(const llvm::GEPOperator &Step);
/// Whether the source has \p Step as `a[i]`, as far as the IR tells. A sum
/// `a + i` over a row of variable length has the same form.
bool isWrittenAsSubscript(const llvm::GEPOperator &Step);

/// Whether the array at \p Member is the last of a struct that may have been
/// allocated with more room, as older C does for a flexible member.
bool mayBeFlexible(const llvm::Value *Member);

} // namespace cardinal::source

#endif
