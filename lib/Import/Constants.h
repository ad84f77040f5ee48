// Lowers constants, as values and as the contents of memory.

#ifndef CARDINAL_LIB_IMPORT_CONSTANTS_H
#define CARDINAL_LIB_IMPORT_CONSTANTS_H

#include "cardinal/Import/Lowering.h"

namespace cardinal::frontend {

Scalars lowerConstant(Lowering &L, const llvm::Constant &K);
/// Stores \p K at \p Offset bytes from \p Base, where the memory is zero.
void storeConstant(Lowering &L, Node *Base, int64_t Offset,
                   const llvm::Constant &K);

} // namespace cardinal::frontend

#endif
