// Builds the graph of a model, and searches it from the labels.

#include "WeakEquivalence.h"

#include "cardinal/Card/Reduction.h"

#include <queue>

namespace cardinal {

using namespace reduced;

WeakEquivalence::WeakEquivalence(const SeparatedPair &Pair,
                                 const Model &Values) {
  auto Node = [&](Term Array) { return Nodes.lookup(Values.value(Array)); };
  auto Number = [&](Term Index) {
    return Rational::of(Values.value(Index)).value_or(Rational());
  };
  for (Term Array : Pair.Arrays) {
    if (Nodes.try_emplace(Values.value(Array), Members.size()).second)
      Members.emplace_back();
    Members[Node(Array)].push_back(Array);
  }
  Incident.resize(Members.size() + Pair.Constants.size());

  for (Term W : Pair.Writes)
    addEdge({Node(W), Node(W.arg(0)), W, Op::Store, Number(W.arg(1))});
  for (Term D : Pair.Diffs)
    addEdge({Node(D.arg(0)), Node(D.arg(1)), D, Op::Diff, Number(D)});
  for (Term C : Pair.Constants) {
    bool IsFill = meaning(C) == Op::Fill;
    Elements.push_back({size(), Values.value(IsFill ? C.arg(0) : elIn(C)), {}});
    addEdge({Node(C), size(), C, meaning(C),
             IsFill ? Rational() : Number(length(C))});
    Members.emplace_back();
  }

  llvm::DenseMap<Term, size_t> Places;
  for (Term Read : Pair.Reads) {
    Term Index = Values.value(Read.arg(1));
    auto [Place, IsNew] = Places.try_emplace(Index, Positions.size());
    if (IsNew)
      Positions.push_back({Index, Number(Read.arg(1)), {}});
    Positions[Place->second].Labels.push_back(
        {Node(Read.arg(0)), Values.value(Read), Read});
  }
}

void WeakEquivalence::addEdge(Edge Joint) {
  Incident[Joint.From].push_back(Edges.size());
  Incident[Joint.To].push_back(Edges.size());
  Edges.push_back(std::move(Joint));
}

std::optional<unsigned> WeakEquivalence::nodeOf(Term Value) const {
  auto Found = Nodes.find(Value);
  return Found == Nodes.end() ? std::nullopt : std::optional(Found->second);
}

bool WeakEquivalence::Edge::joins(const Position &At) const {
  switch (Kind) {
  case Op::Store:
    return At.Index.isNull() || Index != At.Number;
  case Op::Diff:
    return Index < At.Number;
  case Op::Const:
    return At.Number.sign() >= 0 && !(Index < At.Number);
  default:
    return true;
  }
}

/// Dijkstra's algorithm, from all labels at once.
std::vector<WeakEquivalence::Route> WeakEquivalence::spread(const Position &At,
                                                            Cost CostOf) const {
  using Entry = std::pair<uint64_t, unsigned>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> Queue;
  std::vector<Route> Routes(size());
  spendWork(1 + size() / 8);
  auto Reach = [&](unsigned Node, const Route &Way) {
    if (Way.Distance >= Routes[Node].Distance)
      return;
    Routes[Node] = Way;
    Queue.emplace(Way.Distance, Node);
  };
  for (const Label &Start : At.Labels)
    if (uint64_t Price = CostOf(Start.Read))
      Reach(Start.Node, {&Start, nullptr, Price});
  for (const Label &Start : Elements)
    Reach(Start.Node, {&Start, nullptr, 0});

  while (!Queue.empty()) {
    auto [Distance, Node] = Queue.top();
    Queue.pop();
    if (Distance != Routes[Node].Distance)
      continue;
    for (unsigned Number : Incident[Node]) {
      const Edge &Joint = Edges[Number];
      // A node keeps a label of its own, whatever that costs.
      const Route &Other = Routes[Joint.across(Node)];
      if (!Joint.joins(At) || (Other.Origin && !Other.Via))
        continue;
      if (uint64_t Price = CostOf(Joint.Definition))
        Reach(Joint.across(Node),
              {Routes[Node].Origin, &Joint, Distance + Price});
    }
  }
  return Routes;
}

std::optional<WeakEquivalence::Conflict>
WeakEquivalence::findConflict(const Position &At, Cost CostOf) const {
  std::vector<Route> Routes = spread(At, CostOf);
  const Edge *Meeting = nullptr;
  uint64_t Cheapest = UINT64_MAX;
  for (const Edge &Joint : Edges) {
    const Route &From = Routes[Joint.From], &To = Routes[Joint.To];
    if (!From.Origin || !To.Origin || From.Origin->Value == To.Origin->Value ||
        !Joint.joins(At))
      continue;
    uint64_t Price = CostOf(Joint.Definition);
    if (Price != 0 && From.Distance + Price + To.Distance < Cheapest) {
      Cheapest = From.Distance + Price + To.Distance;
      Meeting = &Joint;
    }
  }
  if (!Meeting)
    return std::nullopt;

  Conflict Found{
      *Routes[Meeting->From].Origin, *Routes[Meeting->To].Origin, {}, {}};
  auto Trace = [&](unsigned Node) {
    Found.Nodes.push_back(Node);
    while (const Edge *Via = Routes[Node].Via) {
      Node = Via->across(Node);
      Found.Definitions.push_back(Via->Definition);
      Found.Nodes.push_back(Node);
    }
  };
  Trace(Meeting->From);
  std::reverse(Found.Nodes.begin(), Found.Nodes.end());
  std::reverse(Found.Definitions.begin(), Found.Definitions.end());
  Found.Definitions.push_back(Meeting->Definition);
  Trace(Meeting->To);
  return Found;
}

static uint64_t unitCost(Term) { return 1; }

Terms WeakEquivalence::cellsAt(const Position &At) const {
  Terms Cells;
  for (const Route &Way : spread(At, unitCost))
    Cells.push_back(Way.Origin ? Way.Origin->Value : Term());
  return Cells;
}

std::optional<Terms> WeakEquivalence::cellsElsewhere() const {
  if (findConflict({}, unitCost))
    return std::nullopt;
  return cellsAt({});
}

} // namespace cardinal
