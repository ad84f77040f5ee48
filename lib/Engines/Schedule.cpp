// Engines take turns, with budgets that double. As budgets are counted in work
// and not in time, a verdict does not depend on the load or on `--jobs`.

#include "cardinal/Engines/Schedule.h"

#include "Loops/Counters.h"
#include "cardinal/Check/ProofText.h"
#include "cardinal/Engines/Vacuity.h"
#include "cardinal/Support/Process.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {
namespace {

struct EngineInfo {
  llvm::StringLiteral Name;
  std::unique_ptr<Engine> (*Make)(const Task &);
  /// Its budget in the first round, in milliseconds.
  uint64_t Ms;
  /// Whether facts that others prove can help it once it has given up.
  bool UsesFacts;
};

/// In the order of their turns.
constexpr EngineInfo AllEngines[] = {
    {"bounded", makeBoundedEngine, 400, false},
    {"summary", makeSummaryEngine, 4000, false},
    {"fold", makeFoldEngine, 3000, true},
    {"guess", makeGuessEngine, 1000, false},
    {"lazy", makeLazyEngine, 300, true},
};

/// The turns before the rounds begin, which decide most programs.
constexpr std::pair<llvm::StringLiteral, uint64_t> Opening[] = {
    {"bounded", 10},
    {"summary", 2000},
    {"fold", 1500},
    {"bounded", 170},
    {"guess", 800}};

struct ScheduledEngine {
  const EngineInfo *Info;
  std::unique_ptr<Engine> Instance;
  unsigned Turns = 0;
  bool Resting = false;
  /// How many facts there were after its last turn.
  size_t FactsSeen = 0;
};

using EngineList = std::vector<ScheduledEngine *>;

class Schedule {
public:
  Schedule(const Task &Given, const ScheduleOptions &Options);

  Decision run();

private:
  enum Messages : uint8_t { FoundProof, FoundBug };

  size_t factCount() const { return Known ? Known->proof().Facts.size() : 0; }
  bool wantsTurn(const ScheduledEngine &E) const;
  void runRounds(const EngineList &Engines);
  void runFor(ScheduledEngine &E, uint64_t Ms);
  void takeTurn(ScheduledEngine &E, uint64_t Ms, const EngineList &Engines);
  void judge(Proposal Offer, ScheduledEngine &E);
  void submit(const Proof &Candidate, llvm::StringRef Author);
  void tryHints();
  void runInParallel(const EngineList &Engines);
  void serve(const EngineList &Engines, SendMessage Send);
  const Check *openGap() const;
  Undecided standing() const;
  bool over() const { return Result || timeLeft().count() == 0; }

  Task Work;
  const ScheduleOptions &Options;
  std::optional<FactBase> Known;
  std::vector<ScheduledEngine> Scheduled;
  std::string Reason = "no engine applies";
  size_t HintsTriedWith = SIZE_MAX;
  std::optional<Decision> Result;
  bool IsChild = false;
};

} // namespace

llvm::ArrayRef<llvm::StringRef> engineNames() {
  static const auto Names = llvm::to_vector(
      llvm::map_range(AllEngines, [](const EngineInfo &E) -> llvm::StringRef {
        return E.Name;
      }));
  return Names;
}

Schedule::Schedule(const Task &Given, const ScheduleOptions &Options)
    : Work(Given), Options(Options) {
  if (Work.Prog) {
    Work.Known = &Known.emplace(*Work.Prog);
    Known->Suggestions = Options.Hints;
  }
  for (const EngineInfo &Info : AllEngines)
    if ((Options.Engine.empty() || Options.Engine == Info.Name) &&
        (Work.Prog || Info.Make == makeBoundedEngine))
      Scheduled.push_back({&Info, nullptr});
}

