// Runs the transition formulas on numerals: the term builders do the
// arithmetic.

#include "Sampler.h"

#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Sampler::Sampler(FactBase &Known, Budget Limit)
    : Known(Known), P(Known.view().program()), Random(P.CutPoints.size()),
      States(P.CutPoints.size()) {
  findSize();
  for (int64_t Scale : {2, 3, 4, 5, 6, 7, 1, 4, 5, 6, 8, 9})
    run(Scale, Limit);
}

void Sampler::findSize() {
  constexpr int64_t Large = 24;
  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    const Loop *L = Known.loops().loopAt(At);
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

Term Sampler::evaluate(Term T, TermMap &Done) const {
  return rewrite(T, Done, [&](Term Part) {
    if (!isCellRead(Part))
      return Part;
    Term Value = expandReads(Part);
    // An arbitrary but fixed content for memory that nothing has written.
    return isCellRead(Value) ? num((Value.id() * 2654435761U >> 16) % 23) - 8
                             : Value;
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

/// Inputs outside loops tend to be sizes, and those inside cells or indexes.
Term Sampler::pick(Term Input, int64_t Scale, bool IsSetting) {
  if (Input.sort().isArray())
    return fresh("?memory", Input.sort());
  if (Input.sort().isBool())
    return boolean(Random() % 2 == 0);
  auto Draw = int64_t(Random() % 1024);
  int64_t Value = IsSetting  ? Scale + (Draw % 4 == 0 ? Draw / 4 % 5 - 2 : 0)
                  : Draw % 4 ? Draw / 4 % (Scale + 1)
                             : Draw / 4 % 19 - 9;
  const Variable *V = P.find(Input);
  return num(V->Values && !V->Values->contains(Integer(Value)) ? Draw % 2
                                                               : Value);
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
  for (size_t Step = 0; Step < MostSteps && !Limit.exhausted(); ++Step) {
    const Transition *Taken = advance(At, Now, Scale);
    if (!Taken)
      return;
    At = Taken->To;
    if (++Visits[At] <= MostPerRun || Random() % 8 == 0)
      States[At].push_back(Now);
  }
}

} // namespace cardinal
