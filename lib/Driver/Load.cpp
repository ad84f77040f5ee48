// Makes a module of each input file, and links them as a C linker would.

#include "Load.h"

#include "Clang.h"
#include "CompilationDatabase.h"
#include "Files.h"
#include "LostBodies.h"
#include "Outputs.h"
#include "Restore.h"

#include "llvm/Bitcode/BitcodeReader.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/IR/DiagnosticInfo.h"
#include "llvm/IR/DiagnosticPrinter.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"
#include "llvm/IRReader/IRReader.h"
#include "llvm/Linker/Linker.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/SourceMgr.h"

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::Module;
using llvm::StringRef;

namespace {

/// Keeps the errors of a context, which would otherwise end the process.
struct ErrorKeeper : llvm::DiagnosticHandler {
  bool handleDiagnostics(const llvm::DiagnosticInfo &Info) override {
    llvm::raw_string_ostream Stream(Text);
    llvm::DiagnosticPrinterRawOStream Printer(Stream);
    if (Info.getSeverity() == llvm::DS_Error)
      Info.print(Printer);
    return true;
  }

  std::string Text;
};

class Loader {
public:
  Loader(Job &Work, llvm::LLVMContext &Context, ReadingObserver OnReading);

  Expected<std::unique_ptr<Module>>
  load(llvm::function_ref<void()> OnOutputsSafe);

private:
  struct Unit {
    const SourceFile *Source;
    /// From the compilation database, and then the user's own.
    std::vector<std::string> ClangFlags;
    std::unique_ptr<Module> IR;
    std::vector<Remark> Warnings;
    /// The user's own, in the order in which they are included.
    std::vector<std::string> Headers{};
  };

  Error addDatabaseFlags();
  Error protectIncludedFiles();
  void readHeaders();
  Error loadUnits(llvm::ArrayRef<std::string> MoreFlags);
  Error loadUnit(Unit &Into, llvm::ArrayRef<std::string> OwnFlags = {});
  Error recoverBodies();
  Error parse(Unit &Into, StringRef Bytes);
  Expected<Unit *> findEntry();
  Error link(Unit &Main);

  const Job &Work;
  llvm::LLVMContext &Context;
  Report &RunReport;
  ReadingObserver OnReading;
  ErrorKeeper *Errors;
  std::vector<Unit> Units;
};

} // namespace

Loader::Loader(Job &Work, llvm::LLVMContext &Context, ReadingObserver OnReading)
    : Work(Work), Context(Context), RunReport(Work.Known),
      OnReading(OnReading) {
  auto Keeper = std::make_unique<ErrorKeeper>();
  Errors = Keeper.get();
  Context.setDiagnosticHandler(std::move(Keeper));
  for (const SourceFile &Source : Work.Sources)
    Units.push_back({&Source, Work.Opts.ClangFlags, nullptr, {}});
}

static bool disablesAssert(llvm::ArrayRef<std::string> ClangFlags) {
  for (StringRef Flag : llvm::reverse(ClangFlags))
    if (Flag.split('=').first == "-DNDEBUG" || Flag == "-UNDEBUG")
      return Flag != "-UNDEBUG";
  return false;
}

Error Loader::addDatabaseFlags() {
  if (Work.Opts.CompilationDatabase.empty())
    return Error::success();
  OnReading(Work.Opts.CompilationDatabase);
  auto Database = CompilationDatabase::load(Work.Opts.CompilationDatabase);
  OnReading("");
  if (!Database)
    return Database.takeError();
  for (Unit &Each : Units) {
    if (Each.Source->isIR())
      continue;
    auto Found = Database->flagsFor(Each.Source->Path);
    if (!Found)
      return Found.takeError();
    const std::vector<std::string> &Kept = Found->Kept;
    Each.ClangFlags.insert(Each.ClangFlags.begin(), Kept.begin(), Kept.end());
    RunReport.CompilerFlags.insert(RunReport.CompilerFlags.begin(),
                                   Kept.begin(), Kept.end());
    for (const std::string &Text : Found->Warnings)
      RunReport.Warnings.push_back({{Each.Source->Path, 0, 0, ""}, Text});
    if (disablesAssert(Each.ClangFlags))
      RunReport.Warnings.push_back(
          {{Each.Source->Path, 0, 0, ""},
           "its compile command defines NDEBUG, which removes each assert; "
           "add '-- -UNDEBUG' to verify them"});
  }
  return checkNotInputs(Work.outputPaths(), Database->path());
}

