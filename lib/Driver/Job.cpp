// Settles the inputs, the property and the data model. An option comes first,
// then the task definition, then the certificate that is to be checked.

#include "Job.h"

#include "Files.h"
#include "Outputs.h"

#include "cardinal/Driver/TaskFiles.h"
#include "cardinal/Driver/Verify.h"
#include "cardinal/Report/Certificate.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"

#include <glob.h>
#include <set>

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;
using std::chrono::steady_clock;

steady_clock::time_point Job::deadline() const {
  return Start + std::chrono::duration_cast<steady_clock::duration>(
                     std::chrono::duration<double>(Opts.TimeoutSeconds));
}

double Job::secondsSoFar() const {
  return std::chrono::duration<double>(steady_clock::now() - Start).count();
}

std::vector<std::string> Job::outputPaths() const {
  std::vector<std::string> Paths;
  Paths.reserve(Opts.Outputs.size());
  for (const OutputRequest &Request : Opts.Outputs)
    Paths.push_back(Request.Path);
  return Paths;
}

namespace {

class JobBuilder {
public:
  explicit JobBuilder(const Options &Opts);

  Expected<Job> build(const llvm::Module *M);

private:
  Error readPropertyOption();
  Error readInputs();
  Error readTask(const std::string &Path);
  Error chooseTaskProperty(StringRef Path, const TaskDefinition &Task);
  Expected<Property> readProperty(const std::string &Path);
  Error addSource(const std::string &Path);
  Error checkOutputs(const llvm::Module *M);

  Job Result;
  std::vector<std::string> FilesRead;
  std::set<llvm::sys::fs::UniqueID> SourceIds;
};

} // namespace

static bool isTaskFile(StringRef Path) {
  return llvm::is_contained({".yml", ".yaml"}, extensionOf(Path));
}

static Expected<SourceFile::Kinds> kindOfSource(StringRef Path) {
  std::string Extension = extensionOf(Path);
  if (Extension == ".c" || Extension == ".h")
    return SourceFile::C;
  if (Extension == ".i")
    return SourceFile::Preprocessed;
  if (Extension == ".ll")
    return SourceFile::TextIR;
  if (Extension == ".bc")
    return SourceFile::Bitcode;
  if (llvm::is_contained({".cpp", ".cc", ".cxx", ".c++", ".hpp", ".hh", ".ii"},
                         Extension))
    return errorAt(Path, "this is a C++ file; Cardinal verifies C");
  if (Extension == ".prp")
    return errorAt(Path, "a property file goes after --property");
  if (isTaskFile(Path))
    return errorAt(Path, "a task definition must be the only input");
  return errorAt(Path, "unknown kind of file; expected a name that ends in "
                       ".c, .i, .ll, .bc or .yml");
}

/// The files that \p Pattern names in \p Folder, in order. With no match it is
/// taken as a plain name, so that reading it reports the cause.
static std::vector<std::string> expandPattern(StringRef Folder,
                                              StringRef Pattern) {
  std::string Plain = pathFrom(Folder, Pattern), Escaped;
  if (llvm::sys::fs::exists(Plain))
    return {Plain};
  for (char C : Folder) {
    if (StringRef("*?[\\").contains(C))
      Escaped += '\\';
    Escaped += C;
  }
  glob_t Matches{};
  std::vector<std::string> Paths = {Plain};
  if (glob(pathFrom(Escaped, Pattern).c_str(), 0, nullptr, &Matches) == 0)
    Paths.assign(Matches.gl_pathv, Matches.gl_pathv + Matches.gl_pathc);
  globfree(&Matches);
  return Paths;
}

JobBuilder::JobBuilder(const Options &Opts) {
  Result.Opts = Opts;
  Result.Start = steady_clock::now();
  Result.Known.Version = version();
  Result.Known.CompilerFlags = Opts.ClangFlags;
}

Expected<Property> JobBuilder::readProperty(const std::string &Path) {
  FilesRead.push_back(Path);
  Expected<std::string> Text = readText(Path, MaxTaskFileSize);
  if (!Text)
    return Text.takeError();
  return parsePropertyFile(*Text, Path);
}

Error JobBuilder::readPropertyOption() {
  const std::string &Given = Result.Opts.Property;
  if (Given.empty())
    return Error::success();
  for (Property::Kinds Kind :
       {Property::Everything, Property::UnreachCall, Property::ValidMemsafety,
        Property::ValidMemcleanup, Property::NoOverflow}) {
    Property Named;
    Named.Kind = Kind;
    if (Named.name() == Given) {
      Result.Known.Spec = Named;
      Result.SpecGiven = Job::KindOnly;
      return Error::success();
    }
  }
  if (Given.find_first_of("./") == std::string::npos &&
      !llvm::sys::fs::exists(Given))
    return usageError("unknown property '" + Given +
                      "'; expected unreach-call, valid-memsafety, "
                      "valid-memcleanup, no-overflow, all or a .prp file");
  Result.SpecGiven = Job::Whole;
  return readProperty(Given).moveInto(Result.Known.Spec);
}

