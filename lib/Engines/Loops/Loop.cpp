// Finds loops, and composes the transitions of their bodies.

#include "Loop.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Term tau() {
  static const Term Tau = var("?t");
  return Tau;
}

Terms boundIndexes(unsigned Count) {
  Terms Indexes;
  for (unsigned I = 0; I < Count; ++I)
    Indexes.push_back(boundIndex(I));
  return Indexes;
}

Term anyCell(Term Array) {
  return selectCell(Array, boundIndexes(Array.sort().dimensions()));
}

Term unusedIndex(Term Formula) {
  unsigned Next = 0;
  while (contains(Formula, boundIndex(Next)))
    ++Next;
  return boundIndex(Next);
}

Term deciding(Term T, Term Condition, bool Value) {
  return substitute(T, {Condition, !Condition},
                    {boolean(Value), boolean(!Value)});
}

Term Loop::iterationOf(Term K) const {
  return substitute(Clock, ClockVariable, K);
}

LoopTable::LoopTable(const ProofView &View) : View(View), P(View.program()) {
  const FlowGraph &Graph = View.graph();
  Children[0];
  for (CutId At = 1; At < P.CutPoints.size(); ++At) {
    Children[Graph.enclosingLoop(At).value_or(0)].push_back(At);
    Children[At];
    Exits[At];
    describe(At);
    for (const Transition &Edge : P.CutPoints[At].Out)
      for (std::optional<CutId> Left = At;
           Left && !Graph.inLoop(Edge.To, *Left);
           Left = Graph.enclosingLoop(*Left))
        Exits[*Left].push_back(&Edge);
  }
}

/// The value over the first transition whose condition holds, or over the last.
static Term chooseBy(llvm::ArrayRef<std::pair<const Transition *, Term>> Edges,
                     llvm::function_ref<Term(const Transition &)> ValueOver) {
  Term Value = ValueOver(*Edges.back().first);
  for (const auto &[Edge, Taken] : llvm::reverse(Edges.drop_back()))
    Value = ite(Taken, ValueOver(*Edge), Value);
  return Value;
}

void LoopTable::describe(CutId At) {
  Loop L;
  L.Head = At;
  auto Entries = entries(At);
  // A cycle with several entries is no loop that we can summarise.
  if (Entries.empty() || llvm::any_of(Entries, [&](const auto &Entry) {
        return Entry.first->From >= At;
      }))
    return;
  for (Term Symbol : P.CutPoints[At].Variables)
    L.Initial[Symbol] = chooseBy(Entries, [&](const Transition &Edge) {
      return P.before(Edge, Symbol);
    });

  std::map<CutId, Term> Reached;
  Terms Completes;
  for (const Transition *Edge : View.graph().incoming(At)) {
    if (!View.graph().isBackEdge(*Edge))
      continue;
    Completes.push_back(pathCondition(*Edge, At, Reached, At));
    BackEdges[At].emplace_back(Edge, Completes.back());
  }
  if (!Completes.empty()) {
    L.Continues = disj(Completes);
    Loops[At] = std::move(L);
    return;
  }
  for (Term Symbol : P.CutPoints[At].Variables) {
    JoinValues[Symbol] = L.Initial[Symbol];
    Definitions[Symbol] = expandReads(
        readCell(L.Initial[Symbol], boundIndexes(Symbol.sort().dimensions())));
  }
}

/// A guard is left out where the run had no other way to go on, as after an
/// inner loop: it would only bring in that loop's variables.
Term LoopTable::pathCondition(const Transition &Last, CutId Root,
                              std::map<CutId, Term> &Reached,
                              CutId Target) const {
  size_t Ways = llvm::count_if(P.CutPoints[Last.From].Out, [&](const auto &E) {
    return E.To == Target || !View.graph().isBackEdge(E);
  });
  Term Guard = Ways > 1 || Last.From == Root ? Last.Guard : boolean(true);
  return reached(Last.From, Root, Reached, Target) && Guard;
}

Term LoopTable::reached(CutId At, CutId Root, std::map<CutId, Term> &Reached,
                        CutId Target) const {
  if (At <= Root)
    return boolean(At == Root);
  if (auto Found = Reached.find(At); Found != Reached.end())
    return Found->second;
  Terms Ways;
  for (const Transition *Edge : View.graph().incoming(At))
    if (Edge->From < At)
      Ways.push_back(pathCondition(*Edge, Root, Reached, Target));
  // What all the ways share stands outside the disjunction.
  Terms Shared = Ways.empty() ? Terms{} : conjuncts(Ways[0]);
  for (Term Way : Ways)
    llvm::erase_if(Shared, [&](Term Part) {
      return !llvm::is_contained(conjuncts(Way), Part);
    });
  Terms Trues(Shared.size(), boolean(true));
  return Reached[At] = conj(Shared) && substitute(disj(Ways), Shared, Trues);
}

std::vector<std::pair<const Transition *, Term>>
LoopTable::entries(CutId At) const {
  if (const Transition *Only = View.onlyEntry(At))
    return {{Only, boolean(true)}};
  std::vector<std::pair<const Transition *, Term>> Found;
  std::map<CutId, Term> Reached;
  for (const Transition *Edge : View.graph().incoming(At))
    if (!View.graph().isBackEdge(*Edge))
      Found.emplace_back(
          Edge, pathCondition(*Edge, View.graph().dominator(At), Reached, 0));
  return Found;
}

Term LoopTable::reaches(const Loop &L, CutId At) const {
  std::map<CutId, Term> Reached;
  return reached(At, L.Head, Reached, L.Head);
}

Loop *LoopTable::loopAt(CutId At) {
  auto Found = Loops.find(At);
  return Found == Loops.end() ? nullptr : &Found->second;
}

llvm::ArrayRef<CutId> LoopTable::inside(const Loop *Outer) const {
  return Children.at(Outer ? Outer->Head : 0);
}

bool LoopTable::variesIn(const Loop &L, Term Symbol) const {
  std::optional<CutId> Owner = View.owner(Symbol);
  return Owner && View.graph().inLoop(*Owner, L.Head);
}

bool LoopTable::isInvariant(const Loop &L, Term T) const {
  return !anySubterm(T, [&](Term Part) {
    return Part.isVar() && (Part == tau() || variesIn(L, Part));
  });
}

Term LoopTable::step(const Loop &L, Term T) const {
  Term Next = chooseBy(BackEdges.at(L.Head), [&](const Transition &Edge) {
    return View.before(Edge, T);
  });
  TermMap Done, Others;
  for (const auto &[Value, Final] : FinalArrays)
    if (View.inScope(Final, L.Head))
      Others[Value] = Final;
  std::function<Term(Term)> ThroughJoins = [&](Term Part) {
    Term Value = JoinValues.lookup(Part);
    return Value.exists() && variesIn(L, Part)
               ? rewrite(Value, Done, ThroughJoins)
               : Part;
  };
  return substitute(rewrite(Next, Done, ThroughJoins), Others);
}

Term LoopTable::trips(const Loop &L, const Loop *Within) const {
  for (const auto &[Bound, First] : L.Limits) {
    bool Decides = true;
    for (const Transition *Edge : Exits.at(L.Head))
      Decides &= (Edge->Guard && Bound).isFalse() ||
                 (Within && !View.graph().inLoop(Edge->To, Within->Head));
    if (Decides)
      return ite(ge(First, num(0)), First, num(0));
  }
  return {};
}

} // namespace cardinal
