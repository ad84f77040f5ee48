// Writing output files whole, and never over an input.

#ifndef CARDINAL_LIB_DRIVER_OUTPUTS_H
#define CARDINAL_LIB_DRIVER_OUTPUTS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

#include <chrono>

namespace cardinal {

/// Fails unless each of \p Outputs is a file of its own and can be written.
llvm::Error checkWritable(llvm::ArrayRef<std::string> Outputs);
/// Fails if one of \p Outputs is one of \p Inputs, under any name.
llvm::Error checkNotInputs(llvm::ArrayRef<std::string> Outputs,
                           llvm::ArrayRef<std::string> Inputs);
/// Replaces the file in one step, or leaves it as it was. "-" is standard
/// output. A pipe has until \p Deadline to get a reader.
llvm::Error writeWhole(const std::string &Path, llvm::StringRef Content,
                       std::chrono::steady_clock::time_point Deadline);

} // namespace cardinal

#endif
