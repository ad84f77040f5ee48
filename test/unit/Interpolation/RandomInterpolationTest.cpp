// Random inconsistent sequences in each fragment, whose interpolants are
// checked by the decision procedure and, where it applies, by another encoding.

#include "../Card/RandomFormulas.h"
#include "CellEncoding.h"
#include "cardinal/Interpolation/Interpolate.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

#include <gtest/gtest.h>

using namespace cardinal;

namespace {

/// Makes inconsistent sequences in which local symbols matter. The parts share
/// one group of variables, and each has a group of its own that the next also
/// sees, but for the last.
class RandomSequence {
public:
  RandomSequence(unsigned Seed, const Language &Lang, unsigned Count)
      : Random(Seed, Lang), Lang(Lang), Parts(Count, boolean(true)) {}

  /// Each part grows, and stays consistent, until the whole is not.
  Terms make() {
    for (unsigned Step = 0;; ++Step) {
      unsigned I = Step % Parts.size();
      useVariablesOf(I);
      Term Longer = Parts[I] && plantedComparison();
      for (unsigned N = 0; N < 3; ++N)
        Longer = Longer && localLiteral(I);
      Term Shorter = std::exchange(Parts[I], Longer);
      if (isConsistent(conj(Parts)))
        continue;
      if (isConsistent(Longer))
        return Parts;
      Parts[I] = Shorter;
    }
  }

private:
  bool isConsistent(Term Formula) const {
    return CardSolver({.TotalArrays = Lang.Total}).check(Formula) ==
           Answer::Sat;
  }

  void useVariablesOf(unsigned Part) {
    std::string Groups{char('a' + Part), 's'};
    if (Part > 0 && Part + 1 < Parts.size())
      Groups += char('a' + Part - 1);
    Random.use(Groups, 1);
    Random.ArrayVars.push_back(var("c", Lang.Array));
  }

  /// All hold under one hidden assignment, so only the arrays can conflict.
  Term plantedComparison() {
    for (Term Index : Random.IndexVars)
      Hidden.try_emplace(Index, num(Integer(Random.below(4)), Index.sort()));
    Term Comparison = Random.comparison();
    return substitute(Comparison, Hidden).isFalse() ? !Comparison : Comparison;
  }

  /// The last part mostly denies what the others claim.
  Term localLiteral(unsigned Part) {
    Terms Own{Random.ArrayVars[0], Random.IndexVars[0], Random.IndexVars[1]};
    for (;;) {
      unsigned Kind = Random.below(10);
      Term Literal = Kind == 0 ? Random.clause()
                     : (Kind < 3) == (Part + 1 < Parts.size())
                         ? Random.distinction()
                         : Random.likeness();
      if (containsAny(Literal, Own))
        return Literal;
    }
  }

