// Sizes and encodings of input files, and safe replacement of output files.

#include "Files.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Path.h"

#include <csignal>
#include <filesystem>
#include <unistd.h>

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;
using llvm::Twine;
namespace fs = llvm::sys::fs;

Error errorAt(const Twine &Where, const Twine &What) {
  return llvm::createStringError(Where + ": error: " + What);
}

Expected<std::string> readBytes(StringRef Path, unsigned MaxMegabytes) {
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

namespace {

/// While one exists, an interrupt waits, and so leaves no temporary file.
class SignalsHeld {
public:
  SignalsHeld() {
    sigset_t All;
    sigfillset(&All);
    sigprocmask(SIG_BLOCK, &All, &Before);
  }
  SignalsHeld(const SignalsHeld &) = delete;
  SignalsHeld &operator=(const SignalsHeld &) = delete;
  ~SignalsHeld() { sigprocmask(SIG_SETMASK, &Before, nullptr); }

private:
  sigset_t Before{};
};

} // namespace

static bool isStandardOutput(StringRef Path) {
  fs::file_status Named, Open;
  return Path == "-" ||
         (!fs::status(Path, Named) && !fs::status(STDOUT_FILENO, Open) &&
          fs::equivalent(Named, Open));
}

/// Whether \p Path is a device or a pipe, which must not be replaced.
static bool isStream(StringRef Path) {
  fs::file_status Status;
  return isStandardOutput(Path) ||
         (!fs::status(Path, Status) && fs::is_other(Status));
}

/// The file that \p Path names, past any symbolic links.
static std::string targetOf(StringRef Path) {
  std::error_code Failure;
  std::filesystem::path Target = std::filesystem::weakly_canonical(
      std::filesystem::absolute(Path.str(), Failure), Failure);
  return Failure ? Path.str() : Target.string();
}

static std::error_code writeAndClose(int File, StringRef Content) {
  llvm::raw_fd_ostream Stream(File, /*shouldClose=*/true);
  Stream << Content;
  Stream.close();
  std::error_code Failure = Stream.error();
  Stream.clear_error();
  return Failure;
}

/// Writes a file beside \p Path, and then renames it or, in a trial, drops it.
static std::error_code replaceFile(StringRef Path, StringRef Content,
                                   bool Trial) {
  SignalsHeld Held;
  std::string Target = targetOf(Path);
  std::string Temporary =
      pathFrom(llvm::sys::path::parent_path(Target), ".cardinal-XXXXXX");
  int File = mkstemp(Temporary.data());
  if (File < 0)
    return {errno, std::generic_category()};
  llvm::ErrorOr<fs::perms> Old = fs::getPermissions(Target);
  auto New = fs::perms((fs::all_read | fs::all_write) & ~fs::getUmask());
  // Some file systems have no permissions to set.
  std::ignore = fs::setPermissions(File, Old ? *Old : New);
  std::error_code Failure = writeAndClose(File, Content);
  if (!Failure && !Trial)
    Failure = fs::rename(Temporary, Target);
  if (Failure || Trial)
    unlink(Temporary.c_str());
  return Failure;
}

static Error writeError(StringRef Path, std::error_code Failure) {
  if (!Failure)
    return Error::success();
  return errorAt(Path, "cannot write it: " + Failure.message());
}

static std::error_code tryWriting(StringRef Path) {
  if (isStandardOutput(Path))
    return {};
  if (fs::is_directory(Path) || Path.ends_with("/"))
    return std::make_error_code(std::errc::is_a_directory);
  std::error_code Failure = fs::access(Path, fs::AccessMode::Write);
  if (Failure && Failure != std::errc::no_such_file_or_directory)
    return Failure;
  return isStream(Path) ? Failure : replaceFile(Path, "", /*Trial=*/true);
}

Error checkWritable(llvm::ArrayRef<std::string> Outputs) {
  llvm::StringMap<StringRef> Targets;
  for (const std::string &Path : Outputs) {
    if (std::error_code Failure = tryWriting(Path))
      return writeError(Path, Failure);
    if (!isStream(Path) && !Targets.try_emplace(targetOf(Path), Path).second)
      return errorAt(Path, "two outputs would be written to this one file");
  }
  return Error::success();
}

Error checkNotInputs(llvm::ArrayRef<std::string> Outputs,
                     llvm::ArrayRef<std::string> Inputs) {
  for (const std::string &Output : Outputs)
    for (const std::string &Input : Inputs)
      if (fs::equivalent(Output, Input))
        return errorAt(Output, "this output would overwrite the input '" +
                                   Input + "'; choose another name");
  return Error::success();
}

Error writeWhole(StringRef Path, StringRef Content) {
  if (isStandardOutput(Path)) {
    llvm::outs() << Content << (Content.ends_with("\n") ? "" : "\n");
    return Error::success();
  }
  if (!isStream(Path))
    return writeError(Path, replaceFile(Path, Content, /*Trial=*/false));
  int File = -1;
  std::error_code Failure =
      fs::openFileForWrite(Path, File, fs::CD_OpenExisting);
  return writeError(Path, Failure ? Failure : writeAndClose(File, Content));
}

} // namespace cardinal
