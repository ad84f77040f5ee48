// Builders for connectives and comparisons.

#include "Intern.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Term boolean(bool Value) {
  static const Term True = intern(Op::True, Sort::boolean(), {});
  static const Term False = intern(Op::False, Sort::boolean(), {});
  return Value ? True : False;
}

static Term negationOf(Term A) {
  switch (A.op()) {
  case Op::True:
  case Op::False:
    return boolean(A.isFalse());
  case Op::Not:
    return A.arg(0);
  case Op::And:
  case Op::Or: {
    llvm::SmallVector<Term> Parts;
    for (Term Part : A.args())
      Parts.push_back(!Part);
    return A.is(Op::And) ? disj(Parts) : conj(Parts);
  }
  case Op::Le:
    if (A.arg(0).sort().isReal())
      return intern(Op::Lt, A.sort(), {A.arg(1), A.arg(0)});
    return intern(Op::Le, A.sort(), {-A.arg(0), num(-A.arg(1).value() - 1)});
  case Op::Lt:
    return le(A.arg(1), A.arg(0));
  default:
    return intern(Op::Not, A.sort(), A);
  }
}

Term operator!(Term A) {
  assert(haveSort(A, Sort::boolean()) && "only a formula has a negation");
  static auto &Negations = *new TermMap;
  if (Term Cached = Negations.lookup(A); Cached.exists())
    return Cached;
  Term Result = negationOf(A);
  Negations[A] = Result;
  Negations.try_emplace(Result, A);
  return Result;
}

namespace {

/// The operands of an And or an Or. An Or is simplified through its dual: the
/// "context" of an operand is what the other operands may take for granted.
class Junction {
public:
  explicit Junction(Op Kind) : Kind(Kind), IsAnd(Kind == Op::And) {}

  Term build(llvm::ArrayRef<Term> Parts) {
    assert(haveSort(Parts, Sort::boolean()) && "a connective needs formulas");
    for (Term Part : Parts)
      if (Part.is(Kind))
        llvm::append_range(Operands, Part.args());
      else if (Part == boolean(!IsAnd))
        return Part;
      else if (Part != boolean(IsAnd))
        Operands.push_back(Part);
    llvm::sort(Operands);
    Operands.erase(llvm::unique(Operands), Operands.end());
    if (Operands.size() < 2)
      return Operands.empty() ? boolean(IsAnd) : Operands[0];

    keepTightestBounds();
    noteEquations();
    for (Term Operand : Operands)
      if (!isNested(Operand) && granted(!context(Operand)))
        return boolean(!IsAnd);
    if (propagateIntoNested())
      return Junction(Kind).build(Operands);
    return Operands.size() == 1 ? Operands[0]
                                : intern(Kind, Sort::boolean(), Operands);
  }

private:
  static bool isNested(Term T) { return T.is(Op::And) || T.is(Op::Or); }
  static bool isBound(Term T) {
    return T.is(Op::Le) && T.arg(0).sort().isInt();
  }
  Term context(Term Operand) const { return IsAnd ? Operand : !Operand; }

  void keepTightestBounds() {
    for (Term Operand : Operands) {
      if (!isBound(Operand))
        continue;
      Term Bound = context(Operand);
      Term &Best = Tightest[Bound.arg(0)];
      if (Best.isNull() || Bound.arg(1).value() < Best.arg(1).value())
        Best = Bound;
    }
    llvm::erase_if(Operands, [&](Term Operand) {
      return isBound(Operand) &&
             Tightest[context(Operand).arg(0)] != context(Operand);
    });
  }

  static bool isEquation(Term T) {
    return T.is(Op::Eq) && T.arg(0).sort().isInt();
  }

  void noteEquations() {
    for (Term Operand : Operands)
      if (Term Given = isNested(Operand) ? Operand : context(Operand);
          isEquation(Given))
        Equations.try_emplace(Given.arg(0), Given.arg(1));
  }

  /// Whether the context has `Sum <= Limit`.
  bool atMost(Term Sum, const Integer &Limit) const {
    if (Term Best = Tightest.lookup(Sum);
        Best.exists() && Best.arg(1).value() <= Limit)
      return true;
    if (Equations.empty())
      return false;
    if (Term Value = Equations.lookup(Sum); Value.exists())
      return Value.value() <= Limit;
    Term Opposite = Equations.lookup(-Sum);
    return Opposite.exists() && -Opposite.value() <= Limit;
  }

  bool granted(Term Literal) const {
    if (Literal.is(Op::Not) && isEquation(Literal.arg(0))) {
      Term Sum = Literal.arg(0).arg(0);
      const Integer &Value = Literal.arg(0).arg(1).value();
      if (atMost(Sum, Value - 1) || atMost(-Sum, -Value - 1))
        return true;
    }
    if (!isBound(Literal))
      return llvm::binary_search(Operands, context(Literal));
    return atMost(Literal.arg(0), Literal.arg(1).value());
  }

  /// Unit propagation, one level deep.
  bool propagateIntoNested() {
    auto Simplified = Operands;
    for (Term &Operand : Simplified) {
      if (!isNested(Operand))
        continue;
      llvm::SmallVector<Term> Parts(Operand.args());
      for (Term &Part : Parts)
        if (!isNested(Part) && (granted(Part) || granted(!Part)))
          Part = boolean(granted(Part));
      if (Operand.args() != llvm::ArrayRef(Parts))
        Operand = rebuild(Operand, Parts);
    }
    std::swap(Simplified, Operands);
    return Simplified != Operands;
  }

