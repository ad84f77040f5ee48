// The flags that a project's compile_commands.json gives to a source file.

#ifndef CARDINAL_LIB_DRIVER_COMPILATIONDATABASE_H
#define CARDINAL_LIB_DRIVER_COMPILATIONDATABASE_H

#include "CompileCommand.h"

#include "llvm/Support/JSON.h"

namespace cardinal {

class CompilationDatabase {
public:
  /// \p Path is the file or its folder.
  static llvm::Expected<CompilationDatabase> load(llvm::StringRef Path);

  /// Those of the first command for \p Source.
  llvm::Expected<CommandFlags> flagsFor(llvm::StringRef Source) const;

  const std::string &path() const { return Path; }

private:
  std::string Path;
  llvm::json::Array Commands;
};

} // namespace cardinal

#endif
