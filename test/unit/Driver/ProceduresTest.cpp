// Hand-written summaries for procedures as the front end makes them.

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Frontend/Frontend.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SourceMgr.h"

#include "gtest/gtest.h"

namespace cardinal {
namespace {

/// `clear(n)` zeroes the first n cells by recursion, and returns n. `main` asks
/// that of any n below 100, and that the last cell is as it was.
constexpr const char *ClearsByRecursion = R"(
@cells = external global [100 x i32]
declare i32 @__VERIFIER_nondet_uint()
declare void @reach_error()

define i32 @clear(i32 %n) {
  %done = icmp sle i32 %n, 0
  br i1 %done, label %base, label %step
base:
  ret i32 0
step:
  %last = sub nsw i32 %n, 1
  %cell = getelementptr [100 x i32], ptr @cells, i32 0, i32 %last
  store i32 0, ptr %cell
  %inner = call i32 @clear(i32 %last)
  %count = add nsw i32 %inner, 1
  ret i32 %count
}

define i32 @main() {
  %n = call i32 @__VERIFIER_nondet_uint()
  %k = call i32 @__VERIFIER_nondet_uint()
  %fits = icmp ult i32 %n, 100
  %inside = icmp ult i32 %k, %n
  %both = and i1 %fits, %inside
  br i1 %both, label %run, label %end
run:
  %guard = getelementptr [100 x i32], ptr @cells, i32 0, i32 99
  store i32 7, ptr %guard
  %count = call i32 @clear(i32 %n)
  %cell = getelementptr [100 x i32], ptr @cells, i32 0, i32 %k
  %cleared = load i32, ptr %cell
  %kept = load i32, ptr %guard
  %a = icmp eq i32 %count, %n
  %b = icmp eq i32 %cleared, 0
  %c = icmp eq i32 %kept, 7
  %ab = and i1 %a, %b
  %right = and i1 %ab, %c
  br i1 %right, label %end, label %wrong
wrong:
  call void @reach_error()
  ret i32 1
end:
  ret i32 0
}
)";

class Procedures : public testing::Test {
protected:
  void SetUp() override {
    llvm::SMDiagnostic Fault;
    auto M = llvm::parseAssemblyString(ClearsByRecursion, Fault, Context);
    ASSERT_TRUE(M) << Fault.getMessage().str();
    P = translate(*M, Property(), {{"clear"}, ""}).Result.value_or(Program());
    ASSERT_EQ(P.Procedures.size(), 1U);
    ASSERT_EQ(P.Calls.size(), 2U);
    const Terms &Given = P.CutPoints[P.Procedures[0].Entry].Variables;
    const Terms &Left = P.CutPoints[P.Procedures[0].Exit.value_or(0)].Variables;
    ASSERT_EQ(Given.size(), 2U);
    ASSERT_EQ(Left.size(), 2U);
    N = Given[0];
    Before = Given[1];
    Result = Left[0];
    After = Left[1];
  }

  Term inRange() const { return within(N, num(0), num(100)); }
  Term zeroesBelow(Term End) const {
    return implies(within(K, num(0), End), eq(select(After, K), num(0)));
  }
  Term keepsFrom(Term Start) const {
    return implies(ge(K, Start), eq(select(After, K), select(Before, K)));
  }

  std::string judge(Term Precondition, Term Relation) const {
    Proof Candidate;
    // The two ways through `clear` meet just before its exit.
    CutId Join = P.Procedures[0].Exit.value_or(1) - 1;
    for (Term Part : {eq(Result, N), zeroesBelow(N), keepsFrom(N)})
      Candidate.Facts.push_back(
          {Join,
           substitute(Part, {Result, After}, P.CutPoints[Join].Variables),
           false,
           {}});
    Candidate.Summaries.push_back({0, Precondition, Relation});
    llvm::Expected<CheckedProof> Checked = checkProof(P, Candidate);
    return Checked ? "accepted" : llvm::toString(Checked.takeError());
  }

  llvm::LLVMContext Context;
  Program P;
  Term N, Before, Result, After, K = boundIndex(0);
};

#define EXPECT_REJECTED(Verdict, Why)                                          \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, Why, Verdict)

TEST_F(Procedures, TheRightSummaryIsAccepted) {
  EXPECT_EQ(judge(inRange(), eq(Result, N) && zeroesBelow(N) && keepsFrom(N)),
            "accepted");
}

TEST_F(Procedures, AFalseRelationIsRejected) {
  EXPECT_REJECTED(
      judge(inRange(), eq(Result, N) && zeroesBelow(N) && keepsFrom(N - 1)),
      "when it returns");
  EXPECT_REJECTED(judge(inRange(), boolean(false)), "when it returns");
}

TEST_F(Procedures, ARelationWithoutAFrameIsTooWeak) {
  EXPECT_REJECTED(judge(inRange(), eq(Result, N) && zeroesBelow(N)),
                  "not shown");
}

TEST_F(Procedures, APreconditionMustHoldAtTheRecursiveCall) {
  EXPECT_REJECTED(judge(within(N, num(1), num(100)), boolean(true)),
                  "not shown");
}

} // namespace
} // namespace cardinal
