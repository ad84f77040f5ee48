// The view of an integer term as a sum of monomials.

#ifndef CARDINAL_SMT_POLYNOMIAL_H
#define CARDINAL_SMT_POLYNOMIAL_H

#include "cardinal/Smt/Term.h"

#include "llvm/ADT/SmallVector.h"

namespace cardinal {

class Polynomial {
public:
  struct Monomial {
    /// An atom (a term that is no numeral, sum or product), or a Mul of atoms.
    Term Base;
    Integer Coefficient;

    llvm::SmallVector<Term, 4> factors() const;
  };

  Polynomial() = default;
  explicit Polynomial(Term T) { add(T, Integer(1)); }
  /// The left side minus the right side of an integer Eq or Le.
  static Polynomial ofAtom(Term Atom);

  /// Adds Factor * T.
  void add(Term T, const Integer &Factor);
  /// In the order of their bases' ids, without the constant.
  llvm::ArrayRef<Monomial> monomials() const { return Monomials; }
  const Integer &constant() const { return Constant; }
  Integer coefficient(Term Base) const;
  /// The gcd of the coefficients, the constant aside; 0 if there are none.
  Integer content() const;
  Term term() const;
  /// Two sums with positive coefficients whose difference is this polynomial.
  std::pair<Term, Term> sides() const;

private:
  llvm::SmallVector<Monomial, 4> Monomials;
  Integer Constant;
};

/// T as `Slope * X + Rest`, where Rest does not mention X.
struct LinearForm {
  Integer Slope;
  Term Rest;
};
std::optional<LinearForm> linearIn(Term T, Term X);

/// The coefficients of T as a polynomial in X, lowest degree first. Fails if X
/// occurs inside an atom.
std::optional<Terms> coefficientsIn(Term T, Term X);

/// Whether \p T multiplies two terms that are not numerals.
bool isProduct(Term T);
/// Whether \p T is such a product, or a division that is not by a numeral other
/// than zero.
bool isNonLinear(Term T);

} // namespace cardinal

#endif
