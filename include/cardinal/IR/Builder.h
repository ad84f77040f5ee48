// Appends nodes and control flow to Code.

#ifndef CARDINAL_IR_BUILDER_H
#define CARDINAL_IR_BUILDER_H

#include "cardinal/IR/Code.h"

#include "llvm/ADT/Twine.h"

namespace cardinal::frontend {

class Builder {
public:
  explicit Builder(Code &C) : C(C) {}

  Code &C;
  Block *At = nullptr;
  const llvm::Instruction *Place = nullptr;

  Node *number(Width Bits, int64_t Value) {
    return C.constant(Bits, Integer(Value));
  }
  Node *exact(int64_t Value) { return number(Exact, Value); }
  Node *truth(bool Value) { return number(1, Value); }

  /// Appends a node as it is.
  Node *append(Opcode Kind, Width Bits = Exact,
               llvm::ArrayRef<Node *> Ops = {});
  /// A value without an effect, folded if it can be.
  Node *compute(Opcode Kind, Width Bits, llvm::ArrayRef<Node *> Ops,
                int64_t Value = 0);
  Node *binary(Opcode Kind, Node *A, Node *B) {
    return compute(Kind, A->Bits, {A, B});
  }
  Node *test(Opcode Kind, Node *A, Node *B) { return compute(Kind, 1, {A, B}); }
  Node *negate(Node *A) { return compute(Opcode::Not, 1, A); }
  Node *isZero(Node *A) { return test(Opcode::Eq, A, C.zero(A->Bits)); }
  Node *select(Node *Condition, Node *Then, Node *Else) {
    return compute(Opcode::Select, Then->Bits, {Condition, Then, Else});
  }
  /// Of the signed readings.
  Node *minimum(Node *A, Node *B) {
    return select(test(Opcode::SLt, A, B), A, B);
  }
  Node *maximum(Node *A, Node *B) {
    return select(test(Opcode::SLt, A, B), B, A);
  }
  /// Extends or truncates.
  Node *resize(Node *A, Width Bits, bool Signed);
  /// That the Exact \p Index is in [0, \p Count).
  Node *isIndex(Node *Index, Node *Count);
  Node *advance(Node *Pointer, Node *Index, int64_t Stride = 1);
  Node *offset(Node *Pointer, int64_t Bytes) {
    return Bytes == 0 ? Pointer : advance(Pointer, exact(Bytes));
  }

  /// \p Pointer as a node of its own, to tell which uses derive from it.
  Node *copyOf(Node *Pointer) { return advance(Pointer, exact(0), 0); }

  Node *input(Width Bits, InputOrigin::Kinds Origin, unsigned Site);
  /// Any value. For a pointer: null, or one to unknown memory.
  Node *arbitrary(Width Bits);
  /// Any Exact value that could be a size.
  Node *natural() { return resize(arbitrary(64), Exact, false); }
  /// What memory holds before it is written. For a pointer: null or invalid.
  Node *uninitialised(Width Bits, unsigned Site, int64_t Offset = 0);

  Node *get(Slot *From);
  void set(Slot *To, Node *Value);
  Node *allocate(Object *Target, llvm::ArrayRef<Node *> SizeAndExtents);
  void access(Node *Pointer, Node *Bytes, bool Writes, uint64_t Alignment = 1);
  Node *load(Node *Pointer, Width Bits) {
    return append(Opcode::Load, Bits, Pointer);
  }
  void store(Node *Pointer, Node *Value) {
    append(Opcode::Store, Exact, {Pointer, Value});
  }
  void check(CheckKind Kind, Node *Holds, const llvm::Twine &Message);
  /// A check for undefined behaviour that no SV-COMP property names. Under one
  /// of those the run goes on.
  void undefinedUnless(Node *Holds, const llvm::Twine &Message);
  /// Lists an assumption, which is needless where \p Unless holds.
  void assume(Assumed Kind, llvm::StringRef Subject = {},
              Node *Unless = nullptr);
  /// Checks \p Holds under --strict, and otherwise lists the assumption.
  void checkIfStrict(Assumed Kind, Node *Holds, const llvm::Twine &Message,
                     llvm::StringRef Subject = {});

  /// These three end the block. What is appended next is unreachable, unless At
  /// is set first.
  void jump(Block *To);
  void branch(Node *Condition, Block *Then, Block *Else);
  void stop();
  bool isReachable() const { return !At->Preds.empty() || At->Id == 0; }

  Block *newBlock();
  void ifThen(Node *Condition, llvm::function_ref<void()> Then);
  void ifElse(Node *Condition, llvm::function_ref<void()> Then,
              llvm::function_ref<void()> Else);

  /// Passes each node of \p B to \p Replace, which appends what takes its place
  /// or returns false to keep it. Replacements may branch.
  void rewrite(Block &B, llvm::function_ref<bool(Node &)> Replace);

private:
  void link(Block *To);

  Block *Nowhere = nullptr;
};

/// The loop of a library function, with an Exact counter from 0.
class CountingLoop {
public:
  explicit CountingLoop(Builder &B);

  /// After the loop, its value in the last round.
  Node *index() const { return Index; }
  void leaveIf(Node *Condition);
  void leaveAt(Node *Count) {
    leaveIf(B.negate(B.test(Opcode::SLt, Index, Count)));
  }
  void close();

private:
  Builder &B;
  Slot *Counter;
  Block *Head, *After;
  Node *Index;
};

/// A simpler node with the value of \p N, or null.
Node *folded(Code &C, const Node &N);

} // namespace cardinal::frontend

#endif
