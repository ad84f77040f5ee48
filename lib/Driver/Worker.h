// The half of a run that is done in the child process, and what it tells the
// parent. It writes no file and prints nothing itself.

#ifndef CARDINAL_LIB_DRIVER_WORKER_H
#define CARDINAL_LIB_DRIVER_WORKER_H

#include "Job.h"

#include "cardinal/Support/Process.h"

namespace cardinal {

/// The tags of the worker's messages.
struct WorkerMessage {
  enum : uint8_t {
    /// What it is doing, for the progress line.
    Phase,
    /// See ReadingObserver.
    Reading,
    /// That no output is a header that the sources include.
    OutputsSafe,
    /// The answer for the case that the worker gets no further. Here and in the
    /// files that follow it, PendingReason stands for the cause.
    Checkpoint,
    /// The exit code as one byte, then standard output, or the diagnostic for
    /// bad input.
    Answer,
    /// This plus an OutputFormat: the content of that file.
    File,
  };
};

/// A word that no format escapes, and that no source file holds.
inline constexpr llvm::StringLiteral PendingReason =
    "pending7c1e40d95b3a48f6reason";

/// Whether the format shows the Program alone, and is sent before the search.
bool isAboutProgram(OutputFormat Format);

/// How long past the deadline the worker has to answer for itself.
inline constexpr std::chrono::milliseconds GracePeriod(400);

/// Sends \p Known as a checkpoint, with \p SoFar as its result. That is
/// UNKNOWN, or FALSE in a search that keeps going.
void sendCheckpoint(const Job &Work, Report Known, Decision SoFar,
                    SendMessage Send);

/// Verifies \p Given, or the sources of \p Work if it is null. It frees little
/// of its memory, as the process is about to end.
void runWorker(const Job &Work, const llvm::Module *Given, SendMessage Send);

} // namespace cardinal

#endif
