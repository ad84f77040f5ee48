// Load, translate, decide, render.

#include "Worker.h"

#include "Load.h"
#include "Terminal.h"

#include "cardinal/Desugar/Desugar.h"
#include "cardinal/Driver/Verify.h"
#include "cardinal/Engines/CheckResults.h"
#include "cardinal/Engines/Vacuity.h"
#include "cardinal/Hints/Hints.h"
#include "cardinal/Program/Print.h"
#include "cardinal/Report/Certificate.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/IR/Module.h"
#include "llvm/Support/BuryPointer.h"
#include "llvm/Transforms/Utils/Cloning.h"

namespace cardinal {

using llvm::Error;
using llvm::Expected;
using llvm::StringRef;

/// Most runs are over before their first checkpoint is due.
static constexpr double FirstCheckpointSeconds = 0.2;
/// The search runs at least this many times as long as its checkpoints take.
static constexpr double CheckpointSpacing = 30;
/// Each failure gets a checkpoint at once, until those have taken this long.
/// With hundreds of failures, their time would grow with the square.
static constexpr double FailureCheckpointSeconds = 2;

bool isAboutProgram(OutputFormat Format) {
  return Format == OutputFormat::HornClauses ||
         Format == OutputFormat::ControlFlowDot;
}

static Evidence renderOutput(const OutputRequest &Request, const Report &R,
                             const std::string &Tree) {
  switch (Request.Format) {
  case OutputFormat::Certificate:
    return renderCertificate(R);
  case OutputFormat::Harness:
    return renderHarness(R, Request.Path);
  case OutputFormat::YamlWitness:
    return renderYamlWitness(R);
  case OutputFormat::GraphMLWitness:
    return renderGraphMLWitness(R);
  case OutputFormat::Sarif:
    return renderSarif(R);
  case OutputFormat::Json:
    return renderJson(R);
  case OutputFormat::Html:
    return renderHtml(R);
  case OutputFormat::HornClauses:
    return renderHornClauses(R);
  case OutputFormat::ControlFlowDot:
    return renderControlFlowDot(R);
  case OutputFormat::TreeDot:
    break;
  }
  return Tree.empty() ? Evidence() : Tree;
}

/// Sends the files that are about the Program, or all the others.
static void sendFiles(const Job &Work, const Report &R, bool AboutProgram,
                      SendMessage Send, const std::string &Tree = "") {
  for (const OutputRequest &Request : Work.Opts.Outputs)
    if (isAboutProgram(Request.Format) == AboutProgram)
      if (Evidence Content = renderOutput(Request, R, Tree))
        Send(WorkerMessage::File + uint8_t(Request.Format), *Content);
}

/// Completes \p R with the figures of this moment.
static std::string renderText(const Job &Work, Report &R) {
  R.Statistics = statistics();
  R.Seconds = Work.secondsSoFar();
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  printText(Stream, R, {wantsColour(), Work.Opts.Statistics});
  return Text;
}

static Decision undecidedFor(std::string Reason) {
  Decision Result;
  std::get<Undecided>(Result.Outcome).Reason = std::move(Reason);
  return Result;
}

static ExitCode exitCodeOf(const Report &R) {
  return R.proof()            ? ExitCode::True
         : R.counterexample() ? ExitCode::False
                              : ExitCode::Unknown;
}

void sendCheckpoint(const Job &Work, Report Known, Decision SoFar,
                    SendMessage Send) {
  Known.Result = std::move(SoFar);
  assert(!Known.proof() && "a proof ends the search");
  if (auto *State = std::get_if<Undecided>(&Known.Result.Outcome))
    State->Reason = PendingReason;
  else
    Known.Result.OpenReason = PendingReason;
  Send(WorkerMessage::Checkpoint,
       char(exitCodeOf(Known)) + renderText(Work, Known));
  sendFiles(Work, Known, /*AboutProgram=*/false, Send);
}

namespace {

/// Decides when a checkpoint is worth its time.
class CheckpointPace {
public:
  /// Asked after each failure, and before each turn of an engine.
  bool isDue(double Now, size_t Failures) {
    bool StartsTurn = std::exchange(FailuresSeen, Failures) == Failures;
    return Now >= Next || (Failures > FailuresSent &&
                           (StartsTurn || Spent < FailureCheckpointSeconds));
  }

