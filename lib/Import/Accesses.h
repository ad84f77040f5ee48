// Lowers addresses, loads and stores.

#ifndef CARDINAL_LIB_IMPORT_ACCESSES_H
#define CARDINAL_LIB_IMPORT_ACCESSES_H

#include "cardinal/Import/Lowering.h"

namespace llvm {
class GEPOperator;
} // namespace llvm

namespace cardinal::frontend {

Node *lowerAddress(Lowering &L, const llvm::GEPOperator &Step);
Scalars lowerLoad(Lowering &L, const llvm::LoadInst &I);
void lowerStore(Lowering &L, const llvm::StoreInst &I);
/// Checks the subscripts of an access through \p Pointer against their rows.
void checkSubscripts(Lowering &L, const llvm::Value *Pointer, bool Writes);

} // namespace cardinal::frontend

#endif
