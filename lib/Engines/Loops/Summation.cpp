// Sums of polynomials, piece by piece and residue by residue.

#include "Summation.h"

#include "Loop.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

static constexpr llvm::StringLiteral ExactName = "?exact";

static bool isExactQuotient(Term T) {
  return T.is(Op::Apply) && T.name() == ExactName;
}

bool isFold(Term Form) {
  return anySubterm(
      Form, [](Term T) { return T.is(Op::Apply) && !isExactQuotient(T); });
}

Term withPlainDivision(Term T) {
  return rewrite(T, [](Term Part) {
    return isExactQuotient(Part) ? intDiv(Part.arg(0), Part.arg(1)) : Part;
  });
}

namespace {

struct Fraction {
  Term Top = num(0);
  Integer Bottom = Integer(1);

  /// Takes exact quotients out of sums, products and branches.
  static Fraction of(Term T);

  Term over(const Integer &Common) const { return num(Common / Bottom) * Top; }
  Fraction at(Term Point) const {
    return {substitute(Top, tau(), Point), Bottom};
  }
  Term term() const {
    return Bottom == 1 ? Top
                       : apply(ExactName, {Top, num(Bottom)}, Sort::integer());
  }
  Fraction operator+(const Fraction &Other) const {
    Integer Common = lcm(Bottom, Other.Bottom);
    return {over(Common) + Other.over(Common), Common};
  }
  Fraction operator-(const Fraction &Other) const {
    return *this + Fraction{-Other.Top, Other.Bottom};
  }
  Fraction operator*(const Fraction &Other) const {
    return {Top * Other.Top, Bottom * Other.Bottom};
  }
};

class Summer {
public:
  explicit Summer(OpenSum Open) : Open(Open) {}

  std::optional<Fraction> sum(Term Summand);

private:
  std::optional<Fraction> sumMonomial(Term Base);
  std::optional<Fraction> splitAt(Term Atom, const LinearForm &Form, Term Base);
  std::optional<Fraction> splitByResidue(int64_t Period, Term Base);

  OpenSum Open;
  unsigned SplitsLeft = 200;
};

} // namespace

static Fraction choose(Term Condition, const Fraction &A, const Fraction &B) {
  Integer Common = lcm(A.Bottom, B.Bottom);
  return {ite(Condition, A.over(Common), B.over(Common)), Common};
}

Fraction Fraction::of(Term T) {
  if (isExactQuotient(T))
    return of(T.arg(0)) * Fraction{num(1), T.arg(1).value()};
  if (!anySubterm(T, isExactQuotient))
    return {T};
  if (T.is(Op::Ite))
    return choose(withPlainDivision(T.arg(0)), of(T.arg(1)), of(T.arg(2)));
  if (!T.is(Op::Add) && !T.is(Op::Mul))
    return {withPlainDivision(T)};
  Fraction Result = of(T.arg(0));
  for (Term Part : T.args().drop_front())
    Result = T.is(Op::Add) ? Result + of(Part) : Result * of(Part);
  return Result;
}

Term withoutDenominators(Term (*Relation)(Term, Term), Term A, Term B) {
  return Relation(Fraction::of(A - B).Top, num(0));
}

static Term incrementOf(Term Step, Term X, TermMap &Done) {
  if (auto Found = Done.find(Step); Found != Done.end())
    return Found->second;
  Term Result = contains(Step - X, X) ? Term() : Step - X;
  Polynomial Sum(Step);
  for (const auto &[Base, Coefficient] : Sum.monomials()) {
    if (!Base.is(Op::Ite) || Coefficient != 1 || !contains(Base, X) ||
        contains(Base.arg(0), X) || contains(Step - Base, X))
      continue;
    Term Then = incrementOf(Base.arg(1), X, Done);
    Term Else = incrementOf(Base.arg(2), X, Done);
    if (Then.exists() && Else.exists())
      Result = ite(Base.arg(0), Then, Else) + (Step - Base);
  }
  return Done[Step] = Result;
}

Term incrementOf(Term Step, Term X) {
  TermMap Done;
  return incrementOf(Step, X, Done);
}

/// The sum of t^Degree over 0 <= t < tau. Summing (t+1)^(d+1) - t^(d+1) gives
/// it in terms of the lower powers.
static Fraction powerSum(size_t Degree) {
  Fraction Result{product(Terms(Degree + 1, tau()))};
  int64_t Binomial = 1;
  for (size_t Lower = 0; Lower < Degree; ++Lower) {
    Result = Result - Fraction{num(Binomial)} * powerSum(Lower);
    Binomial = Binomial * int64_t(Degree + 1 - Lower) / int64_t(Lower + 1);
  }
  Result.Bottom *= int64_t(Degree + 1);
  Integer Common = gcd(Result.Bottom, Polynomial(Result.Top).content());
  return {intDiv(Result.Top, num(Common)), Result.Bottom / Common};
}

