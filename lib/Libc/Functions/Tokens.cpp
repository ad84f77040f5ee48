// The functions that split strings, narrow and wide, by the set of characters
// that argument 1 is.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

/// Whether \p Character is in the set. That is arbitrary unless it is a
/// literal.
static Node *isInSet(LibraryCall &F, Node *Character) {
  Builder &B = F.B;
  std::optional<std::vector<int64_t>> Set = F.literal(1);
  if (!Set)
    return B.arbitrary(1);
  Node *Found = B.truth(false);
  for (int64_t Each : *Set)
    Found = B.binary(
        Opcode::Or, Found,
        B.test(Opcode::Eq, Character, B.number(Character->Bits, Each)));
  return Found;
}

/// How many characters at the start of \p Text are \p Inside the set, or are
/// not.
static Node *spanOf(LibraryCall &F, Node *Text, bool Inside) {
  CountingLoop Loop(F.B);
  Node *Character = F.readCharacter(Text, Loop.index());
  Loop.leaveIf(F.B.isZero(Character));
  Node *Found = isInSet(F, Character);
  Loop.leaveIf(Inside ? F.B.negate(Found) : Found);
  Loop.close();
  return Loop.index();
}

static Node *isAtTerminator(LibraryCall &F, Node *Text) {
  return F.B.isZero(F.B.load(Text, 8 * F.Unit));
}

/// The first index from \p K on at which \p Text ends, or leaves the characters
/// that are \p Inside the set or are not. It reads no further.
static uint64_t endOfSpan(Operation &Call, const TextOperand &Text, uint64_t K,
                          bool Inside) {
  std::u32string Set = TextOperand(Call, 1).readString().value_or(U"");
  for (;; ++K) {
    char32_t Character = Text.read(K).value_or(0);
    if (Character == 0 || is_contained(Set, Character) != Inside)
      return K;
  }
}

template <bool Inside> static Node *modelStrspn(LibraryCall &F) {
  F.lengthOfArgument(1);
  return spanOf(F, F.pointer(0), Inside);
}

template <bool Inside> static void replayStrspn(Operation &Call) {
  Call.give(int64_t(endOfSpan(Call, TextOperand(Call, 0), 0, Inside)));
}

static Node *modelStrpbrk(LibraryCall &F) {
  F.lengthOfArgument(1);
  Node *Text = F.pointer(0), *Where = F.at(Text, spanOf(F, Text, false));
  return F.B.select(isAtTerminator(F, Where), F.null(), Where);
}

static void replayStrpbrk(Operation &Call) {
  TextOperand Text(Call, 0);
  uint64_t End = endOfSpan(Call, Text, 0, /*Inside=*/false);
  Call.give(Text.read(End) == 0U ? Pointer() : Text.at(End));
}

/// Returns the first token of \p Text, and sets \p Next to the rest.
static Node *cutToken(LibraryCall &F, Node *Text, Slot *Next) {
  Builder &B = F.B;
  Node *Token = F.at(Text, spanOf(F, Text, /*Inside=*/true));
  Node *IsMissing = isAtTerminator(F, Token);
  Node *End = F.at(Token, spanOf(F, Token, /*Inside=*/false));
  B.set(Next, End);
  B.ifThen(B.negate(isAtTerminator(F, End)), [&] {
    F.writeCharacter(End, B.exact(0), F.terminator());
    B.set(Next, B.offset(End, F.Unit));
  });
  return B.select(IsMissing, F.null(), Token);
}

static Node *modelStrtok(LibraryCall &F) {
  Slot *Next = F.L.Library.nextToken();
  F.lengthOfArgument(1);
  Node *Given = F.pointer(0), *Kept = F.B.get(Next);
  return cutToken(F, F.B.select(F.B.isZero(Given), Kept, Given), Next);
}

/// strtok_r and wcstok. Once no text is left, wcstok may keep a null pointer as
/// its position.
static Node *modelStrtokR(LibraryCall &F) {
  Builder &B = F.B;
  F.lengthOfArgument(1);
  Node *Given = F.pointer(0), *Position = F.pointer(2);
  Slot *Next = B.C.newSlot(Address), *Token = B.C.newSlot(Address);
  B.set(Next, Given);
  B.set(Token, F.null());
  B.ifThen(B.isZero(Given), [&] { B.set(Next, F.load(Position, Address)); });
  bool KeepsNull = F.Row.has(Wide);
  B.ifThen(KeepsNull ? B.negate(B.isZero(B.get(Next))) : B.truth(true), [&] {
    B.set(Token, cutToken(F, B.get(Next), Next));
    Node *Rest = B.get(Next);
    if (KeepsNull) {
      Node *Ends = isAtTerminator(F, Rest);
      Rest =
          B.select(B.binary(Opcode::And, Ends, B.arbitrary(1)), F.null(), Rest);
    }
    F.store(Position, Rest);
  });
  return B.get(Token);
}

