// Enumerates the cubes of both sides in turn, until one side is covered.

#include "BaseInterpolator.h"

#include "Equations.h"
#include "Generalization.h"
#include "Projection.h"
#include "Simplification.h"
#include "cardinal/Interpolation/Implicant.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

/// The cubes that a side gets before the other has its turn.
static constexpr unsigned CubesPerTurn = 12;
/// The other cubes are finite in number, but an offset can grow without end.
static constexpr unsigned MostPinnedCubes = 256;

namespace {

struct ProblemSide {
  ProblemSide(const Terms &Own, const Terms &Axioms) : Formulas(Own) {
    Ground.add(Own);
    Ground.add(Axioms);
  }

  const Terms &Formulas;
  IndexSolver Ground;
};

/// One attempt to cover a side.
class Cover {
public:
  enum Progress : uint8_t { Open, Complete, Failed };

  Cover(ProblemSide &Own, ProblemSide &Other, const BaseProblem &Problem,
        const Coloring &Colors, const Budget &Work, bool KeepCommon)
      : Own(Own), Other(Other), Problem(Problem), Colors(Colors), Work(Work),
        KeepCommon(KeepCommon) {}

  Progress takeTurn();
  /// After Complete.
  Term formula();
  /// After Failed.
  std::string Reason;

private:
  Progress addCube();
  Progress fail(std::string Why);
  Terms caseOf(const Model &Values);

  ProblemSide &Own, &Other;
  const BaseProblem &Problem;
  const Coloring &Colors;
  const Budget &Work;
  bool KeepCommon;
  /// The formulas of the side without the local variables that they define.
  std::optional<Terms> Solved;
  std::vector<Terms> Cubes;
  unsigned PinnedCubes = 0;
};

} // namespace

Cover::Progress Cover::fail(std::string Why) {
  Reason = std::move(Why);
  return Failed;
}

static Terms outsideOf(const std::vector<Terms> &Some) {
  Terms Clauses;
  for (const Terms &Cube : Some)
    Clauses.push_back(!conj(Cube));
  return Clauses;
}

Cover::Progress Cover::takeTurn() {
  Progress State = Reason.empty() ? Open : Failed;
  for (unsigned I = 0; I < CubesPerTurn && State == Open; ++I)
    State = addCube();
  return State;
}

Terms Cover::caseOf(const Model &Values) {
  if (!Solved)
    Solved = solveEquations(Own.Formulas, Colors);
  auto Holds = [&](Term T) { return Values.holds(T); };
  auto KeepsWhole = [&](Term T) {
    return KeepCommon && T.sort().isBool() && Colors.isCommon(T);
  };
  // A disequality leaves the most room, and a common literal needs no
  // projection.
  auto Merit = [&](Term T) {
    return (T.is(Op::Not) ? 2 : 0) + int(Colors.isCommon(T));
  };
  return implicantOf(*Solved, {Holds, KeepsWhole, Merit});
}

Cover::Progress Cover::addCube() {
  Answer Left = Own.Ground.check(outsideOf(Cubes), Work);
  if (Left != Answer::Sat)
    return Left == Answer::Unsat ? Complete : fail(Own.Ground.reasonUnknown());
  Model Values = Own.Ground.model();
  Terms Literals = caseOf(Values);

  bool OrderOnly = Problem.Language == Fragment::Order;
  Generalizer Weakener(Other.Ground, Problem.Language, Problem.Avoid, Work);
  for (Precision Level :
       {Precision::Loose, Precision::Congruent, Precision::Pinned}) {
    bool Pins = Level == Precision::Pinned;
    if (Pins && cutoff("interpolation-cases", ++PinnedCubes > MostPinnedCubes))
      return fail("the cases for a local index did not converge");
    Terms Cube = projectLiterals(Literals, Colors, Values, Level, OrderOnly);
    if (OrderOnly && !Pins)
      llvm::transform(Cube, Cube.begin(), withoutGap);
    Answer Result = Weakener.generalize(Cube, Values);
    if (Result == Answer::Unknown)
      return fail(Other.Ground.reasonUnknown());
    if (Result == Answer::Sat)
      continue;
    if (!Values.holds(conj(Cube)))
      return fail("a projection does not hold in its model");
    count("itp.cubes");
    count("itp.pinned-cubes", Pins);
    Cubes.push_back(std::move(Cube));
    return Open;
  }
  return fail("no projection of a model contradicts the other side");
}

/// Later cubes often make earlier ones needless.
Term Cover::formula() {
  for (size_t I = 0; I + 1 < Cubes.size();) {
    std::vector<Terms> Fewer = Cubes;
    Fewer.erase(Fewer.begin() + ptrdiff_t(I));
    if (Own.Ground.check(outsideOf(Fewer), Work) == Answer::Unsat)
      Cubes = std::move(Fewer);
    else
      ++I;
  }
  return disjunctionOfCubes(Cubes);
}

llvm::Expected<Term> interpolateBase(const BaseProblem &Problem,
                                     const Coloring &Colors,
                                     const Budget &Work) {
  ProblemSide A(Problem.A, Problem.Axioms), B(Problem.B, Problem.Axioms);
  // Single literals give the most general cubes. But a side can be exponential
  // in them, so later turns leave its common subformulas whole.
  Cover First(A, B, Problem, Colors, Work, /*KeepCommon=*/false);
  if (First.takeTurn() == Cover::Complete)
    return First.formula();
  Cover OfA(A, B, Problem, Colors, Work, /*KeepCommon=*/true);
  Cover OfB(B, A, Problem, Colors, Work, /*KeepCommon=*/true);
  while (OfA.Reason.empty() || OfB.Reason.empty()) {
    if (OfA.takeTurn() == Cover::Complete)
      return OfA.formula();
    if (OfB.takeTurn() == Cover::Complete)
      return !OfB.formula();
  }
  return llvm::createStringError(OfA.Reason);
}

} // namespace cardinal
