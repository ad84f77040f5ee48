// Finds clang, builds its command line and explains its failures. It writes to
// a pipe and spawns nothing, so no file or process of its own can be left over.

#include "Clang.h"

#include "Files.h"

#include "cardinal/Frontend/ClangFlags.h"
#include "cardinal/Support/Process.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/Program.h"
#include "llvm/Support/Regex.h"

namespace cardinal {

using llvm::Expected;
using llvm::StringRef;

/// Clang rejects these by default, though older C is full of them.
static constexpr StringRef AcceptOlderC[] = {
    "-Wno-error=implicit-function-declaration",
    "-Wno-error=implicit-int",
    "-Wno-error=incompatible-function-pointer-types",
    "-Wno-error=incompatible-pointer-types",
    "-Wno-error=int-conversion",
    "-Wno-error=return-mismatch",
    "-Wno-error=return-type"};

/// Generated code nests deeper than clang's default of 256 allows.
static constexpr StringRef BracketDepth = "-fbracket-depth=20000";

/// Whether \p Flags make signed arithmetic wrap.
static bool wrapsOverflow(llvm::ArrayRef<std::string> Flags) {
  // An explicit choice of the first pair overrules the second.
  for (auto [Wraps, Traps] : {std::pair("-fwrapv", "-fno-wrapv"),
                              {"-fno-strict-overflow", "-fstrict-overflow"}})
    for (StringRef Flag : llvm::reverse(Flags))
      if (Flag == Wraps || Flag == Traps)
        return Flag == Wraps;
  return false;
}

static std::string executableFolder() {
  std::string Self = llvm::sys::fs::getMainExecutable("cardinal", nullptr);
  return llvm::sys::path::parent_path(Self).str();
}

std::string headerFolder() {
  return pathFrom(llvm::sys::path::parent_path(executableFolder()),
                  "share/cardinal/include");
}

/// Only a clang of our own LLVM version writes IR that we are sure to read.
static Expected<std::string> findClang() {
  std::string Name = "clang-" + std::to_string(LLVM_VERSION_MAJOR);
  for (const std::string &Path :
       {pathFrom(executableFolder(), Name), std::string(CARDINAL_CLANG)})
    if (llvm::sys::fs::can_execute(Path))
      return Path;
  if (llvm::ErrorOr<std::string> Path = llvm::sys::findProgramByName(Name))
    return *Path;
  return usageError("cannot find " + Name + "; install it, or put it on PATH");
}

static Expected<CommandResult> runClang(const Job &Work,
                                        const SourceFile &Source,
                                        llvm::ArrayRef<std::string> Extra,
                                        llvm::ArrayRef<StringRef> Action,
                                        bool AsCxx = false) {
  Expected<std::string> Clang = findClang();
  if (!Clang)
    return Clang.takeError();
  std::vector<std::string> Command = {*Clang};
  auto Add = [&](llvm::ArrayRef<StringRef> Words) {
    Command.insert(Command.end(), Words.begin(), Words.end());
  };
  // Clang would take these for an option and a response file.
  bool Ambiguous = Source.Path.starts_with('-') || Source.Path.starts_with('@');
  std::string Path = (Ambiguous ? "./" : "") + Source.Path;

  llvm::append_range(Command, clangFlagsFor(Work.Known.Spec));
  // This check shows the signedness of each length; see markExtents.
  Add({"-fsanitize=vla-bound", "-fsanitize-trap=vla-bound", BracketDepth});
  Add(AcceptOlderC);
  Add({"-D__CARDINAL__", "-idirafter", headerFolder()});
  // With no folder to be relative to, debug information keeps paths as given.
  Add({"-fdebug-compilation-dir=.", "-Qunused-arguments"});
  llvm::copy_if(Extra, std::back_inserter(Command),
                [](StringRef Flag) { return Flag != "-w"; });
  if (wrapsOverflow(Extra))
    Add({"-fno-sanitize=signed-integer-overflow"});
  if (!Work.Opts.DataModel.empty())
    Add({Work.Opts.DataModel == "ILP32" ? "-m32" : "-m64"});
  if (Source.Transcoded) {
    if (StringRef(Path).contains(';'))
      return errorAt(Source.Path, "the file is in UTF-16; save it as UTF-8");
    Add({"-Xclang", "-remap-file", "-Xclang", Path + ";/dev/stdin"});
  }
  Add({"-O0", "-fintegrated-cc1", "-fno-crash-diagnostics"});
  Add(Action);
  StringRef Language = Source.Kind == SourceFile::C ? "c" : "cpp-output";
  Add({"-x", AsCxx ? "c++" : Language, Path});

  Expected<CommandResult> Result =
      runCommand(Command, Source.Transcoded ? StringRef(Source.Content) : "");
  if (!Result)
    return usageError(toString(Result.takeError()));
  return Result;
}

static bool looksLikeCxx(StringRef Text) {
  return llvm::Regex("std::|template *<|using +namespace|^ *(namespace|class) +"
                     "[A-Za-z_]+ *[{:]|# *include *<[a-z_]+>",
                     llvm::Regex::Newline)
      .match(Text);
}

static bool compilesAsCxx(const Job &Work, const SourceFile &Source,
                          llvm::ArrayRef<std::string> Extra) {
  std::optional<CommandResult> Run = llvm::expectedToOptional(
      runClang(Work, Source, Extra, {"-w", "-fsyntax-only", "-std=gnu++20"},
               /*AsCxx=*/true));
  return Run && Run->Status == 0;
}

static llvm::Error compileError(const Job &Work, const SourceFile &Source,
                                llvm::ArrayRef<std::string> Extra,
                                const CommandResult &Run) {
  // The driver of an integrated compiler reports a crash and exits normally.
  if (Run.Status < 0 || StringRef(Run.Errors).contains("Stack dump:"))
    return errorAt(Source.Path,
                   "clang crashed on this file, as it does when statements or "
                   "expressions are nested many thousands deep");
  std::string Cause = "clang could not compile it";
  if (looksLikeCxx(Source.Content))
    Cause += ": it looks like C++, and Cardinal verifies C";
  else if (StringRef(Run.Errors).contains("'bits/") ||
           StringRef(Run.Errors).contains("'gnu/stubs-32.h'"))
    Cause += ": the C library's headers for this target or data model are "
             "missing; on Debian those for ILP32 are in gcc-multilib";
  else if (compilesAsCxx(Work, Source, Extra))
    Cause += ": it compiles as C++, but Cardinal verifies C";
  return llvm::createStringError(Run.Errors +
                                 toString(errorAt(Source.Path, Cause)));
}

/// Undoes the backslashes that clang puts before quotes and backslashes.
static std::string unescapePath(StringRef Line) {
  std::string Path;
  for (size_t I = 0; I < Line.size(); ++I) {
    if (Line[I] == '\\' && I + 1 < Line.size())
      ++I;
    Path += Line[I];
  }
  return Path;
}

/// Makes clang print each file as it is included, before any other output.
constexpr StringRef ListIncludes[] = {"-Xclang", "-header-include-file",
                                      "-Xclang", "/dev/stdout"};

static std::vector<std::string> listedPaths(StringRef Lines) {
  std::vector<std::string> Paths;
  for (StringRef Line : llvm::split(Lines, '\n'))
    if (!Line.empty())
      Paths.push_back(unescapePath(Line));
  return Paths;
}

Expected<Compiled> compile(const Job &Work, const SourceFile &Source,
                           llvm::ArrayRef<std::string> Extra) {
  std::vector<StringRef> Action{"-c", "-emit-llvm", "-o", "-", "-w"};
  if (Work.Known.Spec.covers(CheckKind::NoOverflow) && !wrapsOverflow(Extra)) {
    Action.pop_back();
    Action.insert(Action.end(),
                  {"-Wno-error", "-Wno-everything", "-Winteger-overflow",
                   "-Wshift-overflow", "-Wshift-sign-overflow",
                   "-Wshift-negative-value", "-fno-color-diagnostics"});
  }
  llvm::append_range(Action, ListIncludes);
  Expected<CommandResult> Run = runClang(Work, Source, Extra, Action);
  if (!Run)
    return Run.takeError();
  if (Run->Status != 0)
    return compileError(Work, Source, Extra, *Run);
  size_t Start = Run->Output.find("BC\xC0\xDE");
  if (Start == std::string::npos)
    return errorAt(Source.Path, "clang wrote no bitcode; a flag after '--' "
                                "asks it for something else");
  return Compiled{Run->Output.substr(Start), std::move(Run->Errors),
                  listedPaths(StringRef(Run->Output).take_front(Start))};
}

Expected<std::vector<std::string>>
includedFiles(const Job &Work, const SourceFile &Source,
              llvm::ArrayRef<std::string> Extra) {
  std::vector<StringRef> Action{"-E", "-o",      "/dev/null",
                                "-w", "-Xclang", "-sys-header-deps"};
  llvm::append_range(Action, ListIncludes);
  Expected<CommandResult> Run = runClang(Work, Source, Extra, Action);
  if (!Run)
    return Run.takeError();
  return listedPaths(Run->Output);
}

} // namespace cardinal
