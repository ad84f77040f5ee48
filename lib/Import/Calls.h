// Lowers calls.

#ifndef CARDINAL_LIB_IMPORT_CALLS_H
#define CARDINAL_LIB_IMPORT_CALLS_H

#include "cardinal/Import/Lowering.h"

namespace cardinal::frontend {

Scalars lowerCall(Lowering &L, const llvm::CallBase &Call);
Scalars lowerIntrinsic(Lowering &L, const llvm::CallBase &Call,
                       const llvm::Function &F);

} // namespace cardinal::frontend

#endif
