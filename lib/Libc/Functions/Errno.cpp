// The functions through which the C libraries reach `errno`.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelErrno(LibraryCall &F) { return F.L.Library.errnoAddress(); }

namespace {

struct ErrnoState {
  /// Of the variable, once it has been made.
  uint64_t Tag = 0;
};

} // namespace

static Pointer errnoAddress(Operation &Call) {
  Machine &Run = Call.Run;
  if (Run.state<ErrnoState>().Tag == 0) {
    replay::Object &Made =
        Run.allocate(replay::Object::Global, sizeof(int32_t), *Call.Callee);
    Made.Fill = 0;
    Run.state<ErrnoState>().Tag = Made.Tag;
  }
  return {0, Run.state<ErrnoState>().Tag};
}

static void replayErrno(Operation &Call) { Call.give(errnoAddress(Call)); }

void setErrno(Operation &Call, int Value) {
  if (Call.Run.Program.SeesErrno)
    Call.Run.store(errnoAddress(Call), sizeof(int32_t), {Value, 0});
}

static constexpr LibraryFunction ErrnoRows[] = {
    {"__errno_location", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"__errno", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"__error", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"_errno", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"___errno", modelErrno, replayErrno, LocatesErrno | KeepsErrno}};

Family errnoFunctions() { return ErrnoRows; }

} // namespace cardinal::libc
