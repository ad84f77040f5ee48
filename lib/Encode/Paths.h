// The conditions under which runs get to blocks, and the values that they
// bring.

#ifndef CARDINAL_LIB_ENCODE_PATHS_H
#define CARDINAL_LIB_ENCODE_PATHS_H

#include "cardinal/IR/Code.h"

namespace cardinal::frontend {

class Paths {
public:
  explicit Paths(const Code &C) : Visits(C.Blocks.size()) {}

  /// \p Values are those that meet at \p To.
  void addEdge(const Block &From, const Block &To, Term Condition,
               Terms Values);
  bool hasIncoming(const Block &B) const {
    return !Visits[B.Id].Incoming.empty();
  }
  /// Whether the edges to \p B so far come from more than one stretch.
  bool joinsStretches(const Block &B) const;

  void startStretch(const Block &B, CutId Cut);
  /// Puts \p B in the stretch of its edges, and returns their merged values.
  Terms continueStretch(const Block &B);

  CutId cutOf(const Block &B) const { return Visits[B.Id].Cut; }
  /// The condition for getting to \p B from its cut point.
  Term pathTo(const Block &B) const { return Visits[B.Id].Path; }
  /// What that adds to the path of the nearest block that all runs to \p B
  /// pass.
  Term lastStepTo(const Block &B) const { return Visits[B.Id].Relative; }
  /// One for each stretch that has edges to \p To, which starts a stretch.
  std::vector<Transition> transitionsTo(const Block &To) const;

private:
  struct Edge {
    const Block *From;
    Term Condition;
    Terms Values;
  };

  struct Visit {
    CutId Cut = 0;
    /// The nearest block that all runs here pass in this stretch.
    const Block *Parent = nullptr;
    unsigned Depth = 0;
    /// The condition for getting here from Parent, and from the cut point.
    Term Relative, Path;
    std::vector<Edge> Incoming;
    unsigned EdgesOut = 0;
  };

  /// Edges of one stretch to one block, taken together.
  struct Merged {
    const Block *Parent;
    Term Relative;
    Terms Values;
  };

  Merged merge(llvm::ArrayRef<const Edge *> Edges) const;
  bool takesAllRuns(llvm::ArrayRef<const Edge *> Edges,
                    const Block *Parent) const;

  /// By block.
  std::vector<Visit> Visits;
};

} // namespace cardinal::frontend

#endif
