// What lowering needs to know of an LLVM function.

#ifndef CARDINAL_IMPORT_FUNCTIONINFO_H
#define CARDINAL_IMPORT_FUNCTIONINFO_H

#include "cardinal/IR/Code.h"
#include "cardinal/Import/Operands.h"
#include "cardinal/Source/Poison.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/IR/Instructions.h"

namespace llvm {
class DILocalVariable;
class DIScope;
} // namespace llvm

namespace cardinal::frontend {

inline constexpr llvm::StringLiteral HintFunction = "__cardinal_invariant";

/// An alloca, or a parameter that is passed `byval`.
struct Local {
  const llvm::Value *Storage = nullptr;
  const llvm::DILocalVariable *Source = nullptr;
  std::string Name;
  /// Its position in FunctionInfo::Locals.
  unsigned Number = 0;
  unsigned Line = 0;
  /// It is only ever loaded and stored whole, so it can be a Slot.
  bool IsScalar = false;
  /// Markers bound its lifetime.
  bool IsScoped = false;
  /// A pointer to it may outlast a scope whose end the IR does not show.
  bool MayOutliveScope = false;
  /// The `stacksave` to which a restore ends it, for a variable-length array.
  const llvm::Instruction *Save = nullptr;
};

struct LoopFacts {
  const LoopSource *Source = nullptr;
  /// The position of its keyword.
  const llvm::DILocation *Position = nullptr;
};

struct FunctionInfo {
  FunctionInfo(const llvm::Function &F, Code &C, std::vector<Remark> &Warnings);

  bool Optimised;
  source::PoisonFlow Poison;
  /// The expressions whose order of evaluation may matter.
  UnorderedOperands Unordered;
  /// It does no more than fail on a condition, so its caller is to blame.
  bool WrapsAssertion = false;
  unsigned LoopDepth = 0;
  std::vector<Local> Locals;
  llvm::DenseMap<const llvm::Value *, unsigned> LocalNumbers;
  /// The named locals of each scope, by their lines. Without debug information
  /// the scope is null.
  llvm::DenseMap<const llvm::DIScope *, std::vector<const Local *>> Declared;
  /// By header.
  llvm::DenseMap<const llvm::BasicBlock *, LoopFacts> Loops;
  /// For each `stackrestore`, the numbers of the locals that it ends.
  llvm::DenseMap<const llvm::Instruction *, std::vector<unsigned>> Restores;
  /// Blocks that only leave scopes, or only branch on a phi. Each edge to one
  /// gets a copy, so that `break` and `&&` give the flow that the source has.
  llvm::DenseSet<const llvm::BasicBlock *> Threaded;

  const Local *local(const llvm::Value *Storage) const;
};

/// Whether the function returns the result of \p Call and does nothing else.
bool isTailCall(const llvm::CallBase &Call, const FunctionInfo &Info);
bool isIntrinsic(const llvm::Value &V, llvm::Intrinsic::ID Which);
const llvm::Function *calleeOf(const llvm::CallBase &Call);
/// The pointer of a lifetime marker.
const llvm::Value *markedBy(const llvm::CallBase &Marker);

} // namespace cardinal::frontend

#endif
