// Closed forms of sums agree with adding up the terms.

#include "../../../lib/Engines/Loops/Summation.h"
#include "../../../lib/Engines/Loops/Loop.h"

#include <gtest/gtest.h>

using namespace cardinal;

static void expectSums(Term Summand) {
  Term Total = antidifference(Summand, [](Term) { return Term(); });
  ASSERT_TRUE(Total.exists()) << Summand.str();
  for (int64_t N = -2; N < 8; ++N) {
    auto At = [&](Term T, int64_t Point) {
      return substitute(withPlainDivision(T), {tau(), var("n")},
                        {num(Point), num(N)});
    };
    for (int64_t Point = 0; Point < 10; ++Point)
      ASSERT_EQ(At(Total, Point + 1) - At(Total, Point), At(Summand, Point))
          << Summand.str() << " at " << Point << " with n = " << N;
  }
}

TEST(Summation, Polynomials) {
  Term T = tau(), N = var("n");
  expectSums(N);
  expectSums(T * T * T * T - 3 * T * N + 2);
  expectSums(antidifference(T * T));
}

TEST(Summation, PiecesAndResidues) {
  Term T = tau(), N = var("n");
  expectSums(ite(lt(T, N), T * N, num(1)));
  expectSums(ite(ge(2 * T, N) && ne(T, num(5)), T, -T));
  expectSums(ite(eq(3 * T, N), N * T, num(0)));
  expectSums(ite(eq(intMod(T, num(3)), num(1)) && gt(T, N), T, num(0)));
  expectSums(intDiv(T + N, num(2)));
}

TEST(Summation, LeavesCellsToTheCaller) {
  EXPECT_TRUE(
      antidifference(select(var("a", Sort::intArray(1)), tau())).isNull());
}
