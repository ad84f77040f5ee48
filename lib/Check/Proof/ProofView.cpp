// Scopes, transitions with ghosts, the facts that summaries stand for, and the
// slice of facts for a query.

#include "cardinal/Check/ProofView.h"

#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

#include <set>

namespace cardinal {

ProofView::ProofView(const Program &P)
    : P(P), Graph(P), FactsAt(P.CutPoints.size()),
      GhostsAt(P.CutPoints.size()) {}

void ProofView::add(Fact New) {
  assert(New.At < FactsAt.size() && "a fact stands at no cut point");
  FactsAt[New.At].push_back(Whole.Facts.size());
  Whole.Facts.push_back(New);
}

void ProofView::add(Ghost New) {
  assert(New.Owner < GhostsAt.size() && "a ghost belongs to no cut point");
  GhostsAt[New.Owner].push_back(Whole.Ghosts.size());
  GhostOwners[New.Symbol] = New.Owner;
  Whole.Ghosts.push_back(std::move(New));
}

void ProofView::add(Recursion New) {
  assert(!function(New.Name) && "a function is defined twice");
  Functions[New.Name] = Whole.Functions.size();
  Whole.Functions.push_back(std::move(New));
}

/// \p Relation as it reads at the Return of \p Call. Each `diff` is spelled out
/// first, so that it keeps the length that it has in the callee. The
/// substitution is simultaneous, since the Arguments of a recursive call
/// mention the very Variables that they replace.
static Term instanceAt(const Program &P, const ProcedureCall &Call,
                       Term Relation) {
  const Procedure &Callee = P.Procedures[Call.Callee];
  Terms Formals = P.CutPoints[Callee.Entry].Variables, Actuals = Call.Arguments;
  if (Callee.Exit) {
    llvm::append_range(Formals, P.CutPoints[*Callee.Exit].Variables);
    llvm::append_range(Actuals, Call.Results);
  }
  return substitute(withoutDiff(P, Relation), Formals, Actuals);
}

void ProofView::add(Summary New) {
  assert(New.Procedure < P.Procedures.size() && "a summary of no procedure");
  const Procedure &Callee = P.Procedures[New.Procedure];
  auto State = [&](SummaryFact::Roles Role, CutId At, Term Formula) {
    SummaryFacts.push_back({Role,
                            unsigned(Whole.Summaries.size()),
                            {At, Formula, Role == SummaryFact::Instance, {}}});
  };
  for (Term Part : conjuncts(New.Precondition))
    State(SummaryFact::Precondition, Callee.Entry, Part);
  for (Term Part : conjuncts(New.Relation)) {
    if (Callee.Exit)
      State(SummaryFact::Relation, *Callee.Exit, Part);
    for (const ProcedureCall &Call : P.Calls)
      if (Call.Callee == New.Procedure)
        State(SummaryFact::Instance, Call.Return, instanceAt(P, Call, Part));
  }
  Whole.Summaries.push_back(New);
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

/// Whether a run that takes \p Over may need another value of \p Input to take
/// \p Into instead: it occurs in a part of that guard which the two do not
/// share.
static bool choosesBetween(Term Input, const Transition &Into,
                           const Transition &Over) {
  Terms Shared = conjuncts(Over.Guard);
  return llvm::any_of(conjuncts(Into.Guard), [&](Term Part) {
    return !llvm::is_contained(Shared, Part) && contains(Part, Input);
  });
}

bool ProofView::inSummaryScope(Term Symbol, unsigned Callee) const {
  const Variable *V = P.find(Symbol);
  if (!V)
    return false;
  assert(Callee < P.Procedures.size() && "no such procedure");
  const Procedure &Called = P.Procedures[Callee];
  if (V->Owner == Called.Entry || V->Owner == Called.Exit)
    return llvm::is_contained(P.CutPoints[V->Owner].Variables, Symbol);
  if (!Graph.dominates(V->Owner, Called.Entry))
    return false;
  const CutPoint &Owner = P.CutPoints[V->Owner];
  auto Into = llvm::find_if(Owner.Out, [&](const Transition &Edge) {
    return Edge.To == Called.Entry;
  });
  if (Into == Owner.Out.end() || llvm::is_contained(Owner.Variables, Symbol))
    return true;
  for (const ProcedureCall &Call : P.Calls)
    for (const Transition &Over : Owner.Out)
      if (Call.Callee == Callee && Over.To == Call.Return &&
          choosesBetween(Symbol, *Into, Over))
        return false;
  return true;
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
  if (Term Cached = Enabled.lookup(&Edge); Cached.exists())
    return Cached;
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
  assert(Index < Cut.Checks.size() && "the cut point has no such check");
  const Check &Failing = Cut.Checks[Index];
  return conj({Cut.checksPass(Index), Failing.Path, !Failing.Holds});
}

} // namespace cardinal
