// The proof checker accepts proofs, and rejects each way of faking one.

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Check/ProofView.h"
#include "cardinal/Check/Prover.h"
#include "cardinal/Smt/Traverse.h"

#include <gtest/gtest.h>
#include <random>

using namespace cardinal;

namespace {

/// for (i = 0; i < n; i++) a[i] = 7;  if (0 <= j < n) assert(a[j] == Expected);
class FillLoop : public testing::Test {
protected:
  Program make(int64_t Expected) {
    Program P;
    P.CutPoints.resize(2);
    P.CutPoints[0].Inputs = {N, Start};
    P.CutPoints[0].Out = {{0, 1, ge(N, num(0)), {num(0), Start}}};
    CutPoint &Head = P.CutPoints[1];
    Head.Kind = CutPoint::Loop;
    Head.Variables = {I, A};
    Head.Inputs = {J};
    Head.Out = {{1, 1, lt(I, N), {I + 1, store(A, I, num(7))}}};
    Head.Checks = {{CheckKind::UnreachCall,
                    ge(I, N) && within(J, num(0), N),
                    eq(select(A, J), num(Expected)),
                    {},
                    ""}};
    for (Term Symbol : {N, Start, I, A, J}) {
      Variable &V = P.Variables[Symbol];
      V.Symbol = Symbol;
      V.Owner = Symbol == N || Symbol == Start ? 0 : 1;
      if (Symbol != I && Symbol != A)
        V.Input.emplace();
    }
    return P;
  }

  /// Empty if the proof is accepted.
  std::string objection(int64_t Expected, const Proof &Candidate) {
    Program P = make(Expected);
    return llvm::toString(checkProof(P, Candidate).takeError());
  }

  static Fact invariant(Term Formula) { return {1, Formula, false, {}}; }
  Term filled(int64_t Value) {
    return implies(within(K, num(0), I), eq(select(A, K), num(Value)));
  }

  Term N = var("n"), I = var("i"), J = var("j"), K = boundIndex(0);
  Term A = var("a", Sort::intArray(1)), Start = var("a0", Sort::intArray(1));
};

} // namespace

#define EXPECT_MENTIONS(Text, Part)                                            \
  EXPECT_PRED_FORMAT2(testing::IsSubstring, Part, Text)

TEST_F(FillLoop, AcceptsAnInvariantAndDropsWhatIsUnused) {
  Program P = make(7);
  Term Idle = var("idle");
  auto Checked =
      checkProof(P, {{{Idle, 1, {}}},
                     {},
                     {invariant(ge(Idle, num(5))), invariant(filled(7))}});
  ASSERT_TRUE(bool(Checked));
  ASSERT_EQ(Checked->proof().Facts.size(), 1U);
  EXPECT_EQ(Checked->proof().Facts[0].Formula, filled(7));
  EXPECT_TRUE(Checked->proof().Ghosts.empty());
  for (const Obligation &Step : Checked->obligations()) {
    Solver Independent;
    for (const Obligation::Premise &Given : Step.Premises)
      Independent.add(Given.Formula);
    EXPECT_EQ(Independent.check(!Step.Goal), Answer::Unsat) << Step.Title;
  }
}

TEST_F(FillLoop, ChecksSafetyConsecutionAndInitiation) {
  EXPECT_MENTIONS(objection(8, {{}, {}, {invariant(filled(7))}}), "passes");
  EXPECT_MENTIONS(objection(8, {{}, {}, {invariant(filled(8))}}), "preserved");
  EXPECT_MENTIONS(objection(8, {{}, {}, {invariant(boolean(false))}}), "entry");
}

TEST_F(FillLoop, ProvesSomeChecksAndLeavesOthers) {
  Program P = make(7);
  std::vector<Check> &Checks = P.CutPoints[1].Checks;
  Check Other = Checks[0];
  Other.Path = eq(J, num(-1));
  Other.Holds = lt(N, num(0));
  Checks.push_back(Other);
  Other.Path = eq(J, num(-2));
  Other.Holds = le(I, num(6));
  Checks.push_back(Other);
  // The last check rests on the last fact, which is not preserved.
  Term G = var("g");
  Proof Candidate{
      {{G, 1, {{0, num(0)}, {1, G + 1}}}},
      {},
      {invariant(filled(7)), invariant(le(I, G)), invariant(le(G, num(6)))}};
  ProvedChecks Result = proveChecks(P, Candidate, {{1, 2}, {1, 1}, {1, 0}});
  EXPECT_EQ(Result.Checks, (std::vector<CheckRef>{{1, 0}}));
  ASSERT_EQ(Result.Support.Facts.size(), 1U);
  EXPECT_EQ(Result.Support.Facts[0].Formula, filled(7));
  EXPECT_TRUE(Result.Support.Ghosts.empty());

  Candidate.Facts.push_back(invariant(lt(J, num(0))));
  EXPECT_TRUE(proveChecks(P, Candidate, {{1, 0}}).Checks.empty());
}

