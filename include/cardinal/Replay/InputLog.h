// The values that a run consumes, folded into arithmetic patterns as they come.

#ifndef CARDINAL_REPLAY_INPUTLOG_H
#define CARDINAL_REPLAY_INPUTLOG_H

#include "cardinal/Check/Counterexample.h"

namespace cardinal::replay {

class InputLog {
public:
  /// \p Value is in the sign-extended form of \p Bits bits.
  void add(unsigned Source, unsigned Bits, int64_t Value);
  /// Adds \p Count zeros.
  void addZeros(unsigned Source, unsigned Bits, uint64_t Count);
  /// The number of values that could not be folded away.
  size_t size() const { return Items.size(); }
  /// Appends the log to \p Blocks, with source k renamed to Renamed[k]. Sources
  /// that are renamed to nothing are left out.
  void appendTo(std::vector<InputBlock> &Blocks,
                const std::vector<InputSource> &Sources,
                const std::vector<std::optional<unsigned>> &Renamed) const;

private:
  struct Item {
    int64_t First, Step;
    uint32_t Source, Shift;
  };
  /// Items from Begin on, Period of them, make Count values.
  struct Fold {
    size_t Begin, Period;
    uint64_t Count;
  };

  bool continuesFold(unsigned Source, int64_t Value);
  void closeFold();
  bool foldTail(size_t Period);

  /// Those outside the folds stand for one value each.
  std::vector<Item> Items;
  std::vector<Fold> Folds;
  /// Whether the last fold may grow, and where its next value comes from.
  bool Open = false;
  size_t Phase = 0;
  uint64_t Round = 0;
};

} // namespace cardinal::replay

#endif
