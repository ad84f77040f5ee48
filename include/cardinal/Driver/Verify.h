// One run from start to end: the verdict goes to standard output, errors to
// standard error, and evidence to its files. The work is done in a child
// process, so the caller outlives a timeout, an abort and a lack of memory.

#ifndef CARDINAL_DRIVER_VERIFY_H
#define CARDINAL_DRIVER_VERIFY_H

#include "cardinal/Driver/Options.h"

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

enum class ExitCode : uint8_t {
  True = 0,
  BadInput = 2,
  False = 10,
  Unknown = 20,
};

/// Verifies the program that Opts.Inputs make up.
ExitCode verify(const Options &Opts);
/// Verifies \p M, which is valid IR, in place of Opts.Inputs.
ExitCode verify(const llvm::Module &M, const Options &Opts);

/// "0.1.0"
const char *version();

} // namespace cardinal

#endif
