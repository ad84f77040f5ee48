// Settles the inputs, the property and the data model. An option comes first,
// then the task definition, then the certificate that is to be checked.

#include "Job.h"

#include "Files.h"

#include "cardinal/Driver/TaskFiles.h"
#include "cardinal/Driver/Verify.h"
#include "cardinal/Report/Certificate.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/Path.h"
#include "llvm/Support/SHA256.h"

#include <glob.h>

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
  Error readSource(const std::string &Path);
  Error readCertificate();
  void describeModule(const llvm::Module &M);
  std::string hashIfNeeded(StringRef Bytes) const;

  Job Result;
  std::optional<Property> Spec;
  /// Whether Spec is only a name, to which a file may add its functions.
  bool SpecIsName = false;
  std::vector<std::string> FilesRead;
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
      Spec = Named;
      SpecIsName = true;
      return Error::success();
    }
  }
  if (Given.find_first_of("./") == std::string::npos &&
      !llvm::sys::fs::exists(Given))
    return usageError("unknown property '" + Given +
                      "'; expected unreach-call, valid-memsafety, "
                      "valid-memcleanup, no-overflow, all or a .prp file");
  return readProperty(Given).moveInto(Spec);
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

  Property::Kinds Wanted = Spec ? Spec->Kind : Property::UnreachCall;
  auto Match = llvm::find_if(
      Usable, [&](const Property &Listed) { return Listed.Kind == Wanted; });
  if (Spec) {
    if (SpecIsName && Match != Usable.end())
      Spec = *Match;
    return Error::success();
  }
  if (Task.PropertyFiles.empty())
    return Error::success();
  if (Usable.empty())
    return errorAt(Path, "no property of the task can be verified; choose one "
                         "with --property\n" +
                             llvm::join(Faults, "\n"));
  Spec = Match != Usable.end() ? *Match : Usable.front();
  if (Task.PropertyFiles.size() > 1)
    Result.Known.Warnings.push_back(
        {{Path.str(), 0, 0, ""},
         "the task lists several properties and only " + Spec->name().str() +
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
      if (Error Failure = readSource(Input))
        return llvm::createStringError(toString(std::move(Failure)) + "\n" +
                                       Path + ": note: the task names it");
  return chooseTaskProperty(Path, *Task);
}

/// Only output files show the hash.
std::string JobBuilder::hashIfNeeded(StringRef Bytes) const {
  if (Result.Opts.Outputs.empty())
    return "";
  return llvm::toHex(llvm::SHA256::hash(llvm::arrayRefFromStringRef(Bytes)),
                     /*LowerCase=*/true);
}

Error JobBuilder::readSource(const std::string &Path) {
  SourceFile Source;
  Source.Path = Path;
  Error BadKind = kindOfSource(Path).moveInto(Source.Kind);
  // That a file is missing says more than that its name is odd.
  Expected<std::string> Bytes =
      readBytes(Path, Source.isIR() ? MaxGeneratedFileSize : MaxSourceSize);
  if (!Bytes) {
    llvm::consumeError(std::move(BadKind));
    return Bytes.takeError();
  }
  if (BadKind)
    return BadKind;
  for (const SourceFile &Earlier : Result.Sources)
    if (llvm::sys::fs::equivalent(Earlier.Path, Path))
      return errorAt(Path, "this file is given twice");

  std::string Hash = hashIfNeeded(*Bytes);
  Source.Transcoded = isUtf16(*Bytes);
  if (Source.Kind == SourceFile::Bitcode)
    Source.Content = std::move(*Bytes);
  else if (Error Failure = decodeText(*Bytes, Path).moveInto(Source.Content))
    return Failure;
  Result.Known.Files.push_back(
      {Path, Hash, Source.isIR() ? "" : Source.Content});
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
    if (Error Failure = readSource(Path))
      return Failure;
  return Error::success();
}

/// Evidence is about the source of \p M where that is still at hand.
void JobBuilder::describeModule(const llvm::Module &M) {
  FilesRead.push_back(M.getModuleIdentifier());
  FilesRead.push_back(M.getSourceFileName());
  InputFile &File = Result.Known.Files.emplace_back();
  for (const std::string &Path :
       {M.getSourceFileName(), M.getModuleIdentifier()}) {
    File.Path = Path;
    if (auto Bytes =
            llvm::expectedToOptional(readBytes(Path, MaxGeneratedFileSize))) {
      File.Sha256 = hashIfNeeded(*Bytes);
      return;
    }
  }
}

Error JobBuilder::readCertificate() {
  const std::string &Path = Result.Opts.CertificateToCheck;
  if (Path.empty())
    return Error::success();
  FilesRead.push_back(Path);
  if (Error Failure =
          readText(Path, MaxGeneratedFileSize).moveInto(Result.Certificate))
    return Failure;
  Expected<CertificateSubject> Subject =
      readCertificateSubject(Result.Certificate);
  if (!Subject)
    return errorAt(Path, toString(Subject.takeError()));
  if (!Spec || (SpecIsName && Spec->Kind == Subject->Spec.Kind))
    Spec = Subject->Spec;
  if (Result.Opts.DataModel.empty())
    Result.Opts.DataModel = Subject->DataModel;
  return Error::success();
}

Expected<Job> JobBuilder::build(const llvm::Module *M) {
  if (Error Failure = readPropertyOption())
    return Failure;
  if (M)
    describeModule(*M);
  else if (Error Failure = readInputs())
    return Failure;
  if (Error Failure = readCertificate())
    return Failure;
  if (Error Failure = checkNotInputs(Result.outputPaths(), FilesRead))
    return Failure;
  if (Error Failure = checkWritable(Result.outputPaths()))
    return Failure;

  Result.Known.Spec = Spec.value_or(Property());
  if (!Result.Opts.Entry.empty())
    Result.Known.Spec.Entry = Result.Opts.Entry;
  if (!Result.Opts.DataModel.empty())
    Result.Known.DataModel = Result.Opts.DataModel;
  return std::move(Result);
}

Expected<Job> prepareJob(const Options &Opts, const llvm::Module *M) {
  return JobBuilder(Opts).build(M);
}

} // namespace cardinal