Error JobBuilder::chooseTaskProperty(StringRef Path,
                                     const TaskDefinition &Task) {
  std::vector<Property> Usable;
  std::vector<std::string> Faults;
  for (const std::string &Name : Task.PropertyFiles) {
    Expected<Property> Listed = readProperty(
        expandPattern(llvm::sys::path::parent_path(Path), Name).front());
    if (Listed)
      Usable.push_back(*Listed);
    else
      Faults.push_back(toString(Listed.takeError()));
  }

  Property &Spec = Result.Known.Spec;
  bool Chosen = Result.SpecGiven != Job::Nothing;
  Property::Kinds Wanted = Chosen ? Spec.Kind : Property::UnreachCall;
  auto Match = llvm::find_if(
      Usable, [&](const Property &Listed) { return Listed.Kind == Wanted; });
  if (Result.SpecGiven == Job::KindOnly && Match != Usable.end()) {
    Spec = *Match;
    Result.SpecGiven = Job::Whole;
  }
  if (Chosen || Task.PropertyFiles.empty())
    return Error::success();
  if (Usable.empty())
    return errorAt(Path, "no property of the task can be verified; choose one "
                         "with --property\n" +
                             llvm::join(Faults, "\n"));
  Spec = Match != Usable.end() ? *Match : Usable.front();
  Result.SpecGiven = Job::Whole;
  if (Task.PropertyFiles.size() > 1)
    Result.Known.Warnings.push_back(
        {{Path.str(), 0, 0, ""},
         "the task lists several properties and only " + Spec.name().str() +
             " is verified; choose another with --property"});
  return Error::success();
}

Error JobBuilder::readTask(const std::string &Path) {
  FilesRead.push_back(Path);
  Expected<std::string> Text = readText(Path, MaxTaskFileSize);
  if (!Text)
    return Text.takeError();
  Expected<TaskDefinition> Task = parseTaskDefinition(*Text, Path);
  if (!Task)
    return Task.takeError();
  if (Result.Opts.DataModel.empty())
    Result.Opts.DataModel = Task->DataModel;
  for (const std::string &Pattern : Task->Inputs)
    for (const std::string &Input :
         expandPattern(llvm::sys::path::parent_path(Path), Pattern))
      if (Error Failure = addSource(Input))
        return llvm::createStringError(toString(std::move(Failure)) + "\n" +
                                       Path + ": note: the task names it");
  return chooseTaskProperty(Path, *Task);
}

static unsigned sizeLimitOf(const SourceFile &Source) {
  return Source.isIR() ? MaxGeneratedFileSize : MaxSourceSize;
}

Error JobBuilder::addSource(const std::string &Path) {
  SourceFile Source;
  Source.Path = Path;
  Error BadKind = kindOfSource(Path).moveInto(Source.Kind);
  // That a file is missing says more than that its name is odd.
  if (Error Failure = checkReadable(Path, sizeLimitOf(Source))) {
    llvm::consumeError(std::move(BadKind));
    return Failure;
  }
  if (BadKind)
    return BadKind;
  llvm::sys::fs::UniqueID Id{};
  if (!llvm::sys::fs::getUniqueID(Path, Id) && !SourceIds.insert(Id).second)
    return errorAt(Path, "this file is given twice");
  Result.Sources.push_back(std::move(Source));
  FilesRead.push_back(Path);
  return Error::success();
}

Error JobBuilder::readInputs() {
  const std::vector<std::string> &Inputs = Result.Opts.Inputs;
  if (Inputs.empty())
    return usageError("no input file; see 'cardinal --help'");
  if (Inputs.size() == 1 && isTaskFile(Inputs.front()))
    return readTask(Inputs.front());
  for (const std::string &Path : Inputs)
    if (Error Failure = addSource(Path))
      return Failure;
  return Error::success();
}

Error JobBuilder::checkOutputs(const llvm::Module *M) {
  FilesRead.push_back(Result.Opts.CertificateToCheck);
  if (M) {
    FilesRead.push_back(M->getModuleIdentifier());
    FilesRead.push_back(M->getSourceFileName());
  }
  if (Error Failure = checkNotInputs(Result.outputPaths(), FilesRead))
    return Failure;
  return checkWritable(Result.outputPaths());
}

