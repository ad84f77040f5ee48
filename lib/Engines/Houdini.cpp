// Houdini (Flanagan and Leino): assume all candidates, drop those that some
// transition then breaks, and repeat.

#include "Houdini.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace cardinal {
namespace {

class Houdini {
public:
  Houdini(const FactBase &Facts, llvm::ArrayRef<Fact> Candidates, Budget Limit)
      : Facts(Facts), View(Facts.view()), Candidates(Candidates), Limit(Limit),
        Alive(Candidates.size(), true) {
    for (auto [Index, F] : llvm::enumerate(Candidates))
      At[F.At].push_back(Index);
  }

  std::vector<Fact> run();

private:
  /// A candidate, and what must hold before a transition for it to hold after.
  struct Goal {
    size_t Index;
    Term Before;
  };

  /// The transitions are taken in the order of their sources.
  using EdgeKey = std::pair<CutId, CutId>;

  struct Step {
    const Transition *Edge = nullptr;
    std::vector<Goal> Goals;
    /// The candidates that the last proof of the goals used.
    std::vector<size_t> Used;
    bool Settled = false;
  };

  static Term switchOf(size_t Index) {
    return var("?try" + std::to_string(Index), Sort::boolean());
  }
  bool isEvident(const Transition &Edge, Term Formula, Term Before);
  void prepare();
  Prover &proverFor(CutId From);
  Answer check(Step &S, Term Fails, bool Hard);
  void settle(Step &S);
  void drop(size_t Index);

  const FactBase &Facts;
  const ProofView &View;
  llvm::ArrayRef<Fact> Candidates;
  Budget Limit;
  /// Non-linear arithmetic is slow, and seldom helps once it has failed.
  unsigned HardFailuresLeft = 2;
  std::vector<bool> Alive;
  std::map<CutId, std::vector<size_t>> At;
  std::map<EdgeKey, Step> Steps;
  std::map<CutId, Prover> Provers;
  /// The candidates that each prover assumes.
  std::map<CutId, std::vector<size_t>> Assumed;
};

} // namespace

/// Whether the term builders alone show that \p Formula holds after \p Edge, as
/// they do for most ranges of counters. That saves making a prover.
bool Houdini::isEvident(const Transition &Edge, Term Formula, Term Before) {
  bool IsBack = View.graph().isBackEdge(Edge);
  if (Before.isTrue() || (IsBack && Before == Formula))
    return true;
  Terms Case{View.enabled(Edge), IsBack ? Formula : boolean(true), !Before};
  for (Term Symbol : variablesOf(Before))
    Case.push_back(View.program().typeBounds(Symbol));
  return conj(Case).isFalse();
}

void Houdini::prepare() {
  for (const auto &[Cut, Indexes] : At) {
    for (const Transition *Edge : View.graph().incoming(Cut)) {
      Step &S = Steps[{Edge->From, Cut}];
      S.Edge = Edge;
      for (size_t Index : Indexes) {
        Term Formula = withoutDiff(View.program(), Candidates[Index].Formula);
        Term Before = View.before(*Edge, Formula);
        if (!isEvident(*Edge, Formula, Before))
          S.Goals.push_back({Index, Before});
      }
    }
  }
}

Prover &Houdini::proverFor(CutId From) {
  if (auto Found = Provers.find(From); Found != Provers.end())
    return Found->second;
  // A prover is large, and a long program has many sources.
  constexpr size_t MostProvers = 24;
  if (Provers.size() >= MostProvers)
    Provers.clear();

  Terms Focus;
  for (const Transition &Edge : View.program().CutPoints[From].Out) {
    auto Found = Steps.find({From, Edge.To});
    if (Found == Steps.end())
      continue;
    Focus.push_back(View.enabled(Edge));
    for (const Goal &G : Found->second.Goals)
      Focus.push_back(G.Before);
  }
  Prover &Logic =
      Provers.emplace(From, Facts.proverAt(From, Focus)).first->second;
  Assumed[From].clear();
  for (CutId Cut : View.relevant(From, Focus))
    for (size_t Index : At.contains(Cut) ? At[Cut] : std::vector<size_t>{})
      if (Alive[Index]) {
        Logic.assumeFact(Candidates[Index].Formula, switchOf(Index));
        Assumed[From].push_back(Index);
      }
  return Logic;
}

