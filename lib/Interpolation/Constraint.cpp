// Converts between literals and linear constraints.

#include "Constraint.h"

#include "llvm/ADT/STLExtras.h"

#include <map>

namespace cardinal {

Polynomial combination(const Integer &X, const Polynomial &P, const Integer &Y,
                       const Polynomial &Q) {
  Polynomial Result(num(X * P.constant() + Y * Q.constant()));
  for (const auto &[Base, Coefficient] : P.monomials())
    Result.add(Base, X * Coefficient);
  for (const auto &[Base, Coefficient] : Q.monomials())
    Result.add(Base, Y * Coefficient);
  return Result;
}

Rational valueIn(const Model &Values, Term T) {
  return Rational::of(Values.value(T)).value_or(Rational());
}

/// Adds Factor * T to \p Sum, in which the numeral 1 stands for the constant.
static void addReal(std::map<Term, Rational> &Sum, Term T, Rational Factor) {
  if (std::optional<Rational> Value = Rational::of(T)) {
    Sum[num(1)] = Sum[num(1)] + Factor * *Value;
  } else if (T.is(Op::Add)) {
    for (Term Part : T.args())
      addReal(Sum, Part, Factor);
  } else if (T.is(Op::Mul) || T.is(Op::RealDiv)) {
    // The reduction has left at most one factor that is not constant.
    Term Unknown;
    for (Term Part : T.args())
      if (std::optional<Rational> Scale = Rational::of(Part))
        Factor = T.is(Op::Mul) ? Factor * *Scale : Factor / *Scale;
      else
        Unknown = Part;
    addReal(Sum, Unknown, Factor);
  } else {
    Sum[T] = Sum[T] + Factor;
  }
}

static Polynomial realDifference(Term Left, Term Right) {
  std::map<Term, Rational> Sum;
  addReal(Sum, Left, Rational(Integer(1)));
  addReal(Sum, Right, Rational(Integer(-1)));
  Integer Scale(1);
  for (const auto &[Base, Coefficient] : Sum)
    Scale = lcm(Scale, Coefficient.denominator());
  Polynomial Result;
  for (const auto &[Base, Coefficient] : Sum)
    Result.add(Base, (Coefficient * Rational(Scale)).numerator());
  return Result;
}

std::optional<Constraint> Constraint::of(Term Literal) {
  Term Atom = Literal.is(Op::Not) ? Literal.arg(0) : Literal;
  if (!Atom.is(Op::Eq) && !Atom.is(Op::Le) && !Atom.is(Op::Lt))
    return std::nullopt;
  Sort Type = Atom.arg(0).sort();
  if (!Type.isInt() && !Type.isReal())
    return std::nullopt;
  Constraint Result;
  Result.IsReal = Type.isReal();
  Result.Sum = Result.IsReal ? realDifference(Atom.arg(0), Atom.arg(1))
                             : Polynomial::ofAtom(Atom);
  if (Atom.is(Op::Eq))
    Result.Relation = Literal.is(Op::Not) ? Unequal : Equal;
  else
    Result.Relation = Atom.is(Op::Le) ? AtMost : Below;
  if (Result.IsReal)
    Result.normalize();
  return Result;
}

static Term realNumeral(const Integer &Value) {
  return num(Value, Sort::real());
}

/// The monomials of \p P whose sign is \p Sign, times that sign.
static Term realSide(const Polynomial &P, int Sign) {
  Terms Parts{realNumeral(std::max(P.constant() * Sign, Integer(0)))};
  for (const auto &[Base, Coefficient] : P.monomials())
    if (Coefficient * Sign > 0)
      Parts.push_back(realNumeral(abs(Coefficient)) * Base);
  return sum(Parts);
}

Term Constraint::term() const {
  Term Left = IsReal ? realSide(Sum, 1) : Sum.term();
  Term Right = IsReal ? realSide(Sum, -1) : num(0);
  switch (Relation) {
  case AtMost:
    return le(Left, Right);
  case Below:
    return lt(Left, Right);
  case Equal:
    return eq(Left, Right);
  case Unequal:
    return ne(Left, Right);
  case Multiple:
    break;
  }
  Term Remainder = num(mod(-Sum.constant(), Modulus));
  return eq(intMod(Left - num(Sum.constant()), num(Modulus)), Remainder);
}

bool Constraint::isDifference() const {
  llvm::ArrayRef<Polynomial::Monomial> Parts = Sum.monomials();
  auto IsPlain = [](const Polynomial::Monomial &M) {
    return !M.Base.is(Op::Div) && !M.Base.is(Op::Mod);
  };
  return Relation != Multiple && llvm::all_of(Parts, IsPlain) &&
         (Parts.size() < 2 ||
          (Parts.size() == 2 && Parts[0].Coefficient == -Parts[1].Coefficient));
}

bool Constraint::isOrder() const {
  return isDifference() &&
         (Sum.constant() == 0 ||
          (!IsReal && Relation == AtMost && Sum.constant() == 1));
}

Rational Constraint::value(const Model &Values) const {
  Rational Total(Sum.constant());
  for (const auto &[Base, Coefficient] : Sum.monomials())
    Total = Total + Rational(Coefficient) * valueIn(Values, Base);
  return Total;
}

Constraint Constraint::sideIn(const Model &Values) const {
  Constraint Side = *this;
  Side.Relation = IsReal ? Below : AtMost;
  Side.Sum = combination(Integer(value(Values).sign() > 0 ? -1 : 1), Sum,
                         Integer(IsReal ? 0 : 1), Polynomial(num(1)));
  return Side;
}

Term Constraint::solvedFor(Term X) const {
  Integer Slope = Sum.coefficient(X);
  Polynomial Rest = Sum;
  Rest.add(X, -Slope);
  if (!IsReal) {
    Term Quotient = intDiv(-Rest.term(), num(abs(Slope)));
    return Slope > 0 ? Quotient : -Quotient;
  }
  auto Scaled = [&](const Integer &Coefficient) {
    return realDiv(realNumeral(-Coefficient), realNumeral(Slope));
  };
  Terms Parts{Scaled(Rest.constant())};
  for (const auto &[Base, Coefficient] : Rest.monomials())
    Parts.push_back(Scaled(Coefficient) * Base);
  return sum(Parts);
}

void Constraint::normalize() {
  Integer Factor = Sum.content();
  bool Rounds = !IsReal && Relation == AtMost;
  if (!Rounds)
    Factor = gcd(Factor, abs(Sum.constant()));
  if (Relation == Multiple)
    Factor = gcd(Factor, Modulus);
  if (Factor <= 1)
    return;
  Polynomial Divided(num(ceilDiv(Sum.constant(), Factor)));
  for (const auto &[Base, Coefficient] : Sum.monomials())
    Divided.add(Base, Coefficient / Factor);
  Sum = Divided;
  if (Relation == Multiple)
    Modulus /= Factor;
}

Constraint addBounds(const Integer &X, const Constraint &P, const Integer &Y,
                     const Constraint &Q) {
  Constraint Result = P;
  Result.Sum = combination(X, P.Sum, Y, Q.Sum);
  if (Q.Relation == Constraint::Below)
    Result.Relation = Constraint::Below;
  Result.normalize();
  return Result;
}

} // namespace cardinal
