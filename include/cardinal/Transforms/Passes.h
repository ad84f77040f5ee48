// The steps that bring Code from its lowered form to the one that is encoded.

#ifndef CARDINAL_TRANSFORMS_PASSES_H
#define CARDINAL_TRANSFORMS_PASSES_H

#include "cardinal/IR/Code.h"

namespace llvm {
class DataLayout;
} // namespace llvm

namespace cardinal::frontend {

/// Replaces each Get and Set by phis.
void buildSsa(Code &C);

/// Folds constants and branches, turns branches to a failure into checks, and
/// drops what is dead.
void simplify(Code &C);

/// Decides each promise. \p C is in SSA form, and no object is promoted yet.
void decidePromises(Code &C, const llvm::DataLayout &Layout);

/// Turns each small object that is only accessed at constant offsets into
/// slots. Returns whether there was one.
bool promoteObjects(Code &C);

class Memory;

/// Replaces each Copy and Fill by loads and stores of the cells that \p Mem
/// has. Returns whether there was one.
bool expandBlockOperations(Code &C, const Memory &Mem);

/// Sets Node::Signed and Column::Signed.
void chooseSigns(Code &C, Memory &Mem);

} // namespace cardinal::frontend

#endif
