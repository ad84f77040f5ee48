// Where an overflow is a fault at once, and where it only yields poison.
//
// In C a signed overflow is undefined. In LLVM it gives a poison value, which
// does no harm until it is used, so passes may compute `x + 1` ahead of the
// test that guards it:
//
//   %next = add nsw i32 %x, 1                      ; poison for INT_MAX
//   %r = select i1 %small, i32 %next, i32 0        ; but then not chosen

#ifndef CARDINAL_SOURCE_POISON_H
#define CARDINAL_SOURCE_POISON_H

#include "llvm/ADT/DenseSet.h"

namespace llvm {
class Function;
class Instruction;
class Value;
} // namespace llvm

namespace cardinal::source {

class PoisonFlow {
public:
  explicit PoisonFlow(const llvm::Function &F);

  /// Whether C's rule holds for every operation of the function.
  bool followsC() const { return FollowsC; }
  /// Whether \p I is a signed sum, difference or product, or a shift, whose
  /// overflow yields poison that may go unused.
  bool defers(const llvm::Value &I) const { return Deferred.contains(&I); }
  /// Whether \p V may be the poison of such an operation.
  bool carries(const llvm::Value &V) const { return Carriers.contains(&V); }
  /// Whether the poison of \p V may get as far as a phi.
  bool reachesPhi(const llvm::Value &V) const { return ToPhi.contains(&V); }

private:
  bool FollowsC;
  llvm::DenseSet<const llvm::Value *> Deferred, Carriers, ToPhi;
};

/// Whether poison in an operand of \p I at most makes its result poison.
/// Otherwise, and unless \p I is a `freeze`, the operand counts as used.
bool passesPoisonOn(const llvm::Instruction &I);

} // namespace cardinal::source

#endif
