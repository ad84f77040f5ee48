// Hands proposals to the proof checker, and keeps the books on each check.

#include "Results.h"

#include "cardinal/Check/InferenceChecker.h"
#include "cardinal/Engines/CheckResults.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/FileSystem.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::schedule {

/// The work after which checks are confirmed even within the opening turns.
static constexpr uint64_t FirstConfirmation = 5000 * WorkPerMs;
/// The search does at least this many times the work of its confirmations.
static constexpr uint64_t ConfirmationSpacing = 10;

static const Check &checkAt(const Program &P, CheckRef Ref) {
  return P.CutPoints[Ref.At].Checks[Ref.Index];
}

std::vector<CheckRef> coveredChecks(const Program &P) {
  std::vector<CheckRef> Covered;
  for (auto [At, Cut] : llvm::enumerate(P.CutPoints))
    for (auto [Index, C] : llvm::enumerate(Cut.Checks))
      if (P.covers(C))
        Covered.push_back({CutId(At), unsigned(Index)});
  return Covered;
}

Results::Results(const Task &Work, const ScheduleOptions &Options)
    : Work(Work), Options(Options),
      NextConfirmation(workSpent() + FirstConfirmation),
      Deadline(std::chrono::steady_clock::now() + timeLeft()) {
  if (!Work.Prog)
    return;
  Listed = sourceChecksOf(*Work.Prog);
  for (CheckRef Ref : coveredChecks(*Work.Prog))
    Unproved.insert(Ref);
  if (Options.KeepGoing)
    Remaining = *Work.Prog;
}

bool Results::complete() const {
  if (Accepted)
    return true;
  return !Failures.empty() &&
         (!Options.KeepGoing || (Unproved.empty() && InferenceHolds == true));
}

/// A Program that the front end has not made has other ids than replay, so a
/// failure also belongs to the check of its kind at its place.
void Results::matchListedCheck(Counterexample &Run) const {
  if (llvm::any_of(Listed, [&](auto &Each) { return Each.Id == Run.CheckId; }))
    return;
  auto Found = llvm::find_if(Listed, [&](const SourceCheck &Each) {
    return Each.Kind == Run.Kind && Each.Loc.Line != 0 &&
           Each.Loc.str() == Run.Loc.str() && !FailedIds.contains(Each.Id);
  });
  if (Found != Listed.end())
    Run.CheckId = Found->Id;
  else if (Work.Prog)
    count("checks.unlisted");
}

void Results::addFailure(Counterexample Run, llvm::StringRef Engine) {
  assert(!complete() && "the search is over");
  assert(!FailedIds.contains(Run.CheckId) && "replay passes over known ids");
  std::string IdInReplay = Run.CheckId;
  matchListedCheck(Run);
  FailedIds.insert(IdInReplay);
  FailedIds.insert(Run.CheckId);
  if (Remaining)
    for (CheckRef Ref : coveredChecks(*Remaining))
      if (Check &C = Remaining->CutPoints[Ref.At].Checks[Ref.Index];
          idOf(C) == Run.CheckId) {
        C.Waived = true;
        Unproved.erase(Ref);
      }
  if (Failures.empty())
    Author = Engine;
  Failures.push_back(std::move(Run));
}

/// Another engine may still find a proof, and so hide the fault from a test
/// that looks only at the verdict.
void Results::logRejection(const llvm::Twine &What) const {
  count("checker.rejections");
  if (tracing("schedule"))
    llvm::errs() << "rejected: " << What << '\n';
  const char *Path = std::getenv("CARDINAL_REJECTIONS");
  if (!Path)
    return;
  std::error_code Failure;
  llvm::raw_fd_ostream Log(Path, Failure, llvm::sys::fs::OF_Append);
  if (!Failure)
    Log << Work.IR.getSourceFileName() << ": " << What << '\n';
}

