// Predecessors, dominators and natural loops of a Program's cut points.

#ifndef CARDINAL_PROGRAM_FLOWGRAPH_H
#define CARDINAL_PROGRAM_FLOWGRAPH_H

#include "cardinal/Program/Program.h"

namespace cardinal {

class FlowGraph {
public:
  explicit FlowGraph(const Program &P);

  llvm::ArrayRef<const Transition *> incoming(CutId At) const {
    return Nodes[At].Incoming;
  }
  /// The immediate dominator; the entry is its own.
  CutId dominator(CutId At) const { return Nodes[At].Dominator; }
  /// Reflexive.
  bool dominates(CutId A, CutId B) const;
  bool isBackEdge(const Transition &Edge) const {
    return dominates(Edge.To, Edge.From);
  }
  /// The head of the innermost loop around \p At, other than its own.
  std::optional<CutId> enclosingLoop(CutId At) const { return Nodes[At].Loop; }
  /// Whether \p At is \p Head or lies in its loop.
  bool inLoop(CutId At, CutId Head) const;

private:
  struct Node {
    std::vector<const Transition *> Incoming;
    CutId Dominator = 0;
    std::optional<CutId> Loop;
    /// The interval of its subtree in a preorder of the dominator tree.
    unsigned First = 0, Size = 1;
  };

  void findDominators();
  void findLoops();

  std::vector<Node> Nodes;
};

} // namespace cardinal

#endif
