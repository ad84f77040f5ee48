// Lazy abstraction with interpolants (McMillan, CAV 2006); see docs/lazy.md.

#include "../Bounded/Script.h"
#include "../Loops/Counters.h"
#include "ForcedCovering.h"
#include "PathRefinement.h"
#include "cardinal/Engines/Engine.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/bit.h"
#include "llvm/Support/raw_ostream.h"

#include <deque>

namespace cardinal::lazy {
namespace {

/// A check at a node whose label is not yet known to imply it.
struct Goal {
  NodeId At;
  size_t Check;
  /// For its next refinement by forced covering.
  unsigned Detours = 0;
  /// The work that attempts with fewer detours took.
  uint64_t Spent = 0;
};

class LazyEngine : public Engine {
public:
  explicit LazyEngine(const Task &Work)
      : Work(Work), P(*Work.Prog), Facts(*Work.Known), Nodes(P),
        Labels(Nodes, Facts), Implications(Nodes, Labels, Facts.view()),
        Forced(Nodes, Covers, Labels, Facts.view()) {}

  Proposal run(Budget Limit) override;

private:
  void seed();
  std::optional<Proposal> step(Budget Limit);

  void visit(NodeId Leaf, Budget Limit);
  bool cover(NodeId Id);
  bool forceCover(NodeId Leaf, Budget Limit);
  void expand(NodeId Id);
  void prune(NodeId Id);
  void uncoverAll(NodeId Cover);

  void refineKeepingCovers(Goal Next, Budget Limit);
  std::optional<Proposal> refinePath(Goal Next, Budget Limit);
  void strengthen(llvm::ArrayRef<NodeId> Path, llvm::ArrayRef<Term> Clauses);
  Proposal confirm(const ErrorPath &Path, const CardModel &Values, Goal Next);

  bool share(Budget Limit);
  Proof proof() const;
  const Check &checkOf(Goal G) const {
    return P.CutPoints[Nodes[G.At].At].Checks[G.Check];
  }

  const Task &Work;
  const Program &P;
  FactBase &Facts;
  Tree Nodes;
  Covering Covers;
  Labelling Labels;
  ImplicationCache Implications;
  ForcedCovering Forced;

