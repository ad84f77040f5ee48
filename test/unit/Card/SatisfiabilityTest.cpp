// The decision procedure: CARD's axioms, and random formulas against oracles.

#include "RandomFormulas.h"
#include "cardinal/Card/CardSolver.h"
#include "cardinal/Smt/Traverse.h"

#include <gtest/gtest.h>

using namespace cardinal;

namespace {

/// A model is always evaluated against the formula.
Answer decide(Term Formula, const CardOptions &Options = {}) {
  CardSolver Decider(Options);
  Decider.add(Formula);
  Answer Result = Decider.check();
  EXPECT_TRUE(Result != Answer::Sat || Decider.model().holds(Formula))
      << Formula.str();
  return Result;
}

bool valid(Term Formula) {
  return decide(!Formula) == Answer::Unsat &&
         decide(!Formula, {.Eager = true}) == Answer::Unsat;
}

struct Card : testing::Test {
  Sort Ints = Sort::intArray(1);
  Term A = var("a", Ints), B = var("b", Ints), C = var("c", Ints);
  Term I = var("i"), J = var("j"), E = var("e"), Zero = num(0);
  Term Undef = undef(Sort::integer()), El = el(Sort::integer());
  Term Inside = le(Zero, I) && le(I, len(A));
};

TEST_F(Card, ProvesTheAxioms) {
  Term Written = store(A, I, E), D = diff(A, B);
  EXPECT_TRUE(valid(eq(len(Written), len(A))));
  EXPECT_TRUE(valid(eq(store(A, I, Undef), A)));
  EXPECT_TRUE(
      valid(implies(ne(E, Undef) && Inside, eq(select(Written, I), E))));
  EXPECT_TRUE(valid(eq(I, J) || eq(select(Written, J), select(A, J))));
  EXPECT_TRUE(valid(eq(ne(select(A, I), Undef), Inside)));
  EXPECT_TRUE(valid(ge(len(A), Zero)));
  EXPECT_TRUE(valid(eq(diff(A, A), Zero)));
  EXPECT_TRUE(valid(eq(A, B) || ne(select(A, D), select(B, D))));
  EXPECT_TRUE(valid(le(I, D) || eq(select(A, I), select(B, I))));
  EXPECT_TRUE(valid(ne(Undef, El)));
}

TEST_F(Card, ProvesThePapersLemmas) {
  EXPECT_TRUE(valid(implies(gt(len(A), len(B)), eq(diff(A, B), len(A)))));
  EXPECT_TRUE(valid(ge(diff(A, B), diff(A, C)) || ge(diff(B, C), diff(A, C))));
  EXPECT_TRUE(valid(eq(eq(A, B), eq(diff(A, B), Zero) &&
                                     eq(select(A, Zero), select(B, Zero)))));
  EXPECT_TRUE(valid(ge(iteratedDiff(A, B, 2), iteratedDiff(A, B, 3))));
  EXPECT_TRUE(valid(eq(iteratedDiff(A, store(A, I, E), 2), Zero)));
}

TEST_F(Card, DiffersFromTotalArraysOutOfBounds) {
  Term Lost = ne(select(store(A, I, E), I), E);
  EXPECT_EQ(decide(Lost), Answer::Sat);
  EXPECT_EQ(decide(Lost, {.TotalArrays = true}), Answer::Unsat);
}

TEST_F(Card, ConstantArraysAreNeverEmpty) {
  Term Constant = constArray(Ints, I);
  EXPECT_TRUE(valid(eq(len(Constant), ite(lt(I, Zero), Zero, I))));
  EXPECT_TRUE(valid(eq(select(Constant, Zero), El)));
  EXPECT_TRUE(valid(eq(constArray(Ints, num(-5)), constArray(Ints, Zero))));
  EXPECT_TRUE(valid(eq(store(Constant, J, El), Constant)));
}

TEST_F(Card, FunctionsSeeOnlyTheCells) {
  auto P = [](Term Array) { return apply("P", Array, Sort::boolean()); };
  Term SameStart = eq(len(A), len(B)) && eq(select(A, Zero), select(B, Zero));
  EXPECT_TRUE(valid(implies(SameStart && eq(len(A), Zero), eq(P(A), P(B)))));
  EXPECT_EQ(decide(SameStart && P(A) && !P(B)), Answer::Sat);
}

TEST_F(Card, RealIndexesLeaveRoomBetweenCells) {
  for (Sort Index : {Sort::integer(), Sort::real()}) {
    Sort Type = Sort::array(Index, Sort::integer());
    Term X = var("x", Type), Y = var("y", Type), D = diff(X, Y);
    Term Start = num(Integer(0), Index);
    EXPECT_EQ(decide(lt(Start, D) && lt(D, Start + 1)),
              Index.isReal() ? Answer::Sat : Answer::Unsat);
  }
}

TEST_F(Card, CountsWritesWithoutSearch) {
  Term Written = A;
  Terms Parts;
  for (int N = 0; N <= 24; ++N) {
    Term Index = var("j" + std::to_string(N));
    Parts.push_back(ne(select(A, Index), select(B, Index)));
    if (N > 0) {
      Parts.push_back(lt(var("j" + std::to_string(N - 1)), Index));
      Written = store(Written, var("i" + std::to_string(N)), E);
    }
  }
  CardSolver Decider;
  Decider.add(conj(Parts) && eq(B, Written));
  EXPECT_EQ(Decider.check({}, Budget::ofMs(2000)), Answer::Unsat);
}

TEST_F(Card, AssumptionsGiveCoresAndDoNotLast) {
  CardSolver Decider;
  Term Short = lt(len(A), I), Defined = ne(select(A, I), Undef);
  ASSERT_EQ(Decider.check({Short, lt(J, E), Defined}), Answer::Unsat);
  EXPECT_TRUE(Decider.core() == (Terms{Short, Defined}));
  EXPECT_EQ(Decider.check(Short), Answer::Sat);
}

std::string whyUnknown(Term Formula, const Budget &Work = Budget::unlimited()) {
  CardSolver Decider;
  Decider.add(Formula);
  return Decider.check({}, Work) == Answer::Unknown ? Decider.reasonUnknown()
                                                    : "decided";
}

TEST_F(Card, UnknownHasAReason) {
  EXPECT_EQ(whyUnknown(eq(A, B), Budget(0)), "the work limit was reached");
  EXPECT_EQ(whyUnknown(forall(I, le(I, J))), "quantifiers are not supported");
  EXPECT_TRUE(whyUnknown(eq(A, fill(Ints, E))).ends_with("use card.const"));
  EXPECT_TRUE(whyUnknown(eq(I * I, num(2)))
                  .starts_with("the answer depends on non-linear"));
  EXPECT_EQ(decide(eq(I, J) && ne(I * I, J * J)), Answer::Unsat);
}

/// Evaluates by the paper's definitions, with 0 for undef and 1 for el. A
/// number or a truth value is a vector of one.
class Enumeration {
public:
  using Value = std::vector<int64_t>;

