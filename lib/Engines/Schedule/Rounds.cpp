// The table of engines, and the order and length of their turns.

#include "Rounds.h"

#include "../Loops/Counters.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/SaveAndRestore.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::schedule {

struct EngineInfo {
  llvm::StringLiteral Name;
  std::unique_ptr<Engine> (*Make)(const Task &);
  /// Its budget in the first round, in milliseconds.
  uint64_t Ms;
  /// Whether facts that others prove can help it once it has given up.
  bool UsesFacts;

  bool isBugFinder() const { return Make == makeBoundedEngine; }
};

/// In the order of their turns.
static constexpr EngineInfo AllEngines[] = {
    {"bounded", makeBoundedEngine, 400, false},
    {"summary", makeSummaryEngine, 4000, false},
    {"fold", makeFoldEngine, 3000, true},
    {"guess", makeGuessEngine, 1000, false},
    {"lazy", makeLazyEngine, 300, true},
};

static constexpr std::pair<llvm::StringLiteral, uint64_t> Opening[] = {
    {"bounded", 10},
    {"summary", 2000},
    {"fold", 1500},
    {"bounded", 170},
    {"guess", 800}};

/// New facts wake an engine only until it has had this many turns.
static constexpr unsigned MostTurnsForFacts = 8;
/// Where the model ends, a long search would only delay saying so.
static constexpr unsigned RoundsWithoutModel = 2;

Rounds::Rounds(const Task &Given, const ScheduleOptions &Options,
               Results &Table)
    : Work(Given), Options(Options), Table(Table) {
  Work.Prog = Table.program();
  Work.FailedIds = &Table.failedIds();
  Work.Known = Work.Prog ? &Known.emplace(*Work.Prog) : nullptr;
  if (Known)
    Known->Suggestions = Options.Hints;
  for (const EngineInfo &Info : AllEngines)
    if ((Options.Engine.empty() || Options.Engine == Info.Name) &&
        (Work.Prog || Info.isBugFinder()))
      Scheduled.push_back({&Info, nullptr});
}

EngineList Rounds::engines() {
  EngineList Engines;
  for (ScheduledEngine &E : Scheduled)
    Engines.push_back(&E);
  return Engines;
}

bool Rounds::over() const {
  return Table.complete() || Table.failureCount() >= MostFailures ||
         timeLeft().count() == 0;
}

void Rounds::submit(const Proof &Candidate, llvm::StringRef Author) {
  if (llvm::Error Rejection = Table.submit(Candidate, Author))
    Reason = llvm::toString(std::move(Rejection));
}

/// The facts stay true, since a run ends at a waived check as it did before.
void Rounds::goOnAfterFailure(ScheduledEngine &Finder) {
  // The check that has failed may be all that an engine gave up on.
  for (ScheduledEngine &E : Scheduled)
    E.Resting = false;
  // A prover has dropped the goal that it could refute. The run may have failed
  // at another check than that goal, which is then still to be proved.
  if (!Finder.Info->isBugFinder())
    Finder.Instance.reset();
  if (Known)
    Known->dropWaivedChecks();
  OnStep(Finder.Info->Name);
  if (!over() && Known && Known->openChecks().empty())
    submit(Known->proof(), Finder.Info->Name);
}

void Rounds::judge(Proposal Offer, ScheduledEngine &E) {
  if (auto *Bug = std::get_if<Counterexample>(&Offer)) {
    Table.addFailure(std::move(*Bug), E.Info->Name);
    if (Options.KeepGoing)
      goOnAfterFailure(E);
  } else if (auto *Stop = std::get_if<GaveUp>(&Offer)) {
    E.Resting = !Stop->CanResume;
    Reason = Stop->Reason;
  } else {
    submit(std::get<Proof>(Offer), E.Info->Name);
    E.Resting = true;
  }
}

bool Rounds::wantsTurn(const ScheduledEngine &E) const {
  return !E.Resting || (E.Info->UsesFacts && E.FactsSeen < factCount() &&
                        !cutoff("engine-turns", E.Turns >= MostTurnsForFacts));
}

