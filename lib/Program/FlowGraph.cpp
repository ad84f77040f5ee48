// Dominators as in Cooper, Harvey and Kennedy, "A Simple, Fast Dominance
// Algorithm", which needs no more than the reverse postorder that we have.

#include "cardinal/Program/FlowGraph.h"

namespace cardinal {

FlowGraph::FlowGraph(const Program &P) : Nodes(P.CutPoints.size()) {
  for (CutId At = 0; At < Nodes.size(); ++At) {
    for (const Transition &Edge : P.CutPoints[At].Out) {
      assert(Edge.From == At && "a transition is filed under another source");
      assert(Edge.To != 0 && Edge.To < Nodes.size() &&
             "a transition leads to the entry or to no cut point");
      assert(Edge.Values.size() == P.CutPoints[Edge.To].Variables.size() &&
             "a transition must set each variable of its target");
      Nodes[Edge.To].Incoming.push_back(&Edge);
    }
  }
  findDominators();
  findLoops();
}

void FlowGraph::findDominators() {
  auto Meet = [&](CutId A, CutId B) {
    while (A != B)
      if (A > B)
        A = dominator(A);
      else
        B = dominator(B);
    return A;
  };
  for (bool First = true, Changed = true; Changed; First = false) {
    Changed = First;
    for (CutId At = 1; At < Nodes.size(); ++At) {
      std::optional<CutId> Found;
      for (const Transition *Edge : incoming(At))
        if (!First || Edge->From < At)
          Found = Found ? Meet(*Found, Edge->From) : Edge->From;
      Changed |= dominator(At) != Found.value_or(0);
      Nodes[At].Dominator = Found.value_or(0);
    }
  }

  for (CutId At = Nodes.size(); At-- > 1;)
    Nodes[dominator(At)].Size += Nodes[At].Size;
  std::vector<unsigned> Used(Nodes.size(), 1);
  for (CutId At = 1; At < Nodes.size(); ++At) {
    Nodes[At].First = Nodes[dominator(At)].First + Used[dominator(At)];
    Used[dominator(At)] += Nodes[At].Size;
  }
}

/// Outer heads come first in the order, so inner loops overwrite them.
void FlowGraph::findLoops() {
  for (CutId Head = 0; Head < Nodes.size(); ++Head) {
    std::vector<CutId> Work;
    for (const Transition *Edge : incoming(Head))
      if (isBackEdge(*Edge))
        Work.push_back(Edge->From);
    while (!Work.empty()) {
      CutId At = Work.back();
      Work.pop_back();
      if (At == Head || Nodes[At].Loop == Head)
        continue;
      Nodes[At].Loop = Head;
      for (const Transition *Edge : incoming(At))
        Work.push_back(Edge->From);
    }
  }
}

bool FlowGraph::dominates(CutId A, CutId B) const {
  assert(A < Nodes.size() && B < Nodes.size() && "no such cut point");
  return Nodes[A].First <= Nodes[B].First &&
         Nodes[B].First < Nodes[A].First + Nodes[A].Size;
}

bool FlowGraph::inLoop(CutId At, CutId Head) const {
  for (std::optional<CutId> Loop = At; Loop; Loop = enclosingLoop(*Loop))
    if (*Loop == Head)
      return true;
  return false;
}

} // namespace cardinal
