// Exact fractions, for the values of indexes and the coefficients of reals.

#ifndef CARDINAL_CARD_RATIONAL_H
#define CARDINAL_CARD_RATIONAL_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// In lowest terms, with a positive denominator.
class Rational {
public:
  Rational() = default;
  explicit Rational(const Integer &Whole) : Above(Whole) {}
  Rational(const Integer &Numerator, const Integer &Denominator);
  /// The value of a term that is built from numerals alone.
  static std::optional<Rational> of(Term T);

  const Integer &numerator() const { return Above; }
  const Integer &denominator() const { return Below; }
  int sign() const { return int(Above > 0) - int(Above < 0); }

  Rational operator+(const Rational &R) const;
  Rational operator*(const Rational &R) const;
  Rational operator/(const Rational &R) const;
  bool operator==(const Rational &R) const {
    return Above == R.Above && Below == R.Below;
  }
  bool operator<(const Rational &R) const {
    return Above * R.Below < R.Above * Below;
  }

private:
  Integer Above, Below{1};
};

} // namespace cardinal

#endif
