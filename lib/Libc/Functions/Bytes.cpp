// The functions that copy and fill ranges of bytes or of wide characters.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

template <bool MayOverlap> static Node *modelMemcpy(LibraryCall &F) {
  Node *To = F.pointer(0), *From = F.pointer(1);
  F.L.copyBytes(F.Bounds, To, From, F.bytesOf(F.size(2)), MayOverlap);
  return To;
}

static void copyRange(Operation &Call, unsigned ToAt, unsigned FromAt,
                      bool MayOverlap) {
  Pointer To = Call.pointer(ToAt), From = Call.pointer(FromAt);
  uint64_t Size = TextOperand(Call, ToAt).bytesOf(Call.size(2));
  // The assignment of a struct to itself is a memcpy too.
  if (Call.Run.copy(To, From, Size) && !MayOverlap && To.Offset != From.Offset)
    requireDisjoint(Call.Run, To, Size, From, Size);
  checkRange(Call, FromAt, Size, false);
  checkRange(Call, ToAt, Size, true);
}

template <bool MayOverlap> static void replayMemcpy(Operation &Call) {
  copyRange(Call, 0, 1, MayOverlap);
  Call.give(Call.pointer(0));
}

static Node *modelMempcpy(LibraryCall &F) {
  Node *To = modelMemcpy<false>(F);
  return F.at(To, F.size(2));
}

static void replayMempcpy(Operation &Call) {
  copyRange(Call, 0, 1, /*MayOverlap=*/false);
  Call.give(TextOperand(Call, 0).at(Call.size(2)));
}

static Node *modelBcopy(LibraryCall &F) {
  Node *From = F.pointer(0), *To = F.pointer(1);
  F.L.copyBytes(F.Bounds, To, From, F.size(2), /*MayOverlap=*/true);
  return nullptr;
}

static void replayBcopy(Operation &Call) {
  copyRange(Call, 1, 0, /*MayOverlap=*/true);
}

static Node *modelMemccpy(LibraryCall &F) {
  Builder &B = F.B;
  Node *To = F.pointer(0), *From = F.pointer(1), *Last = F.character(2),
       *Limit = F.size(3);
  CountingLoop Loop(B);
  Loop.leaveAt(Limit);
  Node *Byte = F.readCharacter(From, Loop.index());
  F.writeCharacter(To, Loop.index(), Byte);
  Loop.leaveIf(B.test(Opcode::Eq, Byte, Last));
  Loop.close();
  Node *Count = B.minimum(F.plusOne(Loop.index()), Limit);
  F.requireDisjoint(To, Count, From, Count);
  Node *After = F.at(To, Count);
  return B.select(F.isLess(Loop.index(), Limit), After, F.null());
}

static void replayMemccpy(Operation &Call) {
  TextOperand To(Call, 0), From(Call, 1);
  std::u32string Bytes;
  bool Found = false;
  while (!Found && Bytes.size() < Call.size(3) && Call.Run.running()) {
    Bytes += From.read(Bytes.size()).value_or(0);
    Found = Bytes.back() == uint8_t(Call.integer(2));
  }
  To.write(0, Bytes);
  requireDisjoint(Call.Run, To.at(0), Bytes.size(), From.at(0), Bytes.size());
  Call.give(Found ? To.at(Bytes.size()) : Pointer());
}

static Node *modelMemset(LibraryCall &F) {
  Node *To = F.pointer(0), *Byte = F.character(1);
  F.L.fillBytes(F.Bounds, To, Byte, F.size(2));
  return To;
}

static void replayMemset(Operation &Call) {
  Call.Run.fill(Call.pointer(0), Call.size(2), Call.integer(1));
  checkRange(Call, 0, Call.size(2), true);
  Call.give(Call.pointer(0));
}

static Node *modelWmemset(LibraryCall &F) {
  Node *To = F.pointer(0), *Character = F.character(1), *Count = F.size(2);
  F.Bounds.accessRange(To, F.bytesOf(Count), true);
  CountingLoop Loop(F.B);
  Loop.leaveAt(Count);
  F.B.store(F.at(To, Loop.index()), Character);
  Loop.close();
  return To;
}

static void replayWmemset(Operation &Call) {
  TextOperand To(Call, 0);
  uint64_t Size = To.bytesOf(Call.size(2)), Unit = To.bytesOf(1);
  // Each copy doubles what has been filled.
  if (Size != 0 && Call.Run.access(To.at(0), Size, true))
    Call.Run.store(To.at(0), Unit, {Call.integer(1), 0});
  for (uint64_t Done = Unit; Done < Size && Call.Run.running(); Done *= 2)
    Call.Run.copy(To.at(0) + Done, To.at(0), std::min(Done, Size - Done));
  checkRange(Call, 0, Size, true);
  Call.give(To.at(0));
}

static Node *modelBzero(LibraryCall &F) {
  Node *To = F.pointer(0);
  F.L.fillBytes(F.Bounds, To, F.B.number(8, 0), F.size(1));
  return nullptr;
}

static void replayBzero(Operation &Call) {
  Call.Run.fill(Call.pointer(0), Call.size(1), 0);
  checkRange(Call, 0, Call.size(1), true);
}

static constexpr unsigned Raw = OnBytes | KeepsErrno;

static constexpr LibraryFunction ByteRows[] = {
    {"memcpy", modelMemcpy<false>, replayMemcpy<false>, Raw},
    {"wmemcpy", modelMemcpy<false>, replayMemcpy<false>, Raw | Wide},
    {"memmove", modelMemcpy<true>, replayMemcpy<true>, Raw},
    {"wmemmove", modelMemcpy<true>, replayMemcpy<true>, Raw | Wide},
    {"mempcpy", modelMempcpy, replayMempcpy, Raw},
    {"wmempcpy", modelMempcpy, replayMempcpy, Raw | Wide},
    {"bcopy", modelBcopy, replayBcopy, Raw},
    {"memccpy", modelMemccpy, replayMemccpy, Raw},
    {"memset", modelMemset, replayMemset, Raw},
    {"wmemset", modelWmemset, replayWmemset, Raw | Wide},
    {"bzero", modelBzero, replayBzero, Raw},
    {"explicit_bzero", modelBzero, replayBzero, Raw}};

Family byteFunctions() { return ByteRows; }

} // namespace cardinal::libc