Error Loader::protectIncludedFiles() {
  std::vector<std::string> Existing = Work.outputPaths();
  llvm::erase_if(Existing, [](const std::string &Path) {
    return !llvm::sys::fs::is_regular_file(Path);
  });
  for (const Unit &Each : Units) {
    if (Existing.empty() || Each.Source->Kind != SourceFile::C)
      continue;
    auto Included = includedFiles(Work, *Each.Source, Each.ClangFlags);
    if (!Included)
      return Included.takeError();
    if (Error Failure = checkNotInputs(Existing, *Included))
      return Failure;
  }
  return Error::success();
}

/// A certificate's digest of the source covers the user's own headers.
void Loader::readHeaders() {
  if (Work.Opts.CertificateToCheck.empty() &&
      llvm::none_of(Work.Opts.Outputs, [](const OutputRequest &Request) {
        return Request.Format == OutputFormat::Certificate;
      }))
    return;
  for (const Unit &Each : Units)
    for (const std::string &Path : Each.Headers)
      if (auto Text = llvm::expectedToOptional(readBytes(Path, MaxSourceSize)))
        RunReport.HeaderTexts.push_back(std::move(*Text));
}

/// Text that starts with the version of LLVM that wrote \p Source, if it says.
static std::string producerOf(const SourceFile &Source) {
  if (Source.Kind == SourceFile::TextIR)
    return StringRef(Source.Content)
        .rsplit("clang version ")
        .second.take_front(8)
        .str();
  std::string Name =
      llvm::expectedToOptional(
          llvm::getBitcodeProducerString({Source.Content, Source.Path}))
          .value_or("");
  return Name.starts_with("LLVM") ? Name.substr(4) : "";
}

/// A note for faulty IR that another version wrote.
static std::string producerNote(const SourceFile &Source) {
  unsigned Major = 0;
  if (StringRef(producerOf(Source)).consumeInteger(10, Major) ||
      Major == LLVM_VERSION_MAJOR)
    return "";
  std::string Ours = std::to_string(LLVM_VERSION_MAJOR);
  return "\n" + Source.Path + ": note: clang " + std::to_string(Major) +
         " wrote it, and this Cardinal reads the IR of LLVM " + Ours +
         "; use clang-" + Ours + ", or give the C file";
}

Error Loader::parse(Unit &Into, StringRef Bytes) {
  const std::string &Path = Into.Source->Path;
  llvm::SMDiagnostic Fault;
  Into.IR = llvm::parseIR({Bytes, Path}, Fault, Context);
  if (!Into.IR) {
    SourceLoc Loc{Path, unsigned(std::max(Fault.getLineNo(), 0)),
                  unsigned(Fault.getColumnNo() + 1), ""};
    return errorAt(Loc.str(), "invalid IR: " + Fault.getMessage() +
                                  producerNote(*Into.Source));
  }
  std::string Findings;
  llvm::raw_string_ostream Stream(Findings);
  if (Into.Source->isIR() && llvm::verifyModule(*Into.IR, &Stream))
    return errorAt(Path, "invalid IR: " + StringRef(Findings).rtrim() +
                             producerNote(*Into.Source));
  return Error::success();
}

Error Loader::loadUnit(Unit &Into, llvm::ArrayRef<std::string> OwnFlags) {
  const SourceFile &Source = *Into.Source;
  if (Source.isIR()) {
    OnReading(Source.Path);
    if (Error Failure = parse(Into, Source.Content))
      return Failure;
    OnReading("");
    return Error::success();
  }
  std::vector<std::string> Flags = Into.ClangFlags;
  llvm::append_range(Flags, OwnFlags);
  Expected<Compiled> Result = compile(Work, Source, Flags);
  if (!Result)
    return Result.takeError();
  if (Error Failure = parse(Into, Result->Bitcode))
    return Failure;
  // The line markers of a preprocessed file name headers that it does not read.
  if (Source.Kind == SourceFile::C)
    Into.Headers = std::move(Result->Headers);
  markExtents(*Into.IR);
  markScopes(*Into.IR);
  Into.Warnings = trapFoldedOverflows(*Into.IR, Result->Overflows);
  return Error::success();
}

Error Loader::loadUnits(llvm::ArrayRef<std::string> MoreFlags) {
  for (Unit &Each : Units) {
    llvm::append_range(Each.ClangFlags, MoreFlags);
    if (Error Failure =
            Each.IR && Each.Source->isIR() ? Error::success() : loadUnit(Each))
      return Failure;
  }
  return Error::success();
}