  void record(double Started, double Ended, size_t Failures) {
    if (std::exchange(FailuresSent, Failures) < Failures)
      Spent += Ended - Started;
    Next = Ended + CheckpointSpacing * (Ended - Started);
  }

private:
  double Next = FirstCheckpointSeconds, Spent = 0;
  size_t FailuresSeen = 0, FailuresSent = 0;
};

class Worker {
public:
  Worker(Job Prepared, SendMessage Send)
      : Work(std::move(Prepared)), Send(Send) {}

  Error run(const llvm::Module *Given);
  void answer(ExitCode Code, StringRef Text);

private:
  Error load(const llvm::Module *Given);
  void translateModule();
  std::string refusal() const;
  Expected<Decision> recheck();
  Expected<Decision> search(llvm::ArrayRef<Fact> Candidates = {});
  void checkpoint(const Decision &SoFar);
  bool wants(llvm::ArrayRef<OutputFormat> Formats) const;

  Job Work;
  SendMessage Send;
  Report &Known = Work.Known;
  llvm::LLVMContext Context;
  std::unique_ptr<llvm::Module> Loaded;
  Translation Translated;
  std::string Tree;
  CheckpointPace Pace;
};

} // namespace

void Worker::answer(ExitCode Code, StringRef Text) {
  Send(WorkerMessage::Answer, char(Code) + Text.str());
}

bool Worker::wants(llvm::ArrayRef<OutputFormat> Formats) const {
  return llvm::any_of(Work.Opts.Outputs, [&](const OutputRequest &Request) {
    return llvm::is_contained(Formats, Request.Format);
  });
}

Error Worker::load(const llvm::Module *Given) {
  Send(WorkerMessage::Phase, "compiling");
  if (Error Failure = readContents(Work, Given))
    return Failure;
  auto OnReading = [&](StringRef Path) { Send(WorkerMessage::Reading, Path); };
  auto OnOutputsSafe = [&] { Send(WorkerMessage::OutputsSafe, ""); };
  if (!Given)
    if (Error Failure = loadModule(Work, Context, OnReading, OnOutputsSafe)
                            .moveInto(Loaded))
      return Failure;
  if (Given)
    Loaded = llvm::CloneModule(*Given);
  Known.IR = Loaded.get();
  if (Error Failure = checkModule(Work, *Loaded).moveInto(Known.DataModel))
    return Failure;
  desugar(*Loaded, Known.Spec.Entry);
  return Error::success();
}

void Worker::translateModule() {
  Send(WorkerMessage::Phase, "translating");
  Translated = translate(*Known.IR, Known.Spec,
                         {Work.Opts.Procedures, Work.Opts.PrintIRAfter});
  llvm::append_range(Known.Warnings, Translated.Warnings);
  Known.Assumptions = Translated.Assumptions;
  if (Translated.Result)
    Known.Prog = &*Translated.Result;
  sendFiles(Work, Known, /*AboutProgram=*/true, Send);
}

std::string Worker::refusal() const {
  const Remark &Why = Translated.Refusal;
  return Why.Message + (Why.Loc.Line ? " at " + Why.Loc.str() : "");
}

Expected<Decision> Worker::recheck() {
  Send(WorkerMessage::Phase, "checking the certificate");
  Expected<CheckedProof> Checked = checkCertificate(Work.Certificate, Known);
  if (!Checked) {
    std::string Why = toString(Checked.takeError());
    auto Candidates = factsOfOlderCertificate(Work.Certificate, Known);
    if (!Candidates)
      return undecidedFor("certificate rejected: " + Why);
    Known.Warnings.push_back(
        {{Work.Opts.CertificateToCheck, 0, 0, ""},
         "an earlier release, which checked less, wrote this certificate; its "
         "facts are only the start of a search"});
    return search(*Candidates);
  }
  Decision Result;
  Result.Vacuous = isVacuous(*Known.IR, *Known.Prog, Checked->proof());
  Result.Outcome = std::move(*Checked);
  Result.Engine = "certificate";
  return Result;
}

/// Checkpoints follow the clock. They are rendered in a process of their own so
/// that they leave no trace, such as a new term, that could steer the search.
void Worker::checkpoint(const Decision &SoFar) {
  double Started = Work.secondsSoFar();
  size_t Failures = failuresOf(SoFar).size();
  if (!Pace.isDue(Started, Failures))
    return;
  runIsolated(
      [&](SendMessage Relay) { sendCheckpoint(Work, Known, SoFar, Relay); },
      {Work.deadline()},
      [&](const ProcessMessage &Part) { Send(Part.Tag, Part.Body); });
  Pace.record(Started, Work.secondsSoFar(), Failures);
}

/// "guess, 3 of 8 checks proved, 1 failed"
static std::string progressText(StringRef Engine, const Program *Prog,
                                const Decision &SoFar) {
  size_t Failed = failuresOf(SoFar).size();
  std::string Text = Engine.str();
  if (Prog)
    Text += ", " + std::to_string(SoFar.ProvedIds.size()) + " of " +
            std::to_string(sourceChecksOf(*Prog).size()) + " checks proved";
  return Failed == 0 ? Text : Text + ", " + std::to_string(Failed) + " failed";
}

Expected<Decision> Worker::search(llvm::ArrayRef<Fact> Candidates) {
  ScheduleOptions Schedule;
  Schedule.Engine = Work.Opts.Engine;
  Schedule.Jobs = Work.Opts.Jobs;
  Schedule.KeepGoing = Work.Opts.KeepGoing;
  // The other half is for the report.
  Schedule.Overtime = GracePeriod / 2;
  Schedule.OnResults = [&](StringRef Engine, const Decision &SoFar) {
    Send(WorkerMessage::Phase, progressText(Engine, Known.Prog, SoFar));
    checkpoint(SoFar);
  };
  if (Known.Prog)
    if (Error Failure = parseHints(*Known.Prog).moveInto(Schedule.Hints))
      return Failure;

  llvm::append_range(Schedule.Hints, Candidates);

  Task Goal{*Known.IR, Known.Spec, Known.Prog};
  Goal.WantTrace =
      wants({OutputFormat::YamlWitness, OutputFormat::GraphMLWitness,
             OutputFormat::Sarif, OutputFormat::Json, OutputFormat::Html});
  Goal.TreeDot = wants(OutputFormat::TreeDot) ? &Tree : nullptr;
  return decide(Goal, Schedule);
}

Error Worker::run(const llvm::Module *Given) {
  setDeadline(Work.deadline());
  if (Error Failure = load(Given))
    return Failure;
  translateModule();

  const Options &Opts = Work.Opts;
  if (!Translated.PrintedIR.empty()) {
    answer(ExitCode::True, Translated.PrintedIR);
    return Error::success();
  }
  if (Opts.PrintProgram && Known.Prog) {
    std::string Text;
    llvm::raw_string_ostream Stream(Text);
    printProgram(Stream, *Known.Prog);
    answer(ExitCode::True, Text);
    return Error::success();
  }
  if (Opts.PrintProgram || !Opts.PrintIRAfter.empty() ||
      Opts.Engine == NoEngine)
    Known.Result = undecidedFor("no engine was run");
  else if (Opts.CertificateToCheck.empty()) {
    if (Error Failure = search().moveInto(Known.Result))
      return Failure;
  } else if (Known.Prog) {
    if (Error Failure = recheck().moveInto(Known.Result))
      return Failure;
  }
  if (!Known.Prog && Known.undecided())
    Known.Result = undecidedFor(refusal());
  else if (!Known.Prog && Opts.KeepGoing)
    Known.Result.OpenReason = refusal();

  answer(exitCodeOf(Known), renderText(Work, Known));
  Send(WorkerMessage::Phase, "writing evidence");
  sendFiles(Work, Known, /*AboutProgram=*/false, Send, Tree);
  return Error::success();
}

void runWorker(const Job &Work, const llvm::Module *Given, SendMessage Send) {
  auto State = std::make_unique<Worker>(Work, Send);
  if (Error Failure = State->run(Given))
    State->answer(ExitCode::BadInput, toString(std::move(Failure)));
  llvm::BuryPointer(std::move(State));
}

} // namespace cardinal
