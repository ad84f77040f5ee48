// getline and getdelim, which read a line into a block that they may replace.
// Its length is the first input, and -1 at the end of the file.

#include "../Family.h"
#include "../Streams.h"

using namespace llvm;

namespace cardinal::libc {

/// The block may be replaced even if the line fits it, or if there is no line.
template <unsigned StreamAt> static Node *modelGetline(LibraryCall &F) {
  Builder &B = F.B;
  F.useStream(StreamAt);
  Node *BlockAt = F.pointer(0), *SizeAt = F.pointer(1);
  Width Bits = 8 * B.C.PointerBytes;
  Node *Length =
      F.amount(-1, B.C.constant(Exact, powerOfTwo(Bits - 1) - Integer(1)));
  Node *Succeeds = F.isLess(B.exact(0), Length),
       *Old = F.load(BlockAt, Address);
  Node *Size = B.resize(F.load(SizeAt, Bits), Exact, false);
  Size = B.select(B.isZero(Old), B.exact(0), Size);
  Node *Fits = F.isLess(Length, Size), *Stays = B.arbitrary(1);
  Stays = B.binary(Opcode::And, Stays,
                   B.binary(Opcode::Or, Fits, B.negate(Succeeds)));
  B.ifElse(
      Stays,
      [&] {
        B.ifElse(
            B.isZero(Old), [&] { F.store(SizeAt, B.arbitrary(Bits)); },
            [&] { F.receive(Old, Size); });
        B.ifThen(Succeeds,
                 [&] { F.writeCharacter(Old, Length, F.terminator()); });
      },
      [&] {
        // With a size of 0, glibc drops the block without freeing it.
        Node *Drops = B.isZero(Size);
        Drops = B.binary(Opcode::And, Drops, B.arbitrary(1));
        B.ifThen(B.negate(Drops), [&] { B.append(Opcode::Free, Exact, Old); });
        Node *Any = B.resize(B.arbitrary(Bits), Exact, false);
        Node *Room = B.maximum(Any, F.plusOne(B.maximum(Length, B.exact(0))));
        Node *New = F.allocateSurely(Room, Object::Uninitialised);
        B.ifThen(Succeeds, [&] { B.store(F.at(New, Length), F.terminator()); });
        F.store(BlockAt, New);
        F.store(SizeAt, B.resize(Room, Bits, false));
      });
  return B.select(Succeeds, Length, B.exact(-1));
}

/// A line that \p Text may go on with; empty at the end of the file.
static std::string chooseLine(Operation &Call, PendingText &Text,
                              const IncomingBytes &Bytes, uint8_t Delimiter,
                              uint64_t Length) {
  if (Text.isAtEnd() || (Length == 0 && Text.allows(PendingText::End))) {
    Text.take(PendingText::End);
    return {};
  }
  std::string Line;
  do {
    uint8_t Wanted = Bytes.ask(Line.size());
    if (Wanted == Delimiter && Line.size() + 1 < Length)
      Wanted = ~Delimiter;
    // A zero byte is a rare thing in a line, but a common input.
    if (Wanted == 0 && !Line.empty() && Line.size() + 1 == Length)
      Wanted = Delimiter;
    int Next = Text.take(Wanted);
    if (Next == PendingText::End)
      refuseText(Call);
    Line += char(Next);
  } while (Line.size() < Length && uint8_t(Line.back()) != Delimiter);
  if (uint8_t(Line.back()) != Delimiter)
    Text.take(PendingText::End);
  return Line;
}

/// The sizes are those of glibc.
template <unsigned StreamAt> static void replayGetline(Operation &Call) {
  constexpr uint64_t FirstSize = 120;
  Machine &Run = Call.Run;
  unsigned Width = Run.Program.PointerBytes;
  PendingText *Text = Run.state<Streams>().read(Call, StreamAt);
  // These are an error and no fault, but a proof rules them out.
  if (Call.pointer(0).isNull() || Call.pointer(1).isNull())
    return replay::refuseCall(Call);
  Pointer Block = Run.load(Call.pointer(0), Width).value_or(Pointer());
  uint64_t Size =
      Block.isNull() ? 0 : Run.loadPlain(Call.pointer(1), Width).value_or(0);
  if (!Run.running())
    return;
  uint64_t Length = std::max<int64_t>(askAmount(Call, -1, LongestField), 0);
  if (const replay::Object &O = Run.Store.slot(Block.Tag);
      Size != 0 && O.Live && Run.Program.Spec.covers(CheckKind::ValidDeref) &&
      Size > O.Size)
    Length = std::clamp<uint64_t>(Size - 1, 1, LongestField);
  IncomingBytes Bytes(Call);
  std::string Line = chooseLine(Call, *Text, Bytes,
                                StreamAt == 2 ? '\n' : Call.integer(2), Length);
  recordAmount(Call, Line.empty() ? -1 : int64_t(Line.size()));
  if (Size <= Line.size()) {
    if (Size != 0 && mayFree(Run, Block))
      Run.Store.release(Run.Store.slot(Block.Tag), &Call.I);
    Size = Size == 0 ? FirstSize : Size;
    Size = Size > Line.size() ? Size : std::max(2 * Size, Line.size() + 1);
    replay::Object &New = Run.allocate(replay::Object::Heap, Size, Call.I);
    New.Fill = 0;
    Block = {0, New.Tag};
    Run.store(Call.pointer(0), Width, Block);
    Run.store(Call.pointer(1), Width, {int64_t(Size), 0});
  }
  if (Line.empty())
    return Call.give(-1);
  Bytes.deliver(Block, Line);
  Run.store(Block + Line.size(), 1, {});
  Call.give(int64_t(Line.size()));
}

static constexpr StringLiteral LineHelper = R"c(
static long cardinal_line(struct cardinal_stream *s, char **block,
                          __SIZE_TYPE__ *size) {
  long length = (long)cardinal_next(s);
  __SIZE_TYPE__ room = *block ? *size : 0, taken = length < 0 ? 0 : length;
  if (room <= taken) {
    if (room != 0)
      __builtin_free(*block);
    room = room ? room : 120;
    *size = room > taken ? room : 2 * room > taken ? 2 * room : taken + 1;
    *block = __builtin_memset(cardinal_allocate(16, *size), 0, *size);
  }
  cardinal_bytes(s, *block, length);
  if (length > 0)
    (*block)[length] = 0;
  return length;
}
)c";

static constexpr Stub GetlineStub{Stub::Wraps, "long",
                                  "char **block, __SIZE_TYPE__ *size", R"c(
  return cardinal_line($inputs, block, size);
)c",
                                  LineHelper};

static constexpr LibraryFunction LineRows[] = {
    {"getline", modelGetline<2>, replayGetline<2>, Allocates, &GetlineStub},
    {"getdelim", modelGetline<3>, replayGetline<3>, Allocates, &GetlineStub},
    {"__getdelim", modelGetline<3>, replayGetline<3>, Allocates, &GetlineStub}};

Family lineFunctions() { return LineRows; }

} // namespace cardinal::libc
