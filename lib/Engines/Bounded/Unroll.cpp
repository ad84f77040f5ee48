// Executes the cut points symbolically, merging the paths that meet.

#include "Unroll.h"
#include "Leap.h"
#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

using namespace llvm;

namespace cardinal::bounded {

/// Iterations that are certain cost the solver little, so a loop with a small
/// constant bound may run to its end.
static constexpr unsigned CertainIterations = 70;
static constexpr size_t MaxCertainVisits = 2000;
static constexpr unsigned UnusualCells = 2;

Unrolling::Unrolling(const Program &P, const FlowGraph &Flow, UnrollPlan Plan)
    : Exact(fresh("exact", Sort::boolean())), P(P), Flow(Flow), Plan(Plan),
      Used(P.CutPoints.size()), Members(P.CutPoints.size()),
      Pending(P.CutPoints.size()) {
  numberSymbols();
  for (CutId At = 1; At < P.CutPoints.size(); ++At)
    Members[Flow.enclosingLoop(At).value_or(0)].push_back(At);
  visit(0, {boolean(true), {}});
  Open.push_back({0, 0, 0, 0});
}

Unrolling::~Unrolling() = default;

void Unrolling::numberSymbols() {
  for (auto [At, Cut] : enumerate(P.CutPoints)) {
    size_t Next = 0;
    if (CutId Above = Flow.dominator(At); At != 0)
      Next = FirstSlot[Above] + P.CutPoints[Above].Variables.size() +
             P.CutPoints[Above].Inputs.size();
    FirstSlot.push_back(Next);
    for (Term Symbol : concat<const Term>(Cut.Variables, Cut.Inputs))
      Slots[Symbol] = Next++;
  }
}

Term Unrolling::name(Term Formula) {
  if (Formula.args().empty())
    return Formula;
  Term Name = fresh("reached", Sort::boolean());
  Constraints.push_back(eq(Name, Formula));
  return Name;
}

Term Unrolling::defineArray(Sort Type,
                            std::function<Term(ArrayRef<Term>)> Cell) {
  Term Array = fresh("array", Type);
  Defined[Array] = std::move(Cell);
  return Array;
}

Term Unrolling::sparseArray(const Variable &Declared) {
  Variable Cell = Declared;
  Cell.Symbol = var("cell");
  SparseArray Cells{choose(Cell), {}};
  for (unsigned K = 0; K < UnusualCells; ++K) {
    Terms Place;
    for (unsigned D = 0; D < Declared.Symbol.sort().dimensions(); ++D)
      Place.push_back(fresh("place"));
    Cells.Unusual.emplace_back(std::move(Place), choose(Cell));
  }
  Term Array =
      defineArray(Declared.Symbol.sort(), [Cells](ArrayRef<Term> Indexes) {
        Term Value = Cells.Usual;
        for (const auto &[Place, Other] : reverse(Cells.Unusual))
          Value = ite(sameIndexes(Place, Indexes), Other, Value);
        return Value;
      });
  Sparse[Array] = std::move(Cells);
  return Array;
}

Term Unrolling::choose(const Variable &Declared) {
  Sort Type = Declared.Symbol.sort();
  if (Type.isArray() && Plan.Leaps != 0 && isChosen(Declared))
    return sparseArray(Declared);
  Term Symbol = fresh("input", Type);
  if (Type.isArray())
    InputArrays[Symbol] = &Declared;
  if (Type.isInt() && Declared.Values)
    Constraints.push_back(within(Symbol, *Declared.Values));
  if (Type.isInt() && isChosen(Declared))
    Choices.push_back(Symbol);
  if (P.Spec.Strict && Type.isInt() && isChosen(Declared) && Declared.Values &&
      Declared.Values->High - Declared.Values->Low < 4)
    Outcomes.push_back(Symbol);
  return Symbol;
}

Term Unrolling::resolveRead(Term Array, ArrayRef<Term> Indexes) {
  switch (Array.op()) {
  case Op::Store: {
    Term Hit = eq(Array.arg(1), Indexes.front());
    if (Hit.isTrue() || Hit.isFalse())
      return Hit.isTrue() ? read(Array.arg(2), Indexes.drop_front())
                          : read(Array.arg(0), Indexes);
    Term Written = read(Array.arg(2), Indexes.drop_front());
    return ite(Hit, Written, read(Array.arg(0), Indexes));
  }
  case Op::Ite: {
    Term Then = read(Array.arg(1), Indexes);
    return ite(Array.arg(0), Then, read(Array.arg(2), Indexes));
  }
  case Op::Fill:
    return read(Array.arg(0), Indexes.drop_front());
  case Op::Select: {
    Terms Longer{Array.arg(1)};
    append_range(Longer, Indexes);
    return read(Array.arg(0), Longer);
  }
  default:
    break;
  }
  if (auto Cell = Defined.lookup(Array))
    return Cell(Indexes);
  Term Cell = selectCell(Array, Indexes);
  if (const Variable *Declared = InputArrays.lookup(Array)) {
    if (Declared->Values)
      Constraints.push_back(within(Cell, *Declared->Values));
    if (isChosen(*Declared))
      Choices.push_back(Cell);
  }
  return Cell;
}

Term Unrolling::read(Term Array, ArrayRef<Term> Indexes) {
  if (Indexes.empty())
    return Array;
  Terms Key{Array};
  append_range(Key, Indexes);
  if (auto Found = Reads.find(Key); Found != Reads.end())
    return Found->second;
  spendWork(6);
  // Past the limit the formula is given up, so any value will do.
  Term Value = tooLarge() ? num(0) : resolveRead(Array, Indexes);
  return Reads[std::move(Key)] = Value;
}

Term Unrolling::evaluate(Term T, TermMap &State) {
  return rewrite(T, State, [&](Term Part) {
    spendWork(2);
    return isCellRead(Part) ? read(Part.arg(0), Part.arg(1)) : Part;
  });
}

std::optional<Unrolling::Arrival> Unrolling::arrive(CutId At) {
  std::vector<Arrival> Paths = std::exchange(Pending[At], {});
  if (Paths.empty())
    return std::nullopt;
  Arrival Merged = std::move(Paths.back());
  Terms Ways{Merged.Reached};
  for (const Arrival &Other : reverse(ArrayRef(Paths).drop_back())) {
    Ways.push_back(Other.Reached);
    for (auto [Value, Theirs] : zip(Merged.Values, Other.Values))
      if (Value != Theirs)
        Value = ite(Other.Reached, Theirs, Value);
    spendWork(4 + Merged.Values.size() / 16);
  }
  Merged.Reached = name(disj(Ways));
  return Merged;
}

TermMap Unrolling::stateAt(CutId At, const Arrival &Now) const {
  const CutPoint &Cut = P.CutPoints[At];
  if (!Used[At]) {
    Terms Roots = Cut.Variables;
    for (const Check &Each : Cut.Checks)
      append_range(Roots, Terms{Each.Path, Each.Holds});
    for (const Transition &Edge : Cut.Out) {
      Roots.push_back(Edge.Guard);
      append_range(Roots, Edge.Values);
    }
    for (Term Symbol : Cut.Inputs)
      if (const Variable &Input = *P.find(Symbol); isChosen(Input)) {
        Roots.push_back(Input.Input->Path);
        append_range(Roots, Input.Input->Strides);
      }
    Used[At] = variablesOf(Roots);
  }
  TermMap State;
  for (Term Symbol : *Used[At])
    if (auto Slot = Slots.find(Symbol);
        Slot != Slots.end() && Slot->second < Now.Values.size())
      State[Symbol] = Now.Values[Slot->second];
  return State;
}

Visit::Input Unrolling::describeInput(const Variable &Declared, Term Value,
                                      TermMap &State) {
  Visit::Input Input{
      &Declared, evaluate(Declared.Input->Path, State), Value, {}, {}};
  for (Term Stride : Declared.Input->Strides)
    Input.Strides.push_back(evaluate(Stride, State));
  return Input;
}

/// Replay can allocate gigabytes, but a harness often cannot.
void Unrolling::preferSmallBlocks(const CutPoint &Cut, TermMap &State) {
  constexpr int64_t ManyCells = 1 << 24;
  for (Term Symbol : Cut.Inputs)
    for (Term Length : P.find(Symbol)->Lengths)
      if (Length.exists() && !Length.isNum())
        Preferences.push_back(le(evaluate(Length, State), num(ManyCells)));
}

bool Unrolling::visit(CutId At, Arrival Now) {
  const CutPoint &Cut = P.CutPoints[At];
  for (Term Symbol : Cut.Inputs)
    Now.Values.push_back(choose(*P.find(Symbol)));
  TermMap State = stateAt(At, Now);
  Visit Made{Now.Reached, boolean(false), {}, {}};
  for (Term Symbol : Cut.Inputs)
    if (const Variable &Declared = *P.find(Symbol); isChosen(Declared))
      Made.Inputs.push_back(
          describeInput(Declared, Now.Values[Slots[Symbol]], State));
  preferSmallBlocks(Cut, State);
  Terms Passes;
  for (const Check &Each : reverse(Cut.Checks)) {
    Passes.push_back(evaluate(Each.passes(), State));
    bool Wanted = Each.Kind != CheckKind::Unsupported && P.covers(Each);
    Made.Fails =
        Wanted ? !Passes.back() || Made.Fails : Passes.back() && Made.Fails;
  }
  Made.Fails = name(Now.Reached && Made.Fails);
  Visits.push_back(std::move(Made));
  Term Passed = conj(Passes);
  unsigned Ways = 0;
  for (const Transition &Edge : Cut.Out) {
    Term Guard = evaluate(Edge.Guard, State);
    Term Taken = Now.Reached && Passed && Guard;
    if (Taken.isFalse())
      continue;
    Arrival Next{name(Taken),
                 ArrayRef(Now.Values).take_front(FirstSlot[Edge.To]).vec()};
    for (Term Value : Edge.Values)
      Next.Values.push_back(evaluate(Value, State));
    spendWork(4 + Next.Values.size() / 64);
    ++Ways;
    Pending[Edge.To].push_back(std::move(Next));
  }
  if (Cut.Out.size() != 1)
    return Ways > 1;
  // A way out that ends the run is no transition, so only the guard shows it.
  return none_of(conjuncts(Cut.Out.front().Guard),
                 [&](Term Part) { return evaluate(Part, State).isTrue(); });
}

void Unrolling::leap(CutId At, Arrival &Now) {
  auto Made = std::make_unique<Leap>(*this, At, stateAt(At, Now), Now.Reached);
  for (auto [K, Value] : enumerate(Made->finalValues()))
    Now.Values[FirstSlot[At] + K] = Value;
  Visits.push_back(Made->visit());
  Leaps.push_back(std::move(Made));
}

/// Visits the head of \p Loop once more, if a run gets there and the plan
/// allows.
bool Unrolling::startIteration(Region &Loop) {
  if (Loop.Visited >= Plan.Visits) {
    Truncated |= !Pending[Loop.Head].empty();
    Pending[Loop.Head].clear();
    return false;
  }
  std::optional<Arrival> Now = arrive(Loop.Head);
  if (!Now)
    return false;
  if (Loop.Visited < 32 && (Plan.Leaps >> Loop.Visited & 1) != 0 &&
      Members[Loop.Head].empty() &&
      selfLoopOf(P.CutPoints[Loop.Head], Loop.Head))
    leap(Loop.Head, *Now);
  bool Branches = visit(Loop.Head, std::move(*Now));
  bool IsFree = !Branches && Plan.Leaps == 0 &&
                ++Loop.Iterations <= CertainIterations &&
                Visits.size() < MaxCertainVisits;
  Loop.Visited += IsFree ? 0 : 1;
  Loop.NextMember = 0;
  return true;
}

bool Unrolling::build(Budget Limit) {
  while (!Open.empty() && !Limit.exhausted() && !tooLarge()) {
    Region &Loop = Open.back();
    if (Loop.NextMember == Members[Loop.Head].size()) {
      if (!startIteration(Loop))
        Open.pop_back();
      continue;
    }
    CutId At = Members[Loop.Head][Loop.NextMember++];
    if (any_of(Flow.incoming(At),
               [&](const Transition *Edge) { return Flow.isBackEdge(*Edge); }))
      Open.push_back({At, Members[At].size(), 0, 0});
    else if (std::optional<Arrival> Now = arrive(At))
      visit(At, std::move(*Now));
  }
  // In a cycle that is no natural loop, a run arrives where it has been.
  if (Open.empty())
    Truncated |=
        any_of(Pending, [](const auto &Left) { return !Left.empty(); });
  return Open.empty();
}

bool Unrolling::refine(const Model &Values) {
  bool Refined = false;
  for (const std::unique_ptr<Leap> &Each : Leaps)
    Refined |= Each->refine(Values);
  return Refined;
}

Script::CellValues Unrolling::cellsOf(Term Array, const Model &Values) const {
  auto Found = Sparse.find(Array);
  if (Found == Sparse.end())
    return cellsInModel(Array,
                        [Values](Term Cell) { return Values.value(Cell); });
  std::vector<std::pair<std::vector<uint64_t>, int64_t>> Unusual;
  for (const auto &[Place, Value] : Found->second.Unusual) {
    Unusual.push_back({{}, bitsOfValue(Values.value(Value))});
    for (Term Index : Place)
      Unusual.back().first.push_back(bitsOfValue(Values.value(Index)));
  }
  int64_t Usual = bitsOfValue(Values.value(Found->second.Usual));
  return [=](ArrayRef<uint64_t> Indexes) {
    for (const auto &[Place, Value] : Unusual)
      if (ArrayRef(Place) == Indexes)
        return Value;
    return Usual;
  };
}

Script Unrolling::script(const Model &Values) const {
  auto Number = [&](Term T) {
    return T.exists() ? bitsOfValue(Values.value(T)) : 0;
  };
  Script Inputs;
  for (const Visit &Each : Visits) {
    uint64_t Rounds = Each.Rounds.exists() ? Number(Each.Rounds) : 1;
    if (Each.Inputs.empty() || Rounds == 0 || !Values.holds(Each.Reached))
      continue;
    std::vector<Script::Item> Items;
    for (const Visit::Input &Input : Each.Inputs) {
      if (!Values.holds(Input.Consumed))
        continue;
      const InputOrigin &Origin = *Input.Declared->Input;
      std::vector<uint64_t> Strides;
      for (Term Stride : Input.Strides)
        Strides.push_back(Number(Stride));
      if (!Input.Value.sort().isArray())
        Items.push_back({&Origin, Number(Input.Value), Number(Input.Step)});
      else if (Strides.size() == Input.Value.sort().dimensions())
        Inputs.addArray(Origin, std::move(Strides),
                        cellsOf(Input.Value, Values));
    }
    Inputs.addStretch(Items, Rounds);
  }
  return Inputs;
}

} // namespace cardinal::bounded
