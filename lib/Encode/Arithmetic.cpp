// Wrapping, division, shifts and masks as exact integer terms.

#include "Arithmetic.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

static Interval naturals() { return {Integer(0), std::nullopt}; }

Term Arithmetic::bounded(Term T, const Interval &Values) {
  Ranges.hintBound(T, Values);
  return T;
}

Term Arithmetic::refine(Term T) const {
  auto RefineAtom = [&](Term Atom) {
    if (Atom.is(Op::Ite)) {
      if (std::optional<bool> Holds = Ranges.decide(Atom.arg(0)))
        return Atom.arg(*Holds ? 1 : 2);
    } else if (Atom.is(Op::Mod) && Atom.arg(1).isNum() &&
               Atom.arg(1).value() > 0) {
      if (auto K = Ranges.rangeOf(Atom.arg(0))
                       .period(Integer(0), Atom.arg(1).value()))
        return Atom.arg(0) - num(*K) * Atom.arg(1);
    }
    return Atom;
  };
  constexpr size_t MostMonomials = 16;
  Polynomial Given(T), Result(num(Given.constant()));
  if (Given.monomials().size() > MostMonomials)
    return T;
  bool Changed = false;
  for (const Polynomial::Monomial &M : Given.monomials()) {
    llvm::SmallVector<Term, 4> Factors = M.factors();
    bool Differs = false;
    for (Term &Factor : Factors)
      Differs |= std::exchange(Factor, RefineAtom(Factor)) != Factor;
    Result.add(Differs ? product(Factors) : M.Base, M.Coefficient);
    Changed |= Differs;
  }
  return Changed ? Result.term() : T;
}

Term Arithmetic::reading(Term T, Width Bits, bool Signed) {
  if (Bits == Exact)
    return T;
  Range Wanted = Range::ofType(Bits, Signed);
  if (T.isNum())
    return num(toInteger(toAPInt(T.value(), Bits), Signed));
  if (auto [Source, Kept] = Sources.lookup(T); Kept >= Bits) {
    if (Ranges.fits(Source, Wanted))
      return Source;
    if (!Ranges.seemsToFit(T, Wanted))
      T = Source;
  }
  if (Ranges.fits(T, Wanted))
    return T;

  T = refine(T);
  Integer Period = powerOfTwo(Bits);
  Oracle::Bounds Values = Ranges.rangeOf(T);
  Term Result;
  if (auto K = Values.period(Wanted.Low, Period))
    Result = T - num(*K * Period);
  else if (Values.within(Range::ofType(Bits, !Signed)))
    Result = ite(Signed ? le(T, num(Wanted.High)) : ge(T, num(0)), T,
                 T + num(Signed ? -Period : Period));
  else
    Result = intMod(T - num(Wanted.Low), num(Period)) + num(Wanted.Low);
  if (Result != T)
    Sources[Result] = {T, Bits};
  return bounded(Result, Wanted);
}

Term Arithmetic::equal(Term X, Term Y, Width Bits) {
  if (X.isNum())
    std::swap(X, Y);
  // A remainder that has been narrowed may be zero though the whole is not.
  if (Term Residue = Residues.lookup(X);
      Residue.exists() && Y == num(0) &&
      (Bits == Exact || Ranges.fits(X, Range::ofType(Bits, true))))
    return eq(Residue, Y);
  if (Bits == Exact)
    return eq(X, Y);
  Range Signed = Range::ofType(Bits, true);
  bool AsSigned = Ranges.seemsToFit(X, Signed) ||
                  (!Y.isNum() && Ranges.seemsToFit(Y, Signed));
  if (!Y.isNum() && Ranges.seemsToFit(X, Range::ofType(Bits, false)) &&
      Ranges.seemsToFit(Y, Range::ofType(Bits, false)))
    AsSigned = false;
  Term Left = reading(X, Bits, AsSigned);
  return eq(Left, reading(Y, Bits, AsSigned));
}

Term Arithmetic::choose(llvm::ArrayRef<Alternative> Cases) {
  if (Cases.size() == 1)
    return Cases[0].Value;
  // A common factor stays outside, so that sizes in bytes still divide.
  Integer Common(0);
  for (const Alternative &Each : Cases) {
    Polynomial Value(Each.Value);
    Common = gcd(Common, gcd(Value.content(), abs(Value.constant())));
  }
  Term Unit = num(Common == 0 ? Integer(1) : Common);
  Term Result = intDiv(Cases.back().Value, Unit);
  Interval Values = Ranges.estimate(Cases.back().Value);
  for (const Alternative &Each : llvm::reverse(Cases.drop_back())) {
    Result = ite(Each.Condition, intDiv(Each.Value, Unit), Result);
    Values = Values.hull(Ranges.estimate(Each.Value));
  }
  return bounded(Unit * Result, Values);
}

