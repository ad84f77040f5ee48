// Closed forms for the state after k iterations, and the conditions for them.

#include "Leap.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace cardinal::bounded {

/// A run with more iterations would take too long to replay.
static constexpr int64_t LongestLeap = 400'000'000;
static constexpr size_t MaxSlopes = 7, MaxWrites = 12, MaxTurns = 48;

const Transition *selfLoopOf(const CutPoint &Cut, CutId At) {
  auto Found =
      find_if(Cut.Out, [&](const Transition &T) { return T.To == At; });
  return Found == Cut.Out.end() ? nullptr : &*Found;
}

Term sameIndexes(ArrayRef<Term> A, ArrayRef<Term> B) {
  Terms Equal;
  for (auto [X, Y] : zip(A, B))
    Equal.push_back(eq(X, Y));
  return conj(Equal);
}

/// A variable for the number of an iteration.
static Term anyRound() { return var("leap!round"); }

/// \p T as it is while no arithmetic wraps around.
static Term withoutWrapping(Term T) {
  return rewrite(T, [](Term Part) {
    bool Wraps = Part.is(Op::Mod) && Part.arg(1).isNum() &&
                 Part.arg(1).value() >= LeastWrappingModulus;
    return Wraps ? Part.arg(0) : Part;
  });
}

/// The values that \p T takes on its paths, or some of them.
static void addBranches(Term T, Terms &Found, unsigned Depth = 0) {
  Terms Choices = collect(
      T, [](Term Part) { return Part.is(Op::Ite) && Part.sort().isInt(); });
  if (Choices.empty() || Depth == 4) {
    if (!is_contained(Found, T))
      Found.push_back(T);
    return;
  }
  for (unsigned Side : {1U, 2U})
    addBranches(substitute(T, Choices.back(), Choices.back().arg(Side)), Found,
                Depth + 1);
}

/// The steps that a value which no rule covers is likely to take.
static Terms likelySteps(Terms Known, Term Source) {
  Terms Numbers =
      collect(withoutWrapping(Source), [](Term T) { return T.isNum(); });
  Numbers.insert(Numbers.begin(), {num(0), num(1), num(-1), num(2)});
  for (Term Step : Numbers)
    if (!is_contained(Known, Step) &&
        !cutoff("leap-slopes", Known.size() >= MaxSlopes))
      Known.push_back(Step);
  return Known;
}

Term Leap::Slope::times(Term Count) const {
  Term Product = Options.back() * Count;
  for (size_t K = Options.size() - 1; K-- > 0;)
    Product = ite(eq(Choice, num(int64_t(K))), Options[K] * Count, Product);
  return Product;
}

Leap::Slope Leap::anyOf(Terms Options) {
  return {std::move(Options), fresh("slope")};
}

void Leap::addInput(const Variable &Declared) {
  Term First = Owner.choose(Declared);
  Start[Declared.Symbol] = First;
  if (!First.sort().isInt())
    return;
  Slope Step = anyOf({num(0), num(1), num(-1)});
  Owner.Preferences.push_back(eq(Step.Choice, num(0)));
  if (Declared.Values)
    Owner.Constraints.push_back(
        within(First + Step.times(Rounds), *Declared.Values));
  Ramps.push_back({Declared.Symbol, First, Step, {}});
}

void Leap::addInteger(Term Symbol, Term Next) {
  auto IsFixed = [&](Term T) {
    return !containsAny(T, Cut.Variables) && !containsAny(T, Cut.Inputs);
  };
  Terms Changes, Steps;
  addBranches(withoutWrapping(Next) - Symbol, Changes);
  for (Term Change : Changes)
    if (IsFixed(Change) && !cutoff("leap-slopes", Steps.size() >= MaxSlopes))
      Steps.push_back(Owner.evaluate(Change, stateIn(num(0), false)));
  auto Moving = find_if(Steps, [](Term Step) { return Step != num(0); });
  if (Moving != Steps.end())
    Advanced[Symbol] = Symbol + *Moving * anyRound();
  if (Steps.size() < Changes.size())
    Steps = likelySteps(Steps, Next);
  Ramps.push_back({Symbol, Start[Symbol], anyOf(Steps),
                   IsFixed(Next - Symbol) ? Term() : Next});
}

/// Appends the writes that turn \p Base into \p Array, earliest first.
template <class Write>
static void addWrites(Term Array, Term Base, Term Condition, const Terms &Row,
                      std::vector<Write> &Found) {
  if (Array == Base || cutoff("leap-writes", Found.size() >= MaxWrites))
    return;
  if (Array.is(Op::Ite)) {
    addWrites(Array.arg(1), Base, Condition && Array.arg(0), Row, Found);
    addWrites(Array.arg(2), Base, Condition && !Array.arg(0), Row, Found);
    return;
  }
  if (!Array.is(Op::Store))
    return;
  addWrites(Array.arg(0), Base, Condition, Row, Found);
  Terms Indexes = Row;
  Indexes.push_back(Array.arg(1));
  if (Array.arg(2).sort().isArray())
    return addWrites(Array.arg(2), select(Array.arg(0), Array.arg(1)),
                     Condition, Indexes, Found);
  Found.push_back(
      {Condition, Array.arg(2), std::move(Indexes), 0, Integer(0), {}});
}

