// Poses problems to the CARD interpolator, and reads its answers as clauses.

#include "Interpolants.h"

#include "Cube.h"
#include "cardinal/Interpolation/Interpolate.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::lazy {

/// The interpolator takes these for free functions.
Term interpolateArrivals(const ProofView &View, CutId At,
                         llvm::ArrayRef<Arrival> Arrivals, Term Cube,
                         Budget Limit) {
  InterpolationOptions Options;
  Options.TotalArrays = true;
  Options.Backward = true;
  Options.Prune = false;
  Options.Work = Limit;

  // B is the cube after the transition, for which it has primed variables.
  Terms Plain = boundIndexesOf(Cube), Renamed;
  for (Term K : Plain)
    Renamed.push_back(atAnyIndex(K));
  Options.Global = Renamed;
  Terms Defined = collect(Cube, isNonLinear);
  for (Term X : View.program().CutPoints[At].Variables)
    if (contains(Cube, X)) {
      Defined.push_back(X);
      Plain.push_back(X);
      Renamed.push_back(var(X.name().str() + "'", X.sort()));
    }

  Terms Cases;
  for (const auto &[Edge, Instances] : Arrivals) {
    Terms Parts{Instances, expandReads(View.enabled(*Edge))};
    for (Term T : Defined)
      Parts.push_back(eq(substitute(T, Plain, Renamed),
                         expandReads(atAnyIndex(View.before(*Edge, T)))));
    Cases.push_back(conj(Parts));
  }
  InterpolationResult Result =
      interpolate(disj(Cases), substitute(Cube, Plain, Renamed), Options);
  if (Result.Status != Answer::Unsat) {
    if (tracing("lazy"))
      llvm::errs() << "no interpolant: " << Result.Reason << '\n';
    return {};
  }
  count("lazy.interpolants");
  return substitute(Result.Interpolants[0], Renamed, Plain);
}

/// The arrays of the literal `a[K] = b[K]`, if \p Clause has it and no other
/// read, and if they have the same length.
static std::optional<std::pair<Term, Term>>
comparedArrays(const Program &P, Term Clause, Term K) {
  Terms Reads = readsOf(Clause);
  if (Reads.size() != 2 ||
      !llvm::is_contained(disjuncts(Clause), eq(Reads[0], Reads[1])))
    return std::nullopt;
  const Variable *A = P.find(Reads[0].arg(0)), *B = P.find(Reads[1].arg(0));
  if (!A || !B || Reads[0].arg(1) != K || Reads[1].arg(1) != K ||
      A->Lengths.size() != 1 || A->Lengths[0].isNull() ||
      A->Lengths != B->Lengths)
    return std::nullopt;
  return std::pair(A->Symbol, B->Symbol);
}

/// Whether a variable of \p Cut bounds the cells of \p Clause from below only.
static bool growsDownward(const CutPoint &Cut, Term Clause, Term K) {
  bool Found = false;
  for (Term Literal : disjuncts(Clause)) {
    if (!Literal.is(Op::Le) || !contains(Literal, K) ||
        !containsAny(Literal, Cut.Variables))
      continue;
    if (Polynomial::ofAtom(Literal).coefficient(K) != 1)
      return false;
    Found = true;
  }
  return Found;
}

Term interpolateWithDiff(const Program &P, CutId At, Term Clause,
                         Budget Limit) {
  Terms Indexes = boundIndexesOf(Clause);
  if (Indexes.size() != 1 ||
      !growsDownward(P.CutPoints[At], Clause, Indexes[0]))
    return {};
  Term K = Indexes[0];
  auto Arrays = comparedArrays(P, Clause, K);
  if (!Arrays)
    return {};

  // C cannot reach the guard cells, so they may be taken to be equal.
  auto [A, B] = *Arrays;
  Term Length = P.find(A)->Lengths[0];
  Term Layout = conj({eq(len(A), Length), eq(len(B), Length),
                      eq(select(A, Length), select(B, Length))});
  InterpolationOptions Options;
  Options.Work = Limit;
  InterpolationResult Result = interpolate(
      Layout && substitute(Clause, K, diff(A, B)), Layout && !Clause, Options);
  if (Result.Status != Answer::Unsat)
    return {};
  count("lazy.interpolants");

  // Arrays that agree at their diff are equal, which a Fact spells otherwise.
  TermMap Spelling{{len(A), Length}, {len(B), Length}};
  for (Term Last : {diff(A, B), diff(B, A)})
    Spelling[eq(select(A, Last), select(B, Last))] =
        le(Last, num(0)) && eq(select(A, num(0)), select(B, num(0)));
  Term Found = substitute(Result.Interpolants[0], Spelling);
  bool IsFact = !anySubterm(withoutDiff(P, Found), [](Term T) {
    return T.is(Op::Diff) || T.is(Op::Len) || T.is(Op::Undef);
  });
  return IsFact ? Found : Term();
}

} // namespace cardinal::lazy
