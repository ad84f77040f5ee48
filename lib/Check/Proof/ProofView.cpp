// Scopes, transitions with ghosts, and the slice of facts for a query.

#include "cardinal/Check/ProofView.h"

#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

namespace cardinal {

ProofView::ProofView(const Program &P)
    : P(P), Graph(P), FactsAt(P.CutPoints.size()),
      GhostsAt(P.CutPoints.size()) {}

void ProofView::add(Fact New) {
  FactsAt[New.At].push_back(Whole.Facts.size());
  Whole.Facts.push_back(New);
}

void ProofView::add(Ghost New) {
  GhostsAt[New.Owner].push_back(Whole.Ghosts.size());
  GhostOwners[New.Symbol] = New.Owner;
  Whole.Ghosts.push_back(std::move(New));
}

void ProofView::add(Recursion New) {
  Functions[New.Name] = Whole.Functions.size();
  Whole.Functions.push_back(std::move(New));
}

std::optional<CutId> ProofView::owner(Term Symbol) const {
  if (const Variable *V = P.find(Symbol))
    return V->Owner;
  auto Found = GhostOwners.find(Symbol);
  return Found == GhostOwners.end() ? std::nullopt
                                    : std::optional(Found->second);
}

std::optional<unsigned> ProofView::function(llvm::StringRef Name) const {
  auto Found = Functions.find(Name);
  return Found == Functions.end() ? std::nullopt : std::optional(Found->second);
}

/// Between its last visit to At and a cut point that At dominates, a run meets
/// only cut points that At dominates strictly. Only their variables change.
bool ProofView::inScope(Term Symbol, CutId At, bool IsLemma) const {
  std::optional<CutId> Owner = owner(Symbol);
  if (!Owner)
    return false;
  if (*Owner != At)
    return !Graph.dominates(At, *Owner);
  const Variable *V = P.find(Symbol);
  return IsLemma || !V || !V->Input;
}

Term ProofView::before(const Transition &Edge, Term T) const {
  Terms Symbols = P.CutPoints[Edge.To].Variables, Values = Edge.Values;
  for (unsigned Index : GhostsAt[Edge.To]) {
    const Ghost &G = Whole.Ghosts[Index];
    auto Given = llvm::find_if(
        G.Values, [&](const auto &Value) { return Value.first == Edge.From; });
    Symbols.push_back(G.Symbol);
    Values.push_back(
        Given != G.Values.end()
            ? Given->second
            : var("?any." + G.Symbol.name().str(), G.Symbol.sort()));
  }
  return substitute(T, Symbols, Values);
}

Term ProofView::enabled(const Transition &Edge) const {
  if (Term Known = Enabled.lookup(&Edge); Known.exists())
    return Known;
  // Checks on other branches drop out, and their reads with them.
  TermMap Decided;
  for (Term Part : conjuncts(Edge.Guard)) {
    Decided[Part] = boolean(true);
    Decided[!Part] = boolean(false);
  }
  return Enabled[&Edge] =
             Edge.Guard &&
             substitute(P.CutPoints[Edge.From].checksPass(), Decided);
}

const Transition *ProofView::onlyEntry(CutId At) const {
  const Transition *Found = nullptr;
  for (const Transition *Edge : Graph.incoming(At)) {
    if (Graph.isBackEdge(*Edge))
      continue;
    if (Found)
      return nullptr;
    Found = Edge;
  }
  return Found;
}

std::vector<CutId> ProofView::relevant(CutId At,
                                       llvm::ArrayRef<Term> Focus) const {
  constexpr size_t Few = 24, Nearest = 2, Rounds = 3;
  std::vector<CutId> Chain{At};
  while (Chain.back() != 0 && (Focus.empty() || Chain.size() <= Few))
    Chain.push_back(Graph.dominator(Chain.back()));
  if (Chain.back() == 0)
    return {Chain.rbegin(), Chain.rend()};

  // What is known of a variable stands at its owner, and on the way out of it.
  std::set<CutId> Chosen;
  Terms Mentioned = Focus;
  auto Choose = [&](CutId Cut) {
    if (!Graph.dominates(Cut, At) || !Chosen.insert(Cut).second)
      return;
    for (unsigned Index : FactsAt[Cut])
      Mentioned.push_back(Whole.Facts[Index].Formula);
  };
  llvm::for_each(llvm::ArrayRef(Chain).take_front(Nearest), Choose);
  std::set<CutId> Owners;
  for (size_t Round = 0; Round < Rounds; ++Round)
    for (Term Symbol : variablesOf(std::exchange(Mentioned, {})))
      if (std::optional<CutId> Owner = owner(Symbol)) {
        Owners.insert(*Owner);
        Choose(*Owner);
      }
  for (CutId Owner : Owners)
    for (const Transition &Edge : P.CutPoints[Owner].Out)
      Choose(Edge.To);
  return {Chosen.begin(), Chosen.end()};
}

Term violation(const CutPoint &Cut, size_t Index) {
  const Check &Failing = Cut.Checks[Index];
  return conj({Cut.checksPass(Index), Failing.Path, !Failing.Holds});
}

} // namespace cardinal
