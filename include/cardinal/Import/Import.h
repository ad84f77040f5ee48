// From an LLVM module to the front end's IR, one function at a time. Import
// models the C library, and makes uninitialised values and undefined behaviour
// explicit.

#ifndef CARDINAL_IMPORT_IMPORT_H
#define CARDINAL_IMPORT_IMPORT_H

#include "cardinal/Import/LibraryModels.h"

namespace cardinal::frontend {

struct Imported {
  /// The functions that a run may call. They are incomplete after a Refusal.
  CodeModule Functions;
  std::optional<Remark> Refusal;
  std::vector<Remark> Warnings;
};

Imported importModule(const llvm::Module &M, const Property &Spec,
                      const LibraryModels &Models);

} // namespace cardinal::frontend

#endif
