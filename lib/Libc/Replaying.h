// The parts from which the replays of library functions are built.

#ifndef CARDINAL_LIB_LIBC_REPLAYING_H
#define CARDINAL_LIB_LIBC_REPLAYING_H

#include "cardinal/Libc/Libc.h"
#include "cardinal/Replay/Operation.h"
#include "cardinal/Replay/Strict.h"

namespace cardinal::libc {

using replay::Handover;
using replay::Machine;
using replay::Operation;
using replay::Pointer;
using replay::signExtend;
using replay::SlowSteps;
using replay::Supply;
using replay::zeroExtend;
using source::Outcome;

template <int64_t Result> void replayConstant(Operation &Call) {
  Call.give(Result);
}
void replayAbort(Operation &Call);
/// For a declared function that has no replay.
replay::Handler handlerOfUnknown(const llvm::Function &F);

/// Makes the result of \p Call an input.
void giveInput(Operation &Call, bool Signed, unsigned MaxBits = 64);
/// Takes the input that says whether \p Call succeeds.
Outcome chooseOutcome(Operation &Call);
/// How often the callee has handed over buffers, by which a harness tells them
/// apart.
uint64_t &callsOf(Operation &Call);
void setErrno(Operation &Call, int Value);
/// A heap block that \p Call allocates; under --strict it may be null.
Pointer allocateBlock(Operation &Call, uint64_t Size);

/// Reads up to \p Limit characters of the string that operand \p K is; nothing
/// if the run ends.
std::optional<std::string> readString(Operation &Call, unsigned K,
                                      uint64_t Limit = UINT64_MAX);
/// Returns whether the run goes on.
bool writeCharacters(Machine &Run, Pointer At, llvm::StringRef Text);
/// Writes \p Text and a terminator.
void writeString(Machine &Run, Pointer At, llvm::StringRef Text);
/// Ends the run if two valid ranges share a byte.
void requireDisjoint(Machine &Run, Pointer A, uint64_t SizeA, Pointer B,
                     uint64_t SizeB);
/// Checks what C asks of a range beyond valid memory, for operand \p K. Returns
/// whether the run goes on.
bool checkRange(Operation &Call, unsigned K, uint64_t Size, bool Writes);

} // namespace cardinal::libc

#endif
