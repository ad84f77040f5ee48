// The plugin's options, and its call of the driver.

#include "Passes.h"

#include "cardinal/Driver/Flags.h"
#include "cardinal/Driver/Verify.h"

#include "llvm/IR/Module.h"

namespace cardinal {

static Flags PluginFlags("cardinal-");

void runPass(llvm::Module &M, bool PrintProgram) {
  llvm::Expected<Options> Opts = PluginFlags.options();
  if (Opts) {
    Opts->PrintProgram = PrintProgram;
    if (verify(M, *Opts) != ExitCode::BadInput)
      return;
  } else {
    llvm::errs() << toString(Opts.takeError()) << "\n";
  }
  M.getContext().emitError("Cardinal stopped at bad input or usage");
}

} // namespace cardinal
