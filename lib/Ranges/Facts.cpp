// Evaluates terms on intervals, with one step through a relation such as `i <
// n`.

#include "cardinal/Ranges/Facts.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

namespace {

/// A polynomial that is not constant, as Scale * Key + its constant.
struct Normalised {
  Term Key;
  Integer Scale;

  explicit Normalised(const Polynomial &P) : Scale(P.content()) {
    if (P.monomials()[0].Coefficient < 0)
      Scale = -Scale;
    Polynomial Reduced;
    for (const auto &[Base, Coefficient] : P.monomials())
      Reduced.add(Base, Coefficient / Scale);
    Key = Reduced.term();
  }
};

} // namespace

void Facts::rollBack(size_t Mark) {
  for (; Changes.size() > Mark; Changes.pop_back()) {
    const Change &Last = Changes.back();
    if (Last.Kind == Change::Bound)
      Bounds[Last.Key] = Last.Old;
    else if (Last.Kind == Change::Relation)
      Relations[Last.Key].pop_back();
    else
      Formulas.erase(Last.Key);
  }
}

void Facts::bound(Term T, const Interval &Values) {
  Polynomial P(T);
  if (P.monomials().empty() || (!Values.Low && !Values.High))
    return;
  auto [Key, Scale] = Normalised(P);
  Interval Scaled =
      (Values + Interval::only(-P.constant())) * Integer(Scale < 0 ? -1 : 1);
  if (Scaled.Low)
    Scaled.Low = ceilDiv(*Scaled.Low, abs(Scale));
  if (Scaled.High)
    Scaled.High = floorDiv(*Scaled.High, abs(Scale));

  Steps.noteBound(Key, Scaled);
  Interval &Known = Bounds[Key];
  bool IsNew = !Known.Low && !Known.High;
  Changes.push_back({Change::Bound, Key, Known});
  Known = Known.meet(Scaled);
  constexpr size_t LongestRelation = 4;
  if (!IsNew || P.monomials().size() == 1 ||
      P.monomials().size() > LongestRelation)
    return;
  for (const Polynomial::Monomial &M : P.monomials()) {
    Relations[M.Base].push_back(Key);
    Changes.push_back({Change::Relation, M.Base, {}});
  }
}

/// Passing `i < n` on to i and n lets a query take a second step.
static void passOnToSides(Facts &Known, Term Difference) {
  if (Polynomial Sides(Difference); Sides.monomials().size() == 2)
    for (const Polynomial::Monomial &M : Sides.monomials())
      Known.bound(M.Base, Known.rangeOf(M.Base));
}

void Facts::assumeDifferent(Term T, const Integer &Value) {
  Interval Known = rangeOf(T);
  if (Known.Low == Value)
    bound(T, {Value + 1, std::nullopt});
  else if (Known.High == Value)
    bound(T, {std::nullopt, Value - 1});
  passOnToSides(*this, T);
}

static bool isIntegerEquation(Term T) {
  return T.is(Op::Eq) && T.arg(0).sort().isInt();
}

void Facts::assume(Term Formula) {
  if (Formula.is(Op::And)) {
    // A disequation says more once the bounds are in.
    for (bool Negations : {false, true})
      for (Term Part : Formula.args())
        if (Part.is(Op::Not) == Negations)
          assume(Part);
    return;
  }
  if (Formula.is(Op::Le)) {
    bound(Formula.arg(0), {std::nullopt, Formula.arg(1).value()});
    return passOnToSides(*this, Formula.arg(0));
  }
  if (isIntegerEquation(Formula))
    return bound(Formula.arg(0), Interval::only(Formula.arg(1).value()));
  if (Formula.is(Op::Not) && isIntegerEquation(Formula.arg(0)))
    assumeDifferent(Formula.arg(0).arg(0), Formula.arg(0).arg(1).value());
  if (Formulas.insert(Formula).second)
    Changes.push_back({Change::Formula, Formula, {}});
}

bool Facts::fits(Term T, const Interval &Values) const {
  Polynomial P(T);
  return range(P, 0).within(Values) || range(P, FullEffort).within(Values);
}

Interval Facts::range(Term T, unsigned Effort) const {
  return T.isNum() ? Interval::only(T.value()) : range(Polynomial(T), Effort);
}

Interval Facts::range(const Polynomial &P, unsigned Effort) const {
  constexpr size_t LongestDeepSum = 16;
  if (P.monomials().size() > LongestDeepSum)
    Effort = 0;
  Interval Constant = Interval::only(P.constant()), Result = Constant;
  for (const auto &[Base, Coefficient] : P.monomials())
    Result = Result + rangeOfBase(Base, Effort) * Coefficient;
  if (P.monomials().size() > 1) {
    auto [Key, Scale] = Normalised(P);
    Result = Result.meet(Bounds.lookup(Key) * Scale + Constant);
  }
  return Effort >= 2 ? Result.meet(rangeByRelations(P)) : Result;
}

