// Keeps a library function within the member arrays that it is given. See
// Source/Members.h for which arguments those are.

#ifndef CARDINAL_IMPORT_MEMBERBOUNDS_H
#define CARDINAL_IMPORT_MEMBERBOUNDS_H

#include "cardinal/IR/Builder.h"
#include "cardinal/Source/Members.h"

namespace cardinal::frontend {

class Lowering;

/// The pointer arguments of one call, and the accesses through them.
class MemberBounds {
public:
  /// \p Name is the function as the source calls it.
  MemberBounds(Lowering &L, const llvm::CallBase &Call, llvm::StringRef Name);

  /// The value of the pointer argument \p Number.
  Node *argument(unsigned Number);
  /// Checks an access against its object; and, if \p Pointer is an argument
  /// with some steps added, against the array of that argument.
  void access(Node *Pointer, Node *Bytes, bool Writes);
  /// Checks a whole range, for which C does not allow a null pointer even if
  /// the range is empty.
  void accessRange(Node *Pointer, Node *Bytes, bool Writes);

private:
  struct Bound {
    source::MemberArray Array;
    /// The Exact position of the argument in the array.
    Node *Offset;
  };

  void confine(const Bound &By, Node *Reach, bool Writes);

  Lowering &L;
  Builder &B;
  const llvm::CallBase &Call;
  llvm::StringRef Name;
  llvm::SmallDenseMap<const Node *, Bound, 2> Bounds;
};

} // namespace cardinal::frontend

#endif
