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
  Prover Logic = Facts.proverAt(Nodes[Id].At, Focus);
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

static Term groundPart(Terms Clauses) {
  llvm::erase_if(Clauses, [](Term T) { return !boundIndexesOf(T).empty(); });
  return conj(Clauses);
}

/// The disjunction of \p Cases, and consequences of it with fewer quantifiers:
/// the prover uses a formula only once it has a term for each bound index.
static Terms oneOf(llvm::ArrayRef<Terms> Cases) {
  Terms Whole, Ground, Result;
  unsigned NextIndex = 0;
  for (const Terms &Case : Cases) {
    Whole.push_back(withOwnIndexes(conj(Case), NextIndex));
    Ground.push_back(groundPart(Case));
  }
  for (auto [Position, Case] : llvm::enumerate(Cases))
    for (Term Clause : Case)
      if (!boundIndexesOf(Clause).empty()) {
        Terms Parts = Ground;
        Parts[Position] = Parts[Position] && Clause;
        Result.push_back(disj(Parts));
      }
  Result.insert(Result.end(), {disj(Ground), disj(Whole)});
  return conjuncts(conj(Result));
}

Terms Labelling::invariantAt(CutId At) const {
  const std::set<NodeId> &Here = Nodes.expandedAt(At);
  if (Here.empty())
    return {boolean(false)};
  Terms Common = of(*Here.begin());
  for (NodeId Id : Here)
    llvm::erase_if(Common,
                   [&](Term T) { return !llvm::is_contained(of(Id), T); });
  std::vector<Terms> Cases;
  for (NodeId Id : Here)
    llvm::copy_if(of(Id), std::back_inserter(Cases.emplace_back()),
                  [&](Term T) { return !llvm::is_contained(Common, T); });
  llvm::append_range(Common, oneOf(Cases));
  return Common;
}

std::vector<Fact> Labelling::invariants() const {
  std::vector<Fact> Result;
  for (CutId At = 1; At < Facts.view().program().CutPoints.size(); ++At)
    for (Term Formula : invariantAt(At))
      if (!Facts.knows(At, Formula))
        Result.push_back({At, Formula, false, {}});
  return Result;
}

std::vector<Fact> Labelling::clauses() const {
  std::vector<Fact> Result;
  for (const auto &[Id, Label] : Labels)
    if (Nodes.isExpanded(Id))
      for (Term Clause : Label)
        Result.push_back({Nodes[Id].At, Clause, false, {}});
  return Result;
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
