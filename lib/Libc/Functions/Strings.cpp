// The functions that measure and copy strings. Each model is the loop that the
// function is.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelStrlen(LibraryCall &F) { return F.lengthOfArgument(0); }

static Node *modelStrnlen(LibraryCall &F) {
  Node *Text = F.pointer(0);
  return F.lengthOf(Text, F.size(1));
}

template <bool Bounded> static void replayStrlen(Operation &Call) {
  if (auto Text = readString(Call, 0, Bounded ? Call.size(1) : UINT64_MAX))
    Call.give(int64_t(Text->size()));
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

template <bool Bounded, bool Appends>
static void replayStrcpy(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(0), From = Call.pointer(1);
  uint64_t Limit = Bounded ? Call.size(2) : UINT64_MAX;
  std::optional<std::string> Head =
      Appends ? readString(Call, 0) : std::string();
  std::optional<std::string> Text = readString(Call, 1, Limit);
  if (!Head || !Text)
    return;
  Pointer Next = To + Head->size();
  uint64_t Written = Text->size() + 1;
  if (Bounded && !Appends) {
    Written = Limit;
    if (writeCharacters(Run, Next, *Text))
      Run.fill(Next + Text->size(), Limit - Text->size(), 0);
  } else {
    writeString(Run, Next, *Text);
  }
  Call.staysInMember(0, Head->size() + Written, true);
  requireDisjoint(Run, Next, Written, From, std::min(Text->size() + 1, Limit));
  Call.give(Call.Callee->getName() == "stpcpy" ? Next + Text->size() : To);
}

static constexpr LibraryFunction StringRows[] = {
    {"strlen", modelStrlen, replayStrlen<false>, KeepsErrno},
    {"strnlen", modelStrnlen, replayStrlen<true>, KeepsErrno},
    {"strcpy", modelStrcpy, replayStrcpy<false, false>, KeepsErrno},
    {"stpcpy", modelStrcpy, replayStrcpy<false, false>},
    {"strncpy", modelStrncpy, replayStrcpy<true, false>, KeepsErrno},
    {"strcat", modelStrcpy, replayStrcpy<false, true>, KeepsErrno},
    {"strncat", modelStrcpy, replayStrcpy<true, true>, KeepsErrno}};

Family stringFunctions() { return StringRows; }

} // namespace cardinal::libc
