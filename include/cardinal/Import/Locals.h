// The local variables of one function: their slots or objects, their lifetimes,
// and the extents of those of variable length.

#ifndef CARDINAL_IMPORT_LOCALS_H
#define CARDINAL_IMPORT_LOCALS_H

#include "cardinal/Import/FunctionInfo.h"

namespace cardinal::frontend {

class Lowering;

class Locals {
public:
  explicit Locals(Lowering &L);

  /// Of these two, one is null.
  Slot *slotOf(const Local &Own) const { return Slots[Own.Number]; }
  Object *objectOf(const Local &Own) const { return Objects[Own.Number]; }
  void begin(const Local &Own);
  void end(const Local &Own);
  /// Ends those that last until the function returns.
  void endAll();

private:
  Lowering &L;
  std::vector<Slot *> Slots;
  std::vector<Object *> Objects;
};

/// The Exact number of elements that \p V gives an array of variable length.
Node *extentOf(Lowering &L, const llvm::Value *V);
/// Ends the runs in which the extent \p V is negative.
void excludeNegativeExtent(Lowering &L, const llvm::Value *V);

} // namespace cardinal::frontend

#endif
