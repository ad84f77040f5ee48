// Two promises of C that say which code must not touch the same memory: that
// operands do not depend on the order of their evaluation, and `restrict`.
//
// Lowering records where each promise is made. Once it is known what pointers
// may point to, each that may be broken becomes an assumption; under --strict,
// a construct that is not supported.

#ifndef CARDINAL_IMPORT_INTERFERENCE_H
#define CARDINAL_IMPORT_INTERFERENCE_H

#include "cardinal/IR/Builder.h"
#include "cardinal/Import/Operands.h"

namespace llvm {
class DataLayout;
class Value;
} // namespace llvm

namespace cardinal::frontend {

/// The nodes with the ids from Begin to End - 1.
struct NodeSpan {
  unsigned Begin = 0, End = 0;
};

struct Promises {
  struct Operand {
    llvm::SmallVector<NodeSpan, 1> Spans;
    /// The bodies of the functions that it calls recursively.
    llvm::SmallVector<const NodeSpan *, 1> Bodies;
  };
  struct Order {
    /// A node that stands for "it is kept", until that is known.
    Node *Kept;
    std::vector<Operand> Operands;
  };
  struct Restrict {
    Node *Kept;
    /// The values that the pointer is given, each from Builder::copyOf.
    llvm::SmallVector<Node *, 1> Values;
    NodeSpan Scope;
  };

  std::vector<Order> Orders;
  std::vector<Restrict> Restricts;
  std::deque<NodeSpan> Bodies;
};

/// Records the promises of one inlined copy of a function while it is lowered.
class PromiseRecorder {
public:
  PromiseRecorder(Builder &B, const UnorderedOperands &Unordered,
                  Promises &Into)
      : B(B), Unordered(Unordered), Into(Into),
        Body(Into.Bodies.emplace_back(NodeSpan{nextId(), nextId()})) {}

  /// These two go around the lowering of each instruction.
  void before(const llvm::Instruction &I);
  void after();
  /// Says that the instruction being lowered leads back into \p Outer.
  void reenters(const PromiseRecorder &Outer);
  /// \p Pointer, as a value that is given to the restrict pointer \p Variable.
  Node *restricted(const llvm::Value &Variable, Node *Pointer);
  /// To be called when the whole function is lowered.
  void finish();

private:
  Node *promise(Assumed Kind, llvm::StringRef Broken);
  unsigned nextId() const { return B.C.Nodes.size(); }

  Builder &B;
  const UnorderedOperands &Unordered;
  Promises &Into;
  NodeSpan &Body;
  /// By the number of an instruction, what it has become.
  std::map<unsigned, Promises::Operand> Lowered;
  /// The entry for the instruction being lowered.
  Promises::Operand *Current = nullptr;
  std::vector<std::pair<const UnorderedOperands::Expression *, Node *>> Met;
  /// The position in Into.Restricts for each variable.
  llvm::DenseMap<const llvm::Value *, size_t> Restricts;
};

/// Decides each promise. \p C is in SSA form, and no object is promoted yet.
void decidePromises(Code &C, const llvm::DataLayout &Layout,
                    const Promises &Made);

} // namespace cardinal::frontend

#endif
