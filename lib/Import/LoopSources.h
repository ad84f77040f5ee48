// Finds the position and the hints of each loop.

#ifndef CARDINAL_LIB_IMPORT_LOOPSOURCES_H
#define CARDINAL_LIB_IMPORT_LOOPSOURCES_H

#include "cardinal/Import/FunctionInfo.h"

namespace cardinal::frontend {

/// Sets the Loops and the LoopDepth of \p Info.
void findLoops(FunctionInfo &Info, const llvm::Function &F,
               const llvm::DominatorTree &Dominators, Code &C,
               std::vector<Remark> &Warnings);

} // namespace cardinal::frontend

#endif
