// Copies one function into another, as the inliner does for each call.

#ifndef CARDINAL_LIB_TRANSFORMS_CLONER_H
#define CARDINAL_LIB_TRANSFORMS_CLONER_H

#include "cardinal/IR/Builder.h"

namespace cardinal::frontend {

struct CloneOptions {
  /// The call, which is the place of the nodes that have none.
  const llvm::Instruction *CallPlace = nullptr;
  /// The place of an assertion, if it is not its own.
  const llvm::Instruction *Blamed = nullptr;
  /// How many calls deep the copy is.
  unsigned Depth = 0;
  /// The copy may run again before it has returned. Values that outlast a call
  /// are then held in slots, and each run ends only its own blocks of memory.
  bool Reentrant = false;
};

class Cloner {
public:
  /// Makes what takes the place of a Call, from its arguments, and returns its
  /// results. The builder is at the call, and then after it.
  using CallHandler = llvm::function_ref<llvm::SmallVector<Node *, 2>(
      const Node &Call, llvm::ArrayRef<Node *> Arguments)>;

  /// Makes the slots, objects and blocks. \p Start has copied the first
  /// function of the module, or is null if this is to do that.
  Cloner(Builder &B, const Code &Source, Cloner *Start, CloneOptions Options);

  /// Copies the nodes, in the order of their ids, so that spans stay spans.
  void run(CallHandler OnCall);

  const CloneOptions &options() const { return Options; }
  Block *entry() const { return Heads.front(); }
  /// After run(), the block at whose end the copy returns.
  Block *exit() const { return Tails[Source.Return->Id]; }
  Slot *slotFor(const Slot *Original);
  /// All slots of the copy but those of its results.
  std::vector<Slot *> variables() const;
  /// It is complete after run().
  const NodeSpan &span() const { return Span; }

private:
  void cloneBlocks();
  void holdValuesInSlots();
  Object *objectFor(const Object *Original);
  /// The value of \p Original at the builder's position.
  Node *use(const Node &Original);
  void define(const Node &Original, Node *Value);
  void cloneCall(const Node &Call, CallHandler OnCall);
  void cloneEnd(const Node &End);
  void cloneNode(const Node &N);
  void clonePromises(llvm::ArrayRef<unsigned> NewIds);

  Builder &B;
  const Code &Source;
  Cloner *Start;
  const CloneOptions Options;
  NodeSpan &Span;
  // These go by the ids in Source.
  std::vector<Slot *> Slots;
  std::vector<Object *> Objects;
  std::vector<Node *> Values;
  /// Calls split a block into several.
  std::vector<Block *> Heads, Tails;
  /// For a Reentrant copy: the slots of some nodes, and of each object's block.
  std::vector<Slot *> Holders, LatestBlocks;
  /// Those of the latest call.
  llvm::SmallVector<Node *, 2> Results;
};

} // namespace cardinal::frontend

#endif
