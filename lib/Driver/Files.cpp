// Sizes, encodings and paths of input files.

#include "Files.h"

#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;
using llvm::Twine;
namespace fs = llvm::sys::fs;

Error errorAt(const Twine &Where, const Twine &What) {
  return llvm::createStringError(Where + ": error: " + What);
}

Error checkReadable(StringRef Path, unsigned MaxMegabytes) {
  fs::file_status Status;
  if (std::error_code Failure = fs::status(Path, Status))
    return errorAt(Path, "cannot read it: " + Failure.message());
  if (fs::is_directory(Status))
    return errorAt(Path, "this is a directory, not a file");
  // A pipe or a device could keep us waiting past any timeout.
  if (!fs::is_regular_file(Status))
    return errorAt(Path, "this is not a regular file");
  if (Status.getSize() > uint64_t(MaxMegabytes) << 20)
    return errorAt(Path, "the file is larger than the limit of " +
                             Twine(MaxMegabytes) + " MB");
  return Error::success();
}

Expected<std::string> readBytes(StringRef Path, unsigned MaxMegabytes) {
  if (Error Failure = checkReadable(Path, MaxMegabytes))
    return Failure;
  auto Buffer = llvm::MemoryBuffer::getFile(Path);
  if (!Buffer)
    return errorAt(Path, "cannot read it: " + Buffer.getError().message());
  return (*Buffer)->getBuffer().str();
}

/// The byte-order mark that \p Bytes lack, if they start with two ASCII
/// characters in UTF-16.
static StringRef missingUtf16Mark(StringRef Bytes) {
  if (Bytes.size() < 4)
    return "";
  if (Bytes[0] && !Bytes[1] && Bytes[2] && !Bytes[3])
    return "\xFF\xFE";
  if (!Bytes[0] && Bytes[1] && !Bytes[2] && Bytes[3])
    return "\xFE\xFF";
  return "";
}

bool isUtf16(StringRef Bytes) {
  return Bytes.starts_with("\xFF\xFE") || Bytes.starts_with("\xFE\xFF") ||
         !missingUtf16Mark(Bytes).empty();
}

Expected<std::string> decodeText(StringRef Bytes, StringRef Path) {
  if (Bytes.starts_with({"\xFF\xFE\0\0", 4}) ||
      Bytes.starts_with({"\0\0\xFE\xFF", 4}))
    return errorAt(Path, "the file is in UTF-32; save it as UTF-8");
  if (!isUtf16(Bytes)) {
    Bytes.consume_front("\xEF\xBB\xBF");
    return Bytes.str();
  }
  std::string Marked = (missingUtf16Mark(Bytes) + Bytes).str(), Text;
  if (!llvm::convertUTF16ToUTF8String(
          llvm::ArrayRef<char>(Marked.data(), Marked.size()), Text))
    return errorAt(Path, "the file starts as UTF-16 but is not valid UTF-16; "
                         "save it as UTF-8");
  return Text;
}

Expected<std::string> readText(StringRef Path, unsigned MaxMegabytes) {
  Expected<std::string> Bytes = readBytes(Path, MaxMegabytes);
  if (!Bytes)
    return Bytes.takeError();
  return decodeText(*Bytes, Path);
}

std::string extensionOf(StringRef Path) {
  return llvm::sys::path::extension(Path).lower();
}

std::string pathFrom(StringRef Folder, StringRef Path) {
  if (llvm::sys::path::is_absolute(Path))
    return Path.str();
  llvm::SmallString<128> Joined = Folder;
  llvm::sys::path::append(Joined, Path);
  return Joined.str().str();
}

} // namespace cardinal
