// What a module's globals hold when its entry function starts.

#ifndef CARDINAL_SOURCE_GLOBALS_H
#define CARDINAL_SOURCE_GLOBALS_H

#include "cardinal/Support/Property.h"

namespace llvm {
class GlobalVariable;
class Module;
} // namespace llvm

namespace cardinal::source {

/// Whether the loader runs code of \p M before or after `main`.
bool hasConstructors(const llvm::Module &M);

/// Whether \p Global has an initialiser that code may have overwritten before
/// an entry function other than `main` is called.
bool mayChangeBeforeEntry(const llvm::GlobalVariable &Global,
                          const Property &Spec);

/// Whether the whole first content of \p Global is an input.
bool startsArbitrary(const llvm::GlobalVariable &Global, const Property &Spec);

} // namespace cardinal::source

#endif
