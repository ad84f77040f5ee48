// The interval analysis finds the bounds that the encoding counts on.

#include "cardinal/Ranges/CutRanges.h"
#include "cardinal/Ranges/Operations.h"

#include <gtest/gtest.h>

using namespace cardinal;
using namespace cardinal::frontend;

namespace {

Interval between(int64_t Low, int64_t High) {
  return {Integer(Low), Integer(High)};
}

class Intervals : public testing::Test {
protected:
  /// Walks `for (i = 0; i < 10; i += Step)` until its guesses are confirmed.
  Interval counterOfLoop(int64_t Step) {
    Block Entry, Head;
    Head.Id = Head.Rank = Head.Entered = Head.Left = 1;
    Head.Preds = {&Entry, &Head};
    Interval Values;
    do {
      Loops.startWalk();
      Facts Walked;
      CutRanges Cuts(Walked, Loops);
      Cuts.takeEdge(Entry, Head, num(0));
      Values = Cuts.addVariable(Head, X, Range::ofType(8, true));
      Walked.assume(lt(X, num(10)));
      Cuts.takeEdge(Head, Head, X + Step);
    } while (Loops.Weakened);
    return Values;
  }

  Facts Known;
  LoopGuesses Loops;
  Term X = var("x"), Y = var("y");
};

} // namespace

TEST_F(Intervals, ProductsTakeTheExtremeCorners) {
  EXPECT_EQ(between(-2, 3) * between(-5, 4), between(-15, 12));
  Interval Positive(Integer(1), std::nullopt);
  EXPECT_EQ(Positive * Positive, Positive);
  EXPECT_FALSE((Positive * between(-1, 1)).isBounded());
}

TEST_F(Intervals, BeyondDropsTheEndsOfTheType) {
  EXPECT_EQ(between(0, 127).beyond(Range::ofType(8, true)),
            Interval(Integer(0), std::nullopt));
  EXPECT_EQ(between(0, 127).beyond(std::nullopt), between(0, 127));
}

TEST_F(Intervals, ARelationPassesABoundOn) {
  Known.bound(Y, between(0, 100));
  Known.assume(ge(X, num(0)) && lt(X, Y));
  EXPECT_EQ(Known.rangeOf(X + 1), between(1, 100));
  EXPECT_TRUE(Known.proves(le(X + 1, Y)));
  EXPECT_FALSE(Known.proves(lt(X + 1, Y)));
}

TEST_F(Intervals, RollBackForgets) {
  Known.bound(X, between(0, 9));
  size_t Mark = Known.mark();
  Known.assume(ne(X, num(0)));
  EXPECT_EQ(Known.rangeOf(X), between(1, 9));
  Known.rollBack(Mark);
  EXPECT_EQ(Known.rangeOf(X), between(0, 9));
}

TEST_F(Intervals, SimplifyKeepsWhatIsOpen) {
  Known.bound(X, between(0, 9));
  EXPECT_EQ(Known.simplify(within(X, num(0), Y)), lt(X, Y));
  EXPECT_TRUE(Known.simplify(eq(X, num(10))).isFalse());
}

TEST_F(Intervals, QuotientsRoundDown) {
  Known.bound(X, between(-9, 9));
  EXPECT_EQ(Known.rangeOf(intDiv(X, num(4))), between(-3, 2));
  EXPECT_EQ(Known.rangeOf(intMod(X, num(4))), between(0, 3));
}

TEST_F(Intervals, ADivisionStaysBelowItsOperands) {
  boundDivision(Known, {X, Y, intDiv(X, Y), intMod(X, Y), between(0, 100),
                        between(4, 7)});
  EXPECT_EQ(Known.rangeOf(intDiv(X, Y)), between(0, 25));
  EXPECT_EQ(Known.rangeOf(intMod(X, Y)), between(0, 6));
}

TEST_F(Intervals, BitwiseResultsKeepTheWidthOfTheirOperands) {
  EXPECT_EQ(rangeOfBitwise(Op::BitOr, between(0, 5), between(0, 9), 32, true),
            between(0, 15));
  EXPECT_EQ(rangeOfBitwise(Op::BitAnd, between(0, 5), between(-9, 9), 32, true),
            between(0, 5));
  EXPECT_EQ(rangeOfBitwise(Op::BitXor, between(-1, 5), between(0, 9), 32, true),
            between(-16, 15));
}

TEST_F(Intervals, ARisingCounterKeepsItsLowerEnd) {
  EXPECT_EQ(counterOfLoop(1), between(0, 127));
  EXPECT_EQ(Loops.Walks, 2U);
}

TEST_F(Intervals, AFallingCounterKeepsItsUpperEnd) {
  EXPECT_EQ(counterOfLoop(-1), between(-128, 0));
}

TEST_F(Intervals, AProductLeavesItsCornersAsGuides) {
  Known.bound(X, between(2, 5));
  Known.bound(Y, between(0, 9));
  EXPECT_EQ(Known.rangeOf(X * Y), between(0, 45));
  Inference Out;
  Known.guides().addTo(Out, [](Term T) { return T; });
  ASSERT_EQ(Out.Corners.size(), 4U);
  EXPECT_EQ(Out.Corners[1].About, X * Y);
  EXPECT_EQ(Out.Corners[1].Left * Out.Corners[1].Right, (X - 2) * (num(9) - Y));
}
