// The functions through which the C libraries reach `errno`, and its messages.

#include "../Family.h"

#include <system_error>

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

static Node *modelStrerror(LibraryCall &F) {
  return F.ownString(F.upTo(F.B.exact(INT32_MAX - 1)));
}

static void replayStrerror(Operation &Call) {
  auto Number = int(Call.integer(0));
  Call.give(makeOwnString(Call, std::generic_category().message(Number)));
}

static constexpr LibraryFunction ErrnoRows[] = {
    {"__errno_location", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"__errno", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"__error", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"_errno", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"___errno", modelErrno, replayErrno, LocatesErrno | KeepsErrno},
    {"strerror", modelStrerror, replayStrerror}};

Family errnoFunctions() { return ErrnoRows; }

} // namespace cardinal::libc
