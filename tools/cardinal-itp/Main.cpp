// The command line of `cardinal-itp`.

#include "cardinal/Interpolation/Script.h"
#include "cardinal/Support/CommandLine.h"
#include "cardinal/Support/Process.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/Support/CommandLine.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"

#include <array>

using namespace cardinal;
using llvm::StringRef;
namespace cl = llvm::cl;
namespace fs = llvm::sys::fs;

static constexpr const char *Epilogue = R"(
FILE is an SMT-LIB script; with none, or '-', it is read from standard input.
The exit code is 0 for sat, unsat and unknown, 1 if --check fails, and 2 for bad
input or usage.
)";

static ScriptStatus runFile(const std::string &Path,
                            const ScriptOptions &Options) {
  llvm::Expected<fs::file_t> File =
      Path == "-" ? fs::getStdinHandle() : fs::openNativeFileForRead(Path);
  std::string Failure = File ? "" : toString(File.takeError());
  if (Path != "-" && fs::is_directory(Path))
    Failure = "Is a directory";
  std::array<char, 65536> Buffer{};
  auto Read = [&] {
    size_t Size = 0;
    if (llvm::Error E = fs::readNativeFile(*File, Buffer).moveInto(Size))
      Failure = toString(std::move(E));
    return StringRef(Buffer.data(), Size);
  };
  ScriptStatus Status = ScriptStatus::BadInput;
  if (Failure.empty())
    Status = runScript(ScriptSource(Read), Options, llvm::outs(), llvm::errs());
  if (Failure.empty())
    return Status;
  printScriptError(llvm::outs(), Options.FileName + ": " + Failure);
  return ScriptStatus::BadInput;
}

/// In a process of its own, so that a limit or an abort of Z3 is an answer.
static int runWithLimits(const std::string &Path, const ScriptOptions &Options,
                         ProcessLimits Limits, bool Stats) {
  auto Body = [&](SendMessage Send) {
    ScriptStatus Status = runFile(Path, Options);
    if (llvm::outs().has_error()) {
      llvm::errs() << "cardinal-itp: cannot write to standard output: "
                   << llvm::outs().error().message() << "\n";
      Status = ScriptStatus::BadInput;
    }
    Send(uint8_t(Status), "");
    if (Stats)
      for (const auto &[Name, Value] : statistics())
        llvm::errs() << "; " << Name << " " << Value << "\n";
  };
  int Code = 0;
  ProcessEnd End = runIsolated(
      Body, Limits, [&](const ProcessMessage &Sent) { Code = Sent.Tag; });
  if (End.Kind != ProcessEnd::Finished) {
    llvm::outs() << "unknown\n";
    llvm::outs().flush();
    llvm::errs() << "(:reason-unknown \"" << End.Reason << "\")\n";
  }
  return Code;
}

int main(int Count, const char **Arguments) {
  dropOptionsOfLLVM();
  cl::opt<std::string> Path(cl::Positional, cl::desc("[FILE]"), cl::init("-"));
  cl::opt<bool> Check(
      "check", cl::desc("Check each interpolant and model before printing"));
  cl::opt<bool> Eager("eager",
                      cl::desc("Follow the paper's three steps as written"));
  cl::opt<bool> Backward(
      "backward", cl::desc("Derive interpolants from the later parts first"));
  cl::opt<bool> Reduction(
      "print-reduction",
      cl::desc("Print the index+EUF problem in place of the answers"));
  cl::opt<bool> Stats("stats", cl::desc("Print counters on standard error"));
  cl::opt<unsigned> Seconds("timeout", cl::value_desc("seconds"),
                            cl::desc("Answer unknown after this long"));
  cl::opt<unsigned> Megabytes(
      "memory-limit", cl::value_desc("MB"), cl::init(4096),
      cl::desc("Answer unknown past this (default 4096; 0 for no limit)"));
  cl::extrahelp MoreHelp(Epilogue);
  cl::SetVersionPrinter([](llvm::raw_ostream &OS) {
    OS << "cardinal-itp " << CARDINAL_ITP_VERSION << "\n";
  });
  if (!cl::ParseCommandLineOptions(
          Count, Arguments, "interpolants for contiguous arrays with maxdiff",
          &llvm::errs()))
    return int(ScriptStatus::BadInput);

  ScriptOptions Options;
  Options.Solving.Eager = Eager;
  Options.Solving.Backward = Backward;
  Options.Check = Check;
  Options.PrintReduction = Reduction;
  Options.FileName = Path == "-" ? "<stdin>" : Path.getValue();
  ProcessLimits Limits;
  Limits.MemoryBytes = uint64_t(Megabytes) << 20;
  if (Seconds > 0)
    Limits.Deadline =
        std::chrono::steady_clock::now() + std::chrono::seconds(Seconds);
  return runWithLimits(Path, Options, Limits, Stats);
}
