// Clocks and sleep.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelTime(LibraryCall &F) {
  Builder &B = F.B;
  Width Bits = source::bitsOfTime(F.Call);
  Node *Now = B.arbitrary(Bits);
  Node *To = F.Call.arg_empty() ? B.C.zero(Address) : F.pointer(0);
  B.ifThen(B.negate(B.isZero(To)), [&] {
    B.access(To, B.exact(Bits / 8), true);
    B.store(To, Now);
  });
  return Now;
}

/// A run is so quick that the time stays the same.
static void replayTime(Operation &Call) {
  constexpr int64_t Now = 1'700'000'000;
  if (!Call.pointer(0).isNull())
    Call.Run.store(Call.pointer(0), source::bitsOfTime(Call.I) / 8, {Now, 0});
  Call.give(Now);
}

static void replayDifftime(Operation &Call) {
  Call.giveReal(double(static_cast<long double>(Call.integer(0)) -
                       static_cast<long double>(Call.integer(1))));
}

static constexpr LibraryFunction TimeRows[] = {
    {"time", modelTime, replayTime},
    {"clock", modelAnyResult, replayConstant<1000>},
    {"difftime", modelAnyResult, replayDifftime},
    {"sleep", modelAnyResult, replayConstant<0>},
    {"usleep", modelAnyResult, replayConstant<0>}};

Family timeFunctions() { return TimeRows; }

} // namespace cardinal::libc