Answer Houdini::check(Step &S, Term Fails, bool Hard) {
  CutId From = S.Edge->From;
  Prover &Logic = proverFor(From);
  Terms Query = conjuncts(View.enabled(*S.Edge));
  Query.push_back(Fails);
  for (size_t Index : Assumed[From])
    if (Alive[Index])
      Query.push_back(switchOf(Index));
  Logic.limitWork((Hard ? 150 : 300) * WorkPerMs);
  Hard = Hard && !cutoff("houdini-nonlinear", HardFailuresLeft == 0);
  Answer Result = Hard ? Logic.checkHard(Query) : Logic.check(Query);
  if (Hard && Result == Answer::Sat && Logic.modelIsInexact())
    --HardFailuresLeft;
  if (Result == Answer::Unsat)
    for (size_t Index : Assumed[From])
      if (llvm::is_contained(Logic.core(), switchOf(Index)))
        S.Used.push_back(Index);
  return Result;
}

void Houdini::drop(size_t Index) {
  Alive[Index] = false;
  for (auto &[Key, S] : Steps)
    if (S.Settled && llvm::is_contained(S.Used, Index))
      S.Settled = false;
}

static bool hasBitOperation(Term Formula) {
  return anySubterm(Formula, [](Term T) {
    return T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor);
  });
}

static bool hasProduct(Term Formula) { return anySubterm(Formula, isProduct); }

/// One model refutes many candidates at once. Those that the solver cannot
/// judge together, or only with a model that may get products or bits wrong, go
/// one by one.
void Houdini::settle(Step &S) {
  S.Used.clear();
  std::vector<Goal> Together = S.Goals, Alone;
  bool Mentioned = false;
  while (!Limit.exhausted()) {
    llvm::erase_if(Together, [&](const Goal &G) { return !Alive[G.Index]; });
    if (Together.empty())
      break;
    Terms Failures;
    for (const Goal &G : Together)
      Failures.push_back(!G.Before);
    // The disjunction may simplify, even to true, and lose a goal's cells.
    for (Term Failure : std::exchange(Mentioned, true) ? Terms{} : Failures)
      proverFor(S.Edge->From).mention(Failure);
    Answer Result = check(S, disj(Failures), /*Hard=*/false);
    if (Result == Answer::Unsat)
      break;
    Prover &Logic = proverFor(S.Edge->From);
    bool Inexact = Logic.modelIsInexact();
    size_t Count = Together.size();
    llvm::erase_if(Together, [&](const Goal &G) {
      if (Result == Answer::Sat && Logic.holds(G.Before))
        return false;
      if (Result == Answer::Unknown || (Inexact && hasProduct(G.Before)) ||
          (Count > 1 && hasBitOperation(G.Before)))
        Alone.push_back(G);
      else
        drop(G.Index);
      return true;
    });
    if (Together.size() == Count)
      llvm::append_range(Alone, std::exchange(Together, {}));
  }
  for (const Goal &G : Alone)
    if (Limit.exhausted() ||
        check(S, !G.Before, /*Hard=*/hasProduct(Candidates[G.Index].Formula)) !=
            Answer::Unsat)
      drop(G.Index);
  S.Settled = llvm::all_of(S.Used, [&](size_t Index) { return Alive[Index]; });
}

std::vector<Fact> Houdini::run() {
  prepare();
  for (bool Again = true; Again;) {
    Again = false;
    for (auto &[Key, S] : Steps) {
      while (!S.Settled && !Limit.exhausted()) {
        settle(S);
        Again = true;
      }
    }
    if (cutoff("houdini-work", Limit.exhausted()))
      return {};
  }
  std::vector<Fact> Kept;
  for (auto [Index, F] : llvm::enumerate(Candidates))
    if (Alive[Index])
      Kept.push_back(F);
  return Kept;
}

std::vector<Fact> inductiveSubset(const FactBase &Facts,
                                  llvm::ArrayRef<Fact> Candidates,
                                  Budget Limit) {
  return Houdini(Facts, Candidates, Limit).run();
}

} // namespace cardinal