void Rounds::runTurn(ScheduledEngine &E, uint64_t Ms) {
  ++E.Turns;
  // The provers' work grows with the number of loops.
  if (!E.Info->isBugFinder())
    Ms *= 1 + Work.Prog->CutPoints.size() / 40;

  OnStep(E.Info->Name);
  // The turn goes on after a failure, with a budget that is new: where there is
  // one bug, the next is likelier than a proof.
  for (bool FoundBug = true; FoundBug && !over();) {
    if (!E.Instance)
      E.Instance = E.Info->Make(Work);
    uint64_t Before = workSpent();
    Proposal Offer = E.Instance->run(Budget::ofMs(Ms));
    count(E.Info->Name.str() + ".work", workSpent() - Before);
    if (tracing("schedule"))
      llvm::errs() << E.Info->Name << ": " << (workSpent() - Before) / WorkPerMs
                   << " ms of work, at " << std::clock() / 1000 << " ms\n";
    FoundBug = std::holds_alternative<Counterexample>(Offer);
    judge(std::move(Offer), E);
  }
  E.FactsSeen = factCount();
}

/// A hint may be inductive only together with what an engine has proved.
void Rounds::tryHints() {
  if (!Known || Options.Hints.empty() || HintsTriedWith == factCount())
    return;
  proveCounterFacts(*Known);
  size_t Kept = Known->keepInductive(Options.Hints);
  HintsTriedWith = factCount();
  if (Kept > 0 && Known->provesSafety())
    submit(Known->proof(), "hints");
}

void Rounds::takeTurn(ScheduledEngine &E, uint64_t Ms,
                      const EngineList &Engines) {
  if (over() || !wantsTurn(E))
    return;
  runTurn(E, Ms);
  if (!over())
    tryHints();
  // New facts may be just what an earlier engine lacked.
  for (ScheduledEngine *Earlier : Engines) {
    if (Earlier == &E)
      break;
    if (!over() && Earlier->Resting && wantsTurn(*Earlier))
      runTurn(*Earlier, Earlier->Info->Ms);
  }
}

void Rounds::runOpening() {
  EngineList Engines = engines();
  for (auto [Name, Ms] : Opening)
    for (ScheduledEngine *E : Engines)
      if (E->Info->Name == Name)
        takeTurn(*E, Ms, Engines);
}

void Rounds::run(const EngineList &Engines) {
  constexpr unsigned MostDoublings = 20;
  auto Wants = [&](ScheduledEngine *E) { return wantsTurn(*E); };
  for (unsigned Round = 0; !over() && llvm::any_of(Engines, Wants); ++Round) {
    if (cutoff("rounds-without-model",
               Round >= RoundsWithoutModel && (!Known || openGap())))
      return;
    for (ScheduledEngine *E : Engines)
      takeTurn(*E, E->Info->Ms << std::min(Round, MostDoublings), Engines);
  }
}

void Rounds::runToFailure(const EngineList &Engines) {
  llvm::SaveAndRestore Limit(MostFailures, Table.failureCount() + 1);
  run(Engines);
}

std::vector<CheckRef> Rounds::claims() const {
  assert(Known && "there are no checks");
  std::set<CheckRef> Open;
  for (CheckId C : Known->openChecks())
    Open.insert({C.At, unsigned(C.Index)});
  std::vector<CheckRef> Claimed = coveredChecks(*Work.Prog);
  std::erase_if(Claimed, [&](CheckRef Ref) { return Open.contains(Ref); });
  return Claimed;
}

const Check *Rounds::openGap() const {
  assert(Known && "there are no checks");
  for (CheckId Open : Known->openChecks())
    if (const Check &C = Work.Prog->CutPoints[Open.At].Checks[Open.Index];
        C.Kind == CheckKind::Unsupported)
      return &C;
  return nullptr;
}

Undecided Rounds::standing() const {
  Undecided State{timeLeft().count() == 0 ? "timeout" : Reason, {}, {}, {}};
  if (!Known)
    return State;
  if (const Check *Gap = openGap())
    State.Reason = Gap->Message + " at " + Gap->Loc.str();
  Table.classifyChecks(State);
  State.Best = Known->proof();
  return State;
}

} // namespace cardinal::schedule

llvm::ArrayRef<llvm::StringRef> cardinal::engineNames() {
  static const auto Names = llvm::to_vector(llvm::map_range(
      schedule::AllEngines,
      [](const schedule::EngineInfo &E) -> llvm::StringRef { return E.Name; }));
  return Names;
}
