// Forked children on Linux: their messages, their limits and their ends.

#include "cardinal/Support/Process.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Errno.h"
#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/raw_ostream.h"

#include <array>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <fcntl.h>
#include <malloc.h>
#include <memory>
#include <new>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace cardinal {

using llvm::StringRef;
using llvm::sys::RetryAfterSignal;
using std::chrono::steady_clock;

namespace {

/// What precedes the body of a message on the pipe.
struct FrameHeader {
  uint64_t Size;
  /// A caller's tag, or EndTag plus a ProcessEnd::Kinds.
  uint64_t Tag;
};

} // namespace

static constexpr uint64_t EndTag = 256;
static constexpr std::chrono::milliseconds PollInterval(20);
/// Linux leaves at least this much room below the stack of a process, whatever
/// the limit was when it started.
static constexpr rlim_t ChildStackBytes = rlim_t(128) << 20;
/// Linux's default. With more, clang would take minutes over nesting on which a
/// plain compile fails at once.
static constexpr rlim_t CommandStackBytes = rlim_t(8) << 20;

/// In a child, the pipe to its parent.
static int PipeToParent = -1;

static void writeOrExit(int File, StringRef Bytes) {
  while (!Bytes.empty()) {
    ssize_t Written =
        RetryAfterSignal(-1, ::write, File, Bytes.data(), Bytes.size());
    if (Written < 0)
      _exit(EXIT_FAILURE);
    Bytes = Bytes.drop_front(Written);
  }
}

/// Allocates nothing, since it also reports that memory has run out.
static void sendFrame(uint64_t Tag, StringRef Body) {
  FrameHeader Header{Body.size(), Tag};
  writeOrExit(PipeToParent,
              {reinterpret_cast<const char *>(&Header), sizeof Header});
  writeOrExit(PipeToParent, Body);
}

[[noreturn]] static void endChild(ProcessEnd::Kinds Kind, StringRef Detail) {
  sendFrame(EndTag + Kind, Detail);
  _exit(EXIT_SUCCESS);
}

static ProcessEnd endOfKind(ProcessEnd::Kinds Kind, StringRef Detail = "") {
  static constexpr const char *Reasons[] = {"", "timeout", "out of memory",
                                            "crash: "};
  return {Kind, Reasons[Kind] + Detail.str()};
}

static void flushStandardOutput() {
  llvm::outs().flush();
  std::fflush(stdout);
}

static void dieWithParent(pid_t Parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  // The parent may have died before the request.
  if (getppid() != Parent)
    _exit(EXIT_FAILURE);
}

static void setSoftLimit(int Resource, rlim_t Value) {
  rlimit Limit{};
  if (getrlimit(Resource, &Limit) != 0)
    return;
  Limit.rlim_cur = std::min(Value, Limit.rlim_max);
  setrlimit(Resource, &Limit);
}

/// The handlers of a host such as opt would delete its output files and ask for
/// a bug report to LLVM.
static void replaceInheritedHandlers() {
  for (int Signal : {SIGABRT, SIGBUS, SIGFPE, SIGHUP, SIGILL, SIGINT, SIGPIPE,
                     SIGQUIT, SIGSEGV, SIGTERM, SIGTRAP, SIGXCPU})
    if (std::signal(Signal, SIG_DFL) == SIG_IGN)
      std::signal(Signal, SIG_IGN);
  std::set_new_handler([] { endChild(ProcessEnd::OutOfMemory, ""); });
  llvm::remove_bad_alloc_error_handler();
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) {
    endChild(ProcessEnd::OutOfMemory, "");
  });
  llvm::remove_fatal_error_handler();
  llvm::install_fatal_error_handler([](void *, const char *Reason, bool) {
    endChild(ProcessEnd::Crashed, Reason);
  });
}

