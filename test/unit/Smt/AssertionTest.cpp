// A build with assertions stops at a misuse of terms or solvers. CI sets
// CARDINAL_NEED_ASSERTIONS, and so fails if its build has none.

#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

#include <cstdlib>
#include <gtest/gtest.h>

using namespace cardinal;

TEST(AssertionsDeathTest, StopMisuseOfTermsAndSolvers) {
#ifdef NDEBUG
  if (!std::getenv("CARDINAL_NEED_ASSERTIONS"))
    GTEST_SKIP() << "this build has no assertions";
#endif
  // Another test may have started the solver's watchdog thread.
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  Term X = var("x"), Flag = var("flag", Sort::boolean());
  EXPECT_DEATH(eq(X, Flag), "the sides differ in their sorts");
  EXPECT_DEATH(select(X, X), "only an array has");
  EXPECT_DEATH(operation(Op::Not, {Flag, Flag}), "wrong number of operands");
  EXPECT_DEATH(substitute(X, X, Flag), "must keep sorts");
  EXPECT_DEATH(Solver().model(), "only Sat has a model");
  EXPECT_DEATH(Solver().pop(), "pop without a push");
}
