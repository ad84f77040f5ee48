// Models of <string.h>, as the loops that the functions are.

#include "cardinal/Import/LibraryCall.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace cardinal::frontend {

Node *LibraryCall::readByte(Node *Pointer, Node *Index) {
  Node *Cell = B.advance(Pointer, Index);
  Bounds.access(Cell, B.exact(1), false);
  return B.load(Cell, 8);
}

void LibraryCall::writeByte(Node *Pointer, Node *Index, Node *Byte) {
  Node *Cell = B.advance(Pointer, Index);
  Bounds.access(Cell, B.exact(1), true);
  B.store(Cell, Byte);
}

Node *LibraryCall::lengthOf(Node *Text, Node *Limit) {
  CountingLoop Loop(B);
  if (Limit)
    Loop.leaveAt(Limit);
  Loop.leaveIf(B.isZero(readByte(Text, Loop.index())));
  Loop.close();
  return Loop.index();
}

std::optional<StringRef> constantString(const Value *V) {
  StringRef Bytes;
  if (!V->getType()->isPointerTy() ||
      !getConstantStringInfo(V, Bytes, /*TrimAtNul=*/false) ||
      !Bytes.contains('\0'))
    return std::nullopt;
  return Bytes.split('\0').first;
}

Node *LibraryCall::lengthOfArgument(unsigned Number) {
  if (Number < Call.arg_size() &&
      isa<GlobalVariable>(Call.getOperand(Number)) &&
      !source::memberArrayOf(Call, Number, Name))
    if (auto Literal = constantString(Call.getOperand(Number)))
      return B.exact(int64_t(Literal->size()));
  return lengthOf(pointer(Number));
}

static Node *modelMemcpy(LibraryCall &F) {
  Node *To = F.pointer(0), *From = F.pointer(1);
  F.L.copyBytes(F.Bounds, To, From, F.size(2), F.Name == "memmove");
  return To;
}

static Node *modelMemset(LibraryCall &F) {
  Node *To = F.pointer(0), *Byte = F.byte(1);
  F.L.fillBytes(F.Bounds, To, Byte, F.size(2));
  return To;
}

static Node *modelBzero(LibraryCall &F) {
  Node *To = F.pointer(0);
  F.L.fillBytes(F.Bounds, To, F.B.number(8, 0), F.size(1));
  return nullptr;
}

/// C fixes only the sign of the result of a comparison.
static Node *withSign(LibraryCall &F, Node *IsLess, Node *IsEqual) {
  Node *Below = F.between(INT32_MIN, -1, false);
  Node *Above = F.between(1, INT32_MAX, false);
  return F.B.select(IsEqual, F.B.number(32, 0),
                    F.B.select(IsLess, Below, Above));
}

static Node *modelMemcmp(LibraryCall &F) {
  Builder &B = F.B;
  Node *X = F.pointer(0), *Y = F.pointer(1), *Bytes = F.size(2);
  F.Bounds.accessRange(X, Bytes, false);
  F.Bounds.accessRange(Y, Bytes, false);
  Node *Order = B.compute(Opcode::Compare, Exact, {X, Y, Bytes});
  Node *IsLess = B.test(Opcode::SLt, Order, B.exact(0));
  return withSign(F, IsLess, B.isZero(Order));
}

static Node *modelStrlen(LibraryCall &F) { return F.lengthOfArgument(0); }

static Node *modelStrnlen(LibraryCall &F) {
  Node *Text = F.pointer(0);
  return F.lengthOf(Text, F.size(1));
}

/// Copies up to \p Limit characters, if that is not null, and stops before the
/// terminator. Returns how many it has copied.
static Node *copyCharacters(LibraryCall &F, Node *To, Node *From, Node *Limit) {
  CountingLoop Loop(F.B);
  if (Limit)
    Loop.leaveAt(Limit);
  Node *Character = F.readByte(From, Loop.index());
  Loop.leaveIf(F.B.isZero(Character));
  F.writeByte(To, Loop.index(), Character);
  Loop.close();
  return Loop.index();
}

/// How many bytes are read to copy \p Count characters.
static Node *bytesRead(Builder &B, Node *Count, Node *Limit) {
  Node *WithTerminator = B.binary(Opcode::Add, Count, B.exact(1));
  return Limit ? B.minimum(WithTerminator, Limit) : WithTerminator;
}

