// What C leaves to the target, where the data layout does not say it.

#ifndef CARDINAL_SOURCE_TARGET_H
#define CARDINAL_SOURCE_TARGET_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>

namespace llvm {
class Instruction;
class Module;
} // namespace llvm

namespace cardinal::source {

/// No object lies this close to either end of the address space.
inline constexpr int64_t GuardBytes = 4096;

/// How far past its object a pointer may go before its address might wrap. With
/// 64 bits, a program's objects are in the lower half of the address space.
inline int64_t roomAboveObject(unsigned PointerBytes) {
  return PointerBytes == 8 ? int64_t(1) << 62 : GuardBytes;
}

/// What `malloc` is sure to align its blocks to.
inline uint64_t heapAlignment(unsigned PointerBytes) {
  return uint64_t(2) * PointerBytes;
}

/// What a call that may fail does. It is the first input of the call.
enum class Outcome : uint8_t {
  Succeeds,
  Fails,
  /// For `realloc`; any other function succeeds.
  StaysInPlace,
  /// For `realloc` with a size of 0, as in glibc; any other call fails.
  FreesAndFails,
};

bool charIsSigned(const llvm::Module &M);
unsigned bytesOfWideCharacter(const llvm::Module &M);
unsigned bitsOfLong(const llvm::Module &M);
/// The width of `time_t`, for a call of `time`.
unsigned bitsOfTime(const llvm::Instruction &Call);
/// Those that hold its value, without padding.
unsigned bitsOfLongDouble(const llvm::Module &M);
/// The width of an integer with this length modifier of `printf` or `scanf`.
unsigned bitsOfInteger(const llvm::Module &M, llvm::StringRef Modifier);

/// \p Symbol without the prefix by which glibc's headers choose a version.
llvm::StringRef withoutVersion(llvm::StringRef Symbol);
/// How the names of SV-COMP's input functions start.
inline constexpr llvm::StringLiteral NondetPrefix = "__VERIFIER_nondet_";

/// Whether \p M turns a constant into an address where a device could be.
bool namesFixedAddress(const llvm::Module &M);

} // namespace cardinal::source

#endif
