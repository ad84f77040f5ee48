// Tries each conjunct and disjunct of an interpolant for removal.

#include "Pruning.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

/// Keeps a formula implied by A and inconsistent with B.
class Pruner {
public:
  Pruner(Term OfA, Term OfB, bool TotalArrays, const Budget &Work)
      : A({false, TotalArrays}), B({false, TotalArrays}), Work(Work) {
    A.add(OfA);
    B.add(OfB);
  }

  Term run(Term Formula);

private:
  /// The whole formula, with a given one in the place that is being pruned.
  using Context = llvm::function_ref<Term(Term)>;

  Term prune(Term Formula, Context Whole, Op Kind);

  CardSolver A, B;
  const Budget &Work;
};

} // namespace

static bool isJunction(Term T) { return T.is(Op::And) || T.is(Op::Or); }

/// Removes operands of the junctions of one \p Kind, the largest first.
/// Formulas are in negation normal form, so only one side can object.
Term Pruner::prune(Term Formula, Context Whole, Op Kind) {
  if (!isJunction(Formula) || Work.exhausted())
    return Formula;
  std::vector<std::pair<size_t, Term>> BySize;
  for (Term Part : Formula.args())
    BySize.emplace_back(sizeOf(Part), Part);
  llvm::sort(BySize, std::greater<>());
  Terms Parts(llvm::make_second_range(BySize).begin(),
              llvm::make_second_range(BySize).end());

  for (Term &Part : Parts) {
    auto With = [&](Term Other) {
      Term Before = std::exchange(Part, Other);
      Term Changed = rebuild(Formula, Parts);
      Part = Before;
      return Whole(Changed);
    };
    Term Neutral = boolean(Kind == Op::And);
    if (Formula.is(Kind) &&
        (Kind == Op::And ? B.check(With(Neutral), Work)
                         : A.check(!With(Neutral), Work)) == Answer::Unsat)
      Part = Neutral;
    else
      Part = prune(Part, With, Kind);
  }
  return rebuild(Formula, Parts);
}

Term Pruner::run(Term Formula) {
  for (Term Before; Formula != Before;) {
    Before = Formula;
    for (Op Kind : {Op::And, Op::Or})
      Formula = prune(Formula, [](Term T) { return T; }, Kind);
  }
  return Formula;
}

void pruneInterpolants(llvm::ArrayRef<Term> Parts, Terms &Interpolants,
                       bool TotalArrays, const Budget &Work) {
  // From the back, since a weaker interpolant leaves more room before it.
  for (size_t I = Interpolants.size(); I-- > 0 && !Work.exhausted();) {
    if (!isJunction(Interpolants[I]))
      continue;
    Term Before = I > 0 ? Interpolants[I - 1] : boolean(true);
    Term After =
        I + 1 < Interpolants.size() ? Interpolants[I + 1] : boolean(false);
    Interpolants[I] =
        Pruner(Before && Parts[I], Parts[I + 1] && !After, TotalArrays, Work)
            .run(Interpolants[I]);
  }
}

} // namespace cardinal