/// Z3 fills many megabytes as it starts, and a fault for each small page costs
/// more than an easy proof. This asks for huge pages under the part of the heap
/// that is used next. See mallopt(3).
static void prepareHeap() {
  constexpr size_t Bytes = size_t(30) << 20;
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  void *Block = std::malloc(Bytes), *Start = Block;
  size_t Page = getpagesize(), Room = Bytes;
  if (Block && std::align(Page, Bytes - Page, Start, Room))
    madvise(Start, Bytes - Page, MADV_HUGEPAGE);
  std::free(Block);
}

[[noreturn]] static void runChild(ProcessBody Body, pid_t Parent, int Pipe,
                                  const sigset_t &Blocked) {
  dieWithParent(Parent);
  if (PipeToParent >= 0)
    close(PipeToParent);
  else
    prepareHeap();
  PipeToParent = Pipe;
  setSoftLimit(RLIMIT_STACK, ChildStackBytes);
  setSoftLimit(RLIMIT_CORE, 0);
  replaceInheritedHandlers();
  pthread_sigmask(SIG_SETMASK, &Blocked, nullptr);
  Body([](uint8_t Tag, StringRef Text) { sendFrame(Tag, Text); });
  flushStandardOutput();
  endChild(ProcessEnd::Finished, "");
}

/// Appends what one read gives, and says whether more may follow.
static bool readSome(int File, std::string &Into) {
  std::array<char, 65536> Buffer;
  ssize_t Size =
      RetryAfterSignal(-1, ::read, File, Buffer.data(), Buffer.size());
  if (Size > 0)
    Into.append(Buffer.data(), Size);
  return Size > 0;
}

static std::string readProcFile(const llvm::Twine &Path) {
  std::string Text;
  int File = open(("/proc/" + Path).str().c_str(), O_RDONLY | O_CLOEXEC);
  if (File < 0)
    return Text;
  while (readSome(File, Text)) {
  }
  close(File);
  return Text;
}

/// The figure on the line "Key: 12 kB" of a file about \p Pid. See proc(5).
static std::optional<uint64_t> bytesInProcFile(StringRef Pid, StringRef File,
                                               StringRef Key) {
  std::string Text = readProcFile(Pid + "/" + File);
  StringRef Figure = StringRef(Text).split(("\n" + Key + ":").str()).second;
  uint64_t Kilobytes = 0;
  if (Figure.ltrim().take_while(llvm::isDigit).getAsInteger(10, Kilobytes))
    return std::nullopt;
  return Kilobytes << 10;
}

/// Limits on the address space would count libLLVM and memory that is reserved
/// but never touched, so resident pages are counted instead.
static uint64_t residentBytes(StringRef Pid) {
  return bytesInProcFile(Pid, "status", "RssAnon").value_or(0);
}

/// Divides a page among the processes that have shared it since a fork. It is
/// slow, as the kernel looks at each page.
static uint64_t proportionalBytes(StringRef Pid) {
  std::optional<uint64_t> Share =
      bytesInProcFile(Pid, "smaps_rollup", "Pss_Anon");
  return Share ? *Share : residentBytes(Pid);
}

static uint64_t sumOverTree(StringRef Pid, uint64_t (*BytesOf)(StringRef)) {
  // Listed first, or the pages of a child forked meanwhile would count twice.
  std::string Listing = readProcFile(Pid + "/task/" + Pid + "/children");
  llvm::SmallVector<StringRef> Children;
  llvm::SplitString(Listing, Children);
  uint64_t Bytes = BytesOf(Pid);
  for (StringRef Child : Children)
    Bytes += sumOverTree(Child, BytesOf);
  return Bytes;
}

static int waitForExit(pid_t Pid) {
  int Status = 0;
  RetryAfterSignal(-1, ::waitpid, Pid, &Status, 0);
  return WIFSIGNALED(Status) ? -WTERMSIG(Status) : WEXITSTATUS(Status);
}

