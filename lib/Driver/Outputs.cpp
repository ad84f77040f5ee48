// Checks the paths of output files, and replaces each file in one step.

#include "Outputs.h"

#include "Files.h"

#include "llvm/ADT/StringSet.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Process.h"

#include <csignal>
#include <fcntl.h>
#include <filesystem>
#include <thread>
#include <unistd.h>

namespace cardinal {

using llvm::Error;
using llvm::StringRef;
using std::chrono::steady_clock;
namespace fs = llvm::sys::fs;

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

static std::error_code writeAll(int File, StringRef Content) {
  llvm::raw_fd_ostream Stream(File, /*shouldClose=*/false);
  Stream << Content;
  Stream.flush();
  std::error_code Failure = Stream.error();
  Stream.clear_error();
  return Failure;
}

static std::error_code writeAndClose(int File, StringRef Content) {
  std::error_code Failure = writeAll(File, Content);
  return close(File) != 0 && !Failure ? llvm::errnoAsErrorCode() : Failure;
}

/// Gives \p File the permissions of \p Target, if that exists.
static void copyPermissions(const std::string &Target, int File) {
  // Some file systems have no permissions to set.
  if (llvm::ErrorOr<fs::perms> Old = fs::getPermissions(Target))
    std::ignore = fs::setPermissions(File, *Old);
}

/// A file beside \p Target that has no name, so that even SIGKILL leaves
/// nothing of it. Not every file system has such files; see open(2).
static int openUnnamed(const std::string &Target) {
  return open(llvm::sys::path::parent_path(Target).str().c_str(),
              O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
}

static bool giveName(int File, const std::string &Name) {
  std::string Handle = "/proc/self/fd/" + std::to_string(File);
  return linkat(AT_FDCWD, Handle.c_str(), AT_FDCWD, Name.c_str(),
                AT_SYMLINK_FOLLOW) == 0;
}

static std::string temporaryNameBeside(const std::string &Target) {
  return pathFrom(llvm::sys::path::parent_path(Target),
                  ".cardinal-" +
                      std::to_string(llvm::sys::Process::GetRandomNumber()));
}

static int createNew(const std::string &Name) {
  return open(Name.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
}

/// Makes a file \p Name to take the place of \p Target. Where the file system
/// allows it, the name appears only once the file is whole.
static std::error_code createWhole(const std::string &Name,
                                   const std::string &Target,
                                   StringRef Content) {
  if (int File = openUnnamed(Target); File >= 0) {
    copyPermissions(Target, File);
    bool Named = !writeAll(File, Content) && giveName(File, Name);
    close(File);
    if (Named)
      return {};
  }
  int File = createNew(Name);
  if (File < 0)
    return llvm::errnoAsErrorCode();
  copyPermissions(Target, File);
  std::error_code Failure = writeAndClose(File, Content);
  if (Failure)
    unlink(Name.c_str());
  return Failure;
}

static std::error_code replaceFile(const std::string &Target,
                                   StringRef Content) {
  SignalsHeld Held;
  std::string Temporary = temporaryNameBeside(Target);
  if (std::error_code Failure = createWhole(Temporary, Target, Content))
    return Failure;
  std::error_code Failure = fs::rename(Temporary, Target);
  if (Failure)
    unlink(Temporary.c_str());
  return Failure;
}

static std::error_code tryCreatingBeside(const std::string &Target) {
  if (int File = openUnnamed(Target); File >= 0) {
    close(File);
    return {};
  }
  SignalsHeld Held;
  std::string Temporary = temporaryNameBeside(Target);
  std::error_code Failure = createWhole(Temporary, Target, "");
  return Failure ? Failure : fs::remove(Temporary);
}

/// A plain open would wait for ever on a pipe that nobody reads.
static std::error_code writeStream(const std::string &Path, StringRef Content,
                                   steady_clock::time_point Deadline) {
  int File = -1;
  while ((File = open(Path.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC)) < 0) {
    std::error_code Failure = llvm::errnoAsErrorCode();
    if (Failure != std::errc::no_such_device_or_address ||
        fs::get_file_type(Path) != fs::file_type::fifo_file)
      return Failure;
    if (steady_clock::now() >= Deadline)
      return std::make_error_code(std::errc::broken_pipe);
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  fcntl(File, F_SETFL, 0);
  return writeAndClose(File, Content);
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
  return isStream(Path) ? Failure : tryCreatingBeside(targetOf(Path));
}

Error checkWritable(llvm::ArrayRef<std::string> Outputs) {
  llvm::StringSet<> Targets;
  for (const std::string &Path : Outputs) {
    if (std::error_code Failure = tryWriting(Path))
      return writeError(Path, Failure);
    if (!isStream(Path) && !Targets.insert(targetOf(Path)).second)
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

Error writeWhole(const std::string &Path, StringRef Content,
                 steady_clock::time_point Deadline) {
  if (isStandardOutput(Path)) {
    llvm::outs() << Content << (Content.ends_with("\n") ? "" : "\n");
    return Error::success();
  }
  return writeError(Path, isStream(Path)
                              ? writeStream(Path, Content, Deadline)
                              : replaceFile(targetOf(Path), Content));
}

} // namespace cardinal
