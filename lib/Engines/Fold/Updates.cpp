// Sums across loops that change the summed array. A lemma gives the sum of each
// new array by the sums of the old one; the rest is an ordinary invariant.

#include "Accumulators.h"

#include "../Cutoff.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

class SumKeeper {
public:
  SumKeeper(FactBase &Facts, FoldFunctions &Functions)
      : Facts(Facts), View(Facts.view()), Functions(Functions) {}

  void start(CheckId Open);

  std::vector<Fact> Candidates;

private:
  Terms sumsIn(Term T) const {
    return collect(
        T, [&](Term Part) { return Functions.summandOf(Part).exists(); });
  }
  void follow(Term Claim);
  void explain(CutId At, Term Call);

  FactBase &Facts;
  const ProofView &View;
  FoldFunctions &Functions;
  TermSet Followed;
};

} // namespace

/// Proves a closed form for a sum over an array that has writes or a
/// definition.
void SumKeeper::explain(CutId At, Term Call) {
  Term Summand = Functions.summandOf(Call), T = boundIndex(0);
  if (!sumsIn(Summand).empty())
    return;
  // The simplifier leaves the arrays of the loop at hand as they are.
  for (Term Read : collect(Summand, isCellRead))
    if (auto [Array, Indexes] = cellOf(Read);
        View.owner(Array) == At && llvm::is_contained(Call.args(), Array) &&
        Facts.loops().Definitions.contains(Array))
      Summand = substitute(Summand, Read,
                           substitute(Facts.loops().Definitions[Array],
                                      boundIndexes(Indexes.size()), Indexes));
  Term Simple =
      Simplifier(Facts, At).fully(Summand, within(tau(), num(0), Call.arg(0)));
  Term Total = antidifference(
      Simple, [&](Term Rest) { return Functions.prefixSum(Rest); });
  Terms Args = Call.args();
  Args[0] = T;
  if (Total.isNull() || substitute(Total, tau(), T) == rebuild(Call, Args))
    return;
  Term Value = Functions.withShortSumsWrittenOut(
      substitute(Total, tau(), T) - substitute(Total, tau(), num(0)));
  Facts.proveLemma(
      {At,
       implies(within(T, num(0), Call.arg(0) + 1),
               withoutDenominators(eq, rebuild(Call, Args), Value)),
       true, num(0)});
}

/// Offers \p Claim at the last cut point that sets one of its arrays.
void SumKeeper::follow(Term Claim) {
  constexpr size_t MostClaims = 16;
  CutId At = 0;
  for (Term Symbol : variablesOf(sumsIn(Claim)))
    if (const Variable *V = View.program().find(Symbol);
        Symbol.sort().isArray() && !(V && V->Input))
      At = std::max(At, View.owner(Symbol).value_or(0));
  if (At == 0 || cutoff("fold-claims", Followed.size() > MostClaims) ||
      !Followed.insert(Claim).second)
    return;
  Candidates.push_back({At, Claim, false, {}});
  for (const Transition *Edge : View.graph().incoming(At)) {
    Term Before = View.before(*Edge, Claim);
    for (Term Call : sumsIn(Before))
      explain(Edge->From, Call);
    // The claim again, for the arrays that the new ones are made from.
    follow(rewrite(Before, [](Term T) {
      return T.is(Op::Store)                       ? T.arg(0)
             : T.is(Op::Ite) && T.sort().isArray() ? T.arg(2)
                                                   : T;
    }));
  }
}

void SumKeeper::start(CheckId Open) {
  Term Goal = View.program().CutPoints[Open.At].Checks[Open.Index].passes();
  LoopTable &Table = Facts.loops();
  if (const Loop *L = Table.loopAt(Open.At);
      L && Table.trips(*L, nullptr).exists()) {
    for (Term X : View.program().CutPoints[Open.At].Variables)
      if (!X.sort().isArray() && Table.Definitions.contains(X))
        Goal = substitute(Goal, X, Table.Definitions[X]);
    Goal = substitute(Goal, L->ClockVariable,
                      substitute(L->Counters.lookup(L->ClockVariable), tau(),
                                 Table.trips(*L, nullptr)));
  }
  Goal = withPlainDivision(Simplifier(Facts, Open.At).fully(Goal));

  for (Term Part : conjuncts(Goal))
    follow(Part);
}

void preserveSums(FactBase &Facts, FoldFunctions &Functions) {
  if (Facts.proof().Functions.empty())
    return;
  SumKeeper Keeper(Facts, Functions);
  constexpr size_t MostChecks = 4;
  for (CheckId Open : firstFew("fold-checks", Facts.openChecks(), MostChecks))
    if (Facts.view().program().CutPoints[Open.At].Checks[Open.Index].Kind ==
        CheckKind::UnreachCall)
      Keeper.start(Open);
  Facts.keepInductive(Keeper.Candidates, Budget::ofMs(1000));
}

} // namespace cardinal