  RandomFormulas Random;
  Language Lang;
  Terms Parts;
  TermMap Hidden;
};

/// The eager algorithm takes minutes on whole random problems.
void keepOnlyCore(Terms &Parts) {
  CardSolver Decider;
  Terms All;
  for (Term Part : Parts)
    llvm::append_range(All, conjuncts(Part));
  ASSERT_EQ(Decider.check(All), Answer::Unsat);
  Terms Core = Decider.core();
  for (Term &Part : Parts) {
    Terms Kept = conjuncts(Part);
    std::erase_if(Kept, [&](Term T) { return !llvm::is_contained(Core, T); });
    Part = conj(Kept);
  }
}

std::string describe(unsigned Seed, const Terms &Parts) {
  std::string Text = "seed " + std::to_string(Seed);
  for (Term Part : Parts)
    Text += "\n" + Part.str();
  return Text;
}

/// Neither check below looks at the reduction.
void expectStepsHold(const Language &Lang, const Terms &Parts,
                     Terms Interpolants) {
  Interpolants.insert(Interpolants.begin(), boolean(true));
  Interpolants.push_back(boolean(false));
  for (size_t I = 0; I < Parts.size(); ++I) {
    Term Counterexample = Interpolants[I] && Parts[I] && !Interpolants[I + 1];
    if (Lang.Total) {
      EXPECT_EQ(Solver().check(Counterexample), Answer::Unsat);
    } else if (Lang.Array.index().isInt() && Lang.Array.dimensions() == 1) {
      EXPECT_EQ(CellEncoding::decide(Counterexample), Answer::Unsat);
    }
  }
}

/// Whether the indexes in \p Formula are compared as \p Lang allows.
bool staysInFragment(Term Formula, const Language &Lang) {
  if (Lang.Arithmetic == Language::Linear)
    return true;
  auto Leaves = [&](Term T) {
    bool IsOrder = Lang.Arithmetic == Language::Order;
    if (T.is(Op::Div) || T.is(Op::Mod) || T.is(Op::RealDiv))
      return true;
    if (!T.sort().isBool() || T.is(Op::Apply))
      return IsOrder && !T.is(Op::Add) && !T.is(Op::Mul) &&
             std::ranges::any_of(T.args(), [](Term Arg) {
               return Arg.is(Op::Add) || (Arg.isNum() && Arg.value() != 0);
             });
    if (T.args().empty() || !T.arg(0).sort().isInt())
      return IsOrder && !T.args().empty() &&
             (T.arg(0).is(Op::Add) || T.args().back().is(Op::Add));
    Polynomial P = Polynomial::ofAtom(T);
    auto Parts = P.monomials();
    return Parts.size() > 2 ||
           (Parts.size() == 2 &&
            Parts[0].Coefficient != -Parts[1].Coefficient) ||
           (IsOrder && P.constant() != 0 &&
            (P.constant() != 1 || T.is(Op::Eq)));
  };
  return !anySubterm(Formula, Leaves);
}

/// Returns how many problems were left unknown.
unsigned interpolateRandomly(const Language &Lang, unsigned Rounds,
                             InterpolationOptions Options = {},
                             unsigned Count = 2) {
  unsigned Unknown = 0;
  Options.TotalArrays = Lang.Total;
  for (unsigned Seed = 0; Seed < testRounds(Rounds); ++Seed) {
    Terms Parts = RandomSequence(Seed, Lang, Count).make();
    if (Options.Eager)
      keepOnlyCore(Parts);
    SCOPED_TRACE(describe(Seed, Parts));
    Options.Backward = Seed % 2 == 1;
    Options.Prune = Seed % 4 < 2;
    Options.Work = Budget::ofMs(20000);
    InterpolationResult Result = interpolateSequence(Parts, Options);
    EXPECT_TRUE(Result.Refuted);
    if (Result.Status != Answer::Unsat) {
      EXPECT_TRUE(Lang.Total ? Result.LocalIndex.exists() : Lang.ArrayPredicate)
          << Result.Reason;
      ++Unknown;
      continue;
    }
    Options.Work = Budget::unlimited();

    EXPECT_EQ(toString(checkInterpolants(Parts, Result.Interpolants, Options)),
              "");
    expectStepsHold(Lang, Parts, Result.Interpolants);
    for (Term Interpolant : Result.Interpolants)
      EXPECT_TRUE(staysInFragment(Interpolant, Lang)) << Interpolant.str();
  }
  return Unknown;
}

Sort opaqueCells(Sort Index) {
  return Sort::array(Index, Sort::uninterpreted("Elem"));
}

TEST(CellEncoding, TellsInterpolantsFromOtherFormulas) {
  Term A = var("a", Sort::intArray(1)), B = store(A, var("i"), var("e"));
  EXPECT_EQ(CellEncoding::decide(ne(iteratedDiff(A, B, 1), num(0))),
            Answer::Sat);
  EXPECT_EQ(CellEncoding::decide(ne(iteratedDiff(A, B, 2), num(0))),
            Answer::Unsat);
}

TEST(InterpolationProperty, TotalOrders) {
  for (Sort Index : {Sort::integer(), Sort::real()})
    interpolateRandomly(
        {.Array = opaqueCells(Index), .Arithmetic = Language::Order}, 4);
}

TEST(InterpolationProperty, DifferenceLogic) {
  interpolateRandomly({.Array = opaqueCells(Sort::integer())}, 4);
}

TEST(InterpolationProperty, LinearIntegersWithFunctions) {
  interpolateRandomly({.Arithmetic = Language::Linear, .IndexFunctions = true},
                      4);
}

TEST(InterpolationProperty, LinearRealsWithFunctions) {
  interpolateRandomly({.Array = Sort::array(Sort::real(), Sort::integer()),
                       .Arithmetic = Language::Linear,
                       .IndexFunctions = true},
                      4);
}

TEST(InterpolationProperty, ConstantArrays) {
  interpolateRandomly({.Arithmetic = Language::Linear, .Constants = true}, 4);
}

TEST(InterpolationProperty, DiffsOnlyWhenNeeded) {
  InterpolationOptions Options;
  Options.Diffs = DiffPolicy::WhenNeeded;
  Options.Trim = false;
  interpolateRandomly({.Arithmetic = Language::Linear}, 4, Options);
}

TEST(InterpolationProperty, EagerAlgorithm) {
  InterpolationOptions Options;
  Options.Eager = true;
  interpolateRandomly(
      {.Array = opaqueCells(Sort::integer()), .Constants = true}, 2, Options);
}

TEST(InterpolationProperty, Sequences) {
  interpolateRandomly({.Arithmetic = Language::Linear}, 4, {}, 4);
}

TEST(InterpolationProperty, ArraysOfArrays) {
  interpolateRandomly(
      {.Array = Sort::intArray(2), .Arithmetic = Language::Linear}, 4);
}

TEST(InterpolationProperty, PredicatesOnArraysRarelyGiveUp) {
  EXPECT_LE(interpolateRandomly({.Arithmetic = Language::Linear,
                                 .Constants = true,
                                 .ArrayPredicate = true},
                                4),
            testRounds(4) / 8);
}

TEST(InterpolationProperty, TotalArraysSucceedOrNameALocalIndex) {
  EXPECT_LT(interpolateRandomly({.Arithmetic = Language::Linear, .Total = true},
                                8, {}, 3),
            testRounds(8));
}

} // namespace
