// The arguments of the entry function.

#ifndef CARDINAL_LIB_IMPORT_ENTRY_H
#define CARDINAL_LIB_IMPORT_ENTRY_H

#include "cardinal/Import/Lowering.h"

namespace cardinal::frontend {

class EntryArguments {
public:
  /// Gives each parameter its value: an input, or memory of the caller's.
  explicit EntryArguments(Lowering &L);

  /// An array parameter gets its block once its length has been computed.
  void after(const llvm::Instruction &I);

private:
  Lowering &L;
  /// The parameter whose last extent a value is.
  llvm::DenseMap<const llvm::Value *, const llvm::Argument *> LastExtents;
};

} // namespace cardinal::frontend

#endif
