// The checker proves what is inferred, and rejects false ranges and claims.

#include "cardinal/Program/Inference.h"
#include "cardinal/Check/InferenceChecker.h"
#include "cardinal/Support/Statistics.h"

#include <gtest/gtest.h>

using namespace cardinal;

namespace {

/// if (n <= 100) { for (i = 0; i < n; i++) {} }  and then a join, at which a
/// test on m has sent the run through that loop or past it.
class Inferred : public testing::Test {
protected:
  static constexpr CutId Entry = 0, Loop = 1, Join = 2;

  Inferred() {
    Program &P = Given.Claims;
    P.CutPoints.resize(3);
    P.CutPoints[Entry].Inputs = {N, M};
    Term Small = le(N, num(100));
    P.CutPoints[Entry].Out = {{Entry, Loop, Small && gt(M, num(0)), {num(0)}},
                              {Entry, Join, Small && le(M, num(0)), {}}};
    P.CutPoints[Loop].Variables = {I};
    P.CutPoints[Loop].Out = {{Loop, Loop, lt(I, N), {I + 1}},
                             {Loop, Join, ge(I, N), {}}};
    for (Term Symbol : {N, M, I})
      P.Variables[Symbol].Symbol = Symbol;
    P.Variables[N].Input.emplace();
    P.Variables[M].Input.emplace();
    P.Variables[I].Owner = Loop;
  }

  Check &claim(CutId At, Term Holds, Term Path = boolean(true)) {
    std::vector<Check> &Checks = Given.Claims.CutPoints[At].Checks;
    SourceLoc Loc{"a.c", unsigned(Checks.size() + 1), 1, {}};
    return Checks.emplace_back(
        Check{CheckKind::Unsupported, Path, Holds, Loc, ""});
  }
  void ordinaryCheck(CutId At, Term Holds) { claim(At, Holds).Waived = true; }

  /// Its one check passes as it stands.
  Program mainProgram() const {
    Program P;
    P.CutPoints.emplace_back().Checks = {
        {CheckKind::UnreachCall, boolean(true), boolean(true), {}, ""}};
    P.Inferred = std::make_shared<Inference>(Given);
    return P;
  }
  /// Empty if the checker accepts.
  std::string objection() const {
    return llvm::toString(checkProof(mainProgram(), {}).takeError());
  }

  Inference Given;
  Term N = var("n"), M = var("m"), I = var("i");
};

} // namespace

TEST_F(Inferred, ATrueRangeProvesAClaim) {
  claim(Loop, within(I + 1, num(1), num(101)), lt(I, N));
  EXPECT_EQ(objection(), "not shown that what is inferred at a.c:1:1 holds");
  Given.Invariants = {{Loop, ge(I, num(0))}};
  EXPECT_EQ(objection(), "");
}

TEST_F(Inferred, ARangeMustHoldOnEntry) {
  Given.Invariants = {{Loop, ge(I, num(1))}};
  EXPECT_TRUE(objection().ends_with("holds on entry"));
}

TEST_F(Inferred, ARangeMustBePreserved) {
  Given.Invariants = {{Loop, le(I, num(99))}};
  claim(Loop, le(I, num(99)));
  EXPECT_TRUE(objection().ends_with("is preserved"));
}

TEST_F(Inferred, ARangeMustBeInScope) {
  Given.Invariants = {{Entry, le(N, num(5))}};
  claim(Entry, le(N, num(5)));
  EXPECT_NE(objection(), "");
}

TEST_F(Inferred, TheFalseClaimOfABatchIsNamed) {
  for (int64_t Most : {102, 101, 100, 99, 103, 104})
    claim(Loop, le(N, num(Most)));
  EXPECT_EQ(objection(), "not shown that what is inferred at a.c:4:1 holds");
}

