// Lowers the instructions that only compute values.

#ifndef CARDINAL_LIB_IMPORT_OPERATORS_H
#define CARDINAL_LIB_IMPORT_OPERATORS_H

#include "cardinal/Import/Lowering.h"

namespace cardinal::frontend {

/// An instruction or a constant expression.
Scalars lowerOperator(Lowering &L, const llvm::User &U);
Scalars lowerFloating(Lowering &L, const llvm::Instruction &I);
/// Whether \p V subtracts two pointers that it has turned into integers.
bool isPointerDifference(const llvm::Value *V);

} // namespace cardinal::frontend

#endif