static ProcessEnd endWithStatus(int Status) {
  // Nothing of ours sends this signal unannounced; the kernel does.
  if (Status == -SIGKILL)
    return {ProcessEnd::OutOfMemory, "killed, perhaps for lack of memory"};
  if (Status == -SIGXCPU)
    return endOfKind(ProcessEnd::TimedOut);
  if (Status < 0)
    return endOfKind(ProcessEnd::Crashed, strsignal(-Status));
  return endOfKind(ProcessEnd::Crashed, "exit code " + std::to_string(Status));
}

ChildProcess::ChildProcess(ProcessBody Body, ProcessLimits Limits)
    : Limits(Limits), NextMemoryCheck(steady_clock::now() + PollInterval) {
  if (std::getenv("CARDINAL_NO_FORK")) {
    setSoftLimit(RLIMIT_STACK, ChildStackBytes);
    Body([&](uint8_t Tag, StringRef Text) {
      Messages.push_back({Tag, Text.str()});
    });
    End.emplace();
    return;
  }

  flushStandardOutput();
  int Ends[2] = {-1, -1};
  pid_t Parent = getpid();
  // A signal must wait until the child has replaced the inherited handlers.
  sigset_t All, Blocked;
  sigfillset(&All);
  pthread_sigmask(SIG_BLOCK, &All, &Blocked);
  if (pipe2(Ends, O_CLOEXEC) == 0)
    Pid = fork();
  if (Pid == 0) {
    close(Ends[0]);
    runChild(Body, Parent, Ends[1], Blocked);
  }
  pthread_sigmask(SIG_SETMASK, &Blocked, nullptr);
  if (Pid < 0) {
    End = {ProcessEnd::Crashed,
           "cannot start a process: " + llvm::sys::StrError()};
    close(Ends[0]);
  }
  Pipe = Ends[0];
  close(Ends[1]);
}

ChildProcess::~ChildProcess() {
  if (!End)
    stop(ProcessEnd());
}

std::optional<ProcessMessage> ChildProcess::takeMessage() {
  if (Messages.empty())
    return std::nullopt;
  ProcessMessage Oldest = std::move(Messages.front());
  Messages.pop_front();
  return Oldest;
}

/// Reads once from the pipe, and says whether it is still open.
bool ChildProcess::receive() {
  bool Open = readSome(Pipe, Partial);
  StringRef Rest = Partial;
  while (Rest.size() >= sizeof(FrameHeader)) {
    FrameHeader Header{};
    std::memcpy(&Header, Rest.data(), sizeof Header);
    StringRef Body = Rest.substr(sizeof Header, Header.Size);
    if (Body.size() < Header.Size)
      break;
    if (Header.Tag < EndTag)
      Messages.push_back({uint8_t(Header.Tag), Body.str()});
    else
      Announced = endOfKind(ProcessEnd::Kinds(Header.Tag - EndTag), Body);
    Rest = Rest.drop_front(sizeof Header + Body.size());
  }
  Partial.erase(0, Partial.size() - Rest.size());
  return Open;
}

/// With a \p Cause the child is killed; with none it is ending by itself.
void ChildProcess::stop(const std::optional<ProcessEnd> &Cause) {
  if (Cause)
    kill(Pid, SIGKILL);
  int Status = waitForExit(Pid);
  // What it sent before it died still counts.
  fcntl(Pipe, F_SETFL, O_NONBLOCK);
  while (receive()) {
  }
  close(Pipe);
  End = Announced ? Announced : Cause ? Cause : endWithStatus(Status);
}

void ChildProcess::enforceLimits() {
  steady_clock::time_point Now = steady_clock::now();
  if (Now >= Limits.Deadline)
    return stop(endOfKind(ProcessEnd::TimedOut));
  if (Limits.MemoryBytes == 0 || Now < NextMemoryCheck)
    return;
  std::string Root = std::to_string(Pid);
  if (sumOverTree(Root, residentBytes) > Limits.MemoryBytes &&
      sumOverTree(Root, proportionalBytes) > Limits.MemoryBytes)
    return stop(endOfKind(ProcessEnd::OutOfMemory));
  NextMemoryCheck = Now + PollInterval + 4 * (steady_clock::now() - Now);
}

