// Detects periods at the end of the log, and extends them value by value.

#include "cardinal/Replay/InputLog.h"
#include "cardinal/Replay/Code.h"

namespace cardinal::replay {

static constexpr size_t LongestPeriod = 16;
/// Fewer rounds read better as a plain list.
static constexpr size_t RoundsToFold = 4;

static int64_t inRound(int64_t First, int64_t Step, uint64_t Round,
                       unsigned Shift) {
  return signExtend(uint64_t(First) + Round * uint64_t(Step), Shift);
}

bool InputLog::continuesFold(unsigned Source, int64_t Value) {
  Fold &Last = Folds.back();
  const Item &Next = Items[Last.Begin + Phase];
  if (Next.Source != Source ||
      inRound(Next.First, Next.Step, Round, Next.Shift) != Value)
    return false;
  ++Last.Count;
  if (++Phase == Last.Period)
    Phase = 0, ++Round;
  return true;
}

/// Spells out the round that was begun.
void InputLog::closeFold() {
  Fold &Last = Folds.back();
  for (size_t K = 0; K < Phase; ++K) {
    Item Begun = Items[Last.Begin + K];
    Items.push_back({inRound(Begun.First, Begun.Step, Round, Begun.Shift), 0,
                     Begun.Source, Begun.Shift});
  }
  Last.Count -= Phase;
  Open = false;
}

bool InputLog::foldTail(size_t Period) {
  size_t Begin = Items.size() - RoundsToFold * Period;
  auto StepAt = [&](size_t K) {
    return signExtend(uint64_t(Items[K].First) -
                          uint64_t(Items[K - Period].First),
                      Items[K].Shift);
  };
  for (size_t K = Items.size(); K-- > Begin + Period;)
    if (Items[K].Source != Items[K - Period].Source ||
        (K >= Begin + 2 * Period && StepAt(K) != StepAt(K - Period)))
      return false;
  for (size_t K = Begin; K < Begin + Period; ++K)
    Items[K].Step = StepAt(K + Period);
  Items.resize(Begin + Period);
  Folds.push_back({Begin, Period, RoundsToFold * Period});
  Open = true;
  Phase = 0;
  Round = RoundsToFold;
  return true;
}

void InputLog::add(unsigned Source, unsigned Bits, int64_t Value) {
  if (Open && continuesFold(Source, Value))
    return;
  if (Open)
    closeFold();
  Items.push_back({Value, 0, Source, 64 - Bits});
  size_t Loose = Items.size();
  if (!Folds.empty())
    Loose -= Folds.back().Begin + Folds.back().Period;
  // In a long stretch with no pattern, looking now and then is enough.
  if (Loose > 256 && Loose % 16 != 0)
    return;
  for (size_t Period = 1; Period <= LongestPeriod; ++Period)
    if (RoundsToFold * Period > Loose || foldTail(Period))
      return;
}

void InputLog::addZeros(unsigned Source, unsigned Bits, uint64_t Count) {
  for (; Count > 0; --Count) {
    add(Source, Bits, 0);
    if (Open && Folds.back().Period == 1 && Items.back().Step == 0) {
      Folds.back().Count += Count - 1;
      Round += Count - 1;
      return;
    }
  }
}

void InputLog::appendTo(
    std::vector<InputBlock> &Blocks, const std::vector<InputSource> &Sources,
    const std::vector<std::optional<unsigned>> &Renamed) const {
  auto Append = [&](size_t Begin, size_t End, uint64_t Repeats, uint64_t From) {
    InputBlock Block{Repeats, {}};
    for (size_t K = Begin; K < End; ++K) {
      const Item &Each = Items[K];
      std::optional<unsigned> Source = Renamed[Each.Source];
      if (!Source)
        continue;
      llvm::APInt First(64, inRound(Each.First, Each.Step, From, Each.Shift));
      Block.Pattern.push_back(
          {*Source,
           toInteger(First.trunc(64 - Each.Shift), Sources[*Source].Signed),
           Integer(Repeats > 1 ? Each.Step : 0)});
    }
    if (!Block.Pattern.empty())
      Blocks.push_back(std::move(Block));
  };
  size_t Next = 0;
  for (const Fold &Each : Folds) {
    uint64_t Rounds = Each.Count / Each.Period;
    Append(Next, Each.Begin, 1, 0);
    Next = Each.Begin + Each.Period;
    Append(Each.Begin, Next, Rounds, 0);
    Append(Each.Begin, Each.Begin + Each.Count % Each.Period, 1, Rounds);
  }
  Append(Next, Items.size(), 1, 0);
}

} // namespace cardinal::replay
