// The flags that a project's compile_commands.json gives to a source file.

#ifndef CARDINAL_LIB_DRIVER_COMPILATIONDATABASE_H
#define CARDINAL_LIB_DRIVER_COMPILATIONDATABASE_H

#include "llvm/Support/JSON.h"

namespace cardinal {

class CompilationDatabase {
public:
  /// \p Path is the file or its folder.
  static llvm::Expected<CompilationDatabase> load(llvm::StringRef Path);

  /// Those flags of the first command for \p Source that decide what the source
  /// means, with their paths made absolute.
  llvm::Expected<std::vector<std::string>>
  flagsFor(llvm::StringRef Source) const;

  const std::string &path() const { return Path; }

private:
  std::string Path;
  llvm::json::Array Commands;
};

} // namespace cardinal

#endif
