// Recursion as a loop. A recursive call saves the variables at the top of an
// explicit stack and jumps to the start of the function. A return that finds
// the stack higher than at its first entry restores them, and jumps back.

#ifndef CARDINAL_LIB_TRANSFORMS_CALLSTACK_H
#define CARDINAL_LIB_TRANSFORMS_CALLSTACK_H

#include "cardinal/IR/Builder.h"

namespace cardinal::frontend {

/// The stack that a nest of recursive functions shares: one array for each
/// slot.
class CallStack {
public:
  /// Starts an empty stack at the builder's position.
  explicit CallStack(Builder &B);

  Slot *height() const { return Height; }
  /// Appends a store of \p S to \p Save, and the load of it to \p Restore.
  void spill(Slot &S, Block &Save, Block &Restore);

private:
  Builder &B;
  Block *Start;
  Slot *Height;
  llvm::DenseMap<unsigned, Node *> Arrays;
};

/// One copy of a function, and the calls that lead back into it.
class StackedFunction {
public:
  /// The builder is just before the first entry.
  StackedFunction(Builder &B, CallStack &Stack, unsigned Depth);

  /// Two slots that belong to the copy as its variables do.
  Slot *bottom() const { return Bottom; }
  Slot *resume() const { return Resume; }

  /// Saves \p Slots, and lets \p Enter jump to the start. Leaves the builder
  /// where that call has returned.
  void call(std::vector<Slot *> Slots, llvm::function_ref<void()> Enter);
  /// At the end of the function: goes back to a call, if one is waiting.
  void finish();

private:
  struct Suspension {
    std::vector<Slot *> Slots;
    Block *Save, *Restore;
  };

  Builder &B;
  CallStack &Stack;
  /// The height at the first entry, and the number of the call to return to.
  Slot *Bottom, *Resume;
  std::vector<Suspension> Calls;
};

} // namespace cardinal::frontend

#endif
