// Decides, before a function is compiled, which of its variables live in
// registers and which of its instructions need no operation of their own.

#ifndef CARDINAL_LIB_REPLAY_PLAN_H
#define CARDINAL_LIB_REPLAY_PLAN_H

#include "cardinal/Replay/Image.h"
#include "cardinal/Source/Poison.h"

#include "llvm/ADT/DenseSet.h"

namespace cardinal::replay {

/// A branch to a sanitizer's trap.
struct TrapBranch {
  /// The value of the condition that traps.
  bool FailsIf;
  /// The sanitizer's number for the check.
  unsigned Handler;
  const llvm::BasicBlock *Next;

  /// The division or shift that is checked, unless clang has folded it.
  const llvm::Instruction *guarded() const;
};

std::optional<TrapBranch> asTrapBranch(const llvm::Instruction &I);

class Plan {
public:
  Plan(const Image &Program, const llvm::Function &F);

  const bool Optimised;
  const source::PoisonFlow Poison;
  /// The reachable blocks, in the order of their code.
  std::vector<const llvm::BasicBlock *> Blocks;

  /// The variable at \p Address, if it lives in a register: its address is not
  /// taken, and it is written before each read.
  const llvm::AllocaInst *variableAt(const llvm::Value *Address) const;
  /// Whether an integer, or a variable that holds one, is tagged.
  bool isTagged(const llvm::Value *V) const { return Tagged.contains(V); }
  /// Whether the operation for another instruction does the work of \p V.
  bool isFused(const llvm::Value *V) const { return Fused.contains(V); }
  /// The value or variable whose register \p V shares, or null.
  const llvm::Value *aliasOf(const llvm::Value *V) const {
    return Aliases.lookup(V);
  }
  /// Whether \p V is a `with.overflow` call whose flag only leads to a trap.
  bool isCheckedArithmetic(const llvm::Value *V) const {
    return Checked.contains(V);
  }
  /// Whether control enters \p Block only by falling through a check.
  bool continuesChain(const llvm::BasicBlock &Block) const;
  /// Whether all uses of \p V lie in the straight-line code that defines it.
  bool isLocal(const llvm::Value &V) const;

private:
  struct Position {
    unsigned Chain = 0, Index = 0;
  };

  void orderBlocks(const llvm::Function &F);
  void findVariables(const llvm::Function &F);
  void dropUninitialisedVariables();
  void findTaggedIntegers();
  void fuseOverflowCheck(const llvm::Instruction &I);
  void fuseIntoUser(const llvm::Instruction &I);
  void forwardLoads();
  std::optional<unsigned> lastUse(const llvm::Value &V, unsigned Chain) const;

  const Image &Program;
  llvm::DenseMap<const llvm::Value *, Position> Positions;
  /// Each with a number of its own.
  llvm::DenseMap<const llvm::Value *, unsigned> Variables;
  llvm::DenseSet<const llvm::Value *> Tagged, Fused, Checked;
  llvm::DenseMap<const llvm::Value *, const llvm::Value *> Aliases;
};

} // namespace cardinal::replay

#endif