  explicit Enumeration(Term Formula)
      : Formula(Formula), Variables(variablesOf(Formula)) {}

  /// Arrays of up to three cells that hold 1 or 2, and numbers from -1 to 2.
  Term domain() const {
    Term Undef = undef(Sort::integer());
    Terms Limits{eq(Undef, num(0)), eq(el(Sort::integer()), num(1))};
    for (Term X : Variables) {
      if (!X.sort().isArray()) {
        Limits.push_back(within(X, num(-1), num(3)));
        continue;
      }
      Limits.push_back(le(len(X), num(2)));
      for (int Cell = 0; Cell < 3; ++Cell)
        Limits.push_back(within(select(X, num(Cell)), num(0), num(3)));
    }
    return conj(Limits);
  }

  bool satisfiable(size_t Next = 0) {
    if (Next == Variables.size())
      return number(Formula) != 0;
    auto Try = [&](Value V) {
      Assignment[Variables[Next]] = std::move(V);
      return satisfiable(Next + 1);
    };
    if (!Variables[Next].sort().isArray())
      return Try({-1}) || Try({0}) || Try({1}) || Try({2});
    for (unsigned Bits = 2; Bits < 16; ++Bits) {
      Value Cells;
      for (unsigned Rest = Bits; Rest > 1; Rest /= 2)
        Cells.push_back(1 + Rest % 2);
      if (Try(Cells))
        return true;
    }
    return false;
  }

private:
  static int64_t cell(const Value &Array, int64_t Index) {
    return Index >= 0 && Index < int64_t(Array.size()) ? Array[Index] : 0;
  }

  Value array(Term T) {
    if (T.isVar())
      return Assignment[T];
    if (T.is(Op::Const))
      return Value(std::max<int64_t>(number(T.arg(0)), 0) + 1, 1);
    Value Cells = array(T.arg(0));
    int64_t Index = number(T.arg(1)), Element = number(T.arg(2));
    if (Element != 0 && cell(Cells, Index) != 0)
      Cells[Index] = Element;
    return Cells;
  }