void Leap::analyse(Write &Store) {
  for (auto [Dimension, Index] : enumerate(Store.Indexes)) {
    Term Later = substitute(withoutWrapping(Index), Advanced);
    std::optional<LinearForm> Form = linearIn(Later, anyRound());
    if (Form && Form->Slope != 0 && Store.Stride == 0) {
      Store.Dimension = Dimension;
      Store.Stride = Form->Slope;
    }
  }
}

/// Whether \p Store reads a cell that an earlier iteration may have written.
bool Leap::buildsOnEarlierWrites(const Write &Store) const {
  return anySubterm(expandReads(Store.Value), [&](Term Part) {
    if (!isCellRead(Part))
      return false;
    Cell Read = cellOf(Part);
    for (const WrittenArray &Array : Arrays)
      for (const Write &Other : Array.Writes) {
        if (Array.Symbol != Read.Array)
          continue;
        Term Lead =
            Other.Indexes[Other.Dimension] - Read.Indexes[Other.Dimension];
        if (Other.Stride == 0 ? Lead == num(0)
                              : Lead.isNum() && Lead.value() * Other.Stride > 0)
          return true;
      }
    return false;
  });
}

Leap::Leap(Unrolling &Owner, CutId At, TermMap Start, Term Reached)
    : Owner(Owner), Cut(Owner.program().CutPoints[At]),
      Edge(*selfLoopOf(Cut, At)), Start(std::move(Start)), Reached(Reached),
      Rounds(fresh("rounds")) {
  for (Term Symbol : Cut.Inputs)
    addInput(*Owner.program().find(Symbol));
  for (auto [Symbol, Next] : zip(Cut.Variables, Edge.Values)) {
    if (Symbol.sort().isInt())
      addInteger(Symbol, Next);
    if (Symbol.sort().isArray())
      addWrites(Next, Symbol, boolean(true), {},
                Arrays.emplace_back(WrittenArray{Symbol, {}}).Writes);
  }
  for (WrittenArray &Array : Arrays)
    for (Write &Store : Array.Writes)
      analyse(Store);
  for (WrittenArray &Array : Arrays)
    for (Write &Store : Array.Writes)
      if (buildsOnEarlierWrites(Store))
        Store.Recurrence = {{},
                            Owner.evaluate(Store.Value, stateIn(num(0), false)),
                            anyOf(likelySteps({}, Store.Value)),
                            {}};
  Owner.Constraints.push_back(within(Rounds, num(0), num(LongestLeap)));
  Owner.Constraints.push_back(Reached || eq(Rounds, num(0)));
  require(num(0));
  require(Rounds - 1);
  finish();
}

/// The state at the start of iteration \p Round. The arrays stay as they were
/// before the leap unless \p WithWrites.
TermMap &Leap::stateIn(Term Round, bool WithWrites) {
  auto [Entry, IsNew] = States.try_emplace({Round, WithWrites}, Start);
  TermMap &State = Entry->second;
  if (!IsNew || Round == num(0))
    return State;
  for (const Ramp &Each : Ramps)
    State[Each.Symbol] = Each.First + Each.Step.times(Round);
  for (const WrittenArray &Array : Arrays)
    if (WithWrites && !Array.Writes.empty())
      State[Array.Symbol] = Owner.defineArray(
          Array.Symbol.sort(), [this, &Array, Round](ArrayRef<Term> Indexes) {
            return cellAfter(Array, Round, Indexes);
          });
  return State;
}

Term Leap::cellAfter(const WrittenArray &Array, Term Count,
                     ArrayRef<Term> Indexes) {
  Term Value = Owner.read(Start[Array.Symbol], Indexes), Latest = num(-1);
  for (const Write &Store : Array.Writes) {
    Term Round = Count - 1;
    if (Store.Stride != 0) {
      Term First = Owner.evaluate(Store.Indexes[Store.Dimension],
                                  stateIn(num(0), false));
      Term Distance = Indexes[Store.Dimension] - First;
      Round = intDiv(Store.Stride < 0 ? -Distance : Distance,
                     num(abs(Store.Stride)));
    }
    // Reading may add states, which leaves this one where it is.
    TermMap &State = stateIn(Round, false);
    Terms Place;
    for (Term Index : Store.Indexes)
      Place.push_back(Owner.evaluate(Index, State));
    Term Hit = within(Round, num(0), Count) && le(Latest, Round) &&
               sameIndexes(Place, Indexes);
    if (Hit.isFalse())
      continue;
    Hit = Hit && Owner.evaluate(Store.Condition, State);
    const std::optional<Ramp> &Even = Store.Recurrence;
    Value = ite(Hit,
                Even ? Even->First + Even->Step.times(Round)
                     : Owner.evaluate(Store.Value, State),
                Value);
    Latest = ite(Hit, Round, Latest);
  }
  return Value;
}

