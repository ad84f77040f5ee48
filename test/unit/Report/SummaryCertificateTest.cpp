// Certificates and reports carry the summaries of procedures.

#include "../Check/Procedures.h"
#include "Programs.h"

#include "cardinal/Report/Certificate.h"
#include "cardinal/Support/Process.h"

#include "llvm/Support/Program.h"

using namespace cardinal;
using namespace cardinal::test;

namespace {

class SummaryCertificate : public testing::Test, protected ClearsCells {
protected:
  static Report reportOn(const Program &Subject) {
    Report R;
    R.Prog = &Subject;
    R.Spec = Subject.Spec;
    R.DataModel = "LP64";
    return R;
  }

  Report proved() const {
    Report R = reportOn(P);
    R.Result.Outcome = llvm::cantFail(checkProof(P, Written));
    return R;
  }

  Proof Written =
      proofOf(within(I, Zero, Size), Cleared &&le(diff(Out, In), I));
  std::string Text = renderCertificate(proved()).value_or("");
};

TEST_F(SummaryCertificate, IsReadBack) {
  CheckedProof Read = llvm::cantFail(checkCertificate(Text, reportOn(P)));
  ASSERT_EQ(Read.proof().Summaries.size(), 1U);
  EXPECT_TRUE(Read.proof().Summaries[0].Precondition ==
              Written.Summaries[0].Precondition);
  EXPECT_TRUE(Read.proof().Summaries[0].Relation ==
              Written.Summaries[0].Relation);
  EXPECT_CONTAINS(Text, "That the summary of 'clear' holds when it returns.");
  EXPECT_CONTAINS(Text, "the summary of 'clear' for the call at calls.c:4:1");
}

TEST_F(SummaryCertificate, IsConfirmedByOtherSolvers) {
  for (auto [Name, Flag] : {std::pair("z3", "-in"), {"cvc5", "--lang=smt2"}}) {
    llvm::ErrorOr<std::string> Path = llvm::sys::findProgramByName(Name);
    if (!Path)
      GTEST_SKIP() << Name << " is not installed";
    std::string Expected;
    for (size_t N = llvm::StringRef(Text).count("(check-sat)"); N > 0; --N)
      Expected += "unsat\n";
    EXPECT_EQ(llvm::cantFail(runCommand({*Path, Flag}, Text)).Output, Expected);
  }
}

TEST_F(SummaryCertificate, FindsItsProcedureUnderAnotherNumber) {
  Program Other = P;
  Other.Procedures.insert(Other.Procedures.begin(), {"other", 1, {}});
  for (ProcedureCall &Call : Other.Calls)
    Call.Callee = 1;
  EXPECT_EQ(faultOf(checkCertificate(Text, reportOn(Other))), "accepted");
}

TEST_F(SummaryCertificate, KnowsTheArgumentsOfTheCalls) {
  Program Other = P;
  Other.Calls[0].Arguments[0] = Size;
  EXPECT_CONTAINS(faultOf(checkCertificate(Text, reportOn(Other))),
                  "the translation has changed");
}

TEST_F(SummaryCertificate, IsShownInCTerms) {
  P.CutPoints[2].Kind = CutPoint::Loop;
  std::string Shown = textOf(proved());
  EXPECT_EQ(Shown.find("loop invariant"), std::string::npos) << Shown;
  EXPECT_CONTAINS(Shown, "calls.c:3:1: precondition: 0 <= i");
  EXPECT_CONTAINS(Shown, "calls.c:5:1: postcondition: diff(a, a@3) <= i@3");
}

TEST_F(SummaryCertificate, HornClausesSayThatTheyOverApproximateCalls) {
  for (auto &[Symbol, V] : P.Variables)
    if (V.Input)
      V.Input->Kind = InputOrigin::Call;
  EXPECT_CONTAINS(renderHornClauses(reportOn(P)).value_or(""),
                  "may be a false alarm");
}

} // namespace