  Op Kind;
  bool IsAnd;
  llvm::SmallVector<Term, 8> Operands;
  llvm::SmallDenseMap<Term, Term, 8> Tightest, Equations;
};

} // namespace

Term conj(llvm::ArrayRef<Term> Parts) { return Junction(Op::And).build(Parts); }
Term disj(llvm::ArrayRef<Term> Parts) { return Junction(Op::Or).build(Parts); }

static bool leadsNegative(Term Sum) {
  Term First = Sum.is(Op::Add) ? Sum.arg(0) : Sum;
  return First.is(Op::Mul) && First.arg(0).isNum() && First.arg(0).value() < 0;
}

Term ite(Term Condition, Term Then, Term Else) {
  assert(haveSort(Condition, Sort::boolean()) &&
         "a condition must be a formula");
  assert(haveSort(Else, Then.sort()) && "the branches differ in their sorts");
  if (Condition.isTrue() || Then == Else)
    return Then;
  if (Condition.isFalse())
    return Else;
  if (Then.sort().isBool()) {
    if (Then.isTrue() || Else.isTrue())
      return Then.isTrue() ? Condition || Else : !Condition || Then;
    return (Condition && Then) || (!Condition && Else);
  }
  if (Condition.is(Op::Not) || Condition.is(Op::Lt) ||
      (Condition.is(Op::Le) && Condition.arg(0).sort().isInt() &&
       leadsNegative(Condition.arg(0)))) {
    Condition = !Condition;
    std::swap(Then, Else);
  }
  if (Then.is(Op::Ite) && Then.arg(0) == Condition)
    return ite(Condition, Then.arg(1), Else);
  if (Else.is(Op::Ite) && Else.arg(0) == Condition)
    return ite(Condition, Then, Else.arg(2));
  return intern(Op::Ite, Then.sort(), {Condition, Then, Else});
}

Term forall(llvm::ArrayRef<Term> Bound, Term Body) {
  assert(haveSort(Body, Sort::boolean()) && "a quantifier needs a formula");
  assert(llvm::all_of(Bound, [](Term T) { return T.isVar(); }) &&
         "only a variable can be bound");
  if (Bound.empty() || Body.isTrue() || Body.isFalse())
    return Body;
  llvm::SmallVector<Term> Args(Bound);
  Args.push_back(Body);
  return intern(Op::Forall, Sort::boolean(), Args);
}

static bool choosesNumerals(Term T, unsigned Depth) {
  return T.isNum() ||
         (T.is(Op::Ite) && Depth > 0 && choosesNumerals(T.arg(1), Depth - 1) &&
          choosesNumerals(T.arg(2), Depth - 1));
}

/// `A = B` or `A <= B` over the integers.
static Term compareIntegers(Op Kind, Term A, Term B) {
  Polynomial Difference(A);
  Difference.add(B, Integer(-1));
  Integer Bound = -Difference.constant();
  if (Difference.monomials().empty())
    return boolean(Kind == Op::Eq ? Bound == 0 : Bound >= 0);

  Integer Divisor = Difference.content();
  if (Kind == Op::Eq && Bound % Divisor != 0)
    return boolean(false);
  if (Kind == Op::Eq && Difference.monomials()[0].Coefficient < 0)
    Divisor = -Divisor;
  Polynomial Left;
  for (const auto &[Base, Coefficient] : Difference.monomials())
    Left.add(Base, Coefficient / Divisor);
  Term Right = num(floorDiv(Bound, Divisor));

  // C turns conditions into 0 and 1 and tests them again.
  const auto &[Base, Sign] = Left.monomials()[0];
  if (Left.monomials().size() == 1 && choosesNumerals(Base, 5))
    return ite(Base.arg(0),
               compareIntegers(Kind, num(Sign) * Base.arg(1), Right),
               compareIntegers(Kind, num(Sign) * Base.arg(2), Right));
  return intern(Kind, Sort::boolean(), {Left.term(), Right});
}

Term eq(Term A, Term B) {
  assert(haveSort(B, A.sort()) && "the sides differ in their sorts");
  if (A == B)
    return boolean(true);
  if (A.sort().isInt())
    return compareIntegers(Op::Eq, A, B);
  if (A.isNum() && B.isNum())
    return boolean(false);
  if (B.isTrue() || B.isFalse())
    return B.isTrue() ? A : !A;
  if (A.isTrue() || A.isFalse())
    return eq(B, A);
  if (A.sort().isBool() && A == !B)
    return boolean(false);
  return intern(Op::Eq, Sort::boolean(), {std::min(A, B), std::max(A, B)});
}

Term le(Term A, Term B) {
  assert(haveSort(B, A.sort()) && "the sides differ in their sorts");
  assert((A.sort().isInt() || A.sort().isReal()) && "only numbers are ordered");
  if (A == B)
    return boolean(true);
  if (A.isNum() && B.isNum())
    return boolean(A.value() <= B.value());
  if (A.sort().isInt())
    return compareIntegers(Op::Le, A, B);
  return intern(Op::Le, Sort::boolean(), {A, B});
}

Term within(Term X, const Range &Values) {
  return le(num(Values.Low), X) && le(X, num(Values.High));
}

} // namespace cardinal