  int64_t lastDifference(const Value &X, const Value &Y) {
    int64_t Index = int64_t(std::max(X.size(), Y.size()));
    while (Index > 0 && cell(X, Index) == cell(Y, Index))
      --Index;
    return Index;
  }

  int64_t number(Term T) {
    auto Holds = [&](Term Part) { return number(Part) != 0; };
    switch (T.op()) {
    case Op::Var:
      return Assignment[T][0];
    case Op::Num:
      return int64_t(T.value());
    case Op::Not:
      return !Holds(T.arg(0));
    case Op::And:
      return std::ranges::all_of(T.args(), Holds);
    case Op::Or:
      return std::ranges::any_of(T.args(), Holds);
    case Op::Eq:
      return T.arg(0).sort().isArray() ? array(T.arg(0)) == array(T.arg(1))
                                       : number(T.arg(0)) == number(T.arg(1));
    case Op::Le:
      return number(T.arg(0)) <= number(T.arg(1));
    case Op::Mul:
      return number(T.arg(0)) * number(T.arg(1));
    case Op::Add: {
      int64_t Total = 0;
      for (Term Part : T.args())
        Total += number(Part);
      return Total;
    }
    case Op::Select:
      return cell(array(T.arg(0)), number(T.arg(1)));
    case Op::Len:
      return int64_t(array(T.arg(0)).size()) - 1;
    case Op::Diff:
      return lastDifference(array(T.arg(0)), array(T.arg(1)));
    default:
      return T.isTrue() || T.is(Op::El);
    }
  }

  Term Formula;
  Terms Variables;
  llvm::DenseMap<Term, Value> Assignment;
};

/// Both answers must be common, or the comparison shows little.
void expectBothAnswers(unsigned Satisfiable, unsigned Rounds) {
  EXPECT_GT(Satisfiable, Rounds / 8);
  EXPECT_LT(Satisfiable, Rounds - Rounds / 8);
}

TEST(CardProperty, AgreesWithBruteForceOnShortArrays) {
  unsigned Rounds = testRounds(100), Satisfiable = 0;
  for (unsigned Seed = 0; Seed < Rounds; ++Seed) {
    RandomFormulas Random(Seed, {.Constants = true});
    Random.use("s");
    Term Formula = Random.clauses(3 + Seed % 4);
    Enumeration All(Formula);
    bool Expected = All.satisfiable();
    Satisfiable += Expected;
    ASSERT_EQ(decide(Formula && All.domain()),
              Expected ? Answer::Sat : Answer::Unsat)
        << "seed " << Seed << ": " << Formula.str();
  }
  expectBothAnswers(Satisfiable, Rounds);
}

TEST(CardProperty, LazyAgreesWithEager) {
  Sort Elem = Sort::uninterpreted("Elem");
  const Language Languages[] = {
      {.Constants = true},
      {.Arithmetic = Language::Linear, .IndexFunctions = true},
      {.Array = Sort::array(Sort::real(), Elem), .Constants = true},
      {.Constants = true, .ArrayPredicate = true},
      {.Array = Sort::intArray(2)},
  };
  unsigned Rounds = testRounds(60), Satisfiable = 0;
  for (unsigned Seed = 0; Seed < Rounds; ++Seed) {
    RandomFormulas Random(Seed, Languages[Seed % std::size(Languages)]);
    Random.use("s");
    Term Formula = Random.clauses(2 + Seed % 3);
    Answer Lazy = decide(Formula);
    ASSERT_NE(Lazy, Answer::Unknown) << "seed " << Seed;
    ASSERT_EQ(Lazy, decide(Formula, {.Eager = true})) << "seed " << Seed;
    Satisfiable += Lazy == Answer::Sat;
  }
  expectBothAnswers(Satisfiable, Rounds);
}

TEST(CardProperty, TotalArraysAgreeWithZ3) {
  unsigned Rounds = testRounds(60), Satisfiable = 0;
  for (unsigned Seed = 0; Seed < Rounds; ++Seed) {
    RandomFormulas Random(
        Seed, {.Array = Sort::intArray(1 + Seed % 2), .Total = true});
    Random.use("s");
    Term Formula = Random.clauses(4 + Seed % 5);
    Answer Expected = Solver().check(Formula);
    ASSERT_EQ(decide(Formula, {.TotalArrays = true}), Expected)
        << "seed " << Seed;
    Satisfiable += Expected == Answer::Sat;
  }
  expectBothAnswers(Satisfiable, Rounds);
}

} // namespace
