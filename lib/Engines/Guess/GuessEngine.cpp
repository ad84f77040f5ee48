// The guess engine: ever more candidates, of which the inductive ones are kept.

#include "Candidates.h"

#include "../Loops/Counters.h"
#include "Sampler.h"
#include "cardinal/Engines/Engine.h"
#include "cardinal/Program/Liveness.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {
namespace {

class GuessEngine final : public Engine {
public:
  explicit GuessEngine(FactBase &Facts)
      : Facts(Facts), Pool(Facts.Suggestions) {}

  Proposal run(Budget Limit) override;

private:
  enum Stages : uint8_t {
    Goals,
    Templates,
    Regions,
    Equations,
    DeepGoals,
    Done
  };

  std::vector<const Loop *> loopsBeforeOpenChecks();
  const Sampler &samples();
  void gather();
  void fitSamples();
  void keepInductive(size_t FirstNew);

  FactBase &Facts;
  unsigned Stage = Goals;
  /// Those that failed stay, since later ones may support them.
  Candidates Pool;
  std::optional<Sampler> Runs;
};

} // namespace

std::vector<const Loop *> GuessEngine::loopsBeforeOpenChecks() {
  std::set<CutId> Before;
  std::vector<CutId> Work;
  for (CheckId Open : Facts.openChecks())
    Work.push_back(Open.At);
  while (!Work.empty()) {
    CutId At = Work.back();
    Work.pop_back();
    if (Before.insert(At).second)
      for (const Transition *Edge : Facts.view().graph().incoming(At))
        Work.push_back(Edge->From);
  }
  std::vector<const Loop *> Loops;
  for (CutId At : Before)
    if (const Loop *L = Facts.loops().loopAt(At))
      Loops.push_back(L);
  return Loops;
}

const Sampler &GuessEngine::samples() {
  if (!Runs)
    Runs.emplace(Facts, Budget::ofMs(300));
  return *Runs;
}

void GuessEngine::fitSamples() {
  auto *Fit = Stage == Regions ? guessRegions : guessEquations;
  constexpr size_t FewestSamples = 8;
  Liveness Live(Facts.view().program());
  Budget Limit = Budget::ofMs(600);
  for (const Loop *L : loopsBeforeOpenChecks())
    if (samples().statesAt(L->Head).size() >= FewestSamples &&
        !cutoff("guess-fitting-work", Limit.exhausted()))
      Fit(Facts, samples(), Live.liveAt(L->Head), *L, Pool);
}

void GuessEngine::gather() {
  size_t Before = Pool.size();
  if (Stage == Goals) {
    guessFromGoals(Facts, /*Deep=*/false, Pool);
  } else if (Stage == Templates) {
    for (const Loop *L : loopsBeforeOpenChecks()) {
      guessScalarBounds(Facts, *L, Pool);
      guessCellBounds(Facts, *L, Pool);
    }
  } else if (Stage == DeepGoals) {
    guessFromGoals(Facts, /*Deep=*/true, Pool);
  } else {
    fitSamples();
  }
  // Samples refute candidates far sooner than the solver does, which pays for
  // taking them if there are many.
  constexpr size_t ManyCandidates = 64;
  if (Runs || Pool.size() - Before > ManyCandidates)
    Pool.erase(
        std::remove_if(Pool.begin() + ptrdiff_t(Before), Pool.end(),
                       [&](const Fact &F) { return samples().refutes(F); }),
        Pool.end());
  if (tracing("schedule"))
    llvm::errs() << "guess: " << Pool.size() - Before << " candidates in stage "
                 << Stage << '\n';
}

/// A nest of loops gets no help from later ones, so the candidates of each are
/// tried on their own, in order.
void GuessEngine::keepInductive(size_t FirstNew) {
  std::map<CutId, Candidates> Nests;
  CutId FirstChanged = UINT_MAX;
  for (auto [Index, F] : llvm::enumerate(Pool)) {
    CutId Root = F.At;
    while (std::optional<CutId> Outer =
               Facts.view().graph().enclosingLoop(Root))
      Root = *Outer;
    Nests[Root].push_back(F);
    if (Index >= FirstNew)
      FirstChanged = std::min(FirstChanged, Root);
  }
  size_t Kept = 0;
  for (const auto &[Root, Nest] : Nests) {
    if (Root < FirstChanged)
      continue;
    if (Kept > 0) {
      carryAcrossJoin(Facts, Root);
      carryPastLastIteration(Facts, Root);
    }
    Kept += Facts.keepInductive(Nest, Budget::ofMs(4000));
  }
  if (Kept > 0)
    proveCounterFacts(Facts);
}

Proposal GuessEngine::run(Budget Limit) {
  proveCounterFacts(Facts);
  for (; !Facts.provesSafety(/*TryAll=*/true); ++Stage) {
    if (Stage == Done)
      return GaveUp{"no invariant found"};
    if (Limit.exhausted())
      return GaveUp{"timeout", /*CanResume=*/true};
    size_t Before = Stage == Goals ? 0 : Pool.size();
    gather();
    keepInductive(Before);
  }
  return Facts.proof();
}

std::unique_ptr<Engine> makeGuessEngine(const Task &Work) {
  return std::make_unique<GuessEngine>(*Work.Known);
}

} // namespace cardinal