TEST_F(FillLoop, RejectsFactsOutOfScope) {
  // The input is chosen after arrival, so no transition would test this.
  EXPECT_MENTIONS(objection(8, {{}, {}, {invariant(lt(J, num(0)))}}), "scope");
  EXPECT_MENTIONS(objection(8, {{}, {}, {{0, boolean(false), false, {}}}}),
                  "no cut point");
  EXPECT_MENTIONS(objection(8, {{}, {}, {{9, boolean(false), false, {}}}}),
                  "no cut point");
  EXPECT_MENTIONS(objection(8, {{}, {}, {invariant(forall(I, lt(I, N)))}}),
                  "scope");
}

TEST_F(FillLoop, LemmasCannotSupportEachOther) {
  Fact Claim{1, lt(J, num(0)), true, {}}, Twin{1, lt(J, num(-1)), true, {}};
  EXPECT_MENTIONS(objection(8, {{}, {}, {Claim, Twin}}), "lemma");
}

TEST_F(FillLoop, InductionNeedsItsBase) {
  Fact Climbs{1, lt(J, num(0)) || lt(K, K), true, num(0)};
  EXPECT_MENTIONS(objection(8, {{}, {}, {Climbs}}), "base");
}

TEST_F(FillLoop, GhostsCannotAssignTheProgramsVariables) {
  Ghost Impostor{N, 1, {{0, num(0)}, {1, num(0)}}};
  EXPECT_MENTIONS(objection(8, {{Impostor}, {}, {invariant(eq(N, num(0)))}}),
                  "cannot be a ghost");
}

// Each of these names would stand for two things in the solver.
TEST_F(FillLoop, NamesCannotBeConfused) {
  Term Cut = var(std::string("n\0x", 3));
  Ghost Twin{Cut, 1, {{0, num(0)}, {1, num(0)}}};
  EXPECT_MENTIONS(objection(8, {{Twin}, {}, {invariant(eq(Cut, num(0)))}}),
                  "cannot be a ghost");

  Term Open = var("g");
  EXPECT_MENTIONS(
      objection(8, {{{Open, 1, {}}}, {}, {invariant(eq(Open, var("?k.g")))}}),
      "scope");

  Recursion Named{"n", {var("t")}, num(0), num(0), num(0)};
  EXPECT_MENTIONS(objection(8, {{}, {Named}, {}}), "is taken");
}

TEST_F(FillLoop, RecursionMustEnd) {
  Term T = var("t");
  Recursion F{"f", {T}, num(0), num(0), {}};
  F.Step = F(T) + 1;
  EXPECT_MENTIONS(objection(8, {{}, {F}, {}}), "not primitive recursive");
  F.Step = F(T - 1) + N;
  EXPECT_MENTIONS(objection(8, {{}, {F}, {}}), "not primitive recursive");
}

TEST(BitLaws, HoldForRandomNumbers) {
  std::mt19937 Random(1);
  for (Term Law : bitLaws()) {
    Terms Bound = boundIndexesOf(Law);
    for (unsigned Round = 0; Round < 150; ++Round) {
      Terms Values;
      for (size_t N = 0; N < Bound.size(); ++N)
        Values.push_back(num(int64_t(Random() % 9) - 4));
      ASSERT_TRUE(substitute(Law, Bound, Values).isTrue()) << Law.str();
    }
  }
}

TEST(Prover, ArithmeticLemmasAreValid) {
  Program Empty;
  Empty.CutPoints.resize(1);
  ProofView View(Empty);
  Terms XYZ{var("x"), var("y"), var("z")};
  Term X = XYZ[0], Y = XYZ[1], Z = XYZ[2], Half = intDiv(X, num(2));
  Prover Logic(View);
  EXPECT_EQ(Logic.check({eq(Z, X + 1), ne(Z * Z * Y, (X + 1) * (X + 1) * Y)}),
            Answer::Unsat);
  EXPECT_EQ(Logic.check({lt(X, Y), gt(Z, num(0)), gt(X * Z + Z, Y * Z)}),
            Answer::Unsat);
  EXPECT_EQ(Logic.check({gt(4 * Half * Half, X * X), ge(X, num(0))}),
            Answer::Unsat);
  EXPECT_EQ(Logic.check({ge(intMod(X, Y), Y), gt(Y, num(0))}), Answer::Unsat);
  ASSERT_GT(Logic.premises().size(), 10U);
  for (const Obligation::Premise &Lemma : Logic.premises())
    for (int64_t Point = 0; Point < 729; Point += 7)
      ASSERT_FALSE(substitute(Lemma.Formula, XYZ,
                              {num(Point % 9 - 4), num(Point / 9 % 9 - 4),
                               num(Point / 81 - 4)})
                       .isFalse())
          << Lemma.Formula.str();
}