/// Compiles again where the first compile may have passed over a definition.
Error Loader::recoverBodies() {
  auto Modules = [&] {
    std::vector<const Module *> All;
    for (const Unit &Each : Units)
      All.push_back(Each.IR.get());
    return All;
  };
  if (std::vector<std::string> Flags = flagsAgainstBuiltins(Modules());
      !Flags.empty())
    if (Error Failure = loadUnits(Flags))
      return Failure;
  for (Unit &Each : Units) {
    if (Each.Source->isIR() || !mayLackInlineBody(*Each.IR, Modules()))
      continue;
    Unit Again{Each.Source, Each.ClangFlags, nullptr, {}};
    if (Error Failure = loadUnit(Again, flagsForInlineBodies()))
      return Failure;
    if (adoptInlineBodies(*Again.IR))
      Each = std::move(Again);
  }
  return Error::success();
}

static const llvm::Function *definitionOf(const Module &M, StringRef Name) {
  const llvm::Function *Found = M.getFunction(Name);
  return Found && !Found->isDeclaration() ? Found : nullptr;
}

/// The unit that defines the entry function, or null.
Expected<Loader::Unit *> Loader::findEntry() {
  std::vector<Unit *> Statics;
  for (Unit &Each : Units) {
    const llvm::Function *Entry = definitionOf(*Each.IR, RunReport.Spec.Entry);
    if (Entry && !Entry->hasLocalLinkage())
      return &Each;
    if (Entry)
      Statics.push_back(&Each);
  }
  if (Statics.size() > 1)
    return errorAt(Statics[1]->Source->Path,
                   "the entry function '" + RunReport.Spec.Entry +
                       "' is ambiguous: '" + Statics[0]->Source->Path +
                       "' has a static function of that name too");
  return Statics.empty() ? nullptr : Statics.front();
}

static std::string dataModelOf(const Module &M) {
  unsigned Bits = M.getDataLayout().getPointerSizeInBits();
  if (Bits != 32 && Bits != 64)
    return "";
  return Bits == 32 ? "ILP32" : "LP64";
}

Error Loader::link(Unit &Main) {
  for (Unit &Other : Units) {
    if (&Other == &Main)
      continue;
    if (dataModelOf(*Other.IR) != dataModelOf(*Main.IR))
      return errorAt(Other.Source->Path, "its data model is not that of '" +
                                             Main.Source->Path + "'");
    if (llvm::Linker::linkModules(*Main.IR, std::move(Other.IR)))
      return errorAt(Other.Source->Path,
                     "cannot link it with the other files: " + Errors->Text);
  }
  return Error::success();
}

Expected<std::unique_ptr<Module>>
Loader::load(llvm::function_ref<void()> OnOutputsSafe) {
  if (Error Failure = addDatabaseFlags())
    return Failure;
  if (Error Failure = protectIncludedFiles())
    return Failure;
  OnOutputsSafe();
  if (Error Failure = loadUnits({}))
    return Failure;
  readHeaders();
  Expected<Unit *> Main = findEntry();
  if (Main && !*Main && RunReport.Spec.Entry != "main") {
    // Clang leaves out a static function that nothing calls.
    if (Error Failure = loadUnits({"-femit-all-decls"}))
      return Failure;
    Main = findEntry();
  }
  if (!Main)
    return Main.takeError();
  if (Error Failure = recoverBodies())
    return Failure;
  for (const Unit &Each : Units)
    llvm::append_range(RunReport.Warnings, Each.Warnings);
  // The linker drops unused static functions from all but its destination.
  Unit &Destination = *Main ? **Main : Units.front();
  if (Error Failure = link(Destination))
    return Failure;
  // Any header of the program may include <cardinal.h>.
  RunReport.CompilerFlags.push_back("-idirafter" + headerFolder());
  return std::move(Destination.IR);
}

Expected<std::unique_ptr<Module>>
loadModule(Job &Work, llvm::LLVMContext &Context, ReadingObserver OnReading,
           llvm::function_ref<void()> OnOutputsSafe) {
  return Loader(Work, Context, OnReading).load(OnOutputsSafe);
}

Expected<std::string> checkModule(const Job &Work, const Module &M) {
  const std::string &Path = M.getModuleIdentifier();
  const std::string &Entry = Work.Known.Spec.Entry;
  if (!definitionOf(M, Entry))
    return errorAt(Path, "the program does not define the entry function '" +
                             Entry + "'; name one with --entry");
  std::string Model = dataModelOf(M);
  if (Model.empty())
    return errorAt(Path, "only pointers of 32 and 64 bits are supported");
  if (!Work.Opts.DataModel.empty() && Work.Opts.DataModel != Model)
    return errorAt(Path, "the IR was compiled for the data model " + Model +
                             ", not " + Work.Opts.DataModel);
  return Model;
}

} // namespace cardinal
