// Guesses the bounds that the variables of a loop keep, and confirms them on
// its back edges. Only a walk in which all are confirmed is used.

#include "cardinal/Encode/Encoder.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

/// A cycle with several entries may be entered at another block, and reach
/// \p Head only by an edge that the walk has not seen yet.
bool Encoder::hasSideEntry(const Block &Head) {
  return llvm::any_of(Head.Preds, [&](const Block *Pred) {
    return Pred->Rank >= Head.Rank && !Head.dominates(*Pred);
  });
}

static Interval widenedTo(const Interval &Initial,
                          LoopGuesses::Guess Thresholds) {
  auto Limits = [](LoopGuesses::Threshold At) {
    return At == LoopGuesses::SignOrFlag ? Range::ofType(1, false)
                                         : Range::ofType(32, true);
  };
  Interval Guessed = Initial;
  if (Thresholds.Low == LoopGuesses::WholeType)
    Guessed.Low.reset();
  else if (Thresholds.Low != LoopGuesses::Initial)
    Guessed.Low = Initial.hull(Limits(Thresholds.Low)).Low;
  if (Thresholds.High == LoopGuesses::WholeType)
    Guessed.High.reset();
  else if (Thresholds.High != LoopGuesses::Initial)
    Guessed.High = Initial.hull(Limits(Thresholds.High)).High;
  return Guessed;
}

Interval Encoder::guessedRange(Block &Head, unsigned Position, const Part &Of) {
  Interval Initial = incomingRange(Position);
  if (!Head.isLoopHead())
    return Initial;
  if (Loops.Abandoned || hasSideEntry(Head))
    Initial = {};
  // Every value keeps the bounds of its type, though the facts may not show it.
  if (Of.Values && Initial.Low && *Initial.Low <= Of.Values->Low)
    Initial.Low.reset();
  if (Of.Values && Initial.High && *Initial.High >= Of.Values->High)
    Initial.High.reset();
  Here->Initial[Position] = Initial;
  return widenedTo(Initial, Loops.Guesses.lookup({Head.Id, Position}));
}

void Encoder::confirmRanges(Block &Head, const Edge &Back) {
  const Visit &Loop = Visits[Head.Id];
  for (auto [Position, Initial] : llvm::enumerate(Loop.Initial)) {
    if (!Initial.Low && !Initial.High)
      continue;
    LoopGuesses::Guess &Thresholds = Loops.Guesses[{Head.Id, Position}];
    const Interval &Next = Back.Ranges[Position];
    Term Step =
        Back.Values[Position] - Result.CutPoints[Loop.Cut].Variables[Position];
    // A counter would pass every threshold in turn, at the cost of a walk for
    // each, so it goes straight to the range of its type.
    auto Weaken = [&](LoopGuesses::Threshold &End, bool MayStopAtSign) {
      bool Skips =
          Step.isNum() && !(MayStopAtSign && End == LoopGuesses::Initial);
      End = Skips ? LoopGuesses::WholeType : LoopGuesses::Threshold(End + 1);
      Loops.Weakened = true;
    };
    while (!Next.within({widenedTo(Initial, Thresholds).Low, std::nullopt}))
      Weaken(Thresholds.Low, true);
    while (!Next.within({std::nullopt, widenedTo(Initial, Thresholds).High}))
      Weaken(Thresholds.High, false);
  }
}

/// For `while (i != n)` with n from before the loop, n.
static const Node *limitOf(const Node &Counter, const Block &Head) {
  const Node *Test = Head.Condition;
  if (Test && Test->is(Opcode::Not))
    Test = Test->Ops[0];
  if (!Test || !Test->is(Opcode::Eq) ||
      !llvm::is_contained(Test->Ops, &Counter))
    return nullptr;
  const Node *Limit = Test->Ops[Test->Ops[0] == &Counter];
  return Limit->Parent == &Head ? nullptr : Limit;
}

/// An unsigned counter that stays below another value cannot wrap.
void Encoder::guessRelations(Block &Head) {
  constexpr size_t MostCounters = 6;
  constexpr int64_t WidestGap = 16;
  llvm::SmallVector<const Node *> Counters;
  for (const Node *Phi : Head.Phis)
    if (!Phi->isPointer() && Phi->Bits >= 32)
      Counters.push_back(Phi);
  if (Loops.Abandoned || hasSideEntry(Head) || Counters.size() > MostCounters)
    return;

  const Terms &Variables = Result.CutPoints[Here->Cut].Variables;
  std::vector<Relation> Guessed;
  auto Guess = [&](const Node &Counter, const Node &Limit) {
    if (Loops.Refuted.contains({Counter.Id, Limit.Id}))
      return;
    Term Gap = termOf(Counter) -
               readingOf(Limit, Limit.is(Opcode::Phi) && Limit.Signed);
    Interval Initial = Interval::only(Integer(0));
    for (const Edge &Each : Here->Incoming)
      Initial =
          Initial.hull(Known.rangeOf(substitute(Gap, Variables, Each.Values)));
    if (Initial.High && *Initial.High <= WidestGap)
      Guessed.push_back({{Counter.Id, Limit.Id}, Gap, *Initial.High});
  };
  for (const Node *Counter : Counters) {
    if (Counter->Signed)
      continue;
    for (const Node *Other : Counters)
      if (Other != Counter)
        Guess(*Counter, *Other);
    if (const Node *Limit = limitOf(*Counter, Head))
      Guess(*Counter, *Limit);
  }
  for (const Relation &Each : Guessed)
    Known.bound(Each.Gap, {std::nullopt, Each.Most});
  Here->Relations = std::move(Guessed);
}

/// Takes the cases of up to \p Splits ites one by one.
static bool staysBelow(Facts &Known, Term T, const Integer &Most,
                       unsigned Splits) {
  if (Known.fits(T, {std::nullopt, Most}))
    return true;
  Polynomial Whole(T);
  for (const Polynomial::Monomial &M : Whole.monomials()) {
    if (Splits == 0 || !M.Base.is(Op::Ite))
      continue;
    auto InCase = [&](Term Condition, Term Value) {
      size_t Mark = Known.mark();
      Known.assume(Condition);
      bool Stays = staysBelow(Known, T + num(M.Coefficient) * (Value - M.Base),
                              Most, Splits - 1);
      Known.rollBack(Mark);
      return Stays;
    };
    return InCase(M.Base.arg(0), M.Base.arg(1)) &&
           InCase(!M.Base.arg(0), M.Base.arg(2));
  }
  return false;
}

void Encoder::confirmRelations(Block &Head, const Edge &Back) {
  constexpr unsigned MostSplits = 4;
  const Visit &Loop = Visits[Head.Id];
  for (const Relation &Each : Loop.Relations) {
    Term Next =
        substitute(Each.Gap, Result.CutPoints[Loop.Cut].Variables, Back.Values);
    if (!staysBelow(Known, Next, Each.Most, MostSplits)) {
      Loops.Refuted.insert(Each.Nodes);
      Loops.Weakened = true;
    }
  }
}

} // namespace cardinal::frontend
