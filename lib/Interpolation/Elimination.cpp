// Gauss for equations, Fourier and Motzkin for bounds, and Cooper where
// divisibility matters. Where these would branch, the model picks the case.

#include "Elimination.h"

#include "cardinal/Support/Budget.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace cardinal {

/// Past this many sums, only those with the tightest lower bound are made.
static constexpr size_t MostResolvents = 64;

namespace {

class Eliminator {
public:
  Eliminator(const Coloring &Colors, const Model &Values, bool Exact)
      : Colors(Colors), Values(Values), Exact(Exact) {}

  void add(Constraint New);
  Terms run();

private:
  using Constraints = std::vector<Constraint>;

  void defineQuotient(Term Unknown);
  Term cheapestUnknown() const;
  void eliminate(Term X);
  void substitute(Term X, const Constraint &Equation, const Constraints &Into);
  bool roundToUnit(Term X, Constraints &Bounds) const;
  size_t tightest(Term X, const Constraints &Lower) const;
  void resolve(Term X, const Constraints &Lower, const Constraints &Upper);
  void solveResidue(Term X, const Constraints &All, const Constraints &Lower);

  const Coloring &Colors;
  const Model &Values;
  bool Exact;
  Constraints Open;
  Terms Finished;
  TermSet Defined;
};

} // namespace

static bool sameUnknowns(const Constraint &P, const Constraint &Q) {
  using Monomial = Polynomial::Monomial;
  llvm::ArrayRef<Monomial> Left = P.Sum.monomials(), Right = Q.Sum.monomials();
  return std::equal(Left.begin(), Left.end(), Right.begin(), Right.end(),
                    [](const Monomial &L, const Monomial &R) {
                      return L.Base == R.Base && L.Coefficient == R.Coefficient;
                    });
}

void Eliminator::add(Constraint New) {
  spendWork(2);
  New.normalize();
  bool IsCommon = true;
  for (const Polynomial::Monomial &M : New.Sum.monomials())
    if (!Colors.isCommon(M.Base)) {
      IsCommon = false;
      defineQuotient(M.Base);
    }
  if (IsCommon) {
    Finished.push_back(New.term());
    return;
  }
  for (Constraint &Old : Open) {
    if (!New.isBound() || !Old.isBound() || !sameUnknowns(New, Old))
      continue;
    if (std::pair(Old.Sum.constant(), Old.Relation) <
        std::pair(New.Sum.constant(), New.Relation))
      Old = std::move(New);
    return;
  }
  Open.push_back(std::move(New));
}

/// A quotient or a remainder is an unknown like any other, given its bounds.
void Eliminator::defineQuotient(Term Unknown) {
  if ((!Unknown.is(Op::Div) && !Unknown.is(Op::Mod)) ||
      !Defined.insert(Unknown).second)
    return;
  Term Dividend = Unknown.arg(0), Divisor = Unknown.arg(1);
  Term Remainder = Dividend - Divisor * intDiv(Dividend, Divisor);
  if (Unknown.is(Op::Mod)) {
    add({Constraint::Equal, Polynomial(Unknown - Remainder)});
    return;
  }
  add({Constraint::AtMost, Polynomial(-Remainder)});
  add({Constraint::AtMost, Polynomial(Remainder - Divisor + 1)});
}

Term Eliminator::cheapestUnknown() const {
  struct Uses {
    size_t Lower = 0, Upper = 0;
    bool Solved = false, Unit = true;
  };
  std::map<Term, Uses> Table;
  for (const Constraint &C : Open)
    for (const auto &[Base, Coefficient] : C.Sum.monomials()) {
      if (Colors.isCommon(Base))
        continue;
      Uses &Use = Table[Base];
      ++(Coefficient < 0 ? Use.Lower : Use.Upper);
      Use.Solved |= C.Relation == Constraint::Equal;
      Use.Unit &= abs(Coefficient) == 1;
    }
  auto Price = [](const std::pair<const Term, Uses> &Entry) {
    const Uses &Use = Entry.second;
    return std::tuple(!Use.Solved, !Use.Unit, Use.Lower * Use.Upper);
  };
  return llvm::min_element(
             Table,
             [&](const auto &L, const auto &R) { return Price(L) < Price(R); })
      ->first;
}

Terms Eliminator::run() {
  while (!Open.empty())
    eliminate(cheapestUnknown());
  return Finished;
}

