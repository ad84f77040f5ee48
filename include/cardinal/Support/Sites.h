// Numbers for the places where inputs enter a module, on which the front end
// and replay agree without sharing anything else.

#ifndef CARDINAL_SUPPORT_SITES_H
#define CARDINAL_SUPPORT_SITES_H

#include <vector>

namespace llvm {
class Module;
class Value;
} // namespace llvm

namespace cardinal {

/// The global variables of \p M, then its allocas and calls, then its volatile
/// loads. A site is an index into this list.
std::vector<const llvm::Value *> listSites(const llvm::Module &M);

} // namespace cardinal

#endif