void ChildProcess::poll(llvm::ArrayRef<ChildProcess *> Children) {
  llvm::SmallVector<ChildProcess *> Running;
  llvm::SmallVector<pollfd> Pipes;
  for (ChildProcess *Child : Children) {
    if (Child->End)
      continue;
    Running.push_back(Child);
    Pipes.push_back({Child->Pipe, POLLIN, 0});
  }
  if (Running.empty())
    return;
  ::poll(Pipes.data(), Pipes.size(), int(PollInterval.count()));
  for (auto [Child, State] : llvm::zip(Running, Pipes)) {
    if (State.revents != 0 && !Child->receive())
      Child->stop(std::nullopt);
    else
      Child->enforceLimits();
  }
}

ProcessEnd runIsolated(ProcessBody Body, ProcessLimits Limits,
                       llvm::function_ref<void(ProcessMessage)> OnMessage) {
  ChildProcess Child(Body, Limits);
  while (true) {
    ChildProcess::poll(&Child);
    while (std::optional<ProcessMessage> Message = Child.takeMessage())
      OnMessage(std::move(*Message));
    if (const std::optional<ProcessEnd> &End = Child.end())
      return *End;
  }
}

[[noreturn]] static void execCommand(llvm::ArrayRef<std::string> Arguments,
                                     StringRef Input) {
  std::vector<char *> Pointers;
  for (const std::string &Argument : Arguments)
    Pointers.push_back(const_cast<char *>(Argument.c_str()));
  Pointers.push_back(nullptr);
  int File = memfd_create("input", MFD_CLOEXEC);
  writeOrExit(File, Input);
  lseek(File, 0, SEEK_SET);
  dup2(File, STDIN_FILENO);
  setSoftLimit(RLIMIT_STACK, CommandStackBytes);
  execv(Pointers[0], Pointers.data());
  std::perror(Pointers[0]);
  _exit(127);
}

/// Reads both pipes to their ends, whichever of them fills first.
static CommandResult collectOutput(int Output, int Errors) {
  CommandResult Result;
  pollfd Pipes[2] = {{Output, POLLIN, 0}, {Errors, POLLIN, 0}};
  std::string *Texts[2] = {&Result.Output, &Result.Errors};
  while (Pipes[0].fd >= 0 || Pipes[1].fd >= 0) {
    if (::poll(Pipes, 2, -1) < 0)
      continue;
    for (auto [Pipe, Text] : llvm::zip(Pipes, Texts))
      if (Pipe.revents != 0 && !readSome(Pipe.fd, *Text))
        Pipe.fd = -1;
  }
  return Result;
}

llvm::Expected<CommandResult> runCommand(llvm::ArrayRef<std::string> Arguments,
                                         StringRef Input) {
  int Output[2] = {-1, -1}, Errors[2] = {-1, -1};
  pid_t Parent = getpid(), Pid = -1;
  if (pipe2(Output, O_CLOEXEC) == 0 && pipe2(Errors, O_CLOEXEC) == 0)
    Pid = fork();
  if (Pid == 0) {
    dieWithParent(Parent);
    dup2(Output[1], STDOUT_FILENO);
    dup2(Errors[1], STDERR_FILENO);
    execCommand(Arguments, Input);
  }
  std::string Failure = Pid < 0 ? llvm::sys::StrError() : "";
  close(Output[1]);
  close(Errors[1]);
  CommandResult Result = collectOutput(Output[0], Errors[0]);
  close(Output[0]);
  close(Errors[0]);
  if (Pid < 0)
    return llvm::createStringError("cannot run " + Arguments[0] + ": " +
                                   Failure);
  Result.Status = waitForExit(Pid);
  return Result;
}

} // namespace cardinal
