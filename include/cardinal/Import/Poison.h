// LLVM's poison, in functions to which C's rules no longer apply. See
// Source/Poison.h for which operations those are.

#ifndef CARDINAL_IMPORT_POISON_H
#define CARDINAL_IMPORT_POISON_H

#include "cardinal/IR/Builder.h"
#include "cardinal/Source/Poison.h"

namespace cardinal::frontend {

class Lowering;

/// Whether \p V overflows quietly, so that the check is at the uses of its
/// result. What may reach a phi is checked at once instead, since a loop that
/// carried a flag for it would be harder to prove. That can only lose a proof.
bool isCheckedAtUse(const source::PoisonFlow &Flow, const llvm::Value &V);

class PoisonModel {
public:
  explicit PoisonModel(Lowering &L);

  /// To be called before \p I is lowered.
  void visit(const source::PoisonFlow &Flow, const llvm::Instruction &I);
  /// The result of `freeze` on \p Operand.
  Node *freeze(const llvm::Value &Operand);

private:
  using Conditions = llvm::DenseMap<const llvm::Value *, Node *>;

  Node *createsPoison(const llvm::Instruction &I);
  Node *isPoison(const source::PoisonFlow &Flow, const llvm::Value &V,
                 Conditions &Known);

  Lowering &L;
  Builder &B;
  /// See Globals::anyPoison. Null unless the module freezes what may be poison.
  Slot *AnyMade = nullptr;
};

} // namespace cardinal::frontend

#endif
