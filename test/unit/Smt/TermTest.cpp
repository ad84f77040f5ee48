// The term builders: their normal forms, and that simplifying keeps values.

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/SmtLib.h"
#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/TermParser.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Budget.h"

#include "llvm/Support/raw_ostream.h"

#include <gtest/gtest.h>
#include <random>

using namespace cardinal;

namespace {

/// Builds a random term and, with machine integers, its value at one point.
struct RandomTerms {
  using Valued = std::pair<Term, int64_t>;

  explicit RandomTerms(unsigned Seed) : Random(Seed) {
    for (const char *Name : {"x", "y", "z"}) {
      Variables.push_back(var(Name));
      Point.push_back(num(pick(13) - 6));
    }
  }

  int64_t pick(unsigned Count) { return int64_t(Random() % Count); }

  Valued integer(unsigned Depth) {
    if (Depth == 0) {
      int64_t I = pick(5), Small = pick(17) - 8;
      return I < 3 ? Valued{Variables[I], int64_t(Point[I].value())}
                   : Valued{num(Small), Small};
    }
    auto [A, X] = integer(Depth - 1);
    auto [B, Y] = integer(pick(Depth));
    int64_t By = (pick(8) + 1) * (pick(5) ? 1 : -1);
    int64_t Rest = ((X % By) + std::abs(By)) % By;
    switch (pick(10)) {
    case 0:
      return {A + B, X + Y};
    case 1:
      return {A - B, X - Y};
    case 2:
      return {A * B, X * Y};
    case 3:
      return {By * A, By * X};
    case 4:
      return {intDiv(A, num(By)), (X - Rest) / By};
    case 5:
      return {intMod(A, num(By)), Rest};
    case 6:
      return {bitwise(Op::BitAnd, {A, B}), X & Y};
    case 7:
      return {bitwise(Op::BitOr, {A, B}), X | Y};
    case 8:
      return {bitwise(Op::BitXor, {A, B}), X ^ Y};
    default:
      auto [Condition, Holds] = formula(Depth - 1);
      return {ite(Condition, A, B), Holds ? X : Y};
    }
  }

  std::pair<Term, bool> formula(unsigned Depth) {
    if (Depth == 0 || pick(4) == 0) {
      auto [A, X] = integer(std::min(Depth, 3U));
      auto [B, Y] = integer(0);
      return pick(3) ? std::pair(le(A, B), X <= Y)
                     : std::pair(eq(A, B), X == Y);
    }
    auto [A, X] = formula(Depth - 1);
    auto [B, Y] = formula(pick(Depth));
    switch (pick(5)) {
    case 0:
      return {A && B, X && Y};
    case 1:
      return {A || B, X || Y};
    case 2:
      return {implies(A, B), !X || Y};
    case 3:
      return {A && !B, X && !Y};
    default:
      return {eq(A, B), X == Y};
    }
  }

  std::mt19937 Random;
  Terms Variables, Point;
};

} // namespace

TEST(Term, EqualPolynomialsAreOneTerm) {
  Term I = var("i"), N = var("n");
  EXPECT_EQ(le(I + 1, N), !le(N, I));
  EXPECT_EQ((I - 1) * (I + 1) - I * I, num(-1));
  EXPECT_EQ(intDiv(8 * N, num(8)), N);
  EXPECT_EQ(ne(ite(lt(I, N), num(1), num(0)), num(0)), lt(I, N));
  EXPECT_TRUE(eq(2 * I, 2 * N + 1).isFalse());
}

TEST(Term, SimplifyingKeepsValues) {
  for (unsigned Seed = 0; Seed < 20000; ++Seed) {
    RandomTerms Make(Seed);
    auto [T, Value] = Make.integer(3);
    ASSERT_EQ(substitute(T, Make.Variables, Make.Point), num(Value)) << T.str();
    auto [F, Holds] = Make.formula(4);
    ASSERT_EQ(substitute(F, Make.Variables, Make.Point), boolean(Holds))
        << F.str();
  }
}

TEST(Term, RepeatedSquaringStaysSmall) {
  Term X = var("x"), T = X + var("y") + 1;
  for (unsigned I = 0; I < 40; ++I)
    T = T * T + X;
  EXPECT_LT(sizeOf(T), 20000U);
}

TEST(Integer, ConvertsBeyondMachineWords) {
  Integer Big = -powerOfTwo(100) + 7;
  EXPECT_EQ(toString(Big), "-1267650600228229401496703205369");
  EXPECT_TRUE(parseInteger(toString(Big)) == Big);
  EXPECT_TRUE(toInteger(toAPInt(Big, 128), true) == Big);
  EXPECT_TRUE(toInteger(llvm::APInt::getAllOnes(64), false) ==
              powerOfTwo(64) - 1);
  EXPECT_EQ(num(Big - Big + 3), num(3));
}