llvm::Error Results::submit(const Proof &Candidate, llvm::StringRef Engine) {
  assert(program() && !Accepted && "there is nothing to prove");
  llvm::Expected<CheckedProof> Checked = checkProof(*program(), Candidate);
  if (!Checked) {
    std::string Why = "the proof checker rejected a proof: " +
                      llvm::toString(Checked.takeError());
    // Past the deadline the checker proves nothing, whatever it is given.
    if (timeLeft().count() > 0)
      logRejection(Engine + ": " + Why);
    return llvm::createStringError(Why);
  }
  Accepted = std::move(*Checked);
  InferenceHolds = true;
  Proved.merge(Unproved);
  if (Failures.empty())
    Author = Engine;
  return llvm::Error::success();
}

void Results::confirm(const Proof &Candidate,
                      llvm::ArrayRef<CheckRef> Claimed) {
  assert(program() && "there is nothing to prove");
  std::vector<CheckRef> Wanted;
  llvm::copy_if(Claimed, std::back_inserter(Wanted), [&](CheckRef Ref) {
    return Unproved.contains(Ref) && !Rejected.contains(Ref);
  });
  if (InferenceHolds == false || (Wanted.empty() && InferenceHolds))
    return;

  bool HasOvertime = Options.Overtime.count() > 0;
  if (HasOvertime)
    setDeadline(Deadline + Options.Overtime);
  uint64_t Before = workSpent();
  if (!InferenceHolds &&
      !llvm::errorToBool(checkInference(*Work.Prog).takeError()))
    InferenceHolds = true;
  std::vector<CheckRef> Shown;
  if (InferenceHolds && !Wanted.empty())
    Shown = proveChecks(*program(), Candidate, Wanted).Checks;
  bool WasCutShort = timeLeft().count() == 0;
  if (HasOvertime)
    setDeadline(Deadline);

  for (CheckRef Ref : Shown)
    Proved.insert(Unproved.extract(Ref));
  count("checks.confirmed", Shown.size());
  HasConfirmed = true;
  NextConfirmation = workSpent() + ConfirmationSpacing * (workSpent() - Before);
  if (WasCutShort)
    return;
  if (!InferenceHolds) {
    InferenceHolds = false;
    return logRejection("what the front end has inferred");
  }
  for (CheckRef Ref : Wanted)
    if (Unproved.contains(Ref)) {
      Rejected.insert(Ref);
      logRejection("the check at " + checkAt(*program(), Ref).Loc.str());
    }
}

void Results::startConfirming() {
  if (!HasConfirmed)
    NextConfirmation = 0;
}

void Results::classifyChecks(Undecided &State) const {
  assert(Work.Prog && "there are no checks");
  for (CheckRef Ref : coveredChecks(*Work.Prog))
    (Proved.contains(Ref) ? State.Proved : State.Open)
        .push_back(&checkAt(*Work.Prog, Ref));
}

std::set<std::string> Results::provedIds() const {
  if (InferenceHolds != true)
    return {};
  std::set<std::string> Ids;
  for (const SourceCheck &Each : Listed)
    if (!FailedIds.contains(Each.Id))
      Ids.insert(Each.Id);
  for (CheckRef Ref : Unproved) {
    const Check &C = checkAt(*Work.Prog, Ref);
    // In the formulas a run ends where it leaves what is modelled. The real one
    // goes on, and may then fail any check.
    if (C.Kind == CheckKind::Unsupported)
      return {};
    Ids.erase(idOf(C));
  }
  return Ids;
}

Decision Results::decision(Undecided State) const {
  Decision Result;
  Result.Engine = Author;
  Result.ProvedIds = provedIds();
  if (!Failures.empty()) {
    Result.Outcome = Failures.front();
    Result.FurtherFailures.assign(Failures.begin() + 1, Failures.end());
    if (!complete())
      Result.OpenReason = std::move(State.Reason);
  } else if (Accepted) {
    Result.Outcome = *Accepted;
  } else {
    Result.Outcome = std::move(State);
  }
  return Result;
}

} // namespace cardinal::schedule
