// Incremental linearisation. Every lemma here has one of these forms:
//   p = 0 implies p * q = 0;   p >= 0 and q >= 0 imply p * q >= 0;
//   a bound on a square, or its parity;   a law of division.

#include "Lemmas.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Budget.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/MapVector.h"

namespace cardinal {

/// Z3 is erratic on remainders by large numbers, such as those of wrap-around,
/// where congruence is often all that a proof needs.
static bool isOpenDivision(Term T) {
  return (T.is(Op::Div) || T.is(Op::Mod)) &&
         (!T.arg(1).isNum() || T.arg(1).value() > LargestEasyDivisor);
}

Term productSignLaw(Term P, Term Q) {
  return implies(ge(P, num(0)) && ge(Q, num(0)), ge(P * Q, num(0)));
}

Term divisionLaw(Term X, Term Y) {
  return eq(Y, num(0)) || eq(X, Y * intDiv(X, Y) + intMod(X, Y));
}

static llvm::ArrayRef<Term> factorsOf(Term Product) {
  return Product.args().drop_front(Product.arg(0).isNum() ? 1 : 0);
}

Term linearise(Term T) {
  static auto &Linearised = *new TermMap;
  return rewrite(T, Linearised, [](Term Part) {
    if (isOpenDivision(Part))
      return apply(Part.is(Op::Div) ? "?div" : "?mod", Part.args(),
                   Part.sort());
    if (!isProduct(Part))
      return Part;
    Term Open = apply("?mul", factorsOf(Part), Part.sort());
    return Part.arg(0).isNum() ? Part.arg(0) * Open : Open;
  });
}

static Integer valueIn(const Model &M, Term T) {
  Polynomial Sum(T);
  Integer Value = Sum.constant();
  for (const auto &[Base, Coefficient] : Sum.monomials())
    Value += Coefficient * M.integer(linearise(Base));
  return Value;
}

void ProductLemmas::give(Term Lemma, PremiseList &Out) {
  if (!Lemma.isTrue() && Given.insert(Lemma).second)
    Out.push_back({Obligation::Premise::Arithmetic, 0, {}, Lemma});
}

/// Equations rewrite a leading monomial into lighter ones, so that refinement
/// ends. Quotients are lightest: `n` becomes `2 * (n / 2) + 1`.
void ProductLemmas::noteRelation(Term Difference) {
  Polynomial Sum(Difference);
  if (Sum.monomials().empty() || Sum.monomials().size() > 5)
    return;
  auto Weight = [](const Polynomial::Monomial &M) {
    return std::tuple(M.factors().size(), !M.Base.is(Op::Div), M.Base);
  };
  const auto *Leading =
      llvm::max_element(Sum.monomials(), [&](const auto &A, const auto &B) {
        return Weight(A) < Weight(B);
      });
  Relations[Leading->Base].insert(Leading->Coefficient > 0 ? Difference
                                                           : -Difference);
}

void ProductLemmas::noticeProduct(Term Base, PremiseList &Out) {
  if (!Products.insert(Base))
    return;
  if (Base.args().size() == 2 && Base.arg(0) == Base.arg(1))
    give(ge(Base, Base.arg(0)) && ge(Base, -Base.arg(0)), Out);
  for (Term Factor : Base.args()) {
    if (Factor.is(Op::Ite))
      for (Term Branch : Factor.args().drop_front())
        noteRelation(Factor - Branch);
    if (!Factor.is(Op::Div) || !Factor.arg(1).isNum() ||
        Factor.arg(1).value() > 8 || !Quotients.insert(Factor))
      continue;
    for (int64_t Rest = 0; Rest < Factor.arg(1).value(); ++Rest)
      noteRelation(Factor.arg(0) - Factor.arg(1) * Factor - Rest);
    for (Term Other : Quotients)
      for (int64_t Gap : {-1, 0, 1})
        noteRelation(Factor - Other + Gap);
  }
}

void ProductLemmas::notice(Term T, PremiseList &Out) {
  if (isProduct(T)) {
    noticeProduct(product(factorsOf(T)), Out);
  } else if ((T.is(Op::Eq) || T.is(Op::Le)) && T.arg(0).sort().isInt()) {
    noteRelation(T.arg(0) - T.arg(1));
    if (T.is(Op::Le))
      noteRelation(T.arg(0) - T.arg(1) - 1);
  } else if (T.is(Op::Div) && T.arg(1) == num(2)) {
    for (Term Square : collect(T.arg(0), isProduct))
      if (auto Factors = factorsOf(Square);
          Factors.size() == 2 && Factors[0] == Factors[1])
        give(eq(intMod(product(Factors) - Factors[0], num(2)), num(0)), Out);
  } else if (isOpenDivision(T)) {
    Term X = T.arg(0), Y = T.arg(1), Zero = num(0);
    Term Q = intDiv(X, Y), R = intMod(X, Y);
    give(implies(ne(Y, Zero), ge(R, Zero) && (lt(R, Y) || lt(R, -Y))), Out);
    if (Y.isNum()) {
      give(implies(within(X, Zero, Y), T.is(Op::Div) ? eq(Q, Zero) : eq(R, X)),
           Out);
      return;
    }
    give(divisionLaw(X, Y), Out);
    give(implies(within(X, Zero, Y), eq(Q, Zero) && eq(R, X)), Out);
    give(implies(within(X, Y, 2 * Y), eq(Q, num(1)) && eq(R, X - Y)), Out);
    give(implies(ge(X, Zero) && gt(Y, Zero), within(Q, Zero, X + 1)), Out);
    give(implies(lt(X, Zero) && gt(Y, Zero), within(Q, X, Zero)), Out);
  }
}

static Term withoutFactor(Term Product, size_t Index) {
  Terms Rest = Product.args();
  Rest.erase(Rest.begin() + ptrdiff_t(Index));
  return product(Rest);
}

/// Where `i = n`, the quotient `i / 2` is also one of `n`.
void ProductLemmas::followDividends(const Model &M) {
  for (Term Quotient : Quotients) {
    Polynomial Dividend(Quotient.arg(0));
    Term Rest = num(valueIn(M, Quotient.arg(0) - Quotient.arg(1) * Quotient));
    for (const auto &[Base, Coefficient] : Dividend.monomials())
      for (Term Zero : Relations.lookup(Base))
        if (Polynomial(Zero).coefficient(Base) == 1 && valueIn(M, Zero) == 0)
          noteRelation(Quotient.arg(0) - num(Coefficient) * Zero -
                       Quotient.arg(1) * Quotient - Rest);
  }
}

bool ProductLemmas::hasNoNewProduct(Term Sum) const {
  Polynomial Parts(Sum);
  return llvm::all_of(Parts.monomials(), [&](const auto &Part) {
    return !Part.Base.is(Op::Mul) || Products.contains(Part.Base);
  });
}

void ProductLemmas::substituteEquals(Term Product, const Model &M,
                                     PremiseList &Out) {
  for (auto [I, Factor] : llvm::enumerate(Product.args())) {
    // A copy, as new products add relations.
    for (Term Zero : Relations.lookup(Factor)) {
      if (valueIn(M, Zero) != 0)
        continue;
      Term Multiple = Zero * withoutFactor(Product, I);
      Polynomial Sum(Multiple);
      for (const Polynomial::Monomial &Part : Sum.monomials())
        if (Part.Base.is(Op::Mul))
          Rewritten[Product].insert(Part.Base);
      if (hasNoNewProduct(Multiple) && valueIn(M, Multiple) == 0)
        continue;
      give(implies(eq(Zero, num(0)), eq(Multiple, num(0))), Out);
    }
  }
}

/// Sums that \p Base leads and that are not negative in the model: of those
/// that differ by a constant, the least.
Terms ProductLemmas::nonNegatives(Term Base, const Model &M) const {
  llvm::SmallMapVector<Term, Term, 8> Least;
  auto Offer = [&](Term Sum) {
    Integer Constant = Polynomial(Sum).constant();
    Term &Best = Least[Sum - num(Constant)];
    if (Best.isNull() || Constant < Polynomial(Best).constant())
      Best = Sum;
  };
  auto Found = Relations.find(Base);
  if (Found != Relations.end())
    for (Term Sum : Found->second)
      Offer(valueIn(M, Sum) >= 0 ? Sum : -Sum);
  Terms Result{valueIn(M, Base) >= 0 ? Base : -Base};
  for (const auto &Entry : Least)
    Result.push_back(Entry.second);
  return Result;
}

void ProductLemmas::multiplyBounds(Term Product, const Model &M,
                                   PremiseList &Out) {
  for (auto [I, Factor] : llvm::enumerate(Product.args())) {
    Terms Others = nonNegatives(withoutFactor(Product, I), M);
    for (Term P : nonNegatives(Factor, M)) {
      for (Term Q : Others) {
        Term Both = P * Q;
        if (hasNoNewProduct(Both) && valueIn(M, Both) < 0)
          give(productSignLaw(P, Q), Out);
      }
    }
  }
}

void ProductLemmas::refine(const Model &M, llvm::ArrayRef<Term> Broken,
                           PremiseList &Out) {
  constexpr size_t MostProducts = 200;
  llvm::SetVector<Term> Suspects;
  for (Term T : collect(Broken, isProduct))
    Suspects.insert(product(factorsOf(T)));
  for (Term T : collect(Broken, isOpenDivision)) {
    Term X = T.arg(0), Y = T.arg(1);
    if (valueIn(M, T) != M.integer(T))
      give(divisionLaw(X, Y), Out);
    Suspects.insert(Y * intDiv(X, Y));
  }
  if (!Suspects.empty())
    followDividends(M);
  Suspects.remove_if([&](Term T) { return !Products.contains(T); });
  for (size_t Next = 0;
       Next < Suspects.size() &&
       !cutoff("prover-products", Products.size() >= MostProducts);
       ++Next) {
    Term Product = Suspects[Next];
    substituteEquals(Product, M, Out);
    for (Term Result : Rewritten.lookup(Product))
      if (Products.contains(Result))
        Suspects.insert(Result);
  }
  if (Out.empty())
    for (Term Product : Suspects)
      multiplyBounds(Product, M, Out);
  spendWork(50 * Suspects.size());
}

} // namespace cardinal
