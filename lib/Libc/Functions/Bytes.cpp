// The functions that copy and fill ranges of bytes.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelMemcpy(LibraryCall &F) {
  Node *To = F.pointer(0), *From = F.pointer(1);
  F.L.copyBytes(F.Bounds, To, From, F.size(2), F.Name == "memmove");
  return To;
}

template <bool MayOverlap> static void replayMemcpy(Operation &Call) {
  Pointer To = Call.pointer(0), From = Call.pointer(1);
  uint64_t Size = Call.size(2);
  // The assignment of a struct to itself is a memcpy too.
  if (Call.Run.copy(To, From, Size) && !MayOverlap && To.Offset != From.Offset)
    requireDisjoint(Call.Run, To, Size, From, Size);
  checkRange(Call, 1, Size, false);
  checkRange(Call, 0, Size, true);
  Call.give(To);
}

static Node *modelMemset(LibraryCall &F) {
  Node *To = F.pointer(0), *Byte = F.byte(1);
  F.L.fillBytes(F.Bounds, To, Byte, F.size(2));
  return To;
}

static void replayMemset(Operation &Call) {
  Call.Run.fill(Call.pointer(0), Call.size(2), Call.integer(1));
  checkRange(Call, 0, Call.size(2), true);
  Call.give(Call.pointer(0));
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

static constexpr LibraryFunction ByteRows[] = {
    {"memcpy", modelMemcpy, replayMemcpy<false>, OnBytes | KeepsErrno},
    {"memmove", modelMemcpy, replayMemcpy<true>, OnBytes | KeepsErrno},
    {"memset", modelMemset, replayMemset, OnBytes | KeepsErrno},
    {"bzero", modelBzero, replayBzero, OnBytes}};

Family byteFunctions() { return ByteRows; }

} // namespace cardinal::libc