/// \p M over \p Divisor, if all factors of that are among its own.
static std::optional<Term> quotientOf(const Polynomial::Monomial &M,
                                      const Polynomial::Monomial &Divisor) {
  if (M.Coefficient % Divisor.Coefficient != 0)
    return std::nullopt;
  llvm::SmallVector<Term, 4> Left = M.factors();
  for (Term Factor : Divisor.factors()) {
    auto *Found = llvm::find(Left, Factor);
    if (Found == Left.end())
      return std::nullopt;
    Left.erase(Found);
  }
  Left.push_back(num(M.Coefficient / Divisor.Coefficient));
  return product(Left);
}

/// Long division, by a monomial of the highest degree.
static Division dividePolynomial(Term T, Term Divisor) {
  constexpr unsigned MostRounds = 4;
  Polynomial By(Divisor);
  const Polynomial::Monomial *Lead = By.monomials().begin();
  for (const Polynomial::Monomial &M : By.monomials())
    if (M.factors().size() >= Lead->factors().size())
      Lead = &M;
  Division Result{num(0), T};
  for (unsigned Round = 0; Round < MostRounds; ++Round) {
    Polynomial Rest(Result.Remainder);
    Terms Parts;
    for (const Polynomial::Monomial &M : Rest.monomials())
      if (std::optional<Term> Part = quotientOf(M, *Lead))
        Parts.push_back(*Part);
    if (Parts.empty())
      break;
    Result.Quotient = Result.Quotient + sum(Parts);
    Result.Remainder = Result.Remainder - sum(Parts) * Divisor;
  }
  return Result;
}

std::optional<Division> Arithmetic::takeApart(Term T, Term Divisor) const {
  if (Divisor.isNum()) {
    const Integer &By = Divisor.value();
    if (By <= 0)
      return std::nullopt;
    Polynomial Given(T), Whole, Rest(num(Given.constant()));
    for (const auto &[Base, Coefficient] : Given.monomials())
      if (Coefficient % By == 0)
        Whole.add(Base, Coefficient / By);
      else
        Rest.add(Base, Coefficient);
    auto K = Ranges.rangeOf(Rest.term()).period(Integer(0), By);
    if (!K)
      return std::nullopt;
    return Division{Whole.term() + num(*K), Rest.term() - num(*K * By)};
  }
  Divisor = refine(Divisor);
  if (Divisor.isNum())
    return takeApart(T, Divisor);
  auto [Quotient, Remainder] = dividePolynomial(refine(T), Divisor);
  // A column such as `n - 1 - j` lends a row to the quotient.
  for (int64_t Lent : {0, 1, -1}) {
    Term Column = Remainder + Lent * Divisor;
    if (Ranges.proves(within(Column, num(0), Divisor)))
      return Division{Quotient - Lent, Column};
  }
  return std::nullopt;
}

Division Arithmetic::divide(Term T, Term Divisor) const {
  if (std::optional<Division> Parts = takeApart(T, Divisor))
    return *Parts;
  return {intDiv(T, Divisor), intMod(T, Divisor)};
}

/// For \p X >= 0, where Euclidean and truncating division agree.
Division Arithmetic::ofNatural(Term X, Term Y) {
  if (Y.isNum() && Y.value() > 0)
    return divide(X, Y);
  return {intDiv(X, Y), intMod(X, Y)};
}

Division Arithmetic::truncating(Term X, Term Y) {
  if (Y.isNum() && Y.value() != 0 && intMod(X, Y) == num(0))
    return {intDiv(X, Y), num(0)};
  Interval Dividend = Ranges.estimate(X), Divisor = Ranges.estimate(Y);
  bool IsNatural = Ranges.rangeOf(X).within(naturals());
  Division Result = ofNatural(X, Y);
  if (!IsNatural) {
    Division Mirrored = ofNatural(-X, Y);
    // Residues outlives the facts here, so it takes nothing that they shaped.
    bool HoldsEverywhere =
        Result.Remainder == intMod(X, Y) && Mirrored.Remainder == intMod(-X, Y);
    Term Up = ge(X, num(0));
    Result = {ite(Up, Result.Quotient, -Mirrored.Quotient),
              ite(Up, Result.Remainder, -Mirrored.Remainder)};
    if (HoldsEverywhere)
      Residues[Result.Remainder] = intMod(X, Y);
  }
  Ranges.hintDivision(
      {X, Y, Result.Quotient, Result.Remainder, Dividend, Divisor});
  return Result;
}

/// Products that are left unreduced must not grow without end.
Term Arithmetic::multiply(Term X, Term Y, Width Bits) {
  if (Bits == Exact)
    return X * Y;
  auto Tame = [&](Term T) {
    Range Wide = Range::ofType(2 * Bits + 8, true);
    return T.isNum() || Ranges.seemsToFit(T, Wide) ? T
                                                   : reading(T, Bits, false);
  };
  Term Left = Tame(X);
  return Left * Tame(Y);
}