/// strcpy, stpcpy, strcat and strncat.
static Node *modelStrcpy(LibraryCall &F) {
  Builder &B = F.B;
  Node *Start = F.pointer(0), *From = F.pointer(1);
  Node *To =
      F.Name.ends_with("cat") ? B.advance(Start, F.lengthOf(Start)) : Start;
  Node *Limit = F.Name == "strncat" ? F.size(2) : nullptr;
  Node *Count = copyCharacters(F, To, From, Limit);
  F.writeByte(To, Count, B.number(8, 0));
  F.requireDisjoint(To, B.binary(Opcode::Add, Count, B.exact(1)), From,
                    bytesRead(B, Count, Limit));
  return F.Name == "stpcpy" ? B.advance(To, Count) : Start;
}

static Node *modelStrncpy(LibraryCall &F) {
  Builder &B = F.B;
  Node *To = F.pointer(0), *From = F.pointer(1), *Limit = F.size(2);
  Node *Count = copyCharacters(F, To, From, Limit);
  Node *Rest = B.advance(To, Count);
  F.L.fillBytes(F.Bounds, Rest, B.number(8, 0),
                B.binary(Opcode::Sub, Limit, Count));
  F.requireDisjoint(To, Limit, From, bytesRead(B, Count, Limit));
  return To;
}

/// strdup and strndup.
static Node *modelStrdup(LibraryCall &F) {
  Builder &B = F.B;
  Node *From = F.pointer(0);
  bool IsWhole = F.Name == "strdup";
  Node *Length = IsWhole ? F.lengthOfArgument(0) : F.lengthOf(From, F.size(1));
  Node *Bytes = B.binary(Opcode::Add, Length, B.exact(1));
  return F.allocate(Bytes, Object::Uninitialised, [&](Node *Copy) {
    B.append(Opcode::Copy, Exact, {Copy, From, IsWhole ? Bytes : Length});
    B.store(B.advance(Copy, Length), B.number(8, 0));
  });
}

/// strcmp and strncmp.
static Node *modelStrcmp(LibraryCall &F) {
  Builder &B = F.B;
  Node *First = F.pointer(0), *Second = F.pointer(1);
  Node *Limit = F.Name == "strncmp" ? F.size(2) : nullptr;
  Slot *Less = B.C.newSlot(1), *Equal = B.C.newSlot(1);
  CountingLoop Loop(B);
  B.set(Less, B.truth(false));
  B.set(Equal, B.truth(true));
  if (Limit)
    Loop.leaveAt(Limit);
  Node *X = F.readByte(First, Loop.index());
  Node *Y = F.readByte(Second, Loop.index());
  Node *Same = B.test(Opcode::Eq, X, Y);
  B.set(Less, B.test(Opcode::ULt, X, Y));
  B.set(Equal, Same);
  Loop.leaveIf(B.negate(Same));
  Loop.leaveIf(B.isZero(X));
  Loop.close();
  Node *IsLess = B.get(Less);
  return withSign(F, IsLess, B.get(Equal));
}

/// atoi and the like.
static Node *modelParseNumber(LibraryCall &F) {
  F.lengthOfArgument(0);
  return nullptr;
}

/// strtol and the like. The numeral may end anywhere in the string.
static Node *modelParsePrefix(LibraryCall &F) {
  Builder &B = F.B;
  Node *Length = F.lengthOfArgument(0), *End = F.pointer(1);
  B.ifThen(B.negate(B.isZero(End)), [&] {
    Node *Text = F.pointer(0), *Rest = B.advance(Text, F.upTo(Length));
    B.access(End, B.exact(B.C.PointerBytes), true);
    B.store(End, Rest);
  });
  return nullptr;
}

LibraryCall::Model findStringModel(StringRef Name) {
  static const StringMap<LibraryCall::Model> Models = {
      {"memcpy", modelMemcpy},        {"memmove", modelMemcpy},
      {"memset", modelMemset},        {"bzero", modelBzero},
      {"memcmp", modelMemcmp},        {"bcmp", modelMemcmp},
      {"strlen", modelStrlen},        {"strnlen", modelStrnlen},
      {"strcpy", modelStrcpy},        {"stpcpy", modelStrcpy},
      {"strcat", modelStrcpy},        {"strncat", modelStrcpy},
      {"strncpy", modelStrncpy},      {"strdup", modelStrdup},
      {"strndup", modelStrdup},       {"strcmp", modelStrcmp},
      {"strncmp", modelStrcmp},       {"atoi", modelParseNumber},
      {"atol", modelParseNumber},     {"atoll", modelParseNumber},
      {"atof", modelParseNumber},     {"strtol", modelParsePrefix},
      {"strtoll", modelParsePrefix},  {"strtoul", modelParsePrefix},
      {"strtoull", modelParsePrefix}, {"strtof", modelParsePrefix},
      {"strtod", modelParsePrefix},   {"strtold", modelParsePrefix}};
  return Models.lookup(Name);
}

} // namespace cardinal::frontend