  /// Leaves that are neither covered nor infeasible.
  std::set<NodeId> Unvisited{0};
  /// Goals for forced covering, those with the fewest detours first, and goals
  /// on which it has failed.
  std::deque<Goal> Goals, HardGoals;
  std::set<std::pair<CutId, size_t>> OpenChecks;
  uint64_t PathRefinements = 0;
  size_t FactsSeen = 0;
  /// Whether labels have changed since they were offered to other engines.
  bool HasNews = false;
};

} // namespace

/// Forced covering gives way to unwinding after this many detours.
static constexpr unsigned MostDetours = 6;

static Budget atMost(uint64_t Units, Budget Limit) {
  return Budget(std::min(Units, Limit.left()));
}

void LazyEngine::seed() {
  proveCounterFacts(Facts);
  Facts.provesSafety(/*TryAll=*/true);
  OpenChecks.clear();
  for (CheckId Open : Facts.openChecks())
    OpenChecks.emplace(Open.At, Open.Index);
  if (FactsSeen != Facts.proof().Facts.size())
    Forced.forgetFailures();
  FactsSeen = Facts.proof().Facts.size();
}

// Unwinding

void LazyEngine::visit(NodeId Leaf, Budget Limit) {
  if (Labels.isFalse(Leaf) || cover(Leaf) || forceCover(Leaf, Limit))
    return;
  expand(Leaf);
}

/// Only an older node may cover, which rules out cycles of covers.
bool LazyEngine::cover(NodeId Id) {
  const std::set<NodeId> &Peers = Nodes.expandedAt(Nodes[Id].At);
  auto Found = llvm::find_if(Peers, [&](NodeId Peer) {
    return Peer < Id && Implications.holdOnArrival(Id, Labels.of(Peer));
  });
  if (Found == Peers.end())
    return false;
  NodeId Cover = *Found;
  prune(Id);
  Covers.add(Id, Cover);
  count("lazy.covers");
  return true;
}

bool LazyEngine::forceCover(NodeId Leaf, Budget Limit) {
  constexpr uint64_t MostWork = 40 * WorkPerMs;
  const std::set<NodeId> &Peers = Nodes.expandedAt(Nodes[Leaf].At);
  auto Younger = Peers.lower_bound(Leaf);
  if (Younger == Peers.begin() ||
      !Forced.force(Leaf, *std::prev(Younger), {0, atMost(MostWork, Limit)}))
    return false;
  count("lazy.covers");
  return true;
}

void LazyEngine::expand(NodeId Id) {
  Nodes.expand(Id);
  Unvisited.insert(Nodes[Id].Children.begin(), Nodes[Id].Children.end());
  CutId At = Nodes[Id].At;
  for (size_t Check = 0; Check < P.CutPoints[At].Checks.size(); ++Check)
    if (OpenChecks.contains({At, Check}))
      Goals.push_back({Id, Check});
}

void LazyEngine::uncoverAll(NodeId Cover) {
  for (NodeId Leaf : Covers.coveredBy(Cover)) {
    Covers.remove(Leaf);
    Unvisited.insert(Leaf);
  }
}

void LazyEngine::prune(NodeId Id) {
  std::vector<NodeId> Gone = Nodes.subtree(Id);
  for (NodeId Each : Gone)
    uncoverAll(Each);
  for (NodeId Each : Gone) {
    Covers.remove(Each);
    Unvisited.erase(Each);
  }
  Nodes.prune(Id);
}

// Refinement

void LazyEngine::refineKeepingCovers(Goal Next, Budget Limit) {
  // Once the tree is being unwound, most goals are copies of one that failed.
  bool Unwinding = PathRefinements > 0;
  uint64_t Allowed =
      WorkPerMs * (Unwinding ? 20 : 400 + 80 * P.CutPoints.size());
  uint64_t Start = workSpent();
  Budget Share = atMost(Allowed - std::min(Allowed, Next.Spent), Limit);
  BadStates Bad =
      BadStates::failing(P.CutPoints[Nodes[Next.At].At], Next.Check);
  HasNews = true;
  Forced.takeCutShort();
  if (Forced.exclude(Next.At, Bad, {Next.Detours, Share}))
    count("lazy.refinements");
  else if (Limit.exhausted())
    Goals.push_front(Next);
  else if (Forced.takeCutShort() && !Unwinding && !Share.exhausted() &&
           !cutoff("lazy-detours", Next.Detours >= MostDetours))
    Goals.push_back({Next.At, Next.Check, Next.Detours + 1,
                     Next.Spent + workSpent() - Start});
  else
    HardGoals.push_back(Next);
}

void LazyEngine::strengthen(llvm::ArrayRef<NodeId> Path,
                            llvm::ArrayRef<Term> Clauses) {
  std::vector<NodeId> Changed;
  for (auto [Id, Interpolant] : llvm::zip_equal(Path, Clauses)) {
    bool IsNew = false;
    for (Term Clause : conjuncts(Interpolant))
      IsNew |= Labels.add(Id, Clause);
    if (!IsNew)
      continue;
    uncoverAll(Id);
    Changed.push_back(Id);
  }
  Forced.forgetFailures();
  for (NodeId Id : Changed) {
    if (Labels.isFalse(Id))
      return prune(Id);
    if (cover(Id))
      return;
  }
}

std::optional<Proposal> LazyEngine::refinePath(Goal Next, Budget Limit) {
  ErrorPath Path(Facts.view(), Nodes, Next.At, Next.Check);
  InterpolationResult Result = Path.interpolate(Limit);
  if (Result.Status == Answer::Sat)
    return confirm(Path, *Result.Model, Next);
  if (Result.Status == Answer::Unknown) {
    HardGoals.push_front(Next);
    if (Limit.exhausted())
      return std::nullopt;
    return GaveUp{"no interpolant for a path to the check at " +
                  checkOf(Next).Loc.str() + ": " + Result.Reason};
  }
  if (tracing("lazy"))
    for (auto [Id, Clause] :
         llvm::zip_equal(Path.nodes().drop_front(), Result.Interpolants))
      llvm::errs() << "path at " << Nodes[Id].At << ": " << Clause << '\n';
  count("lazy.refinements");
  count("lazy.path-refinements");
  strengthen(Path.nodes().drop_front(), Result.Interpolants);
  HasNews = true;
  if (llvm::has_single_bit(++PathRefinements) && share(Limit))
    return Facts.proof();
  return std::nullopt;
}

Proposal LazyEngine::confirm(const ErrorPath &Path, const CardModel &Values,
                             Goal Next) {
  constexpr uint64_t MostWork = 2000 * WorkPerMs;
  auto ValueOf = [&](size_t Step, Term T) {
    return Values.value(Path.atStep(Step, T));
  };
  if (std::optional<Counterexample> Bug = bounded::replayPath(
          Work, Path.cutPoints(), ValueOf, Budget(MostWork)))
    return std::move(*Bug);
  HardGoals.push_front(Next);
  return GaveUp{"the check at " + checkOf(Next).Loc.str() +
                " fails on a path that replay did not confirm"};
}

// Results

/// Offers the clauses to the other engines, and says whether they suffice.
bool LazyEngine::share(Budget Limit) {
  HasNews = false;
  if (Facts.keepInductive(Labels.clauses(), Limit) == 0)
    return Facts.openChecks().empty();
  return Facts.provesSafety();
}

Proof LazyEngine::proof() const {
  Proof Whole = Facts.proof();
  llvm::append_range(Whole.Facts, Labels.invariants());
  return Whole;
}

std::optional<Proposal> LazyEngine::step(Budget Limit) {
  if (!Unvisited.empty()) {
    visit(Unvisited.extract(Unvisited.begin()).value(), Limit);
    return std::nullopt;
  }
  bool IsHard = Goals.empty();
  std::deque<Goal> &Queue = IsHard ? HardGoals : Goals;
  if (Queue.empty())
    return proof();
  // What is inductive now may not be once the tree is unwound.
  if (IsHard && PathRefinements == 0 && HasNews && share(Limit))
    return Facts.proof();
  Goal Next = Queue.front();
  Queue.pop_front();
  if (!Nodes.isExpanded(Next.At) ||
      !OpenChecks.contains({Nodes[Next.At].At, Next.Check}))
    return std::nullopt;
  if (IsHard)
    return refinePath(Next, Limit);
  refineKeepingCovers(Next, Limit);
  return std::nullopt;
}

Proposal LazyEngine::run(Budget Limit) {
  for (const char *Name :
       {"lazy.refinements", "lazy.interpolants", "lazy.covers"})
    count(Name, 0);
  uint64_t Turn = Limit.left();
  seed();
  std::optional<Proposal> Result;
  while (!Result && !Limit.exhausted())
    Result = step(Limit);
  if (!Result && HasNews && share(Budget(Turn / 4)))
    Result = Facts.proof();
  if (Work.TreeDot)
    *Work.TreeDot = treeAsDot(P, Nodes, Labels, Covers);
  if (Result)
    return std::move(*Result);
  return GaveUp{"the unwinding tree is not closed yet", /*CanResume=*/true};
}

} // namespace cardinal::lazy

std::unique_ptr<cardinal::Engine> cardinal::makeLazyEngine(const Task &Work) {
  return std::make_unique<lazy::LazyEngine>(Work);
}
