// The options and results of the API, on problems like a model checker's.

#include "cardinal/Interpolation/Interpolate.h"
#include "cardinal/Support/Statistics.h"

#include <gtest/gtest.h>

using namespace cardinal;

namespace {

struct Interpolation : testing::Test {
  Terms sequence(const Terms &Parts) {
    InterpolationResult Result = interpolateSequence(Parts, Options);
    EXPECT_EQ(Result.Reason, "");
    EXPECT_EQ(toString(checkInterpolants(Parts, Result.Interpolants, Options)),
              "");
    Result.Interpolants.resize(Parts.size() - 1, boolean(false));
    return Result.Interpolants;
  }
  std::string pair(Term First, Term Second) {
    return sequence({First, Second})[0].str();
  }

  InterpolationOptions Options;
  Sort Ints = Sort::intArray(1);
  Term A = var("a", Ints), B = var("b", Ints), C = var("c", Ints);
  Term I = var("i"), J = var("j"), K = var("k"), N = var("n");
  Term X = var("x"), Y = var("y"), Zero = num(0);
};

Term p(Term Argument) { return apply("p", Argument, Sort::boolean()); }

uint64_t counter(const std::string &Name) {
  auto Found = statistics().find(Name);
  return Found == statistics().end() ? 0 : Found->second;
}

TEST_F(Interpolation, RelatesVariablesAndNotTheirValues) {
  EXPECT_EQ(pair(eq(I, num(7)) && eq(J, num(7)), ne(I, J)), eq(I, J).str());
}

TEST_F(Interpolation, DirectionChoosesTheSideThatIsFollowed) {
  Term First = le(I, num(1)), Second = ge(I, num(5));
  EXPECT_EQ(pair(First, Second), First.str());
  Options.Backward = true;
  EXPECT_EQ(pair(First, Second), (!Second).str());
}

TEST_F(Interpolation, AvoidsWhatItIsAskedTo) {
  Term First = lt(I, N) && lt(I, J), Second = ge(I, N) && ge(I, J);
  Options.Avoid = {N};
  EXPECT_EQ(pair(First, Second), lt(I, J).str());
  Options.Avoid = {J};
  EXPECT_EQ(pair(First, Second), lt(I, N).str());
}

TEST_F(Interpolation, ProjectsWithDivisibility) {
  EXPECT_EQ(pair(eq(I, 2 * X), eq(I, 2 * Y + 1)),
            eq(intMod(I, num(2)), Zero).str());
  // No interpolant without division exists for this pair.
  sequence({le(I, 3 * X) && le(3 * X, J), lt(3 * Y, I) && lt(J, 3 * Y + 3)});
}

TEST_F(Interpolation, SplitsWrapAroundIntoCases) {
  Term Limit = num(powerOfTwo(32));
  Term Wrapped = within(X, Zero, Limit) && eq(I, intMod(X + 1, Limit));
  EXPECT_EQ(pair(Wrapped && lt(X, N), gt(I, N)), le(I, N).str());
}

TEST_F(Interpolation, PinsALocalArgumentBetweenItsBounds) {
  uint64_t Before = counter("itp.cubes");
  sequence({lt(I, X) && lt(X, J) && p(X),
            eq(J, I + 4) && !p(I + 1) && !p(I + 2) && !p(I + 3)});
  EXPECT_GE(counter("itp.cubes"), Before + 3);
}

TEST_F(Interpolation, TakesProductsAndBitsAsFunctions) {
  Term Mask = bitwise(Op::BitAnd, {X, N});
  sequence({eq(X, I) && eq(J, X * N + Mask),
            ne(J, I * N + bitwise(Op::BitAnd, {I, N}))});
}

TEST_F(Interpolation, LabelsAnInitialisationLoopOverAGlobalIndex) {
  Options.TotalArrays = Options.Backward = true;
  Options.Global = {K};
  Options.Avoid = {N};
  Terms Labels =
      sequence({eq(I, Zero), eq(B, store(A, I, num(42))) && eq(J, I + 1),
                within(K, Zero, J) && ne(select(B, K), num(42))});
  Term Invariant = implies(within(K, Zero, J), eq(select(B, K), num(42)));
  EXPECT_EQ(Solver().check(ne(Labels[1], Invariant)), Answer::Unsat);
}

TEST_F(Interpolation, NamesTheIndexThatNeedsADiff) {
  Term First = eq(A, store(B, X, Y)) && lt(X, N) && lt(Zero, N);
  Term Second = le(N, K) && ne(select(A, K), select(B, K));
  Options.Diffs = DiffPolicy::Never;
  InterpolationResult Result = interpolate(First, Second, Options);
  EXPECT_EQ(Result.Status, Answer::Unknown);
  EXPECT_TRUE(Result.Refuted && Result.LocalIndex == K);
  Options.Diffs = DiffPolicy::WhenNeeded;
  Term Found = sequence({First, Second})[0];
  EXPECT_TRUE(Found == lt(diff(A, B), N) || Found == lt(diff(B, A), N));
}

TEST_F(Interpolation, TheEagerStepsNeedNoRefinement) {
  Term First = eq(A, store(store(B, X, Y), I, Y));
  Term Second = lt(J, K) && lt(K, N);
  for (Term Index : {J, K, N})
    Second = Second && ne(select(A, Index), select(B, Index));
  Options.Eager = true;
  Options.Prune = false;
  uint64_t Rounds = counter("card.refinements");
  InterpolationResult Result = interpolate(First, Second, Options);
  EXPECT_EQ(counter("card.refinements"), Rounds);
  ASSERT_EQ(Result.Status, Answer::Unsat);
  EXPECT_TRUE(contains(Result.Interpolants[0], iteratedDiff(A, B, 3)) ||
              contains(Result.Interpolants[0], iteratedDiff(B, A, 3)));
  EXPECT_EQ(toString(checkInterpolants({First, Second}, Result.Interpolants)),
            "");
}

TEST_F(Interpolation, ConsistentPartsGiveAModel) {
  Term First = eq(A, store(B, I, X)), Second = ne(A, B);
  InterpolationResult Result = interpolate(First, Second);
  EXPECT_EQ(Result.Status, Answer::Sat);
  EXPECT_TRUE(Result.Model && Result.Model->holds(First && Second));
}

TEST_F(Interpolation, AnExhaustedBudgetIsAReason) {
  Options.Work = Budget(0);
  InterpolationResult Result = interpolate(lt(I, J), lt(J, I), Options);
  EXPECT_EQ(Result.Status, Answer::Unknown);
  EXPECT_EQ(Result.Reason, "the work limit was reached");
}

TEST_F(Interpolation, TheCheckerRefusesEachBrokenCondition) {
  Terms Parts{lt(I, X) && lt(X, J), le(J, I)};
  auto Verdict = [&](const Terms &Claimed) {
    return toString(checkInterpolants(Parts, Claimed));
  };
  EXPECT_EQ(Verdict({lt(I, J)}), "");
  EXPECT_EQ(Verdict({Parts[0]}),
            "interpolant 1 mentions 'x', which is not common to both sides");
  EXPECT_EQ(Verdict({lt(I, J) && p(I)}),
            "interpolant 1 mentions 'p', which is not common to both sides");
  EXPECT_EQ(Verdict({lt(I + 5, J)}),
            "it is false that interpolant 1 follows from what precedes it");
  EXPECT_EQ(Verdict({le(I, J)}),
            "it is false that the last interpolant contradicts the last part");
  EXPECT_NE(Verdict({}), "");
}

} // namespace
