// From a project's own compile command to the flags that our clang needs.

#ifndef CARDINAL_LIB_DRIVER_COMPILECOMMAND_H
#define CARDINAL_LIB_DRIVER_COMPILECOMMAND_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <string>
#include <vector>

namespace cardinal {

struct CommandFlags {
  /// Those that decide what the source means, with their paths made absolute.
  std::vector<std::string> Kept;
  /// One for each flag that is left out although it may do so too.
  std::vector<std::string> Warnings;
};

/// \p Words is the whole command, which runs in \p Folder. Fails if it is for a
/// target that clang does not know.
llvm::Expected<CommandFlags>
translateCommand(std::vector<llvm::StringRef> Words, llvm::StringRef Folder);

} // namespace cardinal

#endif
