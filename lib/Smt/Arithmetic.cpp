// Builders for sums, products, divisions and bitwise operations.

#include "Intern.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

namespace cardinal {

/// Real terms are only flattened, with their numerals gathered in front.
static Term combineReals(Op Kind, llvm::ArrayRef<Term> Parts) {
  assert(haveSort(Parts, Sort::real()) && "Real is mixed with another sort");
  const Integer Unit(Kind == Op::Mul ? 1 : 0);
  Integer Numeral = Unit;
  llvm::SmallVector<Term> Rest;
  for (const Term &Part : Parts)
    for (Term T : Part.is(Kind) ? Part.args() : llvm::ArrayRef(Part))
      if (T.isNum())
        Numeral = Kind == Op::Mul ? Numeral * T.value() : Numeral + T.value();
      else
        Rest.push_back(T);
  if (Rest.empty() || (Kind == Op::Mul && Numeral == 0))
    return num(Numeral, Sort::real());
  llvm::sort(Rest);
  if (Numeral != Unit)
    Rest.insert(Rest.begin(), num(Numeral, Sort::real()));
  return Rest.size() == 1 ? Rest[0] : intern(Kind, Sort::real(), Rest);
}

Term sum(llvm::ArrayRef<Term> Parts) {
  if (!Parts.empty() && Parts[0].sort().isReal())
    return combineReals(Op::Add, Parts);
  assert(haveSort(Parts, Sort::integer()) && "a sum needs numbers of one sort");
  Polynomial Total;
  for (Term Part : Parts)
    Total.add(Part, Integer(1));
  return Total.term();
}

/// Past these sizes a product is not multiplied out: repeated squaring would
/// take exponential space.
static constexpr size_t MostMonomials = 256, HighestDegree = 16;

static size_t degreeOf(const Polynomial &P) {
  size_t Degree = 0;
  for (const Polynomial::Monomial &M : P.monomials())
    Degree = std::max(Degree, M.factors().size());
  return Degree;
}

/// The same value as a single atom, which no polynomial looks into.
static Term opaque(Term T) {
  return T.is(Op::Add) || T.is(Op::Mul) ? intern(Op::Div, T.sort(), {T, num(1)})
                                        : T;
}

static Term multiply(Term A, Term B) {
  Polynomial Left(A), Right(B), Result;
  if (!A.isNum() && !B.isNum() &&
      cutoff("product-size",
             Left.monomials().size() * Right.monomials().size() >
                     MostMonomials ||
                 degreeOf(Left) + degreeOf(Right) > HighestDegree))
    return multiply(opaque(A), opaque(B));
  Result.add(B, Left.constant());
  for (const Polynomial::Monomial &L : Left.monomials()) {
    Result.add(L.Base, L.Coefficient * Right.constant());
    for (const Polynomial::Monomial &R : Right.monomials()) {
      llvm::SmallVector<Term, 4> Factors = L.factors();
      Factors.append(R.factors());
      llvm::sort(Factors);
      Result.add(intern(Op::Mul, Sort::integer(), Factors),
                 L.Coefficient * R.Coefficient);
    }
  }
  return Result.term();
}

Term product(llvm::ArrayRef<Term> Parts) {
  if (Parts.empty())
    return num(1);
  if (Parts[0].sort().isReal())
    return combineReals(Op::Mul, Parts);
  assert(haveSort(Parts, Sort::integer()) &&
         "a product needs numbers of one sort");
  Term Result = Parts[0];
  for (Term Part : Parts.drop_front())
    Result = multiply(Result, Part);
  return Result;
}

Term operator-(Term A) {
  static auto &Opposites = *new llvm::DenseMap<Term, Term>;
  if (Term Cached = Opposites.lookup(A); Cached.exists())
    return Cached;
  Term Result = -1 * A;
  Opposites[A] = Result;
  return Result;
}

namespace {

/// A dividend as `Divisor * Whole + Common * Rest`, where Common divides the
/// divisor and 0 <= Dropped < Common is what is left of the constant.
struct Dividend {
  Polynomial Whole, Rest;
  Integer Common, Dropped;

