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
/// An input of \p Call, which is yet to be asked for and recorded.
Supply inputOf(Operation &Call, unsigned Bits);
/// Takes the input that says whether \p Call succeeds. \p Restrict turns it
/// into an outcome that this call can have.
Outcome chooseOutcome(Operation &Call,
                      llvm::function_ref<Outcome(Outcome)> Restrict);
/// The same for a call that either succeeds or fails.
bool succeeds(Operation &Call);
/// Asks for the input that LibraryCall::amount stands for, and keeps it within
/// its range. The caller records what it makes of it.
int64_t askAmount(Operation &Call, int64_t Least, uint64_t Most);
void recordAmount(Operation &Call, int64_t Value);
/// Records an amount of -1 and then \p Error, to which it sets `errno`.
void recordFailure(Operation &Call, int Error);
/// For a stub: reads what these two have recorded.
inline constexpr llvm::StringLiteral AmountHelper = R"c(
#include <errno.h>

static long cardinal_amount(struct cardinal_stream *s) {
  long amount = (long)cardinal_next(s);
  if (amount < 0)
    errno = (int)cardinal_next(s);
  return amount;
}
)c";

/// Whether \p Size bytes at operand \p K would be a fault that the property
/// covers. A call that may choose how much it writes then writes them all.
bool wouldOverrun(Operation &Call, unsigned K, uint64_t Size);

/// The bytes that one call brings in from outside. They are asked for as the
/// memory of LibraryCall::receive, and recorded as inputs of the call.
class IncomingBytes {
public:
  explicit IncomingBytes(Operation &Call);
  uint8_t ask(uint64_t Offset) const;
  void record(uint8_t Byte) const;
  /// Records the bytes of \p Text as it stores them at \p To.
  void deliver(Pointer To, llvm::StringRef Text) const;

private:
  Operation &Call;
  uint64_t Instance;
};

/// How often the callee has handed over buffers, by which a harness tells them
/// apart.
uint64_t &callsOf(Operation &Call);
void setErrno(Operation &Call, int Value);
/// A heap block that \p Call allocates; under --strict it may be null.
Pointer allocateBlock(Operation &Call, uint64_t Size);

/// Whether \p At is the start of a live block. If not, the run ends.
bool mayFree(Machine &Run, Pointer At);
/// A constant string that belongs to the library.
Pointer makeOwnString(Operation &Call, llvm::StringRef Text);

/// The characters that an operand points to: bytes, unless the function is
/// Wide. An access that fails ends the run.
class TextOperand {
public:
  TextOperand(Operation &Call, unsigned K)
      : TextOperand(Call, K, Call.pointer(K)) {}
  /// For text that the call finds in some other way, \p K is NoOperand.
  TextOperand(Operation &Call, unsigned K, Pointer Start);

  uint64_t bytesOf(uint64_t Count) const {
    return llvm::SaturatingMultiply(Count, Unit);
  }
  Pointer at(uint64_t Index) const { return Start + bytesOf(Index); }
  std::optional<char32_t> read(uint64_t Index) const;
  /// Up to \p Limit characters before the terminator.
  std::optional<std::u32string> readString(uint64_t Limit = UINT64_MAX) const;
  /// Returns whether the run goes on.
  bool write(uint64_t Index, std::u32string_view Text) const;
  bool terminate(uint64_t Index) const {
    return write(Index, std::u32string(1, U'\0'));
  }

private:
  Operation &Call;
  unsigned K;
  Pointer Start;
  uint64_t Unit;
};

/// For a parameter that a function does not have.
inline constexpr unsigned NoOperand = UINT_MAX;

/// Reads up to \p Limit bytes of the string that operand \p K is; nothing if
/// the run ends.
std::optional<std::string> readString(Operation &Call, unsigned K,
                                      uint64_t Limit = UINT64_MAX);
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