void Schedule::judge(Proposal Offer, ScheduledEngine &E) {
  std::string Name = E.Info->Name.str();
  if (auto *Bug = std::get_if<Counterexample>(&Offer)) {
    Result = Decision{std::move(*Bug), Name};
    return;
  }
  if (auto *Stop = std::get_if<GaveUp>(&Offer)) {
    E.Resting = !Stop->CanResume;
    Reason = Stop->Reason;
    return;
  }
  submit(std::get<Proof>(Offer), Name);
  E.Resting = true;
}

/// Another engine may still find a proof, and so hide the fault from a test
/// that looks only at the verdict.
static void logRejection(const llvm::Twine &Line) {
  const char *Path = std::getenv("CARDINAL_REJECTIONS");
  if (!Path)
    return;
  std::error_code Failure;
  llvm::raw_fd_ostream Log(Path, Failure, llvm::sys::fs::OF_Append);
  if (!Failure)
    Log << Line << '\n';
}

void Schedule::submit(const Proof &Candidate, llvm::StringRef Author) {
  auto Checked = checkProof(*Work.Prog, Candidate);
  if (Checked) {
    Result = Decision{std::move(*Checked), Author.str(),
                      isVacuous(Work.IR, Known->view())};
    return;
  }
  count("checker.rejections");
  Reason = "the proof checker rejected a proof: " +
           llvm::toString(Checked.takeError());
  logRejection(Work.IR.getSourceFileName() + ": " + Author + ": " + Reason);
  if (tracing("schedule"))
    llvm::errs() << Reason << '\n';
}

bool Schedule::wantsTurn(const ScheduledEngine &E) const {
  return !E.Resting ||
         (E.Info->UsesFacts && E.FactsSeen < factCount() && E.Turns < 8);
}

void Schedule::runFor(ScheduledEngine &E, uint64_t Ms) {
  ++E.Turns;
  // The provers' work grows with the number of loops.
  if (Work.Prog && E.Info->Make != makeBoundedEngine)
    Ms *= 1 + Work.Prog->CutPoints.size() / 40;

  if (Options.OnProgress && !IsChild)
    Options.OnProgress(E.Info->Name, standing());
  if (!E.Instance)
    E.Instance = E.Info->Make(Work);
  uint64_t Before = workSpent();
  Proposal Offer = E.Instance->run(Budget::ofMs(Ms));
  count(E.Info->Name.str() + ".work", workSpent() - Before);
  if (tracing("schedule"))
    llvm::errs() << E.Info->Name << ": " << (workSpent() - Before) / WorkPerMs
                 << " ms of work, at " << std::clock() / 1000 << " ms\n";
  judge(std::move(Offer), E);
  E.FactsSeen = factCount();
}

/// A hint may be inductive only together with what an engine has proved.
void Schedule::tryHints() {
  if (!Known || Options.Hints.empty() || HintsTriedWith == factCount())
    return;
  proveCounterFacts(*Known);
  size_t Kept = Known->keepInductive(Options.Hints);
  HintsTriedWith = factCount();
  if (Kept > 0 && Known->provesSafety())
    submit(Known->proof(), "hints");
}

void Schedule::takeTurn(ScheduledEngine &E, uint64_t Ms,
                        const EngineList &Engines) {
  if (over() || !wantsTurn(E))
    return;
  runFor(E, Ms);
  if (!over())
    tryHints();
  // New facts may be just what an earlier engine lacked.
  for (ScheduledEngine *Earlier : Engines) {
    if (Earlier == &E)
      break;
    if (!over() && Earlier->Resting && wantsTurn(*Earlier))
      runFor(*Earlier, Earlier->Info->Ms);
  }
}

void Schedule::runRounds(const EngineList &Engines) {
  auto Wants = [&](ScheduledEngine *E) { return wantsTurn(*E); };
  // Where the model ends, a long search would only delay saying so.
  constexpr unsigned RoundsWithoutModel = 2;
  for (unsigned Round = 0;
       !over() && llvm::any_of(Engines, Wants) &&
       (Round < RoundsWithoutModel || (Known && !openGap()));
       ++Round)
    for (ScheduledEngine *E : Engines)
      takeTurn(*E, E->Info->Ms << std::min(Round, 20U), Engines);
}