Term Arithmetic::shift(Opcode Kind, Term X, Term Count, Width Bits) {
  if (Kind != Opcode::Shl)
    X = reading(X, Bits, Kind == Opcode::AShr);
  Count = reading(Count, Bits, false);
  Range Counts = Ranges.rangeOf(Count).narrow({Integer(0), Integer(Bits - 1)});
  llvm::SmallVector<Alternative> Cases;
  for (int64_t K = 0; K < Bits; ++K) {
    if (Counts.Low > K || Counts.High < K)
      continue;
    Term Scale = num(powerOfTwo(K));
    Cases.push_back({eq(Count, num(K)), Kind == Opcode::Shl
                                            ? multiply(X, Scale, Bits)
                                            : divide(X, Scale).Quotient});
  }
  // A longer shift has no defined result.
  return Cases.empty() ? num(0) : choose(Cases);
}

/// `X & Mask` as a sum over the runs of ones in \p Mask, if they are few.
std::optional<Term> Arithmetic::masked(Term X, const Integer &Mask,
                                       Width Bits) {
  constexpr unsigned MostRuns = 4;
  llvm::APInt Ones = toAPInt(Mask, Bits);
  if (Ones.isNegative()) {
    std::optional<Term> Cleared = masked(X, -1 - toInteger(Ones, true), Bits);
    return Cleared ? std::optional(X - *Cleared) : std::nullopt;
  }
  Terms Runs;
  Interval Values = Ranges.estimate(X);
  while (!Ones.isZero()) {
    unsigned Low = Ones.countr_zero(), Length = Ones.lshr(Low).countr_one();
    Ones.clearLowBits(Low + Length);
    Term Scale = num(powerOfTwo(Low));
    Term Field =
        divide(divide(X, Scale).Quotient, num(powerOfTwo(Length))).Remainder;
    Runs.push_back(Scale * Field);
  }
  if (Runs.size() > MostRuns)
    return std::nullopt;
  return bounded(sum(Runs), rangeOfMasked(Values));
}

static bool isTruthValue(Term T) {
  return T.is(Op::Ite) && T.arg(1).isNum() && T.arg(2).isNum() &&
         T.arg(1).value() + T.arg(2).value() == 1 &&
         T.arg(1).value() * T.arg(2).value() == 0;
}

Term Arithmetic::logical(Opcode Kind, Term X, Term Y, Width Bits) {
  if (X.isNum())
    std::swap(X, Y);
  if (isTruthValue(X) && isTruthValue(Y)) {
    Term A = eq(X, num(1)), B = eq(Y, num(1));
    return bounded(ite(Kind == Opcode::And  ? A && B
                       : Kind == Opcode::Or ? A || B
                                            : !eq(A, B),
                       num(1), num(0)),
                   {Integer(0), Integer(1)});
  }
  Range Signed = Range::ofType(Bits, true);
  bool AsSigned = Ranges.seemsToFit(X, Signed) && Ranges.seemsToFit(Y, Signed);
  if (!Y.isNum() || Kind != Opcode::And) {
    X = reading(X, Bits, AsSigned);
    Y = reading(Y, Bits, AsSigned);
  }
  std::optional<Term> Both =
      Y.isNum() ? masked(X, Y.value(), Bits) : std::nullopt;
  if (Both && Kind == Opcode::And)
    return *Both;

  X = reading(X, Bits, AsSigned);
  Y = reading(Y, Bits, AsSigned);
  Interval Left = Ranges.estimate(X), Right = Ranges.estimate(Y);
  Op Bitwise = Kind == Opcode::And  ? Op::BitAnd
               : Kind == Opcode::Or ? Op::BitOr
                                    : Op::BitXor;
  return bounded(Both ? X + Y - (Kind == Opcode::Or ? 1 : 2) * *Both
                      : bitwise(Bitwise, {X, Y}),
                 rangeOfBitwise(Bitwise, Left, Right, Bits, AsSigned));
}

Term Arithmetic::binary(Opcode Kind, Term X, Term Y, Width Bits) {
  switch (Kind) {
  case Opcode::Add:
    return X + Y;
  case Opcode::Sub:
    return X - Y;
  case Opcode::Mul:
    return multiply(X, Y, Bits);
  case Opcode::Shl:
  case Opcode::LShr:
  case Opcode::AShr:
    return shift(Kind, X, Y, Bits);
  case Opcode::And:
  case Opcode::Or:
  case Opcode::Xor:
    return logical(Kind, X, Y, Bits);
  default:
    break;
  }
  bool Signed = Kind == Opcode::SDiv || Kind == Opcode::SRem;
  X = reading(X, Bits, Signed);
  if (!Signed)
    Ranges.hintBound(X, naturals());
  Division Result = truncating(X, reading(Y, Bits, Signed));
  return Kind == Opcode::UDiv || Kind == Opcode::SDiv ? Result.Quotient
                                                      : Result.Remainder;
}

} // namespace cardinal::frontend
