// The ways to end a program, and those to leave its one thread of control.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelExit(LibraryCall &F) {
  F.L.exitProgram();
  return nullptr;
}

static void replayExit(Operation &Call) { Call.Run.complete(); }

static Node *refuseThreads(LibraryCall &F) {
  F.L.unsupported("a program with threads ('" + F.Name + "')");
  return nullptr;
}

Node *refuseByName(LibraryCall &F) {
  F.L.unsupported("a call of '" + F.Name + "'");
  return nullptr;
}

static constexpr LibraryFunction ProcessRows[] = {
    {"abort", modelExit, replayAbort},
    {"exit", modelExit, replayExit},
    {"_exit", modelExit, replayExit},
    {"_Exit", modelExit, replayExit},
    {"getpid", modelAnyResult, replayConstant<1000>},
    {"pthread_create", refuseThreads, nullptr},
    {"thrd_create", refuseThreads, nullptr},
    {"clone", refuseThreads, nullptr},
    {"__kmpc_fork_call", refuseThreads, nullptr},
    {"fork", refuseByName, nullptr},
    {"alloca", refuseByName, nullptr},
    {"longjmp", refuseByName, nullptr},
    {"_longjmp", refuseByName, nullptr},
    {"siglongjmp", refuseByName, nullptr}};

Family processFunctions() { return ProcessRows; }

} // namespace cardinal::libc
