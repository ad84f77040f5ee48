// Volatile accesses, and the fixed addresses at which a device's registers are.

#ifndef CARDINAL_IMPORT_VOLATILE_H
#define CARDINAL_IMPORT_VOLATILE_H

#include "cardinal/IR/Builder.h"

namespace llvm {
class LoadInst;
} // namespace llvm

namespace cardinal::frontend {

class Lowering;

class VolatileModel {
public:
  explicit VolatileModel(Lowering &L);

  /// The pointer to the fixed address \p Number, which is not 0. Null if the
  /// number may be the address of an object, or devices are not modelled.
  Node *fixedAddress(Node *Number);

  /// The value that the volatile \p I reads. \p Pointer is null for a variable
  /// in a slot. \p Check checks an ordinary access, and \p Read then makes it.
  Node *load(const llvm::LoadInst &I, Node *Pointer,
             llvm::function_ref<void()> Check,
             llvm::function_ref<Node *()> Read);
  /// Calls \p Write, unless \p Pointer points to a device.
  void store(Node *Pointer, llvm::function_ref<void()> Write);

private:
  Node *isDevice(Node *Pointer);
  Node *input(const llvm::LoadInst &I);

  Lowering &L;
  Builder &B;
  bool HasDevices;
};

} // namespace cardinal::frontend

#endif