void Eliminator::eliminate(Term X) {
  Constraints With, Without;
  for (Constraint &C : Open)
    (C.Sum.coefficient(X) != 0 ? With : Without).push_back(std::move(C));
  Open = std::move(Without);

  const Constraint *Equation = nullptr;
  for (const Constraint &C : With)
    if (C.Relation == Constraint::Equal &&
        (!Equation ||
         abs(C.Sum.coefficient(X)) < abs(Equation->Sum.coefficient(X))))
      Equation = &C;
  if (Equation) {
    substitute(X, *Equation, With);
    return;
  }

  auto HasBound = [&](int Sign) {
    return llvm::any_of(With, [&](const Constraint &C) {
      return C.isBound() && C.Sum.coefficient(X) * Sign > 0;
    });
  };
  // With room on one side, X escapes all bounds and disequalities.
  bool Enclosed = HasBound(1) && HasBound(-1);
  Constraints Lower, Upper, Multiples;
  for (Constraint &C : With) {
    if (C.Relation == Constraint::Unequal && Exact)
      C = C.sideIn(Values);
    if (C.Relation == Constraint::Multiple && Exact)
      Multiples.push_back(C);
    else if (C.isBound() && Enclosed)
      (C.Sum.coefficient(X) < 0 ? Lower : Upper).push_back(C);
  }
  if (Multiples.empty() && (!Exact || X.sort().isReal() ||
                            roundToUnit(X, Lower) || roundToUnit(X, Upper)))
    resolve(X, Lower, Upper);
  else
    solveResidue(X, Enclosed ? With : Multiples, Lower);
}

void Eliminator::substitute(Term X, const Constraint &Equation,
                            const Constraints &Into) {
  Integer Slope = Equation.Sum.coefficient(X);
  for (Constraint C : Into) {
    Integer Own = C.Sum.coefficient(X);
    C.Sum =
        combination(abs(Slope), C.Sum, Slope > 0 ? -Own : Own, Equation.Sum);
    C.Modulus *= abs(Slope);
    add(std::move(C));
  }
  if (Equation.IsReal || abs(Slope) == 1)
    return;
  Constraint Whole{Constraint::Multiple, Equation.Sum, false, abs(Slope)};
  Whole.Sum.add(X, -Slope);
  add(std::move(Whole));
}

/// Sums lose no integer solutions if on one side all coefficients of X are 1.
/// A common bound can be brought to that form by division.
bool Eliminator::roundToUnit(Term X, Constraints &Bounds) const {
  Constraints Rounded = Bounds;
  for (Constraint &C : Rounded) {
    Integer Slope = C.Sum.coefficient(X);
    if (abs(Slope) == 1)
      continue;
    Term Limit = C.solvedFor(X);
    if (!Colors.isCommon(Limit))
      return false;
    C.Sum = Polynomial(Slope > 0 ? X - Limit : Limit - X);
  }
  Bounds = std::move(Rounded);
  return true;
}

size_t Eliminator::tightest(Term X, const Constraints &Lower) const {
  auto Tightness = [&](const Constraint &C) {
    return std::pair(C.value(Values) / Rational(-C.Sum.coefficient(X)),
                     C.Relation);
  };
  size_t Best = 0;
  for (size_t I = 1; I < Lower.size(); ++I)
    if (Tightness(Lower[Best]) < Tightness(Lower[I]))
      Best = I;
  return Best;
}

void Eliminator::resolve(Term X, const Constraints &Lower,
                         const Constraints &Upper) {
  auto Sum = [&](const Constraint &Low, const Constraint &High) {
    return addBounds(High.Sum.coefficient(X), Low, -Low.Sum.coefficient(X),
                     High);
  };
  // Sums of differences are few, and so stay within their fragment.
  if (Lower.size() * Upper.size() <= MostResolvents ||
      llvm::all_of(llvm::concat<const Constraint>(Lower, Upper),
                   [](const Constraint &C) { return C.isDifference(); })) {
    for (const Constraint &Low : Lower)
      for (const Constraint &High : Upper)
        add(Sum(Low, High));
    return;
  }
  cutoff("interpolation-resolvents");
  const Constraint &Best = Lower[tightest(X, Lower)];
  for (const Constraint &High : Upper)
    add(Sum(Best, High));
  for (Constraint Low : Lower) {
    Low.Sum = combination(-Best.Sum.coefficient(X), Low.Sum,
                          Low.Sum.coefficient(X), Best.Sum);
    if (Best.Relation == Constraint::Below)
      Low.Relation = Constraint::AtMost;
    add(std::move(Low));
  }
}

/// Cooper's method: a multiple of X is as near above its tightest lower bound,
/// or above 0 if none counts, as its residue in the model allows.
void Eliminator::solveResidue(Term X, const Constraints &All,
                              const Constraints &Lower) {
  Constraint Start{Constraint::AtMost, Polynomial(-X)};
  if (!Lower.empty())
    Start = Lower[tightest(X, Lower)];
  Integer Period(1);
  for (const Constraint &C : All)
    if (C.Relation == Constraint::Multiple)
      Period = lcm(Period, C.Modulus);
  Integer Slack = -Start.value(Values).numerator();
  Start.Sum.add(num(mod(Slack, Period * -Start.Sum.coefficient(X))),
                Integer(1));
  Start.Relation = Constraint::Equal;
  substitute(X, Start, All);
}

Terms eliminateLocals(std::vector<Constraint> Constraints,
                      const Coloring &Colors, const Model &Values, bool Exact) {
  Eliminator Work(Colors, Values, Exact);
  for (Constraint &C : Constraints)
    Work.add(std::move(C));
  return Work.run();
}

} // namespace cardinal
