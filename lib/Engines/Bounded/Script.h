// Inputs that a solver has chosen, in the form in which a run asks for them.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_SCRIPT_H
#define CARDINAL_LIB_ENGINES_BOUNDED_SCRIPT_H

#include "Runs.h"
#include "cardinal/Engines/Engine.h"

#include <functional>
#include <map>

namespace cardinal::bounded {

/// Relates the large numbers of a program to small ones that stand for them.
struct Scale {
  struct Anchor {
    int64_t Real, Small;
  };
  /// Numbers this close to an anchor keep their distance from it.
  static constexpr int64_t Reach = 1;

  /// In ascending order.
  std::vector<Anchor> Anchors;

  /// Positions between two anchors collapse into one.
  uint64_t shrinkPosition(uint64_t Position) const;
  int64_t growValue(int64_t Value) const;
};

class Script : public Candidate {
public:
  /// How values that were chosen for a small run are spread over a large one.
  enum class Stretch : uint8_t {
    RepeatLast,
    ByScale,
    ByScaleWithValues,
    Cycle,
    Continue
  };
  /// An input and its values: First in round 0, and Step more in each further.
  struct Item {
    /// Read only while the item is added.
    const InputOrigin *Origin;
    int64_t First, Step = 0;
  };
  using CellValues = std::function<int64_t(llvm::ArrayRef<uint64_t> Indexes)>;

  /// Appends what one stretch consumes, \p Rounds times over.
  void addStretch(llvm::ArrayRef<Item> Items, uint64_t Rounds = 1);
  void addArray(const InputOrigin &Origin, std::vector<uint64_t> Strides,
                CellValues Values);
  void stretch(Stretch Mode, Scale Sizes);

  int64_t value(const InputRequest &Request) override;
  bool unknownCallsWrite() const override { return true; }

private:
  /// Values up to number End, made of rounds of Items.
  struct Segment {
    uint64_t End;
    std::vector<Item> Items;
  };
  struct Field {
    uint64_t Offset;
    unsigned Bytes;
    std::vector<uint64_t> Strides;
    CellValues Values;
  };
  using Key = std::pair<InputRequest::Kinds, unsigned>;

  int64_t streamValue(const std::vector<Segment> &Stream,
                      uint64_t Position) const;
  uint64_t fieldBytes(const Field &Part, uint64_t Offset,
                      unsigned &Count) const;
  int64_t adapt(int64_t Value) const;

  std::map<Key, std::vector<Segment>> Streams;
  /// For each site its objects, and for each object its fields.
  std::map<Key, std::vector<std::vector<Field>>> Objects;
  Stretch Mode = Stretch::RepeatLast;
  Scale Sizes;
};

/// The low 64 bits of a numeral or a truth value; zero for anything else.
int64_t bitsOfValue(Term Value);
/// The cells of \p Array, as \p Value gives them.
Script::CellValues cellsInModel(Term Array, std::function<Term(Term)> Value);
/// Whether a run can choose the value of \p Input.
bool isChosen(const Variable &Input);

/// The value in a model of a term of the program, during a stretch of a path.
using PathValues = llvm::function_ref<Term(size_t Step, Term T)>;

/// Runs the program on the inputs that a model gives along \p Path, the cut
/// points in the order of their visits. If the real run is longer than the
/// path, each site repeats its last value.
std::optional<Counterexample> replayPath(const Task &Work,
                                         llvm::ArrayRef<CutId> Path,
                                         PathValues Value, Budget Limit);

} // namespace cardinal::bounded

#endif
