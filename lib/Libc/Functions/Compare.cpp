// The functions that compare strings and ranges of bytes.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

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

template <bool Bounded, bool StopsAtZero>
static void replayCompare(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer A = Call.pointer(0), B = Call.pointer(1);
  uint64_t Limit = Bounded ? Call.size(2) : UINT64_MAX;
  if (!StopsAtZero && Limit != 0 &&
      (!Run.access(A, Limit, false) || !Run.access(B, Limit, false)))
    return;
  if (!StopsAtZero && (!checkRange(Call, 0, Limit, false) ||
                       !checkRange(Call, 1, Limit, false)))
    return;
  for (uint64_t K = 0; K < Limit; ++K) {
    std::optional<int64_t> X = Run.loadPlain(A + K, 1);
    std::optional<int64_t> Y = Run.loadPlain(B + K, 1);
    if (!X || !Y || !Call.staysInMember(0, K + 1, false) ||
        !Call.staysInMember(1, K + 1, false))
      return;
    if (*X != *Y || (StopsAtZero && *X == 0))
      return Call.give(*X - *Y);
  }
  Call.give(0);
}

static constexpr LibraryFunction CompareRows[] = {
    {"memcmp", modelMemcmp, replayCompare<true, false>, OnBytes | KeepsErrno},
    {"bcmp", modelMemcmp, replayCompare<true, false>, OnBytes},
    {"strcmp", modelStrcmp, replayCompare<false, true>, KeepsErrno},
    {"strncmp", modelStrcmp, replayCompare<true, true>, KeepsErrno}};

Family compareFunctions() { return CompareRows; }

} // namespace cardinal::libc
