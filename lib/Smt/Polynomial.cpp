// Polynomials, and the normal form of integer sums.

#include "cardinal/Smt/Polynomial.h"

#include "Intern.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

llvm::SmallVector<Term, 4> Polynomial::Monomial::factors() const {
  if (Base.is(Op::Mul))
    return llvm::SmallVector<Term, 4>(Base.args());
  return {Base};
}

Polynomial Polynomial::ofAtom(Term Atom) {
  assert((Atom.is(Op::Eq) || Atom.is(Op::Le) || Atom.is(Op::Lt)) &&
         "not a comparison");
  Polynomial Result(Atom.arg(0));
  Result.add(Atom.arg(1), Integer(-1));
  return Result;
}

static bool baseBefore(const Polynomial::Monomial &M, Term Base) {
  return M.Base < Base;
}

void Polynomial::add(Term T, const Integer &Factor) {
  if (Factor == 0)
    return;
  if (T.isNum()) {
    Constant += Factor * T.value();
  } else if (T.is(Op::Add)) {
    for (Term Part : T.args())
      add(Part, Factor);
  } else if (T.is(Op::Mul) && T.arg(0).isNum()) {
    llvm::ArrayRef<Term> Rest = T.args().drop_front();
    add(Rest.size() == 1 ? Rest[0] : intern(Op::Mul, T.sort(), Rest),
        Factor * T.arg(0).value());
  } else {
    auto *At = llvm::lower_bound(Monomials, T, baseBefore);
    if (At == Monomials.end() || At->Base != T) {
      Monomials.insert(At, {T, Factor});
      return;
    }
    At->Coefficient += Factor;
    if (At->Coefficient == 0)
      Monomials.erase(At);
  }
}

Integer Polynomial::coefficient(Term Base) const {
  const auto *At = llvm::lower_bound(Monomials, Base, baseBefore);
  return At != Monomials.end() && At->Base == Base ? At->Coefficient
                                                   : Integer(0);
}

Integer Polynomial::content() const {
  Integer Result(0);
  for (const Monomial &M : Monomials)
    Result = gcd(Result, abs(M.Coefficient));
  return Result;
}

Term Polynomial::term() const {
  llvm::SmallVector<Term> Parts;
  for (const Monomial &M : Monomials) {
    if (M.Coefficient == 1) {
      Parts.push_back(M.Base);
      continue;
    }
    llvm::SmallVector<Term, 4> Factors = M.factors();
    Factors.insert(Factors.begin(), num(M.Coefficient));
    Parts.push_back(intern(Op::Mul, Sort::integer(), Factors));
  }
  if (Constant != 0 || Parts.empty())
    Parts.push_back(num(Constant));
  return Parts.size() == 1 ? Parts[0] : intern(Op::Add, Sort::integer(), Parts);
}

std::pair<Term, Term> Polynomial::sides() const {
  Polynomial Plus, Minus;
  for (const auto &[Base, Coefficient] : Monomials)
    (Coefficient > 0 ? Plus : Minus).add(Base, abs(Coefficient));
  (Constant > 0 ? Plus : Minus).Constant = abs(Constant);
  return {Plus.term(), Minus.term()};
}

std::optional<LinearForm> linearIn(Term T, Term X) {
  Polynomial Rest(T);
  Integer Slope = Rest.coefficient(X);
  Rest.add(X, -Slope);
  for (const Polynomial::Monomial &M : Rest.monomials())
    if (contains(M.Base, X))
      return std::nullopt;
  return LinearForm{Slope, Rest.term()};
}

std::optional<Terms> coefficientsIn(Term T, Term X) {
  Polynomial Whole(T);
  Terms Result{num(Whole.constant())};
  for (const Polynomial::Monomial &M : Whole.monomials()) {
    Terms Others{num(M.Coefficient)};
    size_t Degree = 0;
    for (Term Factor : M.factors())
      if (Factor == X)
        ++Degree;
      else if (contains(Factor, X))
        return std::nullopt;
      else
        Others.push_back(Factor);
    Result.resize(std::max(Result.size(), Degree + 1), num(0));
    Result[Degree] = Result[Degree] + product(Others);
  }
  return Result;
}

bool isProduct(Term T) {
  return T.is(Op::Mul) && (T.args().size() > 2 || !T.arg(0).isNum());
}

bool isNonLinear(Term T) {
  return isProduct(T) || ((T.is(Op::Div) || T.is(Op::Mod)) &&
                          (!T.arg(1).isNum() || T.arg(1) == num(0)));
}

} // namespace cardinal
