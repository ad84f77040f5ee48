// Makes room for a tool's own options.

#include "cardinal/Support/CommandLine.h"

#include "llvm/Support/CommandLine.h"

namespace cardinal {

void dropOptionsOfLLVM() {
  auto &Registered = llvm::cl::getRegisteredOptions();
  llvm::cl::Option *Help = Registered.lookup("help");
  llvm::cl::Option *Version = Registered.lookup("version");
  Help->setDescription("Print this list");
  Version->setDescription("Print the version");
  Registered.clear();
  for (llvm::cl::Option *Kept : {Help, Version})
    Registered[Kept->ArgStr] = Kept;
}

} // namespace cardinal
