// A call of a function that has a model in place of a body.

#ifndef CARDINAL_LIB_LIBC_LIBRARYCALL_H
#define CARDINAL_LIB_LIBC_LIBRARYCALL_H

#include "cardinal/Import/Lowering.h"
#include "cardinal/Libc/Libc.h"
#include "cardinal/Source/Target.h"

namespace cardinal::libc {

using frontend::Address;
using frontend::Assumed;
using frontend::Builder;
using frontend::CountingLoop;
using frontend::Exact;
using frontend::Lowering;
using frontend::MemberBounds;
using frontend::Node;
using frontend::NoSite;
using frontend::Object;
using frontend::Opcode;
using frontend::Scalars;
using frontend::Slot;
using frontend::StandardStream;
using frontend::Width;
using source::Outcome;

class LibraryCall {
public:
  LibraryCall(Lowering &L, const llvm::CallBase &Call, llvm::StringRef Name,
              const LibraryFunction &Row)
      : L(L), B(L.B), Call(Call), Name(Name), Row(Row), Bounds(L, Call, Name) {}

  Lowering &L;
  Builder &B;
  const llvm::CallBase &Call;
  llvm::StringRef Name;
  const LibraryFunction &Row;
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
  /// Checks that argument \p Number is a string.
  void readText(unsigned Number);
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

/// Whether the outcome \p Chosen of an allocation is a failure.
Node *fails(LibraryCall &F, Node *Chosen);

/// For a function that touches no memory of the program's.
inline Node *modelAnyResult(LibraryCall &) { return nullptr; }
/// For one that does nothing else but use a stream.
template <unsigned StreamAt> Node *modelOnStream(LibraryCall &F) {
  F.useStream(StreamAt);
  return nullptr;
}

/// The value of \p And if it is a macro of <ctype.h>, and else null.
Node *lowerCharacterTest(Lowering &L, const llvm::User &And);

} // namespace cardinal::libc

#endif
