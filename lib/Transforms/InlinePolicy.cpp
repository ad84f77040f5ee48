// Decides from the call graph which functions are copied, stacked and kept.

#include "cardinal/Transforms/Inline.h"

#include "llvm/ADT/SCCIterator.h"
#include "llvm/ADT/SetVector.h"

namespace cardinal::frontend {
namespace {

struct CallGraphNode {
  const Code *Function = nullptr;
  std::vector<CallGraphNode *> Callees;
};

} // namespace
} // namespace cardinal::frontend

template <> struct llvm::GraphTraits<cardinal::frontend::CallGraphNode *> {
  using NodeRef = cardinal::frontend::CallGraphNode *;
  using ChildIteratorType = std::vector<NodeRef>::iterator;
  static NodeRef getEntryNode(NodeRef Root) { return Root; }
  // NOLINTBEGIN(readability-identifier-naming)
  static ChildIteratorType child_begin(NodeRef N) { return N->Callees.begin(); }
  static ChildIteratorType child_end(NodeRef N) { return N->Callees.end(); }
  // NOLINTEND(readability-identifier-naming)
};

namespace cardinal::frontend {

/// The functions that lie on a cycle of calls which avoids those of \p Cut.
static llvm::DenseSet<const Code *>
recursiveFunctions(const CodeModule &Functions,
                   const llvm::DenseSet<const Code *> &Cut) {
  llvm::DenseMap<const Code *, CallGraphNode *> Nodes;
  std::deque<CallGraphNode> Graph;
  CallGraphNode Root;
  for (const Code &C : Functions)
    Root.Callees.push_back(Nodes[&C] =
                               &Graph.emplace_back(CallGraphNode{&C, {}}));
  for (CallGraphNode &Caller : Graph)
    Caller.Function->forEachNode([&](const Node &N) {
      if (N.Callee && !Cut.contains(N.Callee))
        Caller.Callees.push_back(Nodes[N.Callee]);
    });
  llvm::DenseSet<const Code *> Found;
  for (auto Component = llvm::scc_begin(&Root); !Component.isAtEnd();
       ++Component)
    if (Component.hasCycle())
      for (const CallGraphNode *Member : *Component)
        Found.insert(Member->Function);
  return Found;
}

/// A call changes memory and gives results. It cannot change a slot of its
/// caller's, as the position of `strtok` is.
static bool usesSharedSlot(const Code &Function) {
  llvm::SetVector<const Code *> Called;
  Called.insert(&Function);
  bool Found = false;
  for (size_t Next = 0; Next < Called.size(); ++Next)
    Called[Next]->forEachNode([&](const Node &N) {
      Found |= N.Var && !Called[Next]->owns(*N.Var);
      if (N.Callee)
        Called.insert(N.Callee);
    });
  return Found;
}

/// Empty if there is none. \p Function is null if no such function is called.
static llvm::StringRef obstacleToKeeping(const Code *Function) {
  if (!Function)
    return "no function with a body is called by that name";
  if (Function->Tracking)
    return "leaks are followed through inlined calls only";
  if (usesSharedSlot(*Function))
    return "it uses state that all functions share, such as that of 'strtok'";
  return {};
}

InlinePolicy choosePolicy(const CodeModule &Functions,
                          llvm::ArrayRef<std::string> Wanted,
                          std::vector<Remark> &Warnings) {
  InlinePolicy Policy;
  for (const std::string &Name : Wanted) {
    const Code *Named = nullptr;
    for (const Code &C : llvm::drop_begin(Functions))
      Named = C.Name == Name ? &C : Named;
    if (llvm::StringRef Obstacle = obstacleToKeeping(Named); !Obstacle.empty())
      Warnings.push_back(
          {{}, "'" + Name + "' is not kept as a procedure: " + Obstacle.str()});
    else
      Policy.Kept.insert(Named);
  }
  Policy.Stacked = recursiveFunctions(Functions, Policy.Kept);
  if (!Policy.Kept.empty())
    for (const Code *C : recursiveFunctions(Functions, {}))
      if (Policy.Kept.contains(C))
        Policy.Reentered.insert(C);
  return Policy;
}

} // namespace cardinal::frontend