void Schedule::serve(const EngineList &Engines, SendMessage Send) {
  IsChild = true;
  runRounds(Engines);
  if (!Result)
    return;
  if (const auto *Checked = std::get_if<CheckedProof>(&Result->Outcome))
    Send(FoundProof, Result->Engine + '\n' + writeProof(Checked->proof()));
  else
    Send(FoundBug, "");
}

/// The provers run in child processes, and this one looks for bugs. It checks a
/// child's proof again, and repeats the search of a child that finds a bug.
void Schedule::runInParallel(const EngineList &Engines) {
  std::vector<EngineList> Lanes{EngineList(Engines.begin() + 1, Engines.end())};
  if (Options.Jobs > 2 && Lanes[0].size() > 1) {
    Lanes.push_back({Lanes[0].back()});
    Lanes[0].pop_back();
  }
  std::vector<std::unique_ptr<ChildProcess>> Children;
  std::vector<ChildProcess *> Running;
  for (const EngineList &Lane : Lanes) {
    Children.push_back(std::make_unique<ChildProcess>(
        [&](SendMessage Send) { serve(Lane, Send); }));
    Running.push_back(Children.back().get());
  }
  ScheduledEngine &BugFinder = *Engines.front();
  auto Ended = [](ChildProcess *Child) { return Child->end().has_value(); };
  while (!over() && !(BugFinder.Resting && llvm::all_of(Running, Ended))) {
    if (!BugFinder.Resting)
      judge(BugFinder.Instance->run(Budget::ofMs(150)), BugFinder);
    ChildProcess::poll(Running);
    for (auto [Child, Lane] : llvm::zip_equal(Running, Lanes)) {
      std::optional<ProcessMessage> Message = Child->takeMessage();
      if (!Message || over())
        continue;
      if (Message->Tag == FoundBug) {
        runRounds(Lane);
        continue;
      }
      auto [Name, Text] = llvm::StringRef(Message->Body).split('\n');
      llvm::Expected<Proof> Found = readProof(Text);
      if (Found)
        submit(*Found, Name);
      else
        Reason = llvm::toString(Found.takeError());
    }
  }
}

/// A construct that is not modelled and not known to be unreachable.
const Check *Schedule::openGap() const {
  for (CheckId Open : Known->openChecks())
    if (const Check &C = Work.Prog->CutPoints[Open.At].Checks[Open.Index];
        C.Kind == CheckKind::Unsupported)
      return &C;
  return nullptr;
}

Undecided Schedule::standing() const {
  Undecided State{timeLeft().count() == 0 ? "timeout" : Reason, {}, {}, {}};
  if (!Known)
    return State;
  if (const Check *Gap = openGap())
    State.Reason = Gap->Message + " at " + Gap->Loc.str();
  llvm::DenseSet<const Check *> Open;
  for (CheckId C : Known->openChecks())
    Open.insert(&Work.Prog->CutPoints[C.At].Checks[C.Index]);
  for (const CutPoint &Cut : Work.Prog->CutPoints)
    for (const Check &C : Cut.Checks)
      if (Work.Prog->covers(C))
        (Open.contains(&C) ? State.Open : State.Proved).push_back(&C);
  State.Best = Known->proof();
  return State;
}

Decision Schedule::run() {
  EngineList Engines;
  for (ScheduledEngine &E : Scheduled)
    Engines.push_back(&E);
  for (auto [Name, Ms] : Opening)
    for (ScheduledEngine *E : Engines)
      if (E->Info->Name == Name)
        takeTurn(*E, Ms, Engines);
  if (!over() && Options.Jobs > 1 && Engines.size() > 1 && !openGap())
    runInParallel(Engines);
  else
    runRounds(Engines);
  if (Result)
    return std::move(*Result);
  if (Known && !over())
    Known->provesSafety(/*TryAll=*/true);
  return {standing(), ""};
}

Decision decide(Task Work, const ScheduleOptions &Options) {
  return Schedule(Work, Options).run();
}

} // namespace cardinal
