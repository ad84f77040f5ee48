// Runs a function in a forked process, so that no abort, endless loop or
// exhaustion of memory in it can take the caller down.
//
// A child dies with the thread that started it, and has a stack of 128 MB. With
// CARDINAL_NO_FORK set in the environment the function runs in the caller's own
// process and without limits, which suits debuggers and profilers.

#ifndef CARDINAL_SUPPORT_PROCESS_H
#define CARDINAL_SUPPORT_PROCESS_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLFunctionalExtras.h"
#include "llvm/ADT/StringRef.h"
#include "llvm/Support/Error.h"

#include <chrono>
#include <deque>
#include <optional>
#include <string>

namespace cardinal {

struct ProcessLimits {
  std::chrono::steady_clock::time_point Deadline =
      std::chrono::steady_clock::time_point::max();
  /// Resident memory of the child and its descendants together, without mapped
  /// files. A page that they share counts once. Zero is no limit.
  uint64_t MemoryBytes = 0;
};

struct ProcessMessage {
  /// Chosen by the sender.
  uint8_t Tag = 0;
  std::string Body;
};

struct ProcessEnd {
  enum Kinds : uint8_t { Finished, TimedOut, OutOfMemory, Crashed };

  Kinds Kind = Finished;
  /// For the user: "timeout", "out of memory", "crash: Aborted".
  std::string Reason;
};

/// Sends a message to the parent, which gets it whole or not at all.
using SendMessage = llvm::function_ref<void(uint8_t Tag, llvm::StringRef Body)>;
using ProcessBody = llvm::function_ref<void(SendMessage)>;

class ChildProcess {
public:
  /// The child ends, with no teardown, when \p Body returns. A child that
  /// cannot be started has Crashed.
  explicit ChildProcess(ProcessBody Body, ProcessLimits Limits = {});
  ChildProcess(const ChildProcess &) = delete;
  ChildProcess &operator=(const ChildProcess &) = delete;
  /// Kills the child if it still runs, and waits for it.
  ~ChildProcess();

  /// The oldest message that has arrived and has not been taken.
  std::optional<ProcessMessage> takeMessage();
  /// Set once the child is gone. Messages may still be waiting then.
  const std::optional<ProcessEnd> &end() const { return End; }

  /// Blocks until one of \p Children has sent something or has ended, but for
  /// no more than a few hundredths of a second. Limits are enforced here, so
  /// call it in a loop. Children that have ended are passed over.
  static void poll(llvm::ArrayRef<ChildProcess *> Children);

private:
  bool receive();
  void enforceLimits();
  void stop(const std::optional<ProcessEnd> &Cause);

  ProcessLimits Limits;
  int Pid = -1, Pipe = -1;
  std::chrono::steady_clock::time_point NextMemoryCheck;
  /// The bytes of a message that is still arriving.
  std::string Partial;
  std::deque<ProcessMessage> Messages;
  /// How the child itself has said that it ends.
  std::optional<ProcessEnd> Announced;
  std::optional<ProcessEnd> End;
};

/// Runs one child to its end.
ProcessEnd runIsolated(ProcessBody Body, ProcessLimits Limits,
                       llvm::function_ref<void(ProcessMessage)> OnMessage);

struct CommandResult {
  /// The exit code, or the negated number of the signal that ended it.
  int Status = 0;
  std::string Output, Errors;
};

/// Runs the executable at the path Arguments[0], with no shell. Its standard
/// input is a file in memory that holds \p Input. Its stack is 8 MB. It dies
/// with its caller, which LLVM's ExecuteAndWait does not arrange.
llvm::Expected<CommandResult> runCommand(llvm::ArrayRef<std::string> Arguments,
                                         llvm::StringRef Input = "");

} // namespace cardinal

#endif
