// The functions that search strings, narrow and wide. Each reads no more than C
// lets it.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

/// memchr if \p Bounded, and else strchr.
template <bool Bounded> static Node *modelStrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.character(1);
  Node *Limit = Bounded ? F.size(2) : nullptr;
  if (Limit)
    F.Bounds.accessRange(Text, B.exact(0), false);
  Slot *Found = B.C.newSlot(1);
  CountingLoop Loop(B);
  B.set(Found, B.truth(false));
  if (Limit)
    Loop.leaveAt(Limit);
  Node *Character = F.readCharacter(Text, Loop.index());
  Node *Matches = B.test(Opcode::Eq, Character, Wanted);
  B.set(Found, Matches);
  Loop.leaveIf(Matches);
  if (!Limit)
    Loop.leaveIf(B.isZero(Character));
  Loop.close();
  Node *Where = F.at(Text, Loop.index());
  return B.select(B.get(Found), Where, F.null());
}

static Node *modelStrchrnul(LibraryCall &F) {
  Node *Text = F.pointer(0), *Wanted = F.character(1);
  CountingLoop Loop(F.B);
  Node *Character = F.readCharacter(Text, Loop.index());
  Loop.leaveIf(F.B.test(Opcode::Eq, Character, Wanted));
  Loop.leaveIf(F.B.isZero(Character));
  Loop.close();
  return F.at(Text, Loop.index());
}

/// Operand 1 as a character of \p Text.
static char32_t wantedIn(Operation &Call, const TextOperand &Text) {
  return char32_t(zeroExtend(Call.integer(1), 64 - 8 * Text.bytesOf(1)));
}

template <bool Bounded, bool GivesEnd = false>
static void replayStrchr(Operation &Call) {
  TextOperand Text(Call, 0);
  char32_t Wanted = wantedIn(Call, Text);
  uint64_t Limit = Bounded ? Call.size(2) : UINT64_MAX;
  if (Limit == 0)
    checkRange(Call, 0, 0, false);
  for (uint64_t K = 0; K < Limit; ++K) {
    std::optional<char32_t> Character = Text.read(K);
    if (Character == Wanted || (GivesEnd && Character == 0U))
      return Call.give(Text.at(K));
    if (!Character || (!Bounded && *Character == 0))
      break;
  }
  Call.give(Pointer());
}

static Node *modelStrrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.character(1);
  Slot *Latest = B.C.newSlot(Exact);
  B.set(Latest, B.exact(-1));
  CountingLoop Loop(B);
  Node *Character = F.readCharacter(Text, Loop.index());
  B.ifThen(B.test(Opcode::Eq, Character, Wanted),
           [&] { B.set(Latest, Loop.index()); });
  Loop.leaveIf(B.isZero(Character));
  Loop.close();
  Node *Index = B.get(Latest), *Where = F.at(Text, Index);
  return B.select(F.isLess(Index, B.exact(0)), F.null(), Where);
}

static void givePosition(Operation &Call, const TextOperand &Text,
                         size_t Position) {
  Call.give(Position == std::u32string::npos ? Pointer() : Text.at(Position));
}

static void replayStrrchr(Operation &Call) {
  TextOperand Text(Call, 0);
  if (auto Read = Text.readString())
    givePosition(Call, Text, (*Read + U'\0').rfind(wantedIn(Call, Text)));
}

static Node *modelMemrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.character(1), *Size = F.size(2);
  F.Bounds.accessRange(Text, Size, false);
  CountingLoop Loop(B);
  Node *Index = B.binary(Opcode::Sub, Size, F.plusOne(Loop.index()));
  Loop.leaveAt(Size);
  Loop.leaveIf(B.test(Opcode::Eq, B.load(F.at(Text, Index), 8), Wanted));
  Loop.close();
  Node *Where = F.at(Text, Index);
  return B.select(F.isLess(Index, B.exact(0)), F.null(), Where);
}

static void replayMemrchr(Operation &Call) {
  TextOperand Text(Call, 0);
  checkRange(Call, 0, 0, false);
  for (uint64_t K = Call.size(2); K-- > 0 && Call.Run.running();)
    if (Text.read(K) == wantedIn(Call, Text))
      return Call.give(Text.at(K));
  Call.give(Pointer());
}

/// The match may be anywhere that leaves room for it.
static Node *modelStrstr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Length = F.lengthOfArgument(0), *Wanted = F.lengthOfArgument(1);
  Node *Index = B.natural(), *Text = F.pointer(0);
  Node *Where = F.at(Text, Index);
  Node *Misses = F.isLess(Length, B.binary(Opcode::Add, Index, Wanted));
  return B.select(Misses, F.null(), Where);
}

static void replayStrstr(Operation &Call) {
  TextOperand Text(Call, 0);
  auto Read = Text.readString();
  if (auto Wanted = Read ? TextOperand(Call, 1).readString() : std::nullopt)
    givePosition(Call, Text, Read->find(*Wanted));
}

static constexpr LibraryFunction SearchRows[] = {
    {"memchr", modelStrchr<true>, replayStrchr<true>, OnBytes | KeepsErrno},
    {"wmemchr", modelStrchr<true>, replayStrchr<true>,
     OnBytes | KeepsErrno | Wide},
    {"memrchr", modelMemrchr, replayMemrchr, OnBytes | KeepsErrno},
    {"strchr", modelStrchr<false>, replayStrchr<false>, KeepsErrno},
    {"wcschr", modelStrchr<false>, replayStrchr<false>, KeepsErrno | Wide},
    {"index", modelStrchr<false>, replayStrchr<false>,
     KeepsErrno | TakesPointer},
    {"strchrnul", modelStrchrnul, replayStrchr<false, true>, KeepsErrno},
    {"strrchr", modelStrrchr, replayStrrchr, KeepsErrno},
    {"wcsrchr", modelStrrchr, replayStrrchr, KeepsErrno | Wide},
    {"rindex", modelStrrchr, replayStrrchr, KeepsErrno | TakesPointer},
    {"strstr", modelStrstr, replayStrstr, KeepsErrno},
    {"wcsstr", modelStrstr, replayStrstr, KeepsErrno | Wide}};

Family searchFunctions() { return SearchRows; }

} // namespace cardinal::libc
