// Implicants, and projection by substitution and by Fourier-Motzkin. Projection
// may lose precision: its result is a conjecture that is still to be proved.

#include "Cube.h"

#include "cardinal/Check/Proof.h"
#include "cardinal/Interpolation/Implicant.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::lazy {

Terms readsOf(llvm::ArrayRef<Term> Formulas) {
  return collect(Formulas, isCellRead);
}

Terms implicant(Term Formula, const Prover &Logic, const CutPoint &Cut) {
  auto Holds = [&](Term T) { return Logic.holds(T); };
  // The cases of such a term would only multiply the cubes.
  auto IsRigid = [&](Term T) {
    return !T.sort().isBool() && !containsAny(T, Cut.Variables) &&
           !containsAny(T, Cut.Inputs) && !anySubterm(T, isCellRead) &&
           boundIndexesOf(T).empty();
  };
  auto Brevity = [](Term T) { return -int64_t(sizeOf(T)); };
  return implicantOf(expandReads(Formula), {Holds, IsRigid, Brevity});
}

static bool isComparison(Term Literal, Op Kind) {
  return Literal.is(Kind) && Literal.arg(0).sort().isInt();
}

/// Joins opposite bounds into equations, and moves a bound past a value that a
/// disequality excludes.
static Terms normalised(const Terms &Cube) {
  Terms Literals = conjuncts(conj(Cube));
  for (Term Bound : Literals) {
    if (!isComparison(Bound, Op::Le))
      continue;
    Term Left = Bound.arg(0), Right = Bound.arg(1), Meets = eq(Left, Right);
    bool Excluded = llvm::is_contained(Literals, !Meets);
    if (!Excluded && !llvm::is_contained(Literals, ge(Left, Right)))
      continue;
    llvm::erase_if(Literals, [&](Term T) {
      return T == Bound || T == (Excluded ? !Meets : ge(Left, Right));
    });
    Literals.push_back(Excluded ? lt(Left, Right) : Meets);
    return normalised(Literals);
  }
  return Literals;
}

static Terms replacedIn(const Terms &Cube, Term From, Term To) {
  return conjuncts(substitute(conj(Cube), From, To));
}

static std::optional<LinearForm> formIn(Term Literal, Op Kind, Term X) {
  if (!isComparison(Literal, Kind) || !contains(Literal, X))
    return std::nullopt;
  return linearIn(Literal.arg(0) - Literal.arg(1), X);
}

static bool selectsCell(const Terms &Cube, Term X) {
  return llvm::any_of(readsOf(Cube),
                      [&](Term Read) { return contains(Read, X); });
}

/// The simplest equation `Slope * X + Rest = 0`, for a unit slope if possible.
static std::optional<LinearForm> equationFor(const Terms &Cube, Term X) {
  auto Cost = [](const LinearForm &F) {
    return std::tuple(abs(F.Slope) != 1, !readsOf(F.Rest).empty(),
                      boundIndexesOf(F.Rest).empty(), sizeOf(F.Rest));
  };
  std::optional<LinearForm> Best;
  for (Term Literal : Cube)
    if (std::optional<LinearForm> Form = formIn(Literal, Op::Eq, X);
        Form && Form->Slope != 0 && (!Best || Cost(*Form) < Cost(*Best)))
      Best = Form;
  return Best;
}

static Terms solvedFor(const Terms &Cube, Term X, const LinearForm &Equation) {
  return replacedIn(Cube, X, intDiv(-Equation.Rest, num(Equation.Slope)));
}

/// Adds each lower bound of \p X to each upper bound, and drops the rest.
static Terms resolvedOn(const Terms &Cube, Term X) {
  Terms Result;
  std::vector<LinearForm> Lower, Upper;
  for (Term Literal : Cube)
    if (std::optional<LinearForm> Form = formIn(Literal, Op::Le, X))
      (Form->Slope < 0 ? Lower : Upper).push_back(*Form);
    else if (!contains(Literal, X))
      Result.push_back(Literal);
  for (const LinearForm &Low : Lower)
    for (const LinearForm &High : Upper)
      Result.push_back(
          le(num(High.Slope) * Low.Rest - num(Low.Slope) * High.Rest, num(0)));
  return Result;
}

static Term unusedIndex(const Terms &Cube) {
  Term Whole = conj(Cube);
  unsigned Number = 0;
  while (contains(Whole, boundIndex(Number)))
    ++Number;
  return boundIndex(Number);
}

static Terms withoutScalar(const Terms &Given, Term X) {
  Terms Cube = normalised(Given);
  bool IsIndex = X.sort().isInt() && selectsCell(Cube, X);
  std::optional<LinearForm> Equation = equationFor(Cube, X);
  if (Equation && (!IsIndex || abs(Equation->Slope) == 1))
    return solvedFor(Cube, X, *Equation);
  return IsIndex ? replacedIn(Cube, X, unusedIndex(Cube)) : resolvedOn(Cube, X);
}

Term project(Terms Cube, llvm::ArrayRef<Term> Unwanted) {
  // Cells go first, so that a variable does not count as the index of one.
  TermMap Names;
  Terms Scalars;
  for (Term Read : readsOf(Cube))
    if (llvm::is_contained(Unwanted, Read) ||
        llvm::is_contained(Unwanted, cellOf(Read).Array)) {
      Scalars.push_back(var("?cell" + std::to_string(Scalars.size())));
      Names[Read] = Scalars.back();
    }
  Cube = conjuncts(substitute(conj(Cube), Names));
  llvm::append_range(Scalars, Unwanted);
  for (Term X : Scalars)
    if (X.isVar() && contains(conj(Cube), X))
      Cube = withoutScalar(Cube, X);
  return conj(Cube);
}

Term tidyIndexes(Terms Cube) {
  Terms Indexes = boundIndexesOf(conj(Cube));
  for (Term K : llvm::reverse(Indexes)) {
    Cube = normalised(Cube);
    std::optional<LinearForm> Equation = equationFor(Cube, K);
    if (!selectsCell(Cube, K))
      Cube = withoutScalar(Cube, K);
    else if (Equation && abs(Equation->Slope) == 1 &&
             readsOf(Equation->Rest).empty())
      Cube = solvedFor(Cube, K, *Equation);
  }
  Term Whole = conj(normalised(Cube));
  Terms Old = boundIndexesOf(Whole), New;
  while (New.size() < Old.size())
    New.push_back(boundIndex(New.size()));
  return substitute(Whole, Old, New);
}

} // namespace cardinal::lazy