  Dividend(const Polynomial &P, const Integer &Divisor) : Common(Divisor) {
    assert(Divisor > 0 && "the caller takes the sign out of the divisor");
    for (const auto &[Base, Coefficient] : P.monomials())
      if (Coefficient % Divisor != 0)
        Common = gcd(Common, abs(Coefficient));
    for (const auto &[Base, Coefficient] : P.monomials())
      if (Coefficient % Divisor == 0)
        Whole.add(Base, Coefficient / Divisor);
      else
        Rest.add(Base, Coefficient / Common);
    // A small negative constant stays, as `(n - 1) / 2` reads better so.
    Integer Carry = Rest.monomials().empty() ? floorDiv(P.constant(), Divisor)
                                             : P.constant() / Divisor;
    Integer Left = P.constant() - Carry * Divisor;
    Whole.add(num(Carry), Integer(1));
    Rest.add(num(floorDiv(Left, Common)), Integer(1));
    Dropped = mod(Left, Common);
  }
};

} // namespace

static bool isPositiveNumeral(Term T) { return T.isNum() && T.value() > 0; }

Term intDiv(Term A, Term B) {
  assert(haveSort({A, B}, Sort::integer()) && "div needs integers");
  if (B.isNum() && B.value() < 0)
    return -intDiv(A, -B);
  if (!isPositiveNumeral(B))
    return intern(Op::Div, Sort::integer(), {A, B});
  Dividend Parts(Polynomial(A), B.value());
  if (Parts.Rest.monomials().empty())
    return Parts.Whole.term();
  return Parts.Whole.term() +
         intern(Op::Div, Sort::integer(),
                {Parts.Rest.term(), num(B.value() / Parts.Common)});
}

Term intMod(Term A, Term B) {
  assert(haveSort({A, B}, Sort::integer()) && "mod needs integers");
  if (B.isNum() && B.value() < 0)
    return intMod(A, -B);
  if (!isPositiveNumeral(B))
    return intern(Op::Mod, Sort::integer(), {A, B});

  // Inner remainders by a multiple of B change nothing.
  Polynomial Given(A), Flat(num(Given.constant()));
  for (const auto &[Base, Coefficient] : Given.monomials()) {
    bool Absorbed = Base.is(Op::Mod) && isPositiveNumeral(Base.arg(1)) &&
                    (Coefficient * Base.arg(1).value()) % B.value() == 0;
    Flat.add(Absorbed ? Base.arg(0) : Base, Coefficient);
  }
  Dividend Parts(Flat, B.value());
  if (Parts.Rest.monomials().empty())
    return num(Parts.Dropped);
  Term Inner = intern(Op::Mod, Sort::integer(),
                      {Parts.Rest.term(), num(B.value() / Parts.Common)});
  return num(Parts.Common) * Inner + num(Parts.Dropped);
}

Term realDiv(Term A, Term B) {
  assert(haveSort({A, B}, Sort::real()) && "real division needs reals");
  if (B.isNum() && B.value() == 1)
    return A;
  if (!A.isNum() || !B.isNum() || B.value() == 0)
    return intern(Op::RealDiv, Sort::real(), {A, B});
  Integer Common = gcd(abs(A.value()), abs(B.value()));
  if (B.value() < 0)
    Common = -Common;
  if (Common != 1)
    return realDiv(num(A.value() / Common, Sort::real()),
                   num(B.value() / Common, Sort::real()));
  return intern(Op::RealDiv, Sort::real(), {A, B});
}

static Integer foldBits(Op Kind, const Integer &A, const Integer &B) {
  unsigned Width = 64;
  while (!Range::ofType(Width, true).contains(A) ||
         !Range::ofType(Width, true).contains(B))
    Width *= 2;
  llvm::APInt X = toAPInt(A, Width), Y = toAPInt(B, Width);
  if (Kind == Op::BitXor)
    return toInteger(X ^ Y, true);
  return toInteger(Kind == Op::BitAnd ? X & Y : X | Y, true);
}

Term bitwise(Op Kind, llvm::ArrayRef<Term> Parts) {
  assert((Kind == Op::BitAnd || Kind == Op::BitOr || Kind == Op::BitXor) &&
         "not a bitwise operation");
  assert(haveSort(Parts, Sort::integer()) && "only integers have bits");
  const Integer Unit(Kind == Op::BitAnd ? -1 : 0);
  Integer Numeral = Unit;
  llvm::SmallVector<Term> Rest;
  for (const Term &Part : Parts) {
    for (Term T : Part.is(Kind) ? Part.args() : llvm::ArrayRef(Part)) {
      auto *Twin = llvm::find(Rest, T);
      if (T.isNum())
        Numeral = foldBits(Kind, Numeral, T.value());
      else if (Twin == Rest.end())
        Rest.push_back(T);
      else if (Kind == Op::BitXor)
        Rest.erase(Twin);
    }
  }
  if (Rest.empty() || (Kind != Op::BitXor && Numeral == -1 - Unit))
    return num(Numeral);
  llvm::sort(Rest);
  if (Numeral != Unit)
    Rest.push_back(num(Numeral));
  return Rest.size() == 1 ? Rest[0] : intern(Kind, Sort::integer(), Rest);
}

} // namespace cardinal
