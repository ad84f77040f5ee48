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
              const LibraryFunction &Row);

  Lowering &L;
  Builder &B;
  const llvm::CallBase &Call;
  llvm::StringRef Name;
  const LibraryFunction &Row;
  /// Every access of a model goes through this.
  MemberBounds Bounds;
  /// The size of a character: 1, unless the function is Wide.
  const int64_t Unit;
  /// For a model that returns null: the parts of a result that is a struct.
  Scalars Parts;

  /// The arguments. One that is missing or of another kind is unsupported.
  Node *pointer(unsigned Number) { return argument(Number, true); }
  Node *integer(unsigned Number) { return argument(Number, false); }
  Node *size(unsigned Number) {
    return B.resize(integer(Number), Exact, false);
  }
  Node *character(unsigned Number) {
    return B.resize(integer(Number), 8 * Unit, false);
  }
  /// The characters of argument \p Number, if it is a string literal.
  std::optional<std::vector<int64_t>> literal(unsigned Number) const;

  Node *null() const { return B.C.zero(Address); }
  Node *terminator() const { return B.C.zero(8 * Unit); }
  /// The address of the character at the Exact \p Index.
  Node *at(Node *Text, Node *Index) { return B.advance(Text, Index, Unit); }
  Node *bytesOf(Node *Characters) {
    return Unit == 1 ? Characters
                     : B.binary(Opcode::Mul, Characters, B.exact(Unit));
  }
  Node *plusOne(Node *Count) {
    return B.binary(Opcode::Add, Count, B.exact(1));
  }
  Node *isLess(Node *X, Node *Y) { return B.test(Opcode::SLt, X, Y); }

  /// An `int` in [\p Low, \p High], which the call supplies if \p IsInput.
  Node *between(int64_t Low, int64_t High, bool IsInput);
  /// Any Exact value from 0 to \p Most.
  Node *upTo(Node *Most) { return B.minimum(B.natural(), Most); }
  /// The same from \p Least on, as an input of the call.
  Node *amount(int64_t Least, Node *Most);
  /// Checked accesses to the character at the Exact \p Index.
  Node *readCharacter(Node *Pointer, Node *Index);
  void writeCharacter(Node *Pointer, Node *Index, Node *Character);
  /// A checked store of a pointer or of a number that is not Exact.
  void store(Node *To, Node *Value);
  Node *load(Node *From, Width Bits);
  /// strlen, or strnlen if \p Limit is not null.
  Node *lengthOf(Node *Text, Node *Limit = nullptr);
  /// The length of the string that argument \p Number is.
  Node *lengthOfArgument(unsigned Number);
  /// Checks that argument \p Number is a string.
  void readText(unsigned Number);
  /// Allocates a block for \p Fill to fill, and returns it. Under --strict the
  /// result may be null instead.
  Node *allocate(Node *Bytes, Object::Contents Start,
                 llvm::function_ref<void(Node *)> Fill = nullptr,
                 Node *Alignment = nullptr);
  Node *allocateSurely(Node *Bytes, Object::Contents Start,
                       Node *Alignment = nullptr);
  /// An input of the call, which is one of source::Outcome.
  Node *chooseOutcome();
  Node *is(Node *Chosen, source::Outcome Wanted) {
    return B.test(Opcode::Eq, Chosen, B.number(32, int64_t(Wanted)));
  }
  /// Memory of the library's own, which is arbitrary anew at each call. Its
  /// contents are inputs of \p Site.
  Node *ownMemory(Node *Bytes, unsigned Site = NoSite);
  /// A string of the library's own that the program may only read, with \p
  /// Length arbitrary characters.
  Node *ownString(Node *Length, unsigned Site = NoSite);
  /// Lets any number of inputs, up to \p Bytes, arrive at \p To.
  void receive(Node *To, Node *Bytes);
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

/// Whether the locale may be another than "C" in the program that has \p I.
bool mayChangeLocale(const llvm::Instruction &I);

/// Whether the outcome \p Chosen of an allocation is a failure.
Node *fails(LibraryCall &F, Node *Chosen);

/// For a function that touches no memory of the program's.
inline Node *modelAnyResult(LibraryCall &) { return nullptr; }
/// For one that does nothing else but return an input.
Node *modelInput(LibraryCall &F);
/// For one that does nothing else but use a stream.
template <unsigned StreamAt> Node *modelOnStream(LibraryCall &F) {
  F.useStream(StreamAt);
  return nullptr;
}

/// The value of \p And if it is a macro of <ctype.h>, and else null.
Node *lowerCharacterTest(Lowering &L, const llvm::User &And);

} // namespace cardinal::libc

#endif
