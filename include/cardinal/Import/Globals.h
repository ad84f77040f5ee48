// The objects that exist all through a run. Each is allocated in the first
// block of the first function, when some code first names it.

#ifndef CARDINAL_IMPORT_GLOBALS_H
#define CARDINAL_IMPORT_GLOBALS_H

#include "cardinal/IR/Builder.h"

#include "llvm/ADT/MapVector.h"

namespace llvm {
class GlobalObject;
} // namespace llvm

namespace cardinal::frontend {

class Lowering;

class Globals {
public:
  /// Makes the first block of \p Start.
  explicit Globals(Code &Start);

  Block *prologue() const { return Prologue.At; }
  /// \p L is lowering the code that names \p Global.
  Node *addressOf(Lowering &L, const llvm::GlobalObject &Global);
  /// A new object with one block, whose Target the caller then describes.
  Node *allocate(const Lowering &L, Object::Kinds Kind, Object::Contents Start,
                 int64_t Bytes);
  /// A variable that all functions share. It starts as zero.
  Slot *newSlot(Width Bits) { return Prologue.C.newSlot(Bits); }
  /// The object of all fixed addresses.
  Node *device(const Lowering &L);
  /// Whether the run has made any poison yet, which may have gone anywhere.
  Slot *anyPoison();

  /// Stores the initial values. \p Start lowers the first function, and all
  /// others are done. If \p Exposed, a function without a body may run.
  void initialise(Lowering &Start, bool Exposed);
  /// The variables that the source has names for.
  std::vector<Object *> named() const;

private:
  Builder &atPlaceOf(const Lowering &L);

  Builder Prologue;
  llvm::MapVector<const llvm::GlobalObject *, Node *> Addresses;
  llvm::DenseMap<const llvm::GlobalObject *, Node *> WeakAddresses;
  Node *Device = nullptr;
  Slot *AnyPoison = nullptr;
};

} // namespace cardinal::frontend

#endif
