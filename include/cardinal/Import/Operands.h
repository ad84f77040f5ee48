// Finds the operands whose order of evaluation C leaves open, as those of
// `f(next(), next())` and `a[i] = i++`, in code as clang has emitted it.

#ifndef CARDINAL_IMPORT_OPERANDS_H
#define CARDINAL_IMPORT_OPERANDS_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

#include <map>

namespace llvm {
class DominatorTree;
class Function;
class Instruction;
} // namespace llvm

namespace cardinal::frontend {

struct UnorderedOperands {
  /// An operation, one of whose operands has a side effect.
  struct Expression {
    const llvm::Instruction *Operation;
    /// Operand k is the instructions numbered Bounds[k] to Bounds[k + 1] - 1.
    llvm::SmallVector<unsigned, 3> Bounds;
  };

  /// By the number of their first instruction.
  std::multimap<unsigned, Expression> Expressions;
  /// The position of each instruction, if there is any Expression.
  llvm::DenseMap<const llvm::Instruction *, unsigned> Numbers;
};

UnorderedOperands findUnorderedOperands(const llvm::Function &F,
                                        const llvm::DominatorTree &Dominators);

} // namespace cardinal::frontend

#endif
