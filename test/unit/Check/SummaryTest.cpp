// The proof checker accepts right summaries of procedures, and no wrong ones.

#include "Procedures.h"

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Check/ProofView.h"
#include "cardinal/Program/Print.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/Support/raw_ostream.h"

#include <gtest/gtest.h>

using namespace cardinal;
using namespace cardinal::test;

/// The checker's objection, or "accepted".
static std::string judge(const Program &P, const Proof &Candidate) {
  llvm::Expected<CheckedProof> Checked = checkProof(P, Candidate);
  return Checked ? "accepted" : llvm::toString(Checked.takeError());
}

#define EXPECT_JUDGED(Case, Precondition, Relation, Part)                      \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, Part,                              \
                      judge((Case).P, (Case).proofOf(Precondition, Relation)))

TEST(Summaries, OneServesEveryCall) {
  TwoCalls C;
  EXPECT_JUDGED(C, ge(C.N, C.Zero), eq(C.R, C.N + 1), "accepted");
  EXPECT_NE(judge(C.P, {}), "accepted");
}

TEST(Summaries, AFalseRelationFailsAtTheExit) {
  TwoCalls C(4);
  EXPECT_JUDGED(C, ge(C.N, C.Zero), eq(C.R, C.N + 2),
                "the summary of 'next' holds when it returns");
}

TEST(Summaries, AStrongPreconditionFailsAtACall) {
  TwoCalls C;
  EXPECT_JUDGED(C, ge(C.N, num(1)), eq(C.R, C.N + 1),
                "precondition of 'next' holds at a call after calls.c:1:1");
  EXPECT_JUDGED(C, eq(C.N, C.X) && ge(C.N, C.Zero), eq(C.R, C.N + 1),
                "precondition of 'next' holds at a call after calls.c:2:1");
}

TEST(Summaries, AWeakOneLeavesACheckOpen) {
  TwoCalls C;
  EXPECT_JUDGED(C, ge(C.N, C.Zero), gt(C.R, C.N), "calls.c:3:1 passes");
  EXPECT_JUDGED(C, C.True, eq(C.R, C.N + 1), "calls.c:4:1 passes");
}

TEST(Summaries, TheRelationSeesOnlyWhatEveryCallerSees) {
  TwoCalls C;
  Term Pre = ge(C.N, C.Zero), Right = eq(C.R, C.N + 1);
  EXPECT_JUDGED(C, Pre && ge(C.X, C.Zero), Right && ge(C.X, C.Zero),
                "accepted");
  for (Term Hidden : {C.Local, C.Y, C.Z, var("stranger")})
    EXPECT_JUDGED(C, Pre, Right && ge(Hidden, C.Zero), "not in scope");
  EXPECT_JUDGED(C, Pre && ge(C.R, C.Zero), Right, "not in scope");
  EXPECT_JUDGED(C, Term(), Right, "not in scope");
  for (CutId Owner : {3, 4}) {
    Proof Candidate = C.proofOf(Pre, Right && ge(var("g"), C.Zero));
    Candidate.Ghosts = {{var("g"), Owner, {}}};
    EXPECT_PRED_FORMAT2(testing::IsSubstring, "not in scope",
                        judge(C.P, Candidate));
  }
}

// It holds at the Exit and fails at the Return, so it would prove anything.
TEST(Summaries, TheChoiceToEnterIsOutOfScope) {
  Recursive Wrong(3);
  EXPECT_JUDGED(Wrong, Wrong.True, Wrong.Enters, "not in scope");
}

TEST(Summaries, RecursionAssumesTheSummaryOfTheInnerCall) {
  Recursive C;
  EXPECT_JUDGED(C, ge(C.N, C.Zero), eq(C.R, 2 * C.N), "accepted");
  EXPECT_JUDGED(C, eq(C.N, C.X), eq(C.R, 2 * C.N),
                "precondition of 'twice' holds at a call after calls.c:3:1");
}

TEST(Summaries, RecursionDoesNotLetASummaryProveItself) {
  Recursive Wrong(3);
  for (Term Relation :
       {eq(Wrong.R, 3 * Wrong.N), boolean(false), eq(Wrong.R, 3 * Wrong.X)})
    EXPECT_JUDGED(Wrong, Wrong.True, Relation, "holds when it returns");
  // This one is right in the base case, and the inner call is for n - 1.
  Recursive Constant(0);
  EXPECT_JUDGED(Constant, Constant.True, eq(Constant.R, Constant.Zero),
                "holds when it returns");
}

TEST(Summaries, MutualRecursionNeedsBothToBeRight) {
  MutuallyRecursive C;
  Term Two = num(2);
  Summary Even{0, ge(C.N, C.Zero), eq(C.IsEven, num(1) - intMod(C.N, Two))};
  Summary Odd{1, ge(C.M, C.Zero), eq(C.IsOdd, intMod(C.M, Two))};
  EXPECT_EQ(judge(C.P, {{}, {}, {}, {Even, Odd}}), "accepted");
  EXPECT_EQ(judge(C.P, {{}, {}, {}, {Even, {1, Odd.Precondition, C.True}}}),
            "not shown that the summary of 'even' holds when it returns");
  Even.Relation = eq(C.IsEven, num(1));
  Odd.Relation = eq(C.IsOdd, num(1));
  EXPECT_EQ(judge(C.P, {{}, {}, {}, {Even, Odd}}),
            "not shown that the summary of 'odd' holds when it returns");
}

