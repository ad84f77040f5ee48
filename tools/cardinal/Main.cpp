// The command line of `cardinal`.

#include "cardinal/Driver/Flags.h"
#include "cardinal/Driver/Verify.h"
#include "cardinal/Support/CommandLine.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Support/Process.h"

#include <csignal>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace cardinal;
using llvm::StringRef;
namespace cl = llvm::cl;

static constexpr const char *Overview =
    "proves C programs over arrays correct for every length, or shows an "
    "input that breaks them";

static constexpr const char *Epilogue = R"(
A FILE is .c, .i, .ll or .bc, and several are linked; or it is one SV-COMP task
.yml. Anything after '--' goes to clang.

The last line and the exit code are one of
  VERDICT: TRUE               0
  VERDICT: FALSE(kind)       10
  VERDICT: UNKNOWN (reason)  20
Bad input or usage exits with 2.
)";

static void printVersion(llvm::raw_ostream &OS) {
  OS << "cardinal " << version() << "\nLLVM " << LLVM_VERSION_STRING << "\n";
}

static ExitCode run(llvm::ArrayRef<const char *> Arguments) {
  dropOptionsOfLLVM();
  Flags Shared("");
  cl::OptionCategory Compiling("Cardinal: compiling");
  cl::list<std::string> Inputs(cl::Positional, cl::desc("FILE..."));
  cl::list<std::string> Includes("I", cl::Prefix, cl::value_desc("folder"),
                                 cl::desc("Search it for headers"),
                                 cl::cat(Compiling));
  cl::list<std::string> Macros("D", cl::Prefix, cl::value_desc("name[=value]"),
                               cl::desc("Define a macro"), cl::cat(Compiling));
  cl::opt<std::string> Standard("std", cl::value_desc("standard"),
                                cl::desc("The version of C, such as c99"),
                                cl::cat(Compiling));
  cl::opt<std::string> Database(
      "p", cl::value_desc("folder"),
      cl::desc("Take each file's flags from its compile_commands.json"),
      cl::cat(Compiling));
  cl::opt<bool> PrintProgram("print-program",
                             cl::desc("Print the transition formulas and stop"),
                             cl::cat(Compiling));
  cl::extrahelp MoreHelp(Epilogue);
  cl::SetVersionPrinter(printVersion);

  llvm::ArrayRef<const char *> Ours =
      Arguments.take_until([](StringRef Word) { return Word == "--"; });
  if (!cl::ParseCommandLineOptions(int(Ours.size()), Ours.data(), Overview,
                                   &llvm::errs()))
    return ExitCode::BadInput;
  llvm::Expected<Options> Opts = Shared.options();
  if (!Opts) {
    llvm::errs() << toString(Opts.takeError()) << "\n";
    return ExitCode::BadInput;
  }

  Opts->Inputs.assign(Inputs.begin(), Inputs.end());
  Opts->CompilationDatabase = Database;
  Opts->PrintProgram = PrintProgram;
  for (const std::string &Folder : Includes)
    Opts->ClangFlags.push_back("-I" + Folder);
  for (const std::string &Macro : Macros)
    Opts->ClangFlags.push_back("-D" + Macro);
  if (!Standard.empty())
    Opts->ClangFlags.push_back("-std=" + Standard);
  if (Ours.size() < Arguments.size())
    llvm::append_range(Opts->ClangFlags, Arguments.drop_front(Ours.size() + 1));
  return verify(*Opts);
}

int main(int Count, const char **Arguments) {
  // A pipe must not take the number of a standard stream that was left closed.
  std::ignore = llvm::sys::Process::FixupStandardFileDescriptors();
  // While this signal is ignored, the exit status of a child is lost.
  std::signal(SIGCHLD, SIG_DFL);
  // The children of a worker that was killed die a moment later. Adopting them
  // lets us wait until they are gone.
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  // A shell that has replaced itself by us may have left children of its own.
  bool InheritedChildren = waitpid(-1, nullptr, WNOHANG) >= 0;
  ExitCode Code = run({Arguments, size_t(Count)});
  while (!InheritedChildren && wait(nullptr) > 0) {
  }
  // The destructors of libLLVM would only cost time.
  _exit(int(Code));
}
