// The unwinding tree of a Program, and the covering relation on it.

#ifndef CARDINAL_LIB_ENGINES_LAZY_TREE_H
#define CARDINAL_LIB_ENGINES_LAZY_TREE_H

#include "cardinal/Program/Program.h"

#include <set>

namespace cardinal::lazy {

/// Older nodes have lower numbers. The root is 0.
using NodeId = unsigned;

/// One arrival at a cut point, over the path that leads to it from the root.
struct Node {
  CutId At = 0;
  NodeId Parent = 0;
  /// From the parent; null for the root.
  const Transition *Edge = nullptr;
  std::vector<NodeId> Children;
};

/// A node is *expanded* when it has a child for each transition. Every other
/// node is a leaf: covered, infeasible, or still to be visited.
class Tree {
public:
  explicit Tree(const Program &P);

  const Node &operator[](NodeId Id) const { return Nodes[Id]; }
  /// In the order of their age.
  const std::set<NodeId> &expandedAt(CutId At) const { return Expanded[At]; }
  bool isExpanded(NodeId Id) const {
    return Expanded[Nodes[Id].At].contains(Id);
  }
  /// From the root to \p Id.
  std::vector<NodeId> pathTo(NodeId Id) const;
  /// \p Id and all nodes below it, parents first.
  std::vector<NodeId> subtree(NodeId Id) const;

  void expand(NodeId Id);
  /// Makes \p Id a leaf again.
  void prune(NodeId Id);

private:
  const Program &P;
  std::vector<Node> Nodes;
  std::vector<std::set<NodeId>> Expanded;
};

/// A leaf is covered by an expanded node of the same cut point if every state
/// that arrives at the leaf satisfies the label of that node.
class Covering {
public:
  std::optional<NodeId> coverOf(NodeId Leaf) const;
  std::vector<NodeId> coveredBy(NodeId Cover) const;
  void add(NodeId Leaf, NodeId Cover);
  void remove(NodeId Leaf);

private:
  llvm::DenseMap<NodeId, NodeId> Covers;
  llvm::DenseMap<NodeId, std::set<NodeId>> Leaves;
};

} // namespace cardinal::lazy

#endif
