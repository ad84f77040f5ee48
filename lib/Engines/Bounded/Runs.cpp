// The lanes, and the passage of runs from one to the next.

#include "Runs.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::bounded {

/// The steps after which a run leaves each lane.
static constexpr std::array<uint64_t, 4> LaneLength = {100'000, 12'000'000,
                                                       800'000'000, UINT64_MAX};
static constexpr uint64_t SliceSteps = 100'000;
/// More runs than this do not wait for a lane, but are given up.
static constexpr size_t LaneCapacity = 12;

void Runs::enqueue(size_t To, std::unique_ptr<Candidate> Inputs) {
  // A lane saves up no time while it is idle.
  if (Lanes[To].Waiting.empty())
    Lanes[To].Steps = std::max(Lanes[To].Steps, Clock);
  Lanes[To].Waiting.push_back(std::move(Inputs));
}

void Runs::add(std::unique_ptr<Candidate> Inputs) {
  enqueue(0, std::move(Inputs));
}

bool Runs::hasRoom() const {
  return Lanes[0].Waiting.empty() &&
         (RunsAreShort || Lanes[1].Waiting.size() < 2);
}

bool Runs::empty() const {
  return llvm::all_of(Lanes, [](const Lane &L) { return L.Waiting.empty(); });
}

bool Runs::expectsBug() const {
  return !Misled && llvm::any_of(Lanes, [](const Lane &L) {
    return L.Active && L.Active->steps() < L.Waiting.front()->PredictedSteps;
  });
}

bool Runs::showsNewFailure(const Replay &Run) const {
  return Run.state() == RunState::Violated &&
         !(Work.FailedIds && Work.FailedIds->contains(Run.failedCheckId()));
}

void Runs::promote(size_t From) {
  assert(From + 1 < Lanes.size() && "no run outlasts the last lane");
  Lane &Own = Lanes[From], &Next = Lanes[From + 1];
  if (Next.Waiting.empty())
    Next.Active = std::move(Own.Active);
  Own.Active.reset();
  if (From == 0 || !cutoff("long-runs", Next.Waiting.size() >= LaneCapacity))
    enqueue(From + 1, std::move(Own.Waiting.front()));
  Own.Waiting.pop_front();
}

std::optional<Counterexample> Runs::advance(Budget Limit) {
  // The runs that are left to the later lanes are mostly the hopeless ones.
  constexpr std::array<uint64_t, 4> Cost = {1, 1, 3, 3};
  Lane *Own = nullptr;
  for (Lane &Each : Lanes)
    if (!Each.Waiting.empty() && (!Own || Each.Steps < Own->Steps))
      Own = &Each;
  if (!Own)
    return std::nullopt;
  auto Number = size_t(Own - Lanes.data());
  if (!Own->Active) {
    Own->Active = std::make_unique<Replay>(Program, *Own->Waiting.front(),
                                           Own->Waiting.front()->memoryLimit());
    count("bounded.runs");
  }
  Replay &Run = *Own->Active;
  uint64_t Before = Run.steps();
  uint64_t Slice =
      std::min(Limit.left(), llvm::divideCeil(SliceSteps, StepsPerWork)) *
      StepsPerWork;
  RunState State = Run.advance(std::max<uint64_t>(Slice, 1000));
  uint64_t Taken = Run.steps() - Before;
  spendWork(Taken / StepsPerWork + 8);
  count("bounded.steps", Taken);
  Clock = Own->Steps;
  Own->Steps += Taken * Cost[Number];
  if (Number == 0)
    RunsAreShort = State != RunState::Running;
  if (State == RunState::Running) {
    if (Run.steps() >= LaneLength[Number])
      promote(Number);
    return std::nullopt;
  }
  if (tracing("bounded"))
    llvm::errs() << "run: " << Run.steps() << " steps, " << Run.location().str()
                 << ": " << Run.reason() << "\n";
  std::optional<Counterexample> Found;
  Own->Waiting.front()->ended(Run);
  if (showsNewFailure(Run))
    Found = Run.counterexample(Work.WantTrace);
  else
    Misled |= Own->Waiting.front()->PredictedSteps != 0;
  Own->Active.reset();
  Own->Waiting.pop_front();
  return Found;
}

} // namespace cardinal::bounded
