// Records which variables each loop can see, for hints and for reports.

#ifndef CARDINAL_LIB_IMPORT_WATCHES_H
#define CARDINAL_LIB_IMPORT_WATCHES_H

#include "cardinal/Import/Lowering.h"

namespace cardinal::frontend {

void watchLocals(Lowering &L, Block &Head, const LoopFacts &Loop);
/// Adds those of \p Named that no local hides to each loop of \p C.
void watchGlobals(Code &C, llvm::ArrayRef<Object *> Named);

} // namespace cardinal::frontend

#endif
