// A call of a function that has a model in place of a body.

#ifndef CARDINAL_LIB_FRONTEND_LIBRARYCALL_H
#define CARDINAL_LIB_FRONTEND_LIBRARYCALL_H

#include "Lowering.h"

namespace cardinal::frontend {

class LibraryCall {
public:
  /// Returns the result, or null for an arbitrary one or none.
  using Model = Node *(*)(LibraryCall &);

  LibraryCall(Lowering &L, const llvm::CallBase &Call, llvm::StringRef Name)
      : L(L), B(L.B), Call(Call), Name(Name) {}

  Lowering &L;
  Builder &B;
  const llvm::CallBase &Call;
  llvm::StringRef Name;

  /// The arguments. One that is missing or of another kind is unsupported.
  Node *pointer(unsigned Number) { return argument(Number, true); }
  Node *integer(unsigned Number) { return argument(Number, false); }
  Node *size(unsigned Number) {
    return B.resize(integer(Number), Exact, false);
  }
  Node *byte(unsigned Number) { return B.resize(integer(Number), 8, false); }

  /// An `int` in [\p Low, \p High], which the call supplies if \p IsInput.
  Node *between(int64_t Low, int64_t High, bool IsInput);
  /// Any Exact value from 0 to \p Most.
  Node *upTo(Node *Most) { return B.minimum(B.natural(), Most); }
  /// Checked accesses to the byte at the Exact \p Index.
  Node *readByte(Node *Pointer, Node *Index);
  void writeByte(Node *Pointer, Node *Index, Node *Byte);
  /// strlen, or strnlen if \p Limit is not null.
  Node *lengthOf(Node *Text, Node *Limit = nullptr);
  /// The length of the string that argument \p Number is.
  Node *lengthOfArgument(unsigned Number);
  Node *allocate(Node *Bytes, Object::Contents Start);
  /// Memory of the library's own, which is arbitrary anew at each call.
  Node *ownMemory(Node *Bytes);
  /// A checked write of arbitrary bytes.
  void overwrite(Node *To, Node *Bytes);
  /// Checks that argument \p Number, a `FILE *`, is not null.
  void useStream(unsigned Number);
  /// Stores up to \p Longest characters, if that is not null, and a terminator.
  /// They are inputs of \p Site.
  void inputString(Node *To, Node *Longest, unsigned Site);
  /// If not, an access that is made only to be checked can be left out.
  bool checksAccesses() const { return B.C.Spec.covers(CheckKind::ValidDeref); }

private:
  Node *argument(unsigned Number, bool IsPointer);
};

LibraryCall::Model findCharacterModel(llvm::StringRef Name);
LibraryCall::Model findFormatModel(llvm::StringRef Name);
LibraryCall::Model findSearchModel(llvm::StringRef Name);
LibraryCall::Model findStringModel(llvm::StringRef Name);
LibraryCall::Model findInputOutputModel(llvm::StringRef Name);

} // namespace cardinal::frontend

#endif
