// The results of single checks, for a Program that the front end has not made.

#include "cardinal/Engines/CheckResults.h"

#include "llvm/AsmParser/Parser.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/SourceMgr.h"

#include <gtest/gtest.h>

using namespace cardinal;

namespace {

class CheckResultsTest : public testing::Test {
protected:
  CheckResultsTest() {
    P.CutPoints.resize(1);
    P.CutPoints[0].Inputs = {X};
    P.Variables[X] = {X, "x", 0, Range::ofType(32, true), {}, InputOrigin()};
  }

  Check &addCheck(unsigned Line, Term Holds, const std::string &Id = "") {
    return P.CutPoints[0].Checks.emplace_back(
        Check{CheckKind::UnreachCall, boolean(true), Holds,
              SourceLoc{"a.c", Line, 1, "main"}, "assertion fails", Id});
  }

  /// With an IR whose main has \p Body.
  Decision decideWith(const std::string &Body, const std::string &Engine) {
    llvm::SMDiagnostic Error;
    std::unique_ptr<llvm::Module> IR = llvm::parseAssemblyString(
        "declare void @reach_error()\ndeclare i32 @__VERIFIER_nondet_int()\n"
        "define void @main() {\n" +
            Body + "\nret void\n}",
        Error, Context);
    ScheduleOptions Options;
    Options.Engine = Engine;
    Options.KeepGoing = true;
    return decide({*IR, P.Spec, HasProgram ? &P : nullptr}, Options);
  }

  /// "3 proved, 4 open", by lines.
  std::string statuses(const Decision &Result) const {
    std::string Text;
    for (const CheckResult &Each :
         checkResults(HasProgram ? &P : nullptr, Result))
      Text += (Text.empty() ? "" : ", ") + std::to_string(Each.Loc.Line) + " " +
              nameOf(Each.Status).str();
    return Text;
  }

  llvm::LLVMContext Context;
  Program P;
  Term X = var("x");
  bool HasProgram = true;
};

TEST_F(CheckResultsTest, ChecksWithNoIdsAreToldApartByTheirPlaces) {
  addCheck(3, gt(X, num(5)));
  addCheck(4, gt(X, num(0)));
  Decision Result = decideWith("", "summary");
  EXPECT_EQ(statuses(Result), "3 open, 4 proved");
  EXPECT_EQ(std::get<Undecided>(Result.Outcome).Proved,
            std::vector<const Check *>{&P.CutPoints[0].Checks[1]});
}

TEST_F(CheckResultsTest, AnIdIsProvedOnlyIfAllItsChecksAre) {
  addCheck(3, boolean(true), "shared");
  addCheck(3, gt(X, num(5)), "shared");
  EXPECT_EQ(statuses(decideWith("", "summary")), "3 open");
}

TEST_F(CheckResultsTest, AProofSaysNothingOfAWaivedCheck) {
  P.SourceChecks = {{"waived", CheckKind::UnreachCall, {"a.c", 3, 1, ""}, ""}};
  addCheck(3, gt(X, num(5)), "waived").Waived = true;
  addCheck(4, gt(X, num(0)));
  EXPECT_EQ(statuses(decideWith("", "summary")), "3 open, 4 proved");
}

TEST_F(CheckResultsTest, ACheckThatNothingNamesWaitsForTheChecker) {
  P.SourceChecks = {{"settled", CheckKind::ValidDeref, {"a.c", 2, 1, ""}, ""}};
  addCheck(3, gt(X, num(5)));
  EXPECT_EQ(statuses(Decision()), "2 open, 3 open");
  EXPECT_EQ(statuses(decideWith("", "summary")), "2 proved, 3 open");
}

TEST_F(CheckResultsTest, AFailureAtNoListedCheckGetsAnEntry) {
  addCheck(3, boolean(true));
  EXPECT_EQ(statuses(decideWith("call void @reach_error()", "")),
            "0 failed, 3 proved");
}

TEST_F(CheckResultsTest, AFailureOutweighsAProof) {
  addCheck(3, boolean(true), "both");
  Counterexample Run;
  Run.CheckId = "both";
  Run.Loc.Line = 3;
  Decision Result{Run, "bounded"};
  Result.ProvedIds = {"both"};
  EXPECT_EQ(statuses(Result), "3 failed");
}

TEST_F(CheckResultsTest, WithNoProgramEachFailureIsStillFound) {
  HasProgram = false;
  Decision Result = decideWith(R"(
    %k = call i32 @__VERIFIER_nondet_int()
    %q = udiv i32 1, %k
    call void @reach_error())",
                               "");
  EXPECT_EQ(statuses(Result), "0 failed, 0 failed");
  EXPECT_FALSE(Result.OpenReason.empty());
}

} // namespace
