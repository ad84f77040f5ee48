// Records the promises of a function while it is lowered; see IR/Promises.h.

#ifndef CARDINAL_IMPORT_PROMISERECORDER_H
#define CARDINAL_IMPORT_PROMISERECORDER_H

#include "cardinal/IR/Builder.h"
#include "cardinal/Import/Operands.h"

namespace llvm {
class Value;
} // namespace llvm

namespace cardinal::frontend {

class PromiseRecorder {
public:
  PromiseRecorder(Builder &B, const UnorderedOperands &Unordered)
      : B(B), Unordered(Unordered), Into(B.C.Promised) {}

  /// These two go around the lowering of each instruction.
  void before(const llvm::Instruction &I);
  void after();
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
  /// By the number of an instruction, what it has become.
  std::map<unsigned, Promises::Operand> Lowered;
  /// The entry for the instruction being lowered.
  Promises::Operand *Current = nullptr;
  std::vector<std::pair<const UnorderedOperands::Expression *, Node *>> Met;
  /// The position in Into.Restricts for each variable.
  llvm::DenseMap<const llvm::Value *, size_t> Restricts;
};

} // namespace cardinal::frontend

#endif