std::optional<Fraction> Summer::splitAt(Term Atom, const LinearForm &Form,
                                        Term Base) {
  Term Otherwise = deciding(Base, Atom, false);
  std::optional<Fraction> Without = sum(Otherwise);
  if (!Without)
    return std::nullopt;
  Term Root = intDiv(-Form.Rest, num(Form.Slope));
  if (Atom.is(Op::Eq)) {
    Fraction Jump = Fraction{deciding(Base, Atom, true) - Otherwise}.at(Root);
    // At a first cell the other branch may read before the array, where no
    // prefix sum has a term.
    if (Root.isNum())
      Jump = Fraction{deciding(Base, Atom, true)}.at(Root) -
             Without->at(Root + 1) + Without->at(Root);
    Term Passed = substitute(Atom, tau(), Root) && gt(tau(), Root);
    return *Without + choose(Passed, Jump, {});
  }
  std::optional<Fraction> With = sum(deciding(Base, Atom, true));
  if (!With)
    return std::nullopt;
  Term Turn = Root + 1;
  return choose(le(tau(), Turn), *With,
                With->at(Turn) + *Without - Without->at(Turn));
}

std::optional<Fraction> Summer::splitByResidue(int64_t Period, Term Base) {
  Fraction Total;
  for (int64_t Rest = 0; Rest < Period; ++Rest) {
    std::optional<Fraction> Part =
        sum(substitute(Base, tau(), Period * tau() + Rest));
    if (!Part)
      return std::nullopt;
    Total = Total + Part->at(intDiv(tau() + (Period - 1 - Rest), num(Period)));
  }
  return Total;
}

std::optional<Fraction> Summer::sumMonomial(Term Base) {
  constexpr size_t HighestPower = 6;
  constexpr int64_t LongestPeriod = 16;
  if (auto Powers = coefficientsIn(Base, tau());
      Powers && !cutoff("summary-degree", Powers->size() > HighestPower + 1))
    return Fraction{Powers->back()} * powerSum(Powers->size() - 1);
  if (!Open || cutoff("summary-case-splits", SplitsLeft == 0))
    return std::nullopt;
  --SplitsLeft;

  Terms Parts = collect(Base, [](Term T) {
    return (T.is(Op::Le) || T.is(Op::Eq) || T.is(Op::Div) || T.is(Op::Mod)) &&
           T.arg(0).sort().isInt() && T.arg(1).isNum();
  });
  // Residues help only where they lead to polynomials.
  bool HasUnknowns = anySubterm(Base, [](Term T) {
    return (T.is(Op::Select) || T.is(Op::Apply)) && contains(T, tau());
  });
  for (bool Residues : {false, true}) {
    for (Term Part : Parts) {
      auto Form = linearIn(Part.arg(0), tau());
      if (!Form || Form->Slope == 0 || Part.sort().isInt() != Residues)
        continue;
      if (Residues && !HasUnknowns &&
          !cutoff("summary-period", Part.arg(1).value() > LongestPeriod))
        return splitByResidue(int64_t(Part.arg(1).value()), Base);
      if (Residues)
        continue;
      Term Rising = Part.is(Op::Le) && Form->Slope < 0 ? !Part : Part;
      if (auto Whole = linearIn(Rising.arg(0) - Rising.arg(1), tau()))
        return splitAt(Rising, *Whole, Base);
    }
  }

  // A choice is its second branch plus a gain, so that the counts of a test and
  // of its opposite share one function.
  if (Base.is(Op::Ite)) {
    Polynomial Gain(Base.arg(1) - Base.arg(2));
    Term Scale = num(Gain.monomials().empty()              ? Gain.constant()
                     : Gain.monomials()[0].Coefficient < 0 ? Integer(-1)
                                                           : Integer(1));
    if (Base.arg(2) != num(0) || Scale != num(1))
      return sum(Base.arg(2) +
                 Scale * ite(Base.arg(0), intDiv(Gain.term(), Scale), num(0)));
  }

  Terms Fixed, Varying;
  for (Term Factor : Polynomial::Monomial{Base, Integer(1)}.factors())
    (contains(Factor, tau()) ? Varying : Fixed).push_back(Factor);
  Term Named = Open(product(Varying));
  if (Named.isNull())
    return std::nullopt;
  return Fraction{product(Fixed) * Named};
}

std::optional<Fraction> Summer::sum(Term Summand) {
  Polynomial Whole(Summand);
  Fraction Total{num(Whole.constant()) * tau()};
  for (const auto &[Base, Coefficient] : Whole.monomials()) {
    std::optional<Fraction> Part = sumMonomial(Base);
    if (!Part)
      return std::nullopt;
    Total = Total + Fraction{num(Coefficient)} * *Part;
  }
  return Total;
}

Term antidifference(Term Summand, OpenSum Open) {
  Fraction Whole = Fraction::of(Summand);
  std::optional<Fraction> Total = Summer(Open).sum(Whole.Top);
  return Total ? (*Total * Fraction{num(1), Whole.Bottom}).term() : Term();
}

} // namespace cardinal
