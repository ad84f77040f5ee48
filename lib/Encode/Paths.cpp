// Merges the edges that meet at a block into one condition and one set of
// values.

#include "Paths.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

void Paths::addEdge(const Block &From, const Block &To, Term Condition,
                    Terms Values) {
  ++Visits[From.Id].EdgesOut;
  Visits[To.Id].Incoming.push_back({&From, Condition, std::move(Values)});
}

bool Paths::joinsStretches(const Block &B) const {
  const std::vector<Edge> &Incoming = Visits[B.Id].Incoming;
  return llvm::any_of(Incoming, [&](const Edge &Each) {
    return cutOf(*Each.From) != cutOf(*Incoming[0].From);
  });
}

void Paths::startStretch(const Block &B, CutId Cut) {
  Visit &Here = Visits[B.Id];
  Here.Cut = Cut;
  Here.Relative = Here.Path = boolean(true);
}

Terms Paths::continueStretch(const Block &B) {
  assert(hasIncoming(B) && !joinsStretches(B) && "one stretch leads here");
  Visit &Here = Visits[B.Id];
  llvm::SmallVector<const Edge *> Edges(
      llvm::make_pointer_range(Here.Incoming));
  Merged All = merge(Edges);
  const Visit &Above = Visits[All.Parent->Id];
  Here.Cut = Above.Cut;
  Here.Parent = All.Parent;
  Here.Depth = Above.Depth + 1;
  Here.Relative = All.Relative;
  Here.Path = Above.Path && All.Relative;
  return std::move(All.Values);
}

/// The disjunction of conjunctions, with common prefixes factored out.
static Term anyOf(llvm::ArrayRef<llvm::ArrayRef<Term>> Cubes) {
  if (Cubes.size() == 1)
    return conj(Cubes[0]);
  llvm::MapVector<Term, std::vector<llvm::ArrayRef<Term>>> ByFirst;
  for (llvm::ArrayRef<Term> Cube : Cubes) {
    if (Cube.empty())
      return boolean(true);
    ByFirst[Cube[0]].push_back(Cube.drop_front());
  }
  Terms Cases;
  for (const auto &[First, Rests] : ByFirst)
    Cases.push_back(First && anyOf(Rests));
  return Cases.size() == 2 && Cases[0] == !Cases[1] ? boolean(true)
                                                    : disj(Cases);
}

/// Whether no branch between \p Parent and \p Edges leads elsewhere.
bool Paths::takesAllRuns(llvm::ArrayRef<const Edge *> Edges,
                         const Block *Parent) const {
  llvm::SmallVector<const Edge *> Work(Edges);
  llvm::SmallDenseSet<unsigned, 16> Seen;
  size_t Inside = 0, Leaving = 0;
  for (; !Work.empty(); ++Inside) {
    const Block *From = Work.pop_back_val()->From;
    if (!Seen.insert(From->Id).second)
      continue;
    Leaving += Visits[From->Id].EdgesOut;
    if (From != Parent)
      llvm::append_range(Work,
                         llvm::make_pointer_range(Visits[From->Id].Incoming));
  }
  return Inside == Leaving;
}

/// Two writes to one cell are one write of either value.
static Term either(Term Condition, Term Then, Term Else) {
  if (Then.is(Op::Store) && Else.is(Op::Store) && Then.arg(1) == Else.arg(1) &&
      Then.arg(0) == Else.arg(0))
    return store(Then.arg(0), Then.arg(1),
                 either(Condition, Then.arg(2), Else.arg(2)));
  return ite(Condition, Then, Else);
}

/// The value that most edges bring needs no condition. Of equals, the last.
static Term chooseAmong(llvm::ArrayRef<Term> Values,
                        llvm::function_ref<Term(size_t)> Selector) {
  llvm::SmallDenseMap<Term, unsigned> Votes;
  Term Common = Values[0];
  unsigned Most = 0;
  for (Term Value : Values)
    if (++Votes[Value] >= Most) {
      Most = Votes[Value];
      Common = Value;
    }
  Term Chosen = Common;
  for (size_t I = Values.size(); I-- > 0;)
    if (Values[I] != Common)
      Chosen = either(Selector(I), Values[I], Chosen);
  return Chosen;
}

Paths::Merged Paths::merge(llvm::ArrayRef<const Edge *> Edges) const {
  const Block *Parent = Edges[0]->From;
  if (Edges.size() == 1)
    return {Parent, Edges[0]->Condition, Edges[0]->Values};
  for (const Edge *Each : Edges)
    for (const Block *Other = Each->From; Other != Parent;) {
      const Block *&Deeper =
          Visits[Other->Id].Depth > Visits[Parent->Id].Depth ? Other : Parent;
      Deeper = Visits[Deeper->Id].Parent;
    }

  std::vector<Terms> Cubes;
  for (const Edge *Each : Edges) {
    Terms &Cube = Cubes.emplace_back(1, Each->Condition);
    for (const Block *B = Each->From; B != Parent; B = Visits[B->Id].Parent)
      Cube.push_back(Visits[B->Id].Relative);
    llvm::erase(Cube, boolean(true));
    std::reverse(Cube.begin(), Cube.end());
  }
  Merged All{Parent, boolean(true), {}};
  if (!takesAllRuns(Edges, Parent))
    All.Relative =
        anyOf(std::vector<llvm::ArrayRef<Term>>(Cubes.begin(), Cubes.end()));

  Terms Selectors(Edges.size()), Values(Edges.size());
  auto Selector = [&](size_t I) {
    if (Selectors[I].isNull())
      Selectors[I] = conj(Cubes[I]);
    return Selectors[I];
  };
  for (size_t Position = 0; Position < Edges[0]->Values.size(); ++Position) {
    for (auto [Value, Each] : llvm::zip_equal(Values, Edges))
      Value = Each->Values[Position];
    All.Values.push_back(chooseAmong(Values, Selector));
  }
  return All;
}

std::vector<Transition> Paths::transitionsTo(const Block &To) const {
  std::map<CutId, llvm::SmallVector<const Edge *>> ByStretch;
  for (const Edge &Each : Visits[To.Id].Incoming)
    ByStretch[cutOf(*Each.From)].push_back(&Each);
  std::vector<Transition> Found;
  for (const auto &[From, Edges] : ByStretch) {
    Merged All = merge(Edges);
    Term Guard = pathTo(*All.Parent) && All.Relative;
    if (!Guard.isFalse())
      Found.push_back({From, cutOf(To), Guard, std::move(All.Values)});
  }
  return Found;
}

} // namespace cardinal::frontend
