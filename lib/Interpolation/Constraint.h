// Linear constraints over the integers or the reals. Their unknowns are the
// terms that are neither numerals nor sums nor multiples.

#ifndef CARDINAL_LIB_INTERPOLATION_CONSTRAINT_H
#define CARDINAL_LIB_INTERPOLATION_CONSTRAINT_H

#include "cardinal/Card/Rational.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Solver.h"

namespace cardinal {

/// X * P + Y * Q.
Polynomial combination(const Integer &X, const Polynomial &P, const Integer &Y,
                       const Polynomial &Q);
Rational valueIn(const Model &Values, Term T);

/// `Sum` against zero. Real constraints are scaled to integer coefficients.
struct Constraint {
  enum Relations : uint8_t {
    AtMost,
    /// Over the reals only.
    Below,
    Equal,
    Unequal,
    /// Of Modulus; over the integers only.
    Multiple,
  };

  Relations Relation = AtMost;
  Polynomial Sum;
  bool IsReal = false;
  Integer Modulus{1};

  /// Fails for a literal that does not compare numbers.
  static std::optional<Constraint> of(Term Literal);
  Term term() const;

  bool isBound() const { return Relation == AtMost || Relation == Below; }
  /// Whether it compares one unknown, or the difference of two, to a numeral.
  bool isDifference() const;
  /// Whether it compares an unknown to another or to zero.
  bool isOrder() const;
  Rational value(const Model &Values) const;
  /// For Unequal: the strict inequality that holds in \p Values.
  Constraint sideIn(const Model &Values) const;
  /// The value of \p X at which Sum is zero. Over the integers it is rounded so
  /// that a bound holds.
  Term solvedFor(Term X) const;
  /// Divides by the common factor of the coefficients.
  void normalize();
};

/// The sum of two bounds with positive weights, which they imply.
Constraint addBounds(const Integer &X, const Constraint &P, const Integer &Y,
                     const Constraint &Q);

} // namespace cardinal

#endif
