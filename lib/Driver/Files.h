// Reading input files as people save them.

#ifndef CARDINAL_LIB_DRIVER_FILES_H
#define CARDINAL_LIB_DRIVER_FILES_H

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

/// Fails unless \p Path is a regular file of at most this size.
llvm::Error checkReadable(llvm::StringRef Path, unsigned MaxMegabytes);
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

} // namespace cardinal

#endif
