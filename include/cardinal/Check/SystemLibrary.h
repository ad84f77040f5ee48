// Which names the C library of this system has.

#ifndef CARDINAL_CHECK_SYSTEMLIBRARY_H
#define CARDINAL_CHECK_SYSTEMLIBRARY_H

#include "llvm/ADT/StringRef.h"

namespace cardinal {

/// Whether a program that declares the function or variable \p Name, and does
/// not define it, gets it from the C library when it is linked.
bool libraryDefines(llvm::StringRef Name);

} // namespace cardinal

#endif
