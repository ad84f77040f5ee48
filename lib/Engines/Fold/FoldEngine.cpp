// The fold engine: accumulators that have no polynomial closed form.

#include "Accumulators.h"

#include "../Cutoff.h"
#include "cardinal/Engines/Engine.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

class FoldEngine final : public Engine, AccumulatorTheory {
public:
  explicit FoldEngine(FactBase &Facts) : Facts(Facts), Functions(Facts) {}

  Proposal run(Budget Limit) override;

private:
  Term solve(Iteration &It, const Carried &X, Term Step) override;
  void finish(Iteration &It) override;
  Term sum(Iteration &It, const Carried &X, Term Step);
  Terms equalValues(Term Read) const;
  void offerOtherForms(Iteration &It, const Carried &X, Term Step);

  FactBase &Facts;
  FoldFunctions Functions;
  std::vector<Pass> Passes;
  std::set<std::pair<Term, Term>> OtherForms;
  /// Folds that count, but with a step that depends on the count so far.
  std::vector<std::pair<CutId, Term>> Tallies;
  /// Closed forms come first; bounds and witnesses only if those are not
  /// enough.
  bool Thorough = false;
};

} // namespace

Term FoldEngine::sum(Iteration &It, const Carried &X, Term Step) {
  Term Form = solveRecurrence(
      It, X, Step, [&](Term Rest) { return Functions.prefixSum(Rest); });
  return Form.isNull() ? Form : Functions.withShortSumsWrittenOut(Form);
}

/// What known equations on the cells of an array say that \p Read is.
Terms FoldEngine::equalValues(Term Read) const {
  const ProofView &View = Facts.view();
  Cell Place = cellOf(Read);
  auto IsElsewhere = [&](Term T) {
    return T.isVar() && T.sort().isArray() &&
           View.owner(T) != View.owner(Place.Array);
  };
  Terms Values;
  for (unsigned Index : View.factsAt(View.owner(Place.Array).value_or(0))) {
    Terms Claims, Exceptions;
    for (Term Part : disjuncts(Facts.proof().Facts[Index].Formula))
      (anySubterm(Part, isCellRead) ? Claims : Exceptions).push_back(Part);
    if (Claims.size() != 1 || !Claims[0].is(Op::Eq) ||
        !Claims[0].arg(0).sort().isInt())
      continue;
    Term Any = anyCell(Place.Array);
    auto Form = linearIn(Polynomial::ofAtom(Claims[0]).term(), Any);
    if (Form && abs(Form->Slope) == 1 && !anySubterm(Form->Rest, IsElsewhere) &&
        !anySubterm(Form->Rest, [](Term T) { return T.is(Op::Ite); }))
      Values.push_back(
          substitute(ite(disj(Exceptions), Any, num(-Form->Slope) * Form->Rest),
                     boundIndexes(Place.Indexes.size()), Place.Indexes));
  }
  return Values;
}

/// Another way to write the cells, or an inner sum, gives a second closed form.
void FoldEngine::offerOtherForms(Iteration &It, const Carried &X, Term Step) {
  Terms Steps;
  for (Term Read : collect(
           Step, [](Term T) { return isCellRead(T) && contains(T, tau()); }))
    for (Term Value : equalValues(Read))
      Steps.push_back(substitute(Step, Read, Value));
  for (auto [Inner, Form] : OtherForms)
    if (Term Raw = It.Table.step(It.L, X.Symbol);
        Inner != X.Symbol && contains(Raw, Inner))
      Steps.push_back(substitute(Raw, Inner, Form));
  constexpr size_t MostForms = 4;
  for (Term Other : firstFew("fold-forms", Steps, MostForms)) {
    Term Form = sum(It, X, substitute(It.Logic.fully(Other), It.L.Counters));
    if (Form.isNull())
      continue;
    It.offer(withoutDenominators(eq, It.L.now(X.Place), It.L.now(Form)));
    OtherForms.insert({X.Symbol, It.L.now(Form)});
  }
}

Term FoldEngine::solve(Iteration &It, const Carried &X, Term Step) {
  // No lemma applies to a chase through indexes, such as `x = next[x]`.
  if (!Step.sort().isInt() || (isCellRead(Step) && contains(Step, X.Symbol)))
    return {};
  Term Form = sum(It, X, Step);
  if (Form.isNull())
    return Functions.fold(It.closed(X.Step), X.Symbol, X.Initial);

  // The cells that are counted here may be the marks of an earlier count.
  for (auto [Head, Tally] : Tallies)
    if (Head != It.L.Head && contains(Step, Tally))
      It.offer(eq(It.L.now(X.Place) - X.Initial,
                  It.L.now(Tally) - substitute(Tally, tau(), num(0))));

  offerOtherForms(It, X, Step);
  return Form;
}

void FoldEngine::finish(Iteration &It) {
  for (const Carried &X : It.Scalars) {
    if (!X.Symbol.sort().isInt() || (X.Form.exists() && !isFold(X.Form)))
      continue;
    if (Thorough)
      boundSum(It, X);
    if (X.Symbol != X.Place)
      continue;
    if (Thorough)
      findWitness(It, X);
    bool IsOneFold = X.Form.exists() && X.Form.is(Op::Apply) &&
                     Functions.summandOf(X.Form).isNull();
    if (IsOneFold && splitUnchanged(X.Step, X.Symbol).second == X.Symbol + 1) {
      Tallies.emplace_back(It.L.Head, X.Form);
      recallHistory(It, X);
    }
    std::optional<Pass> This = IsOneFold ? asPass(It, X) : std::nullopt;
    if (!This || llvm::any_of(Passes, [&](const Pass &P) {
          return P.Head == This->Head && P.Value == This->Value;
        }))
      continue;
    constexpr size_t MostPasses = 3;
    cutoff("fold-passes", Passes.size() > MostPasses);
    for (const Pass &Earlier :
         llvm::reverse(llvm::ArrayRef(Passes).take_back(MostPasses)))
      if (relatePasses(It, Functions, Earlier, *This))
        break;
    Passes.push_back(*This);
  }
}

Proposal FoldEngine::run(Budget Limit) {
  for (bool Level : {false, true}) {
    if (Thorough && !Level)
      continue;
    Thorough = Level;
    size_t Before = Facts.proof().Facts.size();
    if (!summariseLoops(Facts, Limit, this))
      return GaveUp{"timeout", /*CanResume=*/true};
    if ((Facts.proof().Facts.size() > Before || !Level) && Facts.provesSafety())
      return Facts.proof();
  }
  preserveSums(Facts, Functions);
  if (Facts.provesSafety(/*TryAll=*/true))
    return Facts.proof();
  return GaveUp{"no invariant found"};
}

std::unique_ptr<Engine> makeFoldEngine(const Task &Work) {
  return std::make_unique<FoldEngine>(*Work.Known);
}

} // namespace cardinal
