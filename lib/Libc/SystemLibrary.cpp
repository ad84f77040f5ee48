// Asks the C library that this process has, which is the user's too.

#include "cardinal/Check/SystemLibrary.h"

#include "llvm/ADT/STLExtras.h"

#include <dlfcn.h>

namespace cardinal {

bool libraryDefines(llvm::StringRef Name) {
  static void *const Libraries[] = {dlopen("libc.so.6", RTLD_LAZY),
                                    dlopen("libm.so.6", RTLD_LAZY)};
  // These come from the static part of glibc.
  if (Name == "atexit" || Name == "at_quick_exit")
    return true;
  return llvm::any_of(Libraries, [Symbol = Name.str()](void *Library) {
    return Library && dlsym(Library, Symbol.c_str());
  });
}

} // namespace cardinal