TEST(Summaries, AnArrayNeedsItsFrame) {
  ClearsCells C;
  Term Pre = within(C.I, C.Zero, C.Size);
  EXPECT_JUDGED(C, Pre, C.Cleared && C.Frame, "accepted");
  EXPECT_JUDGED(C, Pre, C.Cleared && le(diff(C.Out, C.In), C.I), "accepted");
  EXPECT_JUDGED(C, Pre, C.Cleared, "passes");
  EXPECT_JUDGED(C, Pre, C.Frame, "passes");
  EXPECT_JUDGED(C, Pre, C.Cleared && le(diff(C.Out, C.In), C.Zero),
                "holds when it returns");
}

TEST(Summaries, DiffKeepsTheLengthThatItHasInTheCallee) {
  ClearsCells C;
  // The callee's arrays end before the cell that the caller asks about.
  C.P.Variables[C.In].Lengths = C.P.Variables[C.Out].Lengths = {C.I + 1};
  EXPECT_JUDGED(C, ge(C.I, C.Zero), C.Cleared && le(diff(C.Out, C.In), C.I),
                "calls.c:2:1 passes");
  C.P.Variables[C.In].Lengths =
      C.P.Variables[C.Out].Lengths = {C.input(2, "n")};
  EXPECT_JUDGED(C, C.True, le(diff(C.Out, C.In), C.I), "not in scope");
}

TEST(Summaries, ALemmaAtTheReturnMayUseThem) {
  Recursive C;
  Proof Candidate = C.proofOf(C.True, eq(C.R, 2 * C.N));
  Candidate.Facts = {{1, eq(C.Y, 2 * C.X), true, {}}};
  EXPECT_EQ(judge(C.P, Candidate), "accepted");
}

TEST(Summaries, NothingFollowsACallThatNeverReturns) {
  ProgramBuilder C(3);
  C.P.Procedures = {{"stop", 2, std::nullopt}};
  C.call(0, C.True, {0, 1, {}, {}});
  C.assertThat(1, boolean(false));
  EXPECT_JUDGED(C, C.True, boolean(false), "accepted");
}

TEST(Summaries, ProceduresAndCallsMustHaveTheirShape) {
  using Damage = void (*)(TwoCalls &);
  const Damage Damages[] = {
      [](TwoCalls &C) { C.P.Procedures.clear(); },
      [](TwoCalls &C) { C.P.Procedures[0].Entry = 0; },
      [](TwoCalls &C) { C.P.Procedures[0].Exit = 2; },
      [](TwoCalls &C) { C.P.Procedures[0].Exit = 9; },
      [](TwoCalls &C) { C.edge(4, 3, C.True, {C.R}); },
      [](TwoCalls &C) { C.P.Calls[0].Return = 9; },
      [](TwoCalls &C) { C.P.Calls.push_back(C.P.Calls[0]); },
      [](TwoCalls &C) { C.edge(2, 1, C.True, {}); },
      [](TwoCalls &C) { C.P.CutPoints[1].Out[0] = {1, 1, C.True, {}}; },
      [](TwoCalls &C) { C.P.Calls[0].Arguments = {}; },
      [](TwoCalls &C) { C.P.Calls[0].Arguments = {C.Y}; },
      [](TwoCalls &C) { C.P.Calls[0].Arguments = {C.True}; },
      [](TwoCalls &C) { C.P.Calls[0].Arguments = {boundIndex(0)}; },
      [](TwoCalls &C) { C.P.Calls[0].Results = {C.X}; },
      [](TwoCalls &C) { C.P.Calls[0].Results = {}; }};
  for (Damage Apply : Damages) {
    TwoCalls C;
    Apply(C);
    EXPECT_JUDGED(C, ge(C.N, C.Zero), eq(C.R, C.N + 1), "ill-formed");
  }
}

TEST(Summaries, UnusedOnesAreDroppedAndPremisesNameTheRest) {
  MutuallyRecursive C;
  C.P.CutPoints[1].Checks.clear();
  C.assertThat(5, ge(C.M, C.Zero));
  Proof Candidate{
      {},
      {},
      {{2, ge(C.N, C.Zero), false, {}}},
      {{0, C.True, eq(C.IsEven, num(7))}, {1, ge(C.M, C.Zero), C.True}}};
  CheckedProof Checked = llvm::cantFail(checkProof(C.P, Candidate));
  ASSERT_EQ(Checked.proof().Summaries.size(), 1U);
  ProofView View(C.P);
  View.add(Checked.proof().Summaries[0]);
  unsigned Named = 0;
  for (const Obligation &Step : Checked.obligations())
    for (const Obligation::Premise &Given : Step.Premises)
      if (Given.Kind == Obligation::Premise::Summary) {
        ++Named;
        ASSERT_LT(Given.Index, View.summaryFacts().size());
        EXPECT_EQ(View.summaryFacts()[Given.Index].Stated.Formula,
                  Given.Formula);
      }
  EXPECT_GT(Named, 0U);
}

TEST(Summaries, AWrongOneCostsOnlyTheChecksThatRestOnIt) {
  TwoCalls C(4);
  C.assertThat(1, ge(C.X, C.Zero));
  ProvedChecks Result =
      proveChecks(C.P, C.proofOf(C.True, eq(C.R, C.N + 2)), {{1, 0}, {2, 0}});
  EXPECT_EQ(Result.Checks, (std::vector<CheckRef>{{1, 0}}));
  EXPECT_TRUE(Result.Support.Summaries.empty());
}

TEST(Procedures, ArePrinted) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printProgram(OS, Recursive().P);
  for (const char *Line : {"  entry of twice\n", "  exit of twice\n",
                           "  call twice(n.2 - 1) returns (inner.3)\n"})
    EXPECT_PRED_FORMAT2(testing::IsSubstring, Line, Text);
}
