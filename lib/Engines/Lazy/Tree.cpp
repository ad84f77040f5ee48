// Growing and pruning the unwinding tree, and the record of its covers.

#include "Tree.h"

#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::lazy {

Tree::Tree(const Program &P) : P(P), Nodes(1), Expanded(P.CutPoints.size()) {}

std::vector<NodeId> Tree::pathTo(NodeId Id) const {
  std::vector<NodeId> Path{Id};
  while (Path.back() != 0)
    Path.push_back(Nodes[Path.back()].Parent);
  return {Path.rbegin(), Path.rend()};
}

std::vector<NodeId> Tree::subtree(NodeId Id) const {
  std::vector<NodeId> Found{Id};
  for (size_t Next = 0; Next < Found.size(); ++Next)
    llvm::append_range(Found, Nodes[Found[Next]].Children);
  return Found;
}

void Tree::expand(NodeId Id) {
  CutId At = Nodes[Id].At;
  Expanded[At].insert(Id);
  for (const Transition &Edge : P.CutPoints[At].Out) {
    Nodes[Id].Children.push_back(Nodes.size());
    Nodes.push_back({Edge.To, Id, &Edge, {}});
    count("lazy.nodes");
  }
}

void Tree::prune(NodeId Id) {
  for (NodeId Gone : subtree(Id)) {
    Expanded[Nodes[Gone].At].erase(Gone);
    Nodes[Gone].Children.clear();
  }
}

std::optional<NodeId> Covering::coverOf(NodeId Leaf) const {
  auto Found = Covers.find(Leaf);
  return Found == Covers.end() ? std::nullopt : std::optional(Found->second);
}

std::vector<NodeId> Covering::coveredBy(NodeId Cover) const {
  auto Found = Leaves.find(Cover);
  if (Found == Leaves.end())
    return {};
  return {Found->second.begin(), Found->second.end()};
}

void Covering::add(NodeId Leaf, NodeId Cover) {
  Covers[Leaf] = Cover;
  Leaves[Cover].insert(Leaf);
}

void Covering::remove(NodeId Leaf) {
  if (std::optional<NodeId> Cover = coverOf(Leaf)) {
    Leaves[*Cover].erase(Leaf);
    Covers.erase(Leaf);
  }
}

} // namespace cardinal::lazy