/// Takes a token from operand 0, or if that is null from where \p Position
/// points.
static void takeToken(Operation &Call, Pointer Position,
                      bool KeepsNull = false) {
  Machine &Run = Call.Run;
  unsigned Bytes = Run.Program.PointerBytes;
  bool GoesOn = Call.pointer(0).isNull();
  TextOperand Text =
      GoesOn ? TextOperand(Call, NoOperand,
                           Run.load(Position, Bytes).value_or(Pointer()))
             : TextOperand(Call, 0);
  if (KeepsNull && Text.at(0).isNull())
    return Call.give(Pointer());
  uint64_t Start = endOfSpan(Call, Text, 0, /*Inside=*/true);
  uint64_t End = endOfSpan(Call, Text, Start, /*Inside=*/false);
  bool IsLast = Text.read(End) == 0U;
  if (!IsLast)
    Text.terminate(End);
  Pointer Rest = Text.at(IsLast ? End : End + 1);
  Run.store(Position, Bytes, IsLast && KeepsNull ? Pointer() : Rest);
  Call.give(Start == End ? Pointer() : Text.at(Start));
}

namespace {

/// Where strtok keeps its position. That is memory of the run, since a block
/// that it points to is not lost.
struct TokenState {
  Pointer Position;
};

} // namespace

static void replayStrtok(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer &Position = Run.state<TokenState>().Position;
  if (Position.isNull()) {
    replay::Object &Made = Run.allocate(replay::Object::Global,
                                        Run.Program.PointerBytes, *Call.Callee);
    Made.Fill = 0;
    Position = {0, Made.Tag};
  }
  takeToken(Call, Position);
}

template <bool KeepsNull> static void replayStrtokR(Operation &Call) {
  takeToken(Call, Call.pointer(2), KeepsNull);
}

static Node *modelStrsep(LibraryCall &F) {
  Builder &B = F.B;
  Node *Position = F.pointer(0), *Text = F.load(Position, Address);
  B.ifThen(B.negate(B.isZero(Text)), [&] {
    F.lengthOfArgument(1);
    Node *End = F.at(Text, spanOf(F, Text, /*Inside=*/false));
    B.ifElse(
        isAtTerminator(F, End), [&] { F.store(Position, F.null()); },
        [&] {
          F.writeCharacter(End, B.exact(0), F.terminator());
          F.store(Position, B.offset(End, 1));
        });
  });
  return Text;
}

static void replayStrsep(Operation &Call) {
  Machine &Run = Call.Run;
  unsigned Bytes = Run.Program.PointerBytes;
  Pointer Start = Run.load(Call.pointer(0), Bytes).value_or(Pointer());
  if (!Start.isNull()) {
    TextOperand Text(Call, NoOperand, Start);
    uint64_t End = endOfSpan(Call, Text, 0, /*Inside=*/false);
    bool IsLast = Text.read(End) == 0U;
    if (!IsLast)
      Text.terminate(End);
    Run.store(Call.pointer(0), Bytes, IsLast ? Pointer() : Text.at(End + 1));
  }
  Call.give(Start);
}

static constexpr LibraryFunction TokenRows[] = {
    {"strspn", modelStrspn<true>, replayStrspn<true>, KeepsErrno},
    {"wcsspn", modelStrspn<true>, replayStrspn<true>, KeepsErrno | Wide},
    {"strcspn", modelStrspn<false>, replayStrspn<false>, KeepsErrno},
    {"wcscspn", modelStrspn<false>, replayStrspn<false>, KeepsErrno | Wide},
    {"strpbrk", modelStrpbrk, replayStrpbrk, KeepsErrno},
    {"wcspbrk", modelStrpbrk, replayStrpbrk, KeepsErrno | Wide},
    {"strtok", modelStrtok, replayStrtok, KeepsErrno},
    {"strtok_r", modelStrtokR, replayStrtokR<false>, KeepsErrno},
    {"wcstok", modelStrtokR, replayStrtokR<true>, Wide},
    {"strsep", modelStrsep, replayStrsep, KeepsErrno}};

Family tokenFunctions() { return TokenRows; }

} // namespace cardinal::libc