/// That iteration \p Round goes back to the head with the values that the
/// closed forms give. If it fails a check that the property covers, so much the
/// better.
Term Leap::agreesIn(Term Round) {
  TermMap &State = stateIn(Round, true);
  auto Now = [&](Term T) { return Owner.evaluate(T, State); };
  Terms Needed{Now(Edge.Guard)}, Even;
  for (const Check &Each : Cut.Checks)
    if (Each.Kind == CheckKind::Unsupported || !Owner.program().covers(Each))
      Needed.push_back(Now(Each.passes()));
  for (Term Symbol : Cut.Inputs)
    if (const Variable &Input = *Owner.program().find(Symbol); isChosen(Input))
      Even.push_back(
          eq(Now(Input.Input->Path),
             Owner.evaluate(Input.Input->Path, stateIn(num(0), false))));
  for (const Ramp &Each : Ramps)
    if (Each.Next.exists())
      (Advanced.contains(Each.Symbol) ? Needed : Even)
          .push_back(
              eq(Now(Each.Next), Each.First + Each.Step.times(Round + 1)));
  for (auto [Symbol, Next] : zip(Cut.Variables, Edge.Values))
    if (Symbol.sort().isBool())
      Even.push_back(eq(Now(Next), Now(Symbol)));
  for (const WrittenArray &Array : Arrays)
    for (const Write &Store : Array.Writes)
      if (const std::optional<Ramp> &Made = Store.Recurrence)
        Even.push_back(implies(
            Now(Store.Condition),
            eq(Now(Store.Value), Made->First + Made->Step.times(Round))));
  return implies(within(Round, num(0), Rounds),
                 conj(Needed) && implies(Owner.Exact, conj(Even)));
}

void Leap::require(Term Round) { Owner.Constraints.push_back(agreesIn(Round)); }

/// A variable with no step of its own is arbitrary after an inexact leap.
void Leap::finish() {
  TermMap &State = stateIn(Rounds, true);
  for (Term Symbol : Cut.Variables) {
    Term Value = State[Symbol];
    bool IsGuess = any_of(Ramps, [&](const Ramp &Each) {
      return Each.Symbol == Symbol && Each.Next.exists() &&
             !Advanced.contains(Symbol);
    });
    if (IsGuess)
      Value = ite(Owner.Exact || eq(Rounds, num(0)), Value,
                  Owner.choose(*Owner.program().find(Symbol)));
    Final.push_back(Value);
  }
}

Visit Leap::visit() {
  Visit Made{Reached, boolean(false), Rounds, {}};
  for (Term Symbol : Cut.Inputs) {
    const Variable &Declared = *Owner.program().find(Symbol);
    if (!isChosen(Declared))
      continue;
    Made.Inputs.push_back(
        Owner.describeInput(Declared, Start[Symbol], stateIn(num(0), false)));
    for (const Ramp &Each : Ramps)
      if (Each.Symbol == Symbol)
        Made.Inputs.back().Step = Each.Step.times(num(1));
  }
  return Made;
}

/// The iterations next to those at which an atom of \p Formula changes.
static Terms turningPoints(Term Formula) {
  Terms Points;
  auto IsAtom = [](Term T) {
    return (T.is(Op::Eq) || T.is(Op::Le)) && T.arg(0).sort().isInt();
  };
  for (Term Atom : collect(Formula, IsAtom)) {
    std::optional<LinearForm> Form =
        linearIn(Atom.arg(0) - Atom.arg(1), anyRound());
    if (!Form || Form->Slope == 0)
      continue;
    Term Root = intDiv(Form->Slope < 0 ? Form->Rest : -Form->Rest,
                       num(abs(Form->Slope)));
    for (Term Point : {Root, Root + 1})
      if (!is_contained(Points, Point) &&
          !cutoff("leap-turning-points", Points.size() >= MaxTurns))
        Points.push_back(Point);
  }
  // The second iteration shows up conditions on the parity of the counter.
  Points.push_back(num(1));
  return Points;
}

bool Leap::refine(const Model &Values) {
  Integer Length = Values.integer(Rounds);
  if (Length <= 2)
    return false;
  if (!Turns)
    Turns = turningPoints(General = agreesIn(anyRound()));
  std::vector<Integer> Seen;
  for (Term Round : *Turns) {
    Integer Number = Values.integer(Round);
    if (Number <= 0 || Number >= Length - 1 || is_contained(Seen, Number))
      continue;
    Seen.push_back(Number);
    spendWork(3 * sizeOf(General));
    if (!Values.holds(substitute(General, anyRound(), num(Number)))) {
      require(Round);
      return true;
    }
  }
  return false;
}

} // namespace cardinal::bounded
