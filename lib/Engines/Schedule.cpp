// Engines take turns, with budgets that double. As budgets are counted in work
// and not in time, a verdict does not depend on the load or on `--jobs`.

#include "cardinal/Engines/Schedule.h"

#include "Loops/Counters.h"
#include "cardinal/Check/ProofText.h"
#include "cardinal/Engines/Vacuity.h"
#include "cardinal/Support/Process.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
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

struct Player {
  const EngineInfo *Info;
  std::unique_ptr<Engine> Instance;
  unsigned Turns = 0;
  bool Resting = false;
  /// How many facts there were after its last turn.
  size_t FactsSeen = 0;
};

using Team = std::vector<Player *>;

class Schedule {
public:
  Schedule(const Task &Given, const ScheduleOptions &Options);

  Decision run();

private:
  enum Messages : uint8_t { FoundProof, FoundBug };

  size_t factCount() const { return Known ? Known->proof().Facts.size() : 0; }
  bool wantsTurn(const Player &P) const;
  void playRounds(const Team &Players);
  void play(Player &P, uint64_t Ms);
  void takeTurn(Player &P, uint64_t Ms, const Team &Players);
  void judge(Proposal Offer, Player &P);
  void submit(const Proof &Candidate, llvm::StringRef Author);
  void tryHints();
  void playInParallel(const Team &Players);
  void serve(const Team &Players, SendMessage Send);
  const Check *openGap() const;
  Undecided standing() const;
  bool over() const { return Result || timeLeft().count() == 0; }

  Task Work;
  const ScheduleOptions &Options;
  std::optional<FactBase> Known;
  std::vector<Player> Everyone;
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
      Everyone.push_back({&Info, nullptr});
}

void Schedule::judge(Proposal Offer, Player &P) {
  std::string Name = P.Info->Name.str();
  if (auto *Bug = std::get_if<Counterexample>(&Offer)) {
    Result = Decision{std::move(*Bug), Name};
    return;
  }
  if (auto *Stop = std::get_if<GaveUp>(&Offer)) {
    P.Resting = !Stop->CanResume;
    Reason = Stop->Reason;
    return;
  }
  submit(std::get<Proof>(Offer), Name);
  P.Resting = true;
}

void Schedule::submit(const Proof &Candidate, llvm::StringRef Author) {
  auto Checked = checkProof(*Work.Prog, Candidate);
  if (Checked) {
    Result = Decision{std::move(*Checked), Author.str(),
                      isVacuous(Work.IR, *Work.Prog, Known->proof())};
    return;
  }
  count("checker.rejections");
  Reason = "the proof checker rejected a proof: " +
           llvm::toString(Checked.takeError());
  if (tracing("schedule"))
    llvm::errs() << Reason << '\n';
}

bool Schedule::wantsTurn(const Player &P) const {
  return !P.Resting ||
         (P.Info->UsesFacts && P.FactsSeen < factCount() && P.Turns < 8);
}

void Schedule::play(Player &P, uint64_t Ms) {
  ++P.Turns;
  // The provers' work grows with the number of loops.
  if (Work.Prog && P.Info->Make != makeBoundedEngine)
    Ms *= 1 + Work.Prog->CutPoints.size() / 40;

  if (Options.OnProgress && !IsChild)
    Options.OnProgress(P.Info->Name, standing());
  if (!P.Instance)
    P.Instance = P.Info->Make(Work);
  uint64_t Before = workSpent();
  Proposal Offer = P.Instance->run(Budget::ofMs(Ms));
  count(P.Info->Name.str() + ".work", workSpent() - Before);
  if (tracing("schedule"))
    llvm::errs() << P.Info->Name << ": " << (workSpent() - Before) / WorkPerMs
                 << " ms of work, at " << std::clock() / 1000 << " ms\n";
  judge(std::move(Offer), P);
  P.FactsSeen = factCount();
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

void Schedule::takeTurn(Player &P, uint64_t Ms, const Team &Players) {
  if (over() || !wantsTurn(P))
    return;
  play(P, Ms);
  if (!over())
    tryHints();
  // New facts may be just what an earlier engine lacked.
  for (Player *Earlier : Players) {
    if (Earlier == &P)
      break;
    if (!over() && Earlier->Resting && wantsTurn(*Earlier))
      play(*Earlier, Earlier->Info->Ms);
  }
}

void Schedule::playRounds(const Team &Players) {
  auto Wants = [&](Player *P) { return wantsTurn(*P); };
  // Where the model ends, a long search would only delay saying so.
  constexpr unsigned RoundsWithoutModel = 2;
  for (unsigned Round = 0;
       !over() && llvm::any_of(Players, Wants) &&
       (Round < RoundsWithoutModel || (Known && !openGap()));
       ++Round)
    for (Player *P : Players)
      takeTurn(*P, P->Info->Ms << std::min(Round, 20U), Players);
}

void Schedule::serve(const Team &Players, SendMessage Send) {
  IsChild = true;
  playRounds(Players);
  if (!Result)
    return;
  if (const auto *Checked = std::get_if<CheckedProof>(&Result->Outcome))
    Send(FoundProof, Result->Engine + '\n' + writeProof(Checked->proof()));
  else
    Send(FoundBug, "");
}

/// The provers run in child processes, and this one looks for bugs. It checks a
/// child's proof again, and repeats the search of a child that finds a bug.
void Schedule::playInParallel(const Team &Players) {
  std::vector<Team> Lanes{Team(Players.begin() + 1, Players.end())};
  if (Options.Jobs > 2 && Lanes[0].size() > 1) {
    Lanes.push_back({Lanes[0].back()});
    Lanes[0].pop_back();
  }
  std::vector<std::unique_ptr<ChildProcess>> Children;
  std::vector<ChildProcess *> Running;
  for (const Team &Lane : Lanes) {
    Children.push_back(std::make_unique<ChildProcess>(
        [&](SendMessage Send) { serve(Lane, Send); }));
    Running.push_back(Children.back().get());
  }
  Player &Hunter = *Players.front();
  auto Ended = [](ChildProcess *Child) { return Child->end().has_value(); };
  while (!over() && !(Hunter.Resting && llvm::all_of(Running, Ended))) {
    if (!Hunter.Resting)
      judge(Hunter.Instance->run(Budget::ofMs(150)), Hunter);
    ChildProcess::poll(Running);
    for (auto [Child, Lane] : llvm::zip_equal(Running, Lanes)) {
      std::optional<ProcessMessage> Message = Child->takeMessage();
      if (!Message || over())
        continue;
      if (Message->Tag == FoundBug) {
        playRounds(Lane);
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
      if (Work.Spec.covers(C.Kind))
        (Open.contains(&C) ? State.Open : State.Proved).push_back(&C);
  State.Best = Known->proof();
  return State;
}

Decision Schedule::run() {
  Team Players;
  for (Player &P : Everyone)
    Players.push_back(&P);
  for (auto [Name, Ms] : Opening)
    for (Player *P : Players)
      if (P->Info->Name == Name)
        takeTurn(*P, Ms, Players);
  if (!over() && Options.Jobs > 1 && Players.size() > 1 && !openGap())
    playInParallel(Players);
  else
    playRounds(Players);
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
