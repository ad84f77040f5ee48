// Rewrites the rarer constructs of C into plain loads, stores, branches and
// calls, so that neither the front end nor replay has to know them. What cannot
// be rewritten exactly stays, and is refused where a run meets it.

#ifndef CARDINAL_DESUGAR_DESUGAR_H
#define CARDINAL_DESUGAR_DESUGAR_H

#include "llvm/ADT/StringRef.h"

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

/// Runs start at the function \p Entry, which \p M defines.
void desugar(llvm::Module &M, llvm::StringRef Entry);

} // namespace cardinal

#endif
