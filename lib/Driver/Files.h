// Reading input files as people save them, and writing output files whole.

#ifndef CARDINAL_LIB_DRIVER_FILES_H
#define CARDINAL_LIB_DRIVER_FILES_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/Support/Error.h"

namespace cardinal {

/// An error whose text is the whole diagnostic: "Where: error: What".
llvm::Error errorAt(const llvm::Twine &Where, const llvm::Twine &What);
inline llvm::Error usageError(const llvm::Twine &What) {
  return errorAt("cardinal", What);
}

/// The limits on the sizes of input files, in megabytes.
inline constexpr unsigned MaxTaskFileSize = 1, MaxSourceSize = 64,
                          MaxGeneratedFileSize = 256;

llvm::Expected<std::string> readBytes(llvm::StringRef Path,
                                      unsigned MaxMegabytes);
bool isUtf16(llvm::StringRef Bytes);
/// Drops a byte-order mark, and turns UTF-16 into UTF-8.
llvm::Expected<std::string> decodeText(llvm::StringRef Bytes,
                                       llvm::StringRef Path);
llvm::Expected<std::string> readText(llvm::StringRef Path,
                                     unsigned MaxMegabytes);

/// With its dot, in lower case.
std::string extensionOf(llvm::StringRef Path);
/// \p Path, taken from \p Folder if it is relative.
std::string pathFrom(llvm::StringRef Folder, llvm::StringRef Path);

/// Fails unless each of \p Outputs is a file of its own and can be written.
llvm::Error checkWritable(llvm::ArrayRef<std::string> Outputs);
/// Fails if one of \p Outputs is one of \p Inputs, under any name.
llvm::Error checkNotInputs(llvm::ArrayRef<std::string> Outputs,
                           llvm::ArrayRef<std::string> Inputs);
/// Replaces the file in one step, or leaves it as it was. "-" is standard
/// output.
llvm::Error writeWhole(llvm::StringRef Path, llvm::StringRef Content);

} // namespace cardinal

#endif
