// What the plugin's passes do, apart from the pass manager's large headers.

#ifndef CARDINAL_TOOLS_PLUGIN_PASSES_H
#define CARDINAL_TOOLS_PLUGIN_PASSES_H

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

/// Prints the verdict for \p M, or else its Program. Bad input is an error of
/// the module's context; no verdict is.
void runPass(llvm::Module &M, bool PrintProgram);

} // namespace cardinal

#endif
