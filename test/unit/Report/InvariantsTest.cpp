// Hints are read, and facts are printed, as a person would write them.

#include "Programs.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

#include <random>

using namespace cardinal;
using namespace cardinal::test;

namespace {

class Invariants : public testing::Test, protected CopyLoop {
protected:
  std::string report(const Proof &Facts) const {
    return textOf(reportOf(Undecided{"", {}, {}, Facts}));
  }
  std::string printed(const Proof &Facts) const {
    std::string Text = report(Facts);
    return llvm::StringRef(Text)
        .split("loop invariant: ")
        .second.split('\n')
        .first.str();
  }
  std::string printed(Term Formula) const {
    return printed(Proof{{}, {}, {{1, Formula, false, {}}}});
  }
  Term meaning(const std::string &Text) const {
    Terms Parts;
    for (const Fact &F : proofFrom(Text).Facts)
      Parts.push_back(F.Formula);
    return conj(Parts);
  }
  std::string fault(const std::string &Text) const {
    return faultOf(parseHint(P, 1, {Text, {"copy.c", 12, 5, "main"}}));
  }
  void bind(const Binding &B) { P.CutPoints[1].Scope.push_back(B); }

  Term K = boundIndex(0);
};

TEST_F(Invariants, PrintAsTheyWereWritten) {
  for (const char *Text : {
           "0 <= i <= n, and for all k in [0, i): dst[k] == src[k]",
           "0 <= i < 100000",
           "j < i < n",
           "i >= 2",
           "i + j == n",
           "i == 2 * n + 1",
           "n > 0 ==> i <= n",
           "diff(dst, src) <= i",
           "for all k in [0, i): 0 <= dst[k] <= n",
           "for all k in [i, n): dst[k] == src[n - k - 1]",
           "for all k in [0, i): 2 * dst[k] == k * k + k",
           "for all k in [0, i): k % 2 == 0 ==> dst[k] == 1",
           "for all k in [0, i): src[k] >= 0 ==> dst[k] == src[k]",
           "for all k in [0, i): dst[k] == 0 || dst[k] == 1",
           "for all k in [0, i): dst[k] == (src[k] & 7)",
           "for all k in [0, i): dst[k] == (src[k] <= 0 ? -1 : 1)",
           "for all k >= i: dst[k] != 0",
           "for all k: dst[k] >= 0",
           "for all k in [0, i - 1), l in [k + 1, i): dst[l] >= dst[k]",
       })
    EXPECT_EQ(printed(proofFrom(Text)), Text);
}

TEST_F(Invariants, ARemainderIsNotTakenForThatOfC) {
  EXPECT_CONTAINS(report(proofFrom("i % 2 == 1")), "C differs for a negative");
}

TEST_F(Invariants, WhatSaysNothingMoreIsLeftOut) {
  EXPECT_EQ(printed(proofFrom("-5 <= i && i <= -5")), "i == -5");
  EXPECT_EQ(printed(proofFrom("forall k: k == i - 1 ==> dst[k] == 0")),
            "dst[i - 1] == 0");
  EXPECT_EQ(printed(proofFrom(
                "forall k in [0, i): dst[k] == 0 && (n > 5 ==> dst[k] == 0)")),
            "for all k in [0, i): dst[k] == 0");
  EXPECT_EQ(printed(proofFrom("forall k in [0, n): k < i ==> dst[k] == 0")),
            "for all k in [0, i): k < n ==> dst[k] == 0");
}

TEST_F(Invariants, HintsHaveSeveralSpellings) {
  Term Wanted = implies(within(K, num(0), I), eq(select(Dst, K), num(0)));
  for (const char *Text :
       {"forall k in [0, i): dst[k] == 0", "for all x in [0, i - 1]: !dst[x]",
        "forall k in (-1, i): *(dst + k) == '\\0'",
        "\\forall integer k; 0 <= k < i ==> dst[k] == 0x0",
        "forall n: n < 0 || n >= i || dst[n] == 0UL"})
    EXPECT_EQ(meaning(Text), Wanted) << Text;
  EXPECT_EQ(meaning("1 + 2 * i << 1 == n"), eq(4 * I + 2, N));
  EXPECT_EQ(meaning("i > 0 ==> j > 0 ==> n > 0"),
            meaning("i <= 0 || j <= 0 || n > 0"));
  EXPECT_EQ(meaning("forall k, l in [0, i): dst[k] == dst[l]"),
            meaning("forall k in [0, i), l in [0, i): dst[k] == dst[l]"));
}

TEST_F(Invariants, QuantifiersInADisjunctionStayApart) {
  EXPECT_EQ(boundIndexesOf(
                meaning("(forall k: dst[k] == 0) || (forall k: dst[k] == 1)"))
                .size(),
            2U);
}

TEST_F(Invariants, PointersAndFieldsHaveTheirNames) {
  Term Offset = declare(P, "p", 1), X = declare(P, "v[].x", 1, 1);
  Term Grid = declare(P, "g", 1, 2);
  bind({"p", Offset, "dst"});
  bind({"v[].x", X, ""});
  bind({"g", Grid, ""});
  EXPECT_EQ(meaning("p == dst + i"), eq(Offset, I));
  EXPECT_EQ(meaning("p[-1] == v->x"),
            eq(select(Dst, Offset - 1), select(X, num(0))));
  for (const char *Text :
       {"p - dst == i", "for all k in [0, p - dst): v[k].x == 0",
        "g[i][j] == n"})
    EXPECT_EQ(printed(proofFrom(Text)), Text);
  EXPECT_CONTAINS(fault("p < src"), "different arrays");
  EXPECT_CONTAINS(fault("v[0].y == 0"), "no field 'y'");
}

TEST_F(Invariants, ValuesWithoutANameAreExplained) {
  EXPECT_CONTAINS(
      report({{},
              {},
              {{1,
                implies(ge(K, I), eq(select(Dst, K), select(Old, K))),
                false,
                {}}}}),
      "for all k >= i: dst[k] == dst@start[k]\n"
      "note: dst@start is 'dst' before anything is written to it\n");

  Term T = var("t"), A = var("a", Sort::intArray(1));
  Recursion Sum{"sum!7", {T, A}, num(0), num(0), {}};
  Sum.Step = Sum({T - 1, A}) + select(A, T - 1);
  Term Copy = var("g", Sort::intArray(1));
  Ghost Snapshot{Copy, 1, {{0, Old}, {1, Copy}}};
  EXPECT_CONTAINS(
      report({{Snapshot}, {Sum}, {{1, eq(J, Sum({I, Copy})), false, {}}}}),
      "j == sum(i, dst@entry)\n"
      "note: dst@entry is 'dst' on entry to the loop at line 11\n"
      "note: sum(t, A) is 0 if t <= 0, and otherwise "
      "A[t - 1] + sum(t - 1, A)\n");
}

TEST_F(Invariants, IndexesAvoidTheProgramsNames) {
  Term Input = declare(P, "k", 0);
  bind({"k", Input + 1, ""});
  EXPECT_EQ(printed(eq(select(Dst, K), Input)), "for all l: dst[l] == k - 1");
}

TEST_F(Invariants, ABadHintIsAnErrorWithItsPosition) {
  EXPECT_EQ(
      fault("0 <= i <= m"),
      "copy.c:12:5: error: bad invariant hint, at character 11: 'm' has no "
      "value at the loop's head; these do: dst, i, j, n, src\n"
      "    0 <= i <= m\n"
      "              ^");
  const std::pair<std::string, const char *> Cases[] = {
      {"", "expected an expression"},
      {"i = 0", "written '=='"},
      {"(i < n", "expected ')'"},
      {"i < n n", "expected an operator"},
      {"dst == 0", "'dst' is not a number"},
      {"i[0] == 0", "not an array"},
      {"f(i)", "cannot call 'f'"},
      {"i < 1.5", "expected the name of a field"},
      {"i < 09", "not an integer constant"},
      {"i / 0", "division by zero"},
      {"1 << i", "small constant"},
      {"'", "as a number"},
      {"exists k: dst[k] == 0", "'exists' is not supported"},
      {"!(forall k: dst[k] == 0)", "cannot be negated"},
      {"(i > 0 && forall k: dst[k] == 0) ==> n > 0", "cannot be negated"},
      {"(forall k: dst[k] == 0) && k > 0", "'k' has no value"},
      {std::string(5000, '('), "nested more than"},
      {std::string(5000, '-') + "1", "nested more than"},
      {std::string(10000, '1'), "longer than"}};
  for (const auto &[Text, Message] : Cases)
    EXPECT_CONTAINS(fault(Text), Message);
  std::string Product = "1";
  for (int Factor = 0; Factor < 100; ++Factor)
    Product += " * (i + j + n + dst[0])";
  EXPECT_CONTAINS(fault(Product), "too many terms");
}

TEST_F(Invariants, RandomFormulasKeepTheirMeaningThroughText) {
  std::mt19937 Random(1);
  auto Below = [&](unsigned Limit) { return int64_t(Random() % Limit); };
  auto Value = [&] {
    Terms Atoms{I,
                N,
                K,
                K,
                select(Dst, K),
                select(Src, I - K),
                intMod(K, num(3)),
                intDiv(N - I, num(2)),
                ite(lt(I, J), I, -J)};
    Term Sum = num(Below(5) - 2);
    for (int64_t Count = Below(3); Count >= 0; --Count)
      Sum = Sum + (Below(4) == 0 ? 2
                   : Below(2)    ? 1
                                 : -1) *
                      Atoms[Below(Atoms.size())];
    return Sum;
  };
  auto Literal = [&] {
    Term Left = Value();
    // An index that an equation fixes is printed as its value.
    if (Below(2) || (linearIn(Left, K) && contains(Left, K)))
      return le(Left, num(0));
    return Below(2) ? eq(Left, num(0)) : ne(Left, num(0));
  };
  Solver S;
  for (int Round = 0; Round < 500; ++Round) {
    Term Formula = Literal();
    for (int64_t Count = Below(5); Count > 0; --Count)
      Formula = Below(2) ? Formula || Literal() : Formula && Literal();
    if (Formula.isTrue())
      continue;
    std::string Text = printed(Formula);
    ASSERT_EQ(S.check({!eq(Formula, meaning(Text))}), Answer::Unsat)
        << Formula.str() << "\nwas printed as\n"
        << Text;
  }
}

} // namespace
