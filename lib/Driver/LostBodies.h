// The functions of a program whose bodies clang's first compile does not use.

#ifndef CARDINAL_LIB_DRIVER_LOSTBODIES_H
#define CARDINAL_LIB_DRIVER_LOSTBODIES_H

#include "llvm/ADT/ArrayRef.h"

#include <string>
#include <vector>

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

/// Clang replaces a call of `memcpy` or `strlen` by what it knows of them, even
/// in a program that defines its own. Returns the flags that stop it, for the
/// functions that \p Units define.
std::vector<std::string>
flagsAgainstBuiltins(llvm::ArrayRef<const llvm::Module *> Units);

/// Whether \p Unit calls a function that is neither in \p Units nor known from
/// elsewhere. It may have an `inline` definition, for which clang emits no code
/// unless it optimises.
bool mayLackInlineBody(const llvm::Module &Unit,
                       llvm::ArrayRef<const llvm::Module *> Units);

/// The flags with which clang emits those bodies, and still runs no pass.
std::vector<std::string> flagsForInlineBodies();

/// Whether \p Unit, compiled with those flags, has such a body. If so, this
/// marks its functions as ones that no pass has touched.
bool adoptInlineBodies(llvm::Module &Unit);

} // namespace cardinal

#endif
