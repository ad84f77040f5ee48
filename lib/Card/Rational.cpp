// Arithmetic on fractions.

#include "cardinal/Card/Rational.h"

namespace cardinal {

Rational::Rational(const Integer &Numerator, const Integer &Denominator)
    : Above(Numerator), Below(Denominator) {
  if (Below == 1)
    return;
  Integer Common = gcd(abs(Above), abs(Below));
  if (Below < 0)
    Common = -Common;
  Above /= Common;
  Below /= Common;
}

std::optional<Rational> Rational::of(Term T) {
  if (T.isNull())
    return std::nullopt;
  if (T.isNum())
    return Rational(T.value());
  if (!T.is(Op::Add) && !T.is(Op::Mul) && !T.is(Op::RealDiv))
    return std::nullopt;
  std::optional<Rational> Result = of(T.arg(0));
  for (Term Arg : T.args().drop_front()) {
    if (!Result)
      break;
    std::optional<Rational> Next = of(Arg);
    if (!Next || (T.is(Op::RealDiv) && Next->sign() == 0))
      return std::nullopt;
    if (T.is(Op::RealDiv))
      Result = *Result / *Next;
    else
      Result = T.is(Op::Add) ? *Result + *Next : *Result * *Next;
  }
  return Result;
}

Rational Rational::operator+(const Rational &R) const {
  return {Above * R.Below + R.Above * Below, Below * R.Below};
}

Rational Rational::operator*(const Rational &R) const {
  return {Above * R.Above, Below * R.Below};
}

Rational Rational::operator/(const Rational &R) const {
  return {Above * R.Below, Below * R.Above};
}

} // namespace cardinal