TEST(Arrays, ReadsGoThroughWrites) {
  Term A = var("m", Sort::intArray(2)), I = var("i"), J = var("j");
  Term K = var("k"), L = var("l");
  EXPECT_EQ(readCell(storeCell(A, {I, J}, num(7)), {K, L}),
            ite(eq(I, K) && eq(J, L), num(7), selectCell(A, {K, L})));
  EXPECT_EQ(readCell(fillCells(2, num(3)), {K, L}), num(3));
}

static Term randomArray(std::mt19937 &Random, unsigned Dimensions,
                        unsigned Depth) {
  auto Index = [&] { return var(std::string(1, char('i' + Random() % 3))); };
  auto Other = [&](unsigned Rank) {
    return randomArray(Random, Rank, Random() % Depth);
  };
  if (Depth == 0 || Dimensions == 0)
    return var(std::string(1, char('a' + Random() % 2)) +
                   std::to_string(Dimensions),
               Sort::intArray(Dimensions));
  Term Base = randomArray(Random, Dimensions, Depth - 1), At = Index(),
       Inner = Index();
  Term Row = select(Base, At), Test = lt(At, Inner);
  switch (Random() % (Dimensions > 1 ? 6 : 4)) {
  case 0:
    return store(Base, At, Other(Dimensions - 1));
  case 1:
    return ite(Test, Base, Other(Dimensions));
  case 2:
    return select(Other(Dimensions + 1), At);
  case 3:
    return fill(Base.sort(), Other(Dimensions - 1));
  case 4:
    return store(Base, At,
                 ite(Test, Row, store(Row, Inner, Other(Dimensions - 2))));
  default:
    Row = store(Row, Index(), Other(Dimensions - 2));
    return store(Base, At, store(Row, Inner, Other(Dimensions - 2)));
  }
}

TEST(Arrays, ExpandedReadsAgreeWithZ3) {
  std::mt19937 Random(1);
  Terms Indexes{var("k"), var("l"), var("i")};
  Solver S;
  for (unsigned Round = 0; Round < 300; ++Round) {
    unsigned Dimensions = 1 + Round % 3;
    Term Read = selectCell(randomArray(Random, Dimensions, 3),
                           llvm::ArrayRef(Indexes).take_front(Dimensions));
    ASSERT_EQ(S.check(ne(Read, expandReads(Read))), Answer::Unsat)
        << Read.str();
  }
}

TEST(SmtLib, PrintedTermsReadBack) {
  for (unsigned Seed = 0; Seed < 100; ++Seed) {
    RandomTerms Make(Seed);
    Make.Variables = {var("and"), var("a|b) (exit"), var("\xc3\xa9%41")};
    auto [F, Holds] = Make.formula(4);
    std::string Declarations, Text;
    llvm::raw_string_ostream DeclarationsOS(Declarations), TextOS(Text);
    printDeclarations(DeclarationsOS, F);
    printSmtLib(TextOS, F);
    ParsedTerm Back = parseTerm(Declarations, Text, /*Coerce=*/false);
    ASSERT_TRUE(Back.Value.exists()) << Back.Message;
    Terms Escaped{var("%61nd"), var("a%7Cb) (exit"), var("%C3%A9%2541")};
    EXPECT_EQ(substitute(Back.Value, Escaped, Make.Point), boolean(Holds));
  }
}

TEST(Solver, GivesModelsAndCores) {
  Term X = var("x"), Y = var("y");
  Solver S;
  S.add(lt(X, Y));
  ASSERT_EQ(S.check({eq(Y, num(4)), ge(X, num(3))}), Answer::Sat);
  EXPECT_EQ(S.model().value(X), num(3));
  Term Clash = gt(X, num(9)) && lt(Y, num(2));
  ASSERT_EQ(S.check({eq(var("z"), num(0)), Clash}), Answer::Unsat);
  EXPECT_EQ(S.core(), Terms{Clash});
}

TEST(Solver, TermsOutliveTheScopeThatFirstUsedThem) {
  Term X = var("scoped");
  Term Big = gt(X * X, num(80)), Small = within(X, num(-8), num(8));
  Solver S;
  S.push();
  S.add(Big);
  S.add(Small);
  S.pop();
  // Other terms would take the memory of any that Z3 had freed.
  for (int I = 0; I < 500; ++I) {
    S.push();
    S.add(lt(var("filler" + std::to_string(I)), num(I)));
    S.pop();
  }
  EXPECT_EQ(S.check({Big}), Answer::Sat);
  EXPECT_EQ(S.check({Big, Small}), Answer::Unsat);
}

TEST(Solver, GivesUpAtItsWorkLimit) {
  Term X = var("x"), Y = var("y"), Z = var("z");
  Solver S;
  S.add(eq(X * X * X + Y * Y * Y + Z * Z * Z, num(33)));
  S.limitWork(5 * WorkPerMs);
  uint64_t Before = workSpent();
  EXPECT_EQ(S.check(), Answer::Unknown);
  EXPECT_GT(workSpent(), Before);
}
