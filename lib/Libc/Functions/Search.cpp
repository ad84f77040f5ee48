// The functions that search strings. Each reads no more than C lets it.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

/// strchr and memchr.
static Node *modelStrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.byte(1);
  Node *Limit = F.Name == "memchr" ? F.size(2) : nullptr;
  if (Limit)
    F.Bounds.accessRange(Text, B.exact(0), false);
  Slot *Found = B.C.newSlot(1);
  CountingLoop Loop(B);
  B.set(Found, B.truth(false));
  if (Limit)
    Loop.leaveAt(Limit);
  Node *Character = F.readByte(Text, Loop.index());
  Node *Matches = B.test(Opcode::Eq, Character, Wanted);
  B.set(Found, Matches);
  Loop.leaveIf(Matches);
  if (!Limit)
    Loop.leaveIf(B.isZero(Character));
  Loop.close();
  Node *Where = B.advance(Text, Loop.index());
  return B.select(B.get(Found), Where, B.C.zero(Address));
}

template <bool InString> static void replayStrchr(Operation &Call) {
  Pointer At = Call.pointer(0);
  int64_t Wanted = Call.integer(1) & 0xff;
  uint64_t Limit = InString ? UINT64_MAX : Call.size(2);
  if (Limit == 0)
    checkRange(Call, 0, 0, false);
  for (uint64_t K = 0; K < Limit; ++K) {
    std::optional<int64_t> Byte = Call.Run.loadPlain(At + K, 1);
    if (!Call.staysInMember(0, K + 1, false))
      return;
    if (Byte == Wanted)
      return Call.give(At + K);
    if (!Byte || (InString && *Byte == 0))
      break;
  }
  Call.give(Pointer());
}

static Node *modelStrrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.byte(1);
  Slot *Latest = B.C.newSlot(Exact);
  B.set(Latest, B.exact(-1));
  CountingLoop Loop(B);
  Node *Character = F.readByte(Text, Loop.index());
  B.ifThen(B.test(Opcode::Eq, Character, Wanted),
           [&] { B.set(Latest, Loop.index()); });
  Loop.leaveIf(B.isZero(Character));
  Loop.close();
  Node *Index = B.get(Latest), *Where = B.advance(Text, Index);
  return B.select(B.test(Opcode::SLt, Index, B.exact(0)), B.C.zero(Address),
                  Where);
}

static void givePosition(Operation &Call, size_t Position) {
  Call.give(Position == StringRef::npos ? Pointer()
                                        : Call.pointer(0) + Position);
}

static void replayStrrchr(Operation &Call) {
  if (auto Text = readString(Call, 0))
    givePosition(Call, (*Text + '\0').rfind(char(Call.integer(1))));
}

/// The match may be anywhere that leaves room for it.
static Node *modelStrstr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Length = F.lengthOfArgument(0), *Wanted = F.lengthOfArgument(1);
  Node *Index = B.natural(), *Text = F.pointer(0);
  Node *Where = B.advance(Text, Index);
  Node *Misses =
      B.test(Opcode::SLt, Length, B.binary(Opcode::Add, Index, Wanted));
  return B.select(Misses, B.C.zero(Address), Where);
}

static void replayStrstr(Operation &Call) {
  auto Text = readString(Call, 0);
  if (auto Wanted = Text ? readString(Call, 1) : std::nullopt)
    givePosition(Call, Text->find(*Wanted));
}

/// Whether \p Character is in the string that argument 1 is. That is arbitrary
/// unless it is a literal.
static Node *isInSet(LibraryCall &F, Node *Character) {
  Builder &B = F.B;
  std::optional<StringRef> Set;
  if (F.Call.arg_size() >= 2 && isa<GlobalVariable>(F.Call.getOperand(1)))
    Set = constantString(F.Call.getOperand(1));
  if (!Set)
    return B.arbitrary(1);
  Node *Found = B.truth(false);
  for (char Each : *Set)
    Found = B.binary(Opcode::Or, Found,
                     B.test(Opcode::Eq, Character, B.number(8, Each)));
  return Found;
}

/// How many characters at the start of \p Text are \p Inside the set, or are
/// not.
static Node *spanOf(LibraryCall &F, Node *Text, bool Inside) {
  CountingLoop Loop(F.B);
  Node *Character = F.readByte(Text, Loop.index());
  Loop.leaveIf(F.B.isZero(Character));
  Node *Found = isInSet(F, Character);
  Loop.leaveIf(Inside ? F.B.negate(Found) : Found);
  Loop.close();
  return Loop.index();
}

/// strspn, strcspn and strpbrk.
static Node *modelStrspn(LibraryCall &F) {
  Builder &B = F.B;
  F.lengthOfArgument(1);
  Node *Text = F.pointer(0), *Span = spanOf(F, Text, F.Name == "strspn");
  if (F.Name != "strpbrk")
    return Span;
  Node *Where = B.advance(Text, Span);
  return B.select(B.isZero(B.load(Where, 8)), B.C.zero(Address), Where);
}

/// strspn, strcspn and strpbrk, which read no further than the span.
static void replayStrspn(Operation &Call) {
  std::optional<std::string> Set = readString(Call, 1);
  StringRef Name = Call.Callee->getName();
  for (uint64_t K = 0; Set; ++K) {
    std::optional<int64_t> Byte = Call.Run.loadPlain(Call.pointer(0) + K, 1);
    if (!Byte || !Call.staysInMember(0, K + 1, false))
      return;
    if (*Byte != 0 &&
        StringRef(*Set).contains(char(*Byte)) == (Name == "strspn"))
      continue;
    if (Name == "strpbrk")
      return givePosition(Call, *Byte == 0 ? StringRef::npos : K);
    return Call.give(int64_t(K));
  }
}

static Node *modelStrtok(LibraryCall &F) {
  Builder &B = F.B;
  Slot *Next = F.L.Library.nextToken();
  F.lengthOfArgument(1);
  Node *Given = F.pointer(0), *Kept = B.get(Next);
  Node *Text = B.select(B.isZero(Given), Kept, Given);
  Node *Token = B.advance(Text, spanOf(F, Text, /*Inside=*/true));
  Node *IsMissing = B.isZero(B.load(Token, 8));
  Node *End = B.advance(Token, spanOf(F, Token, /*Inside=*/false));
  B.set(Next, End);
  B.ifThen(B.negate(B.isZero(B.load(End, 8))), [&] {
    F.writeByte(End, B.exact(0), B.number(8, 0));
    B.set(Next, B.offset(End, 1));
  });
  return B.select(IsMissing, B.C.zero(Address), Token);
}

static constexpr LibraryFunction SearchRows[] = {
    {"memchr", modelStrchr, replayStrchr<false>, OnBytes | KeepsErrno},
    {"strchr", modelStrchr, replayStrchr<true>, KeepsErrno},
    {"strrchr", modelStrrchr, replayStrrchr, KeepsErrno},
    {"strstr", modelStrstr, replayStrstr, KeepsErrno},
    {"strspn", modelStrspn, replayStrspn, KeepsErrno},
    {"strcspn", modelStrspn, replayStrspn, KeepsErrno},
    {"strpbrk", modelStrspn, replayStrspn, KeepsErrno},
    {"strtok", modelStrtok, nullptr, KeepsErrno}};

Family searchFunctions() { return SearchRows; }

} // namespace cardinal::libc