/// Writes \p P as a multiple of a recent relation and a rest.
Interval Facts::rangeByRelations(const Polynomial &P) const {
  constexpr size_t MostRelations = 6, MostMonomials = 4;
  Interval Result;
  for (const auto &[Base, Coefficient] :
       P.monomials().take_back(MostMonomials)) {
    auto Found = Relations.find(Base);
    if (Found == Relations.end())
      continue;
    for (Term Key : llvm::ArrayRef(Found->second).take_back(MostRelations)) {
      Integer Own = Polynomial(Key).coefficient(Base);
      if (Coefficient % Own != 0)
        continue;
      Polynomial Rest = P;
      Rest.add(Key, -Coefficient / Own);
      Result = Result.meet(Bounds.lookup(Key) * (Coefficient / Own) +
                           range(Rest, 0));
    }
  }
  return Result;
}

Interval Facts::rangeOfBase(Term Base, unsigned Effort) const {
  Interval Known = Bounds.lookup(Base);
  unsigned Less = Effort > 0 ? Effort - 1 : 0;
  if (Base.is(Op::Mul)) {
    Interval Product = Interval::only(Integer(1));
    for (auto [Position, Factor] : llvm::enumerate(Base.args())) {
      Interval Values = range(Factor, Less);
      Steps.noteFactor(Base, Position, Product, Values);
      Product = Product * Values;
    }
    if (Base.args().size() == 2 && Base.arg(0) == Base.arg(1))
      Product = Product.meet({Integer(0), std::nullopt});
    return Known.meet(Product);
  }
  bool ByNumeral = (Base.is(Op::Div) || Base.is(Op::Mod)) &&
                   Base.arg(1).isNum() && Base.arg(1).value() > 0;
  if (ByNumeral && Base.is(Op::Mod))
    return Known.meet({Integer(0), Base.arg(1).value() - 1});
  if (Effort == 0)
    return Known;
  if (Base.is(Op::Ite))
    return Known.meet(range(Base.arg(1), Less).hull(range(Base.arg(2), Less)));
  if (!ByNumeral)
    return Known;
  Interval Quotient = range(Base.arg(0), Less);
  if (Quotient.Low)
    Quotient.Low = floorDiv(*Quotient.Low, Base.arg(1).value());
  if (Quotient.High)
    Quotient.High = floorDiv(*Quotient.High, Base.arg(1).value());
  Steps.noteBound(Base, Quotient);
  return Known.meet(Quotient);
}

/// `ite(c, x, y) <= k` is c if x is known to pass and y to fail. Else null.
Term Facts::testOfChoice(Term Atom) const {
  Polynomial Left(Atom.arg(0));
  const auto &[Choice, Sign] = Left.monomials()[0];
  if (Left.monomials().size() != 1 || !Choice.is(Op::Ite))
    return {};
  Term Then =
      simplify(rebuild(Atom, {num(Sign) * Choice.arg(1), Atom.arg(1)}), 0);
  Term Else =
      simplify(rebuild(Atom, {num(Sign) * Choice.arg(2), Atom.arg(1)}), 0);
  if (Then != !Else || !(Then.isTrue() || Else.isTrue()))
    return {};
  // What is known of the whole may say more than the condition does.
  Term Direct = simplify(Atom, 0);
  return Direct != Atom ? Direct : ite(Choice.arg(0), Then, Else);
}

Term Facts::simplify(Term Formula, unsigned Effort) const {
  if (Formula.isTrue() || Formula.isFalse())
    return Formula;
  if (Effort > 0 && (Formula.is(Op::Le) || isIntegerEquation(Formula)))
    if (Term Test = testOfChoice(Formula); Test.exists())
      return simplify(Test, Effort - 1);
  if (Formula.is(Op::Le)) {
    const Integer &Bound = Formula.arg(1).value();
    Interval Values = rangeOf(Formula.arg(0));
    if (Values.atMost(Bound) || Values.atLeast(Bound + 1))
      return boolean(Values.atMost(Bound));
    return Formula;
  }
  if (Formulas.contains(Formula) || Formulas.contains(!Formula))
    return boolean(Formulas.contains(Formula));
  if (Formula.is(Op::Not))
    return !simplify(Formula.arg(0), Effort);
  if (isIntegerEquation(Formula)) {
    const Integer &Value = Formula.arg(1).value();
    Interval Values = rangeOf(Formula.arg(0));
    if (Values.atMost(Value - 1) || Values.atLeast(Value + 1))
      return boolean(false);
    return Values.within(Interval::only(Value)) ? boolean(true) : Formula;
  }
  if (Effort == 0 || (!Formula.is(Op::And) && !Formula.is(Op::Or)))
    return Formula;
  Terms Parts;
  for (Term Part : Formula.args())
    Parts.push_back(simplify(Part, Effort - 1));
  return rebuild(Formula, Parts);
}

} // namespace cardinal::frontend
