// The parent's half of a run: it holds the worker to its limits, answers for it
// if it dies, and writes the files and the last line.

#include "cardinal/Driver/Verify.h"

#include "Files.h"
#include "Outputs.h"
#include "Terminal.h"
#include "Worker.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/FileSystem.h"

namespace cardinal {

using llvm::StringRef;

/// How long a report on a worker that left no checkpoint may take.
static constexpr std::chrono::milliseconds ReportPeriod(250);

const char *version() { return CARDINAL_VERSION; }

namespace {

class Supervisor {
public:
  Supervisor(const Job &Work, const llvm::Module *Given)
      : Work(Work), Given(Given),
        OutputsSafe(llvm::none_of(Work.Sources, [](const SourceFile &Source) {
          return Source.Kind == SourceFile::C;
        })) {}

  ExitCode run();

private:
  ProcessEnd watchWorker();
  void receive(uint8_t Tag, StringRef Body);
  void takeVerdict(StringRef Body);
  void dropResultFiles();
  void makeCheckpoint();
  void answerForWorker(const ProcessEnd &End);
  bool writeFiles(const ProcessEnd &End);

  const Job &Work;
  const llvm::Module *Given;
  /// Until then, an output that exists may be a header.
  bool OutputsSafe;
  std::string Phase, Reading;
  /// Of the worker's answer, or else of its last checkpoint.
  ExitCode Code = ExitCode::Unknown;
  std::string Text;
  std::map<OutputFormat, std::string> Contents;
  bool HasAnswer = false;
};

} // namespace

static ExitCode refuse(StringRef Diagnostic) {
  llvm::errs() << Diagnostic.rtrim() << "\n";
  return ExitCode::BadInput;
}

/// The files of a checkpoint stand until others replace them, but only while
/// they give the right verdict.
void Supervisor::takeVerdict(StringRef Body) {
  assert(!Body.empty() && !HasAnswer && "an answer is the last verdict");
  auto New = ExitCode(Body.front());
  if (std::exchange(Code, New) != New)
    dropResultFiles();
  Text = Body.drop_front();
}

void Supervisor::dropResultFiles() {
  std::erase_if(Contents,
                [](const auto &File) { return !isAboutProgram(File.first); });
}

void Supervisor::receive(uint8_t Tag, StringRef Body) {
  switch (Tag) {
  case WorkerMessage::Phase:
    Phase = Body;
    break;
  case WorkerMessage::Reading:
    Reading = Body;
    break;
  case WorkerMessage::OutputsSafe:
    OutputsSafe = true;
    break;
  case WorkerMessage::Checkpoint:
    takeVerdict(Body);
    break;
  case WorkerMessage::Answer:
    takeVerdict(Body);
    HasAnswer = true;
    // The answer may have another reason than the checkpoints.
    if (Code != ExitCode::False)
      dropResultFiles();
    break;
  default:
    Contents[OutputFormat(Tag - WorkerMessage::File)] = Body;
  }
}

static uint64_t memoryBytesOf(const Job &Work) {
  return uint64_t(Work.Opts.MemoryMegabytes) << 20;
}

ProcessEnd Supervisor::watchWorker() {
  ChildProcess Child([&](SendMessage Send) { runWorker(Work, Given, Send); },
                     {Work.deadline() + GracePeriod, memoryBytesOf(Work)});
  ProgressLine Progress;
  while (true) {
    ChildProcess::poll(&Child);
    while (std::optional<ProcessMessage> Message = Child.takeMessage())
      receive(Message->Tag, Message->Body);
    if (const std::optional<ProcessEnd> &End = Child.end())
      return *End;
    Progress.show(Phase, Work.secondsSoFar());
  }
}

/// Puts \p Reason in, with only such characters as every format takes as text.
static void fillInReason(std::string &Text, std::string Reason) {
  for (char &C : Reason)
    if (!llvm::isAlnum(C) && !StringRef(":,.-").contains(C))
      C = ' ';
  Text = llvm::join(llvm::to_vector(llvm::split(Text, PendingReason)), Reason);
}

/// First one that leaves out the input files, and is cheap whatever their size.
/// A whole one replaces it if there is time.
void Supervisor::makeCheckpoint() {
  sendCheckpoint(Work, Work.Known, Decision(),
                 [&](uint8_t Tag, StringRef Body) { receive(Tag, Body); });
  if (Work.Opts.Outputs.empty())
    return;
  auto SendWhole = [&](SendMessage Send) {
    Job Whole = Work;
    if (!llvm::errorToBool(readContents(Whole, Given)))
      sendCheckpoint(Whole, Whole.Known, Decision(), Send);
  };
  runIsolated(
      SendWhole,
      {std::chrono::steady_clock::now() + ReportPeriod, memoryBytesOf(Work)},
      [&](const ProcessMessage &Part) { receive(Part.Tag, Part.Body); });
}

void Supervisor::answerForWorker(const ProcessEnd &End) {
  if (End.Kind == ProcessEnd::Crashed && !Reading.empty()) {
    Code = ExitCode::BadInput;
    Text = toString(
        errorAt(Reading,
                "the file is invalid or nested too deeply for LLVM's reader (" +
                    End.Reason + ")"));
    return;
  }
  if (Text.empty())
    makeCheckpoint();
  fillInReason(Text, End.Reason);
}

bool Supervisor::writeFiles(const ProcessEnd &End) {
  bool AllWritten = true, Died = End.Kind != ProcessEnd::Finished;
  if (Died || !HasAnswer)
    for (auto &[Format, Content] : Contents)
      fillInReason(Content, End.Reason);
  for (const OutputRequest &Request : Work.Opts.Outputs) {
    auto Found = Contents.find(Request.Format);
    bool AtRisk = !OutputsSafe && llvm::sys::fs::is_regular_file(Request.Path);
    if (Found == Contents.end() || AtRisk) {
      if ((Died && (HasAnswer || Code == ExitCode::False)) ||
          Found != Contents.end())
        llvm::errs() << Request.Path << ": warning: not written (" << End.Reason
                     << ")\n";
    } else if (llvm::Error Failure =
                   writeWhole(Request.Path, Found->second, Work.deadline())) {
      refuse(toString(std::move(Failure)));
      AllWritten = false;
    }
  }
  return AllWritten;
}

ExitCode Supervisor::run() {
  ProcessEnd End = watchWorker();
  if (!HasAnswer)
    answerForWorker(End);
  if (Code == ExitCode::BadInput)
    return refuse(Text);

  bool AllWritten = writeFiles(End);
  llvm::raw_fd_ostream &Out = llvm::outs();
  Out << Text;
  Out.flush();
  if (std::error_code Failure = Out.error()) {
    Out.clear_error();
    return refuse(toString(
        usageError("cannot write to standard output: " + Failure.message())));
  }
  return AllWritten ? Code : ExitCode::BadInput;
}

static ExitCode verifyInputsOr(const llvm::Module *Given, const Options &Opts) {
  llvm::Expected<Job> Work = prepareJob(Opts, Given);
  if (!Work)
    return refuse(toString(Work.takeError()));
  return Supervisor(*Work, Given).run();
}

ExitCode verify(const Options &Opts) { return verifyInputsOr(nullptr, Opts); }

ExitCode verify(const llvm::Module &M, const Options &Opts) {
  return verifyInputsOr(&M, Opts);
}

} // namespace cardinal
