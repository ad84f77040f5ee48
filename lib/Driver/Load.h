// From the input files to one module.

#ifndef CARDINAL_LIB_DRIVER_LOAD_H
#define CARDINAL_LIB_DRIVER_LOAD_H

#include "Job.h"

namespace llvm {
class LLVMContext;
} // namespace llvm

namespace cardinal {

/// Told the path of a file before a reader of LLVM's starts on it, and ""
/// after. Those readers can crash on a damaged file, and the file is then to
/// blame.
using ReadingObserver = llvm::function_ref<void(llvm::StringRef Path)>;

/// Compiles, reads and links the sources, and adds to Work.Known what it
/// learns. Calls \p OnOutputsSafe once it is known that no output is a header
/// that they include.
llvm::Expected<std::unique_ptr<llvm::Module>>
loadModule(Job &Work, llvm::LLVMContext &Context, ReadingObserver OnReading,
           llvm::function_ref<void()> OnOutputsSafe);

/// "ILP32" or "LP64". Fails unless \p M has the data model and the entry
/// function that \p Work asks for.
llvm::Expected<std::string> checkModule(const Job &Work, const llvm::Module &M);

} // namespace cardinal

#endif
