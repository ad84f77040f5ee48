// The rounds of a search: unroll, solve, refine, make the model small, propose.

#include "Search.h"
#include "Shrink.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

using namespace llvm;

namespace cardinal::bounded {

static constexpr std::array<unsigned, 10> ShallowVisits = {2,  3,  4,  6,  9,
                                                           13, 20, 34, 66, 130};
static constexpr std::array<int64_t, 4> ShrunkSizes = {3, 4, 6, 9};
/// A leap and the iteration that leaves; then with one and two odd iterations.
static constexpr std::array<UnrollPlan, 4> LeapPlans = {
    {{1, 0b1}, {2, 0b11}, {3, 0b111}, {6, 0b10110}}};
/// The models of one formula that replay may reject before the next is tried.
static constexpr unsigned ModelsPerRound = 3, RefinementsPerRound = 40;
/// More than one iteration of most inner loops takes in replay.
static constexpr uint64_t StepsPerRound = 64;
static constexpr uint64_t LargestAllowance = 6000 * WorkPerMs;

bool Search::startRound() {
  UnrollPlan Plan;
  bool HasLoops = any_of(Original.CutPoints, [](const CutPoint &Cut) {
    return Cut.Kind == CutPoint::Loop;
  });
  if (Kind == Shallow && Level < ShallowVisits.size()) {
    Plan.Visits = ShallowVisits[Level];
  } else if (Kind == Leaping && Level < LeapPlans.size() && HasLoops) {
    Plan = LeapPlans[Level];
  } else if (Kind == Shrunk && Level < ShrunkSizes.size()) {
    Sizes = chooseScale(Original, ShrunkSizes[Level]);
    if (Sizes.Anchors.empty())
      return false;
    Small = shrink(Original, Sizes);
    Plan.Visits = Sizes.Anchors.back().Small + 2;
  } else {
    cutoff("unrolling-depth", Kind == Shallow);
    return false;
  }
  const Program &P = Kind == Shrunk ? Small : Original;
  Flow.emplace(P);
  Formula.emplace(P, *Flow, Plan);
  count("bounded.unrollings");
  return true;
}

void Search::endRound() {
  assert(Formula && "no round has started");
  // A formula that leaves no run out has no larger successor.
  Finished = cutoff("unrolling-size", Formula->tooLarge()) ||
             (Kind == Shallow && !Formula->Truncated);
  Oracle.reset();
  Formula.reset();
  BitOperations.clear();
  Scanned.clear();
  Added = Models = Refinements = 0;
  Inexact = false;
  ++Level;
}

Answer Search::check(ArrayRef<Term> Assumptions, uint64_t Work) {
  if (!Oracle)
    Oracle.emplace();
  for (; Added < Formula->Constraints.size(); ++Added) {
    Oracle->add(Formula->Constraints[Added]);
    walk(Formula->Constraints[Added], Scanned, [&](Term T) {
      if (T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor))
        BitOperations.push_back(T);
    });
  }
  Oracle->limitWork(Work);
  return Oracle->check(Assumptions);
}

/// Defines the bitwise operation \p T by the bits of its operands, as far as
/// the widest of their \p Values needs.
static Term spellOut(Term T, ArrayRef<Term> Values) {
  unsigned Width = 9;
  for (Term Value : Values)
    while (Width < 65 && !Range::ofType(Width, true).contains(Value.value()))
      Width = 2 * Width - 1;
  auto Number = [&](ArrayRef<Term> Bits) {
    Terms Parts;
    for (auto [K, Bit] : enumerate(Bits))
      Parts.push_back(ite(
          Bit, num(K + 1 == Width ? -powerOfTwo(K) : powerOfTwo(K)), num(0)));
    return sum(Parts);
  };
  Terms Fits, Equations, Result(Width, boolean(T.is(Op::BitAnd)));
  for (Term Operand : T.args()) {
    Terms Bits;
    for (Term &Out : Result) {
      Term Bit = Bits.emplace_back(fresh("bit", Sort::boolean()));
      if (T.is(Op::BitXor))
        Out = ne(Out, Bit);
      else
        Out = T.is(Op::BitAnd) ? Out && Bit : Out || Bit;
    }
    Fits.push_back(within(Operand, Range::ofType(Width, true)));
    Equations.push_back(eq(Operand, Number(Bits)));
  }
  return implies(conj(Fits), conj(Equations) && eq(T, Number(Result)));
}

/// The solver knows nothing of bitwise operations, so each is defined for it
/// once a model gets it wrong.
bool Search::refineBits(const Model &Values) {
  bool Refined = false;
  for (Term T : BitOperations) {
    Terms Operands;
    for (Term Operand : T.args())
      Operands.push_back(Values.value(Operand));
    if (rebuild(T, Operands) == Values.value(T))
      continue;
    Refined = true;
    Formula->Constraints.push_back(spellOut(T, Operands));
  }
  return Refined;
}

