// Guesses the bounds that the variables of a loop keep, and confirms them on
// its back edges. Only a walk in which all are confirmed is used.

#include "cardinal/Ranges/CutRanges.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

void LoopGuesses::startWalk() {
  constexpr unsigned MostWalks = 12;
  Weakened = false;
  Abandoned = ++Walks >= MostWalks;
}

void CutRanges::takeEdge(const Block &From, const Block &To,
                         llvm::ArrayRef<Term> Values) {
  std::vector<Interval> Ranges;
  for (Term Value : Values)
    Ranges.push_back(Value.sort().isInt() ? Known.rangeOf(Value) : Interval());
  if (From.Rank >= To.Rank) {
    confirmRanges(To, Values, Ranges);
    return confirmRelations(To, Values);
  }
  Meeting &At = Meetings[To.Id];
  for (auto [Range, Earlier] : llvm::zip(Ranges, At.Hulls))
    Range = Range.hull(Earlier);
  At.Hulls = std::move(Ranges);
  At.Incoming.push_back(Values.vec());
}

void CutRanges::merge(const Block &B, llvm::ArrayRef<Term> Values) {
  for (auto [Value, Hull] : llvm::zip_equal(Values, Meetings[B.Id].Hulls))
    if (Value.sort().isInt())
      Known.bound(Value, Hull);
  Meetings.erase(B.Id);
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

Interval CutRanges::guessRange(const Block &Head, Interval Initial,
                               const std::optional<Range> &Type) {
  if (Loops.Abandoned || Head.hasSideEntry())
    Initial = {};
  // Every value keeps the bounds of its type, though the facts may not show it.
  Initial = Initial.beyond(Type);
  std::vector<Interval> &All = Meetings[Head.Id].Initial;
  All.push_back(Initial);
  return widenedTo(Initial, Loops.Guesses.lookup({Head.Id, All.size() - 1}));
}

Interval CutRanges::addVariable(const Block &B, Term Symbol,
                                const std::optional<Range> &Type) {
  Meeting &At = Meetings[B.Id];
  Interval Values =
      At.Incoming.empty() ? Interval() : At.Hulls[At.Variables.size()];
  At.Variables.push_back(Symbol);
  if (B.isLoopHead())
    Values = guessRange(B, Values, Type);
  if (!Symbol.sort().isInt())
    return {};
  if (Type)
    Values = Interval(*Type).meet(Values);
  Known.bound(Symbol, Values);
  if (Interval Beyond = Values.beyond(Type); Beyond.isBounded())
    Found.push_back({Symbol, Beyond});
  return Values;
}

void CutRanges::confirmRanges(const Block &Head, llvm::ArrayRef<Term> Values,
                              llvm::ArrayRef<Interval> Ranges) {
  const Meeting &Loop = Meetings[Head.Id];
  for (auto [Position, Initial] : llvm::enumerate(Loop.Initial)) {
    if (!Initial.isBounded())
      continue;
    LoopGuesses::Guess &Thresholds = Loops.Guesses[{Head.Id, Position}];
    const Interval &Next = Ranges[Position];
    Term Step = Values[Position] - Loop.Variables[Position];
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
void CutRanges::guessRelations(const Block &Head, Reader Read) {
  constexpr size_t MostCounters = 6;
  constexpr int64_t WidestGap = 16;
  llvm::SmallVector<const Node *> Counters;
  for (const Node *Phi : Head.Phis)
    if (!Phi->isPointer() && Phi->Bits >= 32)
      Counters.push_back(Phi);
  if (Loops.Abandoned || Head.hasSideEntry() || Counters.size() > MostCounters)
    return;

  Meeting &Loop = Meetings[Head.Id];
  auto Guess = [&](const Node &Counter, const Node &Limit) {
    if (Loops.Refuted.contains({Counter.Id, Limit.Id}))
      return;
    Term Gap = Read(Counter, std::nullopt) -
               Read(Limit, Limit.is(Opcode::Phi) && Limit.Signed);
    Interval Initial = Interval::only(Integer(0));
    for (const Terms &Values : Loop.Incoming)
      Initial =
          Initial.hull(Known.rangeOf(substitute(Gap, Loop.Variables, Values)));
    if (Initial.High && *Initial.High <= WidestGap)
      Loop.Relations.push_back({{Counter.Id, Limit.Id}, Gap, *Initial.High});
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
  for (const Relation &Each : Loop.Relations) {
    Known.bound(Each.Gap, {std::nullopt, Each.Most});
    Found.push_back({Each.Gap, {std::nullopt, Each.Most}});
  }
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

void CutRanges::confirmRelations(const Block &Head,
                                 llvm::ArrayRef<Term> Values) {
  constexpr unsigned MostSplits = 4;
  const Meeting &Loop = Meetings[Head.Id];
  for (const Relation &Each : Loop.Relations) {
    Term Next = substitute(Each.Gap, Loop.Variables, Values);
    if (!staysBelow(Known, Next, Each.Most, MostSplits)) {
      Loops.Refuted.insert(Each.Nodes);
      Loops.Weakened = true;
    }
  }
}

} // namespace cardinal::frontend
