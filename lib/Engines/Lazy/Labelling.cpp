// Labels, the invariants that they add up to, and implications between them.

#include "Labelling.h"

#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::lazy {

const Terms &Labelling::of(NodeId Id) const {
  static const Terms None;
  auto Found = Labels.find(Id);
  return Found == Labels.end() ? None : Found->second;
}

bool Labelling::isFalse(NodeId Id) const {
  return llvm::is_contained(of(Id), boolean(false));
}

bool Labelling::add(NodeId Id, Term Clause) {
  if (Clause.isTrue() || llvm::is_contained(of(Id), Clause))
    return false;
  Labels[Id].push_back(Clause);
  return true;
}

void Labelling::remove(NodeId Id, Term Clause) {
  llvm::erase(Labels[Id], Clause);
}

Prover Labelling::proverAt(NodeId Id, Term Focus) const {
  Prover Logic = Known.proverAt(Nodes[Id].At, Focus);
  for (Term Clause : of(Id))
    Logic.assumeFact(Clause, boolean(true));
  return Logic;
}

/// Gives \p Formula bound indexes of its own, from number \p Next on, so that
/// its quantifier can move out of a disjunction.
static Term withOwnIndexes(Term Formula, unsigned &Next) {
  Terms Old = boundIndexesOf(Formula), New;
  while (New.size() < Old.size())
    New.push_back(boundIndex(Next++));
  return substitute(Formula, Old, New);
}

Terms Labelling::invariantAt(CutId At) const {
  const std::set<NodeId> &Here = Nodes.expandedAt(At);
  if (Here.empty())
    return {boolean(false)};
  Terms Common = of(*Here.begin());
  for (NodeId Id : Here)
    llvm::erase_if(Common,
                   [&](Term T) { return !llvm::is_contained(of(Id), T); });
  Terms Cases;
  unsigned NextIndex = 0;
  for (NodeId Id : Here) {
    Terms Own = of(Id);
    llvm::erase_if(Own, [&](Term T) { return llvm::is_contained(Common, T); });
    Cases.push_back(withOwnIndexes(conj(Own), NextIndex));
  }
  llvm::append_range(Common, conjuncts(disj(Cases)));
  return Common;
}

std::vector<Fact> Labelling::invariants() const {
  std::vector<Fact> Facts;
  for (CutId At = 1; At < Known.view().program().CutPoints.size(); ++At)
    for (Term Formula : invariantAt(At))
      if (!Known.knows(At, Formula))
        Facts.push_back({At, Formula, false, {}});
  return Facts;
}

std::vector<Fact> Labelling::clauses() const {
  std::vector<Fact> Facts;
  for (const auto &[Id, Label] : Labels)
    if (Nodes.isExpanded(Id))
      for (Term Clause : Label)
        Facts.push_back({Nodes[Id].At, Clause, false, {}});
  return Facts;
}

bool ImplicationCache::holdOnArrival(NodeId Id, llvm::ArrayRef<Term> Clauses) {
  const Transition &Edge = *Nodes[Id].Edge;
  NodeId Parent = Nodes[Id].Parent;
  Term Premise = conj(Labels.of(Parent));
  auto KeyOf = [&](Term Clause) {
    return std::tuple(Edge.From, Edge.To, Premise, Clause);
  };
  Terms Open;
  for (Term Clause : Clauses) {
    if (llvm::is_contained(Labels.of(Id), Clause))
      continue;
    auto Found = Answers.find(KeyOf(Clause));
    count("lazy.cache-hits", Found != Answers.end());
    if (Found == Answers.end())
      Open.push_back(Clause);
    else if (!Found->second)
      return false;
  }
  if (Open.empty())
    return true;

  Term Enabled = View.enabled(Edge);
  Prover Logic =
      Labels.proverAt(Parent, Enabled && View.before(Edge, conj(Open)));
  return llvm::all_of(Open, [&](Term Clause) {
    Term Fails = !View.before(Edge, withoutDiff(View.program(), Clause));
    count("lazy.implications");
    return Answers[KeyOf(Clause)] =
               Logic.check({Enabled, Fails}) == Answer::Unsat;
  });
}

} // namespace cardinal::lazy
