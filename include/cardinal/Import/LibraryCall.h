// A call of a function that has a model in place of a body.

#ifndef CARDINAL_IMPORT_LIBRARYCALL_H
#define CARDINAL_IMPORT_LIBRARYCALL_H

#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Target.h"

namespace cardinal::frontend {

class LibraryCall {
public:
  /// Returns the result, or null for an arbitrary one or none.
  using Model = Node *(*)(LibraryCall &);

  LibraryCall(Lowering &L, const llvm::CallBase &Call, llvm::StringRef Name)
      : L(L), B(L.B), Call(Call), Name(Name), Bounds(L, Call, Name) {}

  Lowering &L;
  Builder &B;
  const llvm::CallBase &Call;
  llvm::StringRef Name;
  /// Every access of a model goes through this.
  MemberBounds Bounds;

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
  /// Allocates a block for \p Fill to fill, and returns it. Under --strict the
  /// result may be null instead.
  Node *allocate(Node *Bytes, Object::Contents Start,
                 llvm::function_ref<void(Node *)> Fill = nullptr);
  Node *allocateSurely(Node *Bytes, Object::Contents Start);
  /// An input of the call, which is one of source::Outcome.
  Node *chooseOutcome();
  Node *is(Node *Chosen, source::Outcome Wanted) {
    return B.test(Opcode::Eq, Chosen, B.number(32, int64_t(Wanted)));
  }
  /// Memory of the library's own, which is arbitrary anew at each call. Its
  /// contents are inputs of \p Site.
  Node *ownMemory(Node *Bytes, unsigned Site = NoSite);
  /// A checked write of arbitrary bytes.
  void overwrite(Node *To, Node *Bytes, unsigned Site = NoSite);
  /// Checks that two ranges, which are valid, share no byte.
  void requireDisjoint(Node *First, Node *FirstBytes, Node *Second,
                       Node *SecondBytes);
  /// Uses the stream that argument \p Number is, or \p Default if the function
  /// has no such parameter.
  void useStream(unsigned Number, StandardStream Default = StandardStream::Out);
  /// Stores up to \p Longest characters, if that is not null, and a terminator.
  /// They are inputs of \p Site.
  void inputString(Node *To, Node *Longest, unsigned Site);
  /// If not, an access that is made only to be checked can be left out.
  bool checksAccesses() const { return B.C.Spec.covers(CheckKind::ValidDeref); }

private:
  Node *argument(unsigned Number, bool IsPointer);
};

/// The text of \p V, if it is a constant string with a terminator.
std::optional<llvm::StringRef> constantString(const llvm::Value *V);

Node *lowerCharacterTest(Lowering &L, const llvm::User &And);

LibraryCall::Model findCharacterModel(llvm::StringRef Name);
LibraryCall::Model findFormatModel(llvm::StringRef Name);
LibraryCall::Model findSearchModel(llvm::StringRef Name);
LibraryCall::Model findStringModel(llvm::StringRef Name);
LibraryCall::Model findInputOutputModel(llvm::StringRef Name);

} // namespace cardinal::frontend

#endif