/// Adds as many of \p Wishes to \p Assumptions as seem to fit.
void Search::wishFor(Terms Wishes, Terms &Assumptions, Model &Found) {
  constexpr unsigned MaxTries = 3;
  for (unsigned Try = 0; Try < MaxTries && !Wishes.empty(); ++Try) {
    Terms All = Assumptions;
    append_range(All, Wishes);
    bool Holds = Found.holds(conj(Wishes));
    Answer Result = Holds ? Answer::Sat : check(All, Allowance / 4);
    if (Result == Answer::Sat) {
      if (!Holds)
        Found = Oracle->model();
      Assumptions = std::move(All);
      return;
    }
    if (Result == Answer::Unknown)
      return;
    Terms Core = Oracle->core();
    erase_if(Wishes, [&](Term Wish) { return is_contained(Core, Wish); });
  }
}

/// Short runs are quick to replay, and small values are easy to read.
void Search::improve(Terms Assumptions, Model &Found) {
  Terms Lengths;
  for (const Visit &Each : Formula->Visits)
    if (Each.Rounds.exists())
      Lengths.push_back(Each.Rounds);
  for (int64_t Bound = 16; !Lengths.empty(); Bound *= 8) {
    Terms Short;
    for (Term Length : Lengths)
      Short.push_back(le(Length, num(Bound)));
    size_t Before = Assumptions.size();
    wishFor({conj(Short)}, Assumptions, Found);
    if (Assumptions.size() > Before)
      break;
  }
  wishFor(Formula->Preferences, Assumptions, Found);
  for (int64_t Bound : {4, 128, 1 << 17}) {
    Terms Wishes;
    for (Term Value : Formula->Choices)
      Wishes.push_back(within(Value, num(Bound == 4 ? 0 : -Bound), num(Bound)));
    wishFor(std::move(Wishes), Assumptions, Found);
  }
}

void Search::propose(const Model &Values, Runs &Queue) {
  using enum Script::Stretch;
  count("bounded.models");
  Script Inputs = Formula->script(Values);
  for (const Visit &Each : Formula->Visits)
    if (Each.Rounds.exists() && !Inexact)
      Inputs.PredictedSteps +=
          StepsPerRound * bitsOfValue(Values.value(Each.Rounds));
  for (Script::Stretch Mode :
       {ByScale, ByScaleWithValues, RepeatLast, Continue, Cycle}) {
    if (Kind == Shrunk)
      Inputs.stretch(Mode, Sizes);
    Queue.add(std::make_unique<Script>(Inputs));
    if (Kind != Shrunk)
      break;
  }
  // Should replay reject it, the next model is to fail somewhere else, or after
  // other outcomes.
  Terms Changes;
  for (Term Outcome : Formula->Outcomes)
    Changes.push_back(ne(Outcome, Values.value(Outcome)));
  for (const Visit &Each : Formula->Visits)
    if (!Each.Fails.isFalse() && Values.holds(Each.Fails))
      Formula->Constraints.push_back(!Each.Fails || disj(Changes));
}

void Search::advance(Budget Limit, Runs &Queue) {
  assert(!Finished && "there is no further round");
  if (!Formula) {
    Finished = !startRound();
    return;
  }
  if (!Formula->build(Limit))
    return Formula->tooLarge() ? endRound() : void();
  Terms Failures;
  for (const Visit &Each : Formula->Visits)
    Failures.push_back(Each.Fails);
  Terms Assumptions{disj(Failures)};
  if (!Inexact)
    Assumptions.push_back(Formula->Exact);
  uint64_t Work = std::clamp(Limit.left(), 10 * WorkPerMs, Allowance);
  Answer Result =
      Assumptions[0].isFalse() ? Answer::Unsat : check(Assumptions, Work);
  if (tracing("bounded"))
    errs() << "search " << int(Kind) << ", level " << Level << ": "
           << Formula->Visits.size() << " visits, answer " << int(Result)
           << ", work " << workSpent() / WorkPerMs << "\n";
  if (Result == Answer::Unknown) {
    Allowance *= Work == Allowance ? 3 : 1;
    Finished = cutoff("unrolling-work", Allowance > LargestAllowance);
    return;
  }
  if (Result == Answer::Unsat) {
    if (Kind != Leaping || std::exchange(Inexact, true))
      endRound();
    return;
  }
  Model Found = Oracle->model();
  auto Refines = [&] {
    return !cutoff("model-refinements", Refinements >= RefinementsPerRound) &&
           (refineBits(Found) || Formula->refine(Found)) && ++Refinements != 0;
  };
  if (BitOperations.empty() && Refines())
    return;
  improve(std::move(Assumptions), Found);
  if (Refines())
    return;
  propose(Found, Queue);
  if (cutoff("models-per-unrolling", ++Models == ModelsPerRound))
    endRound();
}

} // namespace cardinal::bounded
