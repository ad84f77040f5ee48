// Running clang on one C file.

#ifndef CARDINAL_LIB_DRIVER_CLANG_H
#define CARDINAL_LIB_DRIVER_CLANG_H

#include "Job.h"

namespace cardinal {

/// The folder of <cardinal.h>, wherever the tool has been installed or moved.
std::string headerFolder();

struct Compiled {
  std::string Bitcode;
  /// Clang's warnings of overflows among constants, one on each line.
  std::string Overflows;
  /// The files that it includes, without the system's headers.
  std::vector<std::string> Headers;
};

/// Compiles \p Source without optimisation. \p Extra comes after the flags that
/// the front end asks for, and so can override them.
llvm::Expected<Compiled> compile(const Job &Work, const SourceFile &Source,
                                 llvm::ArrayRef<std::string> Extra);

/// All files that \p Source includes. It costs a run of the preprocessor.
llvm::Expected<std::vector<std::string>>
includedFiles(const Job &Work, const SourceFile &Source,
              llvm::ArrayRef<std::string> Extra);

} // namespace cardinal

#endif
