// Runs the transition formulas on numerals: the term builders do the
// arithmetic.

#include "Sampler.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Sampler::Sampler(FactBase &Facts, Budget Limit)
    : Facts(Facts), P(Facts.view().program()), Random(P.CutPoints.size()),
      States(P.CutPoints.size()) {
  findSize();
  for (int64_t Scale : {2, 3, 4, 5, 6, 7, 1, 4, 5, 6, 8, 9})
    run(Scale, Limit);
}

void Sampler::findSize() {
  constexpr int64_t Large = 24;
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const Loop *L = Facts.loops().loopAt(At);
    for (const auto &[Bound, Trips] : L ? L->Limits : decltype(L->Limits){})
      if (Literal.isNull() && Trips.isNum() && Trips.value() > Large) {
        Literal = Trips;
        Size = var("?size");
      }
  }
}

Term Sampler::shrunk(Term T) const {
  if (Size.isNull())
    return T;
  return rewrite(T, Shrunk, [&](Term Part) {
    if (!Part.isNum())
      return Part;
    for (int64_t Halves : {2, -2, 1, -1, 4, -4, 6, -6}) {
      Integer Offset = Part.value() - Literal.value() * Halves / 2;
      if (abs(Offset) <= 3)
        return (Halves > 0 ? 1 : -1) * intDiv(std::abs(Halves) * Size, num(2)) +
               num(Offset);
    }
    return Part;
  });
}

Term Sampler::clamped(int64_t Value, Term Input) const {
  const std::optional<Range> &Values = P.find(Input)->Values;
  if (!Values || Values->contains(Integer(Value)))
    return num(Value);
  Integer Step(std::abs(Value) % 8);
  return num(Values->Low + Step % (Values->High - Values->Low + 1));
}

/// Unlike readCell, this makes no term for the writes that it passes.
static Term lookUp(Term Array, Term Index) {
  for (; Index.isNum() && Array.is(Op::Store) && Array.arg(1).isNum();
       Array = Array.arg(0))
    if (Array.arg(1) == Index)
      return Array.arg(2);
  return Array.is(Op::Fill) ? Array.arg(0) : select(Array, Index);
}

Term Sampler::evaluate(Term T, TermMap &Done) const {
  return rewrite(T, Done, [&](Term Part) {
    if (!Part.is(Op::Select))
      return Part;
    Term Value = lookUp(Part.arg(0), Part.arg(1));
    Term Input =
        isCellRead(Value) ? Memories.lookup(cellOf(Value).Array) : Term();
    if (Input.isNull() || !llvm::all_of(cellOf(Value).Indexes, [](Term Index) {
          return Index.isNum();
        }))
      return Value;
    // An arbitrary but fixed content for memory that nothing has written.
    return clamped(int64_t((Value.id() * 2654435761U >> 16) % 23) - 8, Input);
  });
}

std::optional<Integer> Sampler::valueOf(Term T, const State &S) const {
  TermMap Done;
  for (Term Symbol : variablesOf(T))
    if (Term Value = S.lookup(Symbol); Value.exists())
      Done[Symbol] = Value;
  Term Value = evaluate(T, Done);
  if (Value.isTrue() || Value.isFalse())
    return Integer(Value.isTrue() ? 1 : 0);
  return Value.isNum() ? std::optional(Value.value()) : std::nullopt;
}

bool Sampler::refutes(const Fact &Candidate) const {
  llvm::ArrayRef<State> Here = States[Candidate.At];
  Term Formula = shrunk(Candidate.Formula);
  Terms Symbols = variablesOf(Formula), Bound = boundIndexesOf(Formula);
  size_t Tries = Bound.empty() ? std::min<size_t>(Here.size(), 60) : 120;
  std::minstd_rand Draw(Symbols.size());
  for (size_t Try = 0; Try < Tries && !Here.empty(); ++Try) {
    const State &S = Here[Try * Here.size() / Tries];
    TermMap Done;
    for (Term Symbol : Symbols)
      if (Term Value = S.lookup(Symbol); Value.exists())
        Done[Symbol] = Value;
    for (Term Index : Bound)
      Done[Index] = num(int64_t(Draw() % (Try % 2 ? 3 : 7)));
    if (evaluate(Formula, Done).isFalse())
      return true;
  }
  return false;
}

/// Inputs outside loops tend to be sizes, and those inside cells or indexes.
Term Sampler::pick(Term Input, int64_t Scale, bool IsSetting) {
  if (Input.sort().isArray()) {
    Term Memory = fresh("?memory", Input.sort());
    Memories[Memory] = Input;
    return Memory;
  }
  if (Input.sort().isBool())
    return boolean(Random() % 2 == 0);
  auto Draw = int64_t(Random() % 1024);
  int64_t Value = IsSetting  ? Scale + (Draw % 4 == 0 ? Draw / 4 % 5 - 2 : 0)
                  : Draw % 4 ? Draw / 4 % (Scale + 1)
                             : Draw / 4 % 19 - 9;
  return clamped(Value, Input);
}

/// Draws inputs until some transition is enabled, and takes it.
const Transition *Sampler::advance(CutId At, State &Now, int64_t Scale) {
  const CutPoint &Cut = P.CutPoints[At];
  for (unsigned Tries = Cut.Inputs.empty() ? 1 : 24; Tries > 0; --Tries) {
    for (Term Input : Cut.Inputs)
      Now[Input] = pick(Input, Scale, At == 0 && Tries > 12);
    TermMap Done = Now;
    for (const Transition &Edge : Cut.Out) {
      if (!evaluate(shrunk(Edge.Guard), Done).isTrue() ||
          evaluate(shrunk(Cut.checksPass()), Done).isFalse())
        continue;
      for (auto [Symbol, Value] :
           llvm::zip_equal(P.CutPoints[Edge.To].Variables, Edge.Values))
        Now[Symbol] = evaluate(shrunk(Value), Done);
      if (const Loop *L = Facts.loops().loopAt(Edge.To);
          L && !P.find(L->ClockVariable))
        Now[L->Clock] = evaluate(Facts.view().before(Edge, L->Clock), Done);
      return &Edge;
    }
  }
  return nullptr;
}

void Sampler::run(int64_t Scale, Budget Limit) {
  constexpr size_t MostSteps = 500, MostPerRun = 12;
  State Now;
  if (Size.exists())
    Now[Size] = num(Scale);
  std::vector<size_t> Visits(P.CutPoints.size());
  CutId At = 0;
  for (size_t Step = 0;
       !cutoff("guess-sample-steps", Step >= MostSteps || Limit.exhausted());
       ++Step) {
    const Transition *Taken = advance(At, Now, Scale);
    if (!Taken)
      return;
    At = Taken->To;
    if (++Visits[At] <= MostPerRun || Random() % 8 == 0)
      States[At].push_back(Now);
  }
}

} // namespace cardinal