TEST_F(Inferred, ASettledCheckIsProvedWhateverTheProperty) {
  Given.Claims.Spec.Kind = Property::UnreachCall;
  claim(Loop, lt(I, num(100))).Kind = CheckKind::ValidDeref;
  EXPECT_EQ(objection(),
            "not shown that the valid-deref check at a.c:1:1 passes");
}

TEST_F(Inferred, AClaimMayAssumeEarlierChecks) {
  ordinaryCheck(Entry, ge(N, num(7)));
  claim(Entry, ge(N, num(6)));
  claim(Join, ge(N, num(5)));
  EXPECT_EQ(objection(), "");
}

TEST_F(Inferred, AClaimMayNotAssumeLaterChecks) {
  claim(Entry, ge(N, num(6)));
  ordinaryCheck(Entry, ge(N, num(7)));
  EXPECT_NE(objection(), "");
}

TEST_F(Inferred, AClaimMayNotAssumeTheWayOut) {
  claim(Entry, le(N, num(100)));
  EXPECT_NE(objection(), "");
}

TEST_F(Inferred, AJoinKnowsWhatAllWaysToItShare) {
  claim(Join, le(N, num(100)));
  claim(Loop, gt(M, num(0)));
  EXPECT_EQ(objection(), "");
  claim(Join, gt(M, num(0)));
  EXPECT_EQ(objection(), "not shown that what is inferred at a.c:2:1 holds");
}

TEST_F(Inferred, AJoinKnowsNothingOfALoopThatItMaySkip) {
  ordinaryCheck(Loop, ge(N, num(7)));
  claim(Join, ge(N, num(7)));
  EXPECT_NE(objection(), "");
}

TEST_F(Inferred, AnEarlierCheckComesWithItsCondition) {
  claim(Entry, gt(M, num(-5)), le(N, num(100))).Waived = true;
  Given.Claims.CutPoints[Entry].Out.pop_back();
  Given.Claims.CutPoints[Entry].Out[0].Guard = le(N, num(100));
  claim(Loop, gt(M, num(-6)));
  count("ranges.queries", 0);
  uint64_t Before = statistics().at("ranges.queries");
  EXPECT_EQ(objection(), "");
  EXPECT_EQ(statistics().at("ranges.queries"), Before + 1);
}

TEST_F(Inferred, FalseGuidesProveNothing) {
  ordinaryCheck(Entry,
                within(N, num(0), num(10)) && within(M, num(0), num(10)));
  Term Either = bitwise(Op::BitOr, {N, M}), Third = intDiv(N, num(3));
  Term Larger = ite(lt(N, M), M, N);
  Given.Corners = {{N * M, num(9) - N, M}, {N * M, num(1) - N, M}};
  for (Term T : {Either, Third, Larger})
    for (int64_t High : {2, 7, 9, 15})
      Given.Estimates.push_back({T, Integer(1), Integer(High)});
  for (auto [T, Most] :
       {std::pair(N * M, 81), {Either, 15}, {Third, 3}, {Larger, 9}}) {
    Term &Holds = claim(Entry, le(T, num(Most))).Holds;
    EXPECT_EQ(objection(), "") << T.str();
    Holds = lt(T, num(Most));
    EXPECT_NE(objection(), "") << T.str();
    Given.Claims.CutPoints[Entry].Checks.pop_back();
  }
}

TEST_F(Inferred, NoSingleCheckIsProvedOnAFalseClaim) {
  EXPECT_EQ(proveChecks(mainProgram(), {}, CheckRef{}).Checks.size(), 1U);
  claim(Entry, le(N, num(5)));
  EXPECT_TRUE(proveChecks(mainProgram(), {}, CheckRef{}).Checks.empty());
}

TEST_F(Inferred, TheWorkIsDoneOnce) {
  claim(Join, le(N, num(200)));
  Program P = mainProgram();
  auto First = llvm::cantFail(checkInference(P));
  EXPECT_EQ(First->Steps.size(), 1U);
  EXPECT_EQ(First, llvm::cantFail(checkInference(P)));
}