/// These options override what any file says.
static void applyOptions(Job &Work) {
  Work.Known.Spec.Strict |= Work.Opts.Strict;
  Work.Known.KeepGoing = Work.Opts.KeepGoing;
  if (!Work.Opts.Entry.empty())
    Work.Known.Spec.Entry = Work.Opts.Entry;
  if (!Work.Opts.DataModel.empty())
    Work.Known.DataModel = Work.Opts.DataModel;
}

Expected<Job> JobBuilder::build(const llvm::Module *M) {
  if (Error Failure = readPropertyOption())
    return Failure;
  if (Error Failure = M ? Error::success() : readInputs())
    return Failure;
  if (Error Failure = checkOutputs(M))
    return Failure;
  applyOptions(Result);
  return std::move(Result);
}

Expected<Job> prepareJob(const Options &Opts, const llvm::Module *M) {
  return JobBuilder(Opts).build(M);
}

/// Only output files show the hash.
static std::string hashIfNeeded(const Job &Work, StringRef Bytes) {
  return Work.Opts.Outputs.empty() ? "" : textDigest(Bytes);
}

static Error readSource(Job &Work, SourceFile &Source) {
  const std::string &Path = Source.Path;
  Expected<std::string> Bytes = readBytes(Path, sizeLimitOf(Source));
  if (!Bytes)
    return Bytes.takeError();
  if (Bytes->starts_with("\177ELF"))
    return errorAt(Path, "this is machine code; give the C file, or IR from "
                         "'clang -emit-llvm'");
  std::string Hash = hashIfNeeded(Work, *Bytes);
  Source.Transcoded = isUtf16(*Bytes);
  if (Source.Kind == SourceFile::Bitcode)
    Source.Content = std::move(*Bytes);
  else if (Error Failure = decodeText(*Bytes, Path).moveInto(Source.Content))
    return Failure;
  Work.Known.Files.push_back({Path, Hash, Source.isIR() ? "" : Source.Content});
  return Error::success();
}

/// Evidence is about the source of \p M where that is still at hand.
static InputFile fileOfModule(const Job &Work, const llvm::Module &M) {
  for (const std::string &Path :
       {M.getSourceFileName(), M.getModuleIdentifier()})
    if (auto Bytes =
            llvm::expectedToOptional(readBytes(Path, MaxGeneratedFileSize)))
      return {Path, hashIfNeeded(Work, *Bytes), ""};
  return {M.getModuleIdentifier(), "", ""};
}

/// Takes from a certificate what the user left open. The file must not narrow
/// the claim unseen.
static void adoptProperty(Job &Work, const Property &Own) {
  auto Warn = [&](StringRef Role, const std::string &Function) {
    Work.Known.Warnings.push_back({{Work.Opts.CertificateToCheck, 0, 0, ""},
                                   "the certificate is for the " + Role.str() +
                                       " function '" + Function +
                                       "', and so is the verdict"});
  };
  Property &Spec = Work.Known.Spec;
  if (Work.SpecGiven == Job::Nothing) {
    Spec = Own;
    if (!Own.ErrorFunction.empty())
      Warn("error", Own.ErrorFunction);
  } else if (Work.SpecGiven != Job::KindOnly || Spec.Kind != Own.Kind) {
    return;
  }
  Spec.Entry = Own.Entry;
  if (Work.Opts.Entry.empty() && Own.Entry != Property().Entry)
    Warn("entry", Own.Entry);
}

static Error readCertificate(Job &Work) {
  const std::string &Path = Work.Opts.CertificateToCheck;
  if (Error Failure =
          readText(Path, MaxGeneratedFileSize).moveInto(Work.Certificate))
    return Failure;
  Expected<CertificateSubject> Subject =
      readCertificateSubject(Work.Certificate);
  if (!Subject)
    return errorAt(Path, toString(Subject.takeError()));
  adoptProperty(Work, Subject->Spec);
  if (Work.Opts.DataModel.empty())
    Work.Opts.DataModel = Subject->DataModel;
  if (Work.Opts.Procedures.empty())
    Work.Opts.Procedures = Subject->Procedures;
  Work.Known.Spec.Strict |= Subject->Spec.Strict;
  applyOptions(Work);
  return Error::success();
}

Error readContents(Job &Work, const llvm::Module *M) {
  if (M)
    Work.Known.Files.push_back(fileOfModule(Work, *M));
  for (SourceFile &Source : Work.Sources)
    if (Error Failure = readSource(Work, Source))
      return Failure;
  if (Work.Opts.CertificateToCheck.empty())
    return Error::success();
  return readCertificate(Work);
}

} // namespace cardinal
