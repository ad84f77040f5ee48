// The intervals of the values that meet at a block, and their relations.

#ifndef CARDINAL_RANGES_CUTRANGES_H
#define CARDINAL_RANGES_CUTRANGES_H

#include "cardinal/IR/Code.h"
#include "cardinal/Ranges/Facts.h"

namespace cardinal::frontend {

/// Widening with thresholds, for the intervals of loop variables. Each end is
/// first that of the initial value; the walk is repeated with weaker ends until
/// every back edge confirms them.
struct LoopGuesses {
  enum Threshold : uint8_t { Initial, SignOrFlag, AnyInt, WholeType };
  struct Guess {
    Threshold Low = Initial, High = Initial;
  };

  /// By block and position.
  llvm::DenseMap<std::pair<unsigned, unsigned>, Guess> Guesses;
  /// The pairs of nodes of which the first does not stay below the second.
  llvm::DenseSet<std::pair<unsigned, unsigned>> Refuted;
  /// A back edge of this walk has not confirmed a guess.
  bool Weakened = false;
  /// Supposes nothing.
  bool Abandoned = false;
  unsigned Walks = 0;

  void startWalk();
};

/// A term, and the values that it has on each arrival at the cut point that
/// owns the latest of its symbols.
struct BoundAtCut {
  Term Bounded;
  Interval Values;
};

/// Follows one walk over the dominator tree, and adds what it finds to Known.
class CutRanges {
public:
  /// The term of a node, or if a sign is given, that reading of it.
  using Reader = llvm::function_ref<Term(const Node &, std::optional<bool>)>;

  CutRanges(Facts &Known, LoopGuesses &Loops) : Known(Known), Loops(Loops) {}

  /// Known has the condition of the edge.
  void takeEdge(const Block &From, const Block &To,
                llvm::ArrayRef<Term> Values);
  /// \p Values are those of the edges to \p B, merged.
  void merge(const Block &B, llvm::ArrayRef<Term> Values);
  /// For the next variable of the cut point at \p B, whose type has \p Type.
  Interval addVariable(const Block &B, Term Symbol,
                       const std::optional<Range> &Type);
  /// Once a loop head has all its variables.
  void guessRelations(const Block &Head, Reader Read);

  /// What was found or guessed at cut points, beyond the ranges of types.
  llvm::ArrayRef<BoundAtCut> bounds() const { return Found; }

private:
  /// That Gap, the difference of two nodes, is at most Most at a loop head.
  struct Relation {
    std::pair<unsigned, unsigned> Nodes;
    Term Gap;
    Integer Most;
  };

  struct Meeting {
    /// For each forward edge, the values that it brings.
    std::vector<Terms> Incoming;
    /// The hull of each position over those edges.
    std::vector<Interval> Hulls;
    Terms Variables;
    /// For a loop head, the ends on entry that are guessed to last.
    std::vector<Interval> Initial;
    std::vector<Relation> Relations;
  };

  Interval guessRange(const Block &Head, Interval Initial,
                      const std::optional<Range> &Type);
  void confirmRanges(const Block &Head, llvm::ArrayRef<Term> Values,
                     llvm::ArrayRef<Interval> Ranges);
  void confirmRelations(const Block &Head, llvm::ArrayRef<Term> Values);

  Facts &Known;
  LoopGuesses &Loops;
  /// By block.
  llvm::DenseMap<unsigned, Meeting> Meetings;
  std::vector<BoundAtCut> Found;
};

} // namespace cardinal::frontend

#endif
