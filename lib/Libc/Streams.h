// The streams of a run. No real file is touched: what is read is an input.

#ifndef CARDINAL_LIB_LIBC_STREAMS_H
#define CARDINAL_LIB_LIBC_STREAMS_H

#include "Replaying.h"

#include "llvm/ADT/StringRef.h"

#include <array>
#include <bitset>
#include <map>

namespace cardinal::libc {

/// Fields and lines end here at the latest.
inline constexpr uint64_t LongestField = 1 << 20;
/// For a function that has no parameter for its stream.
inline constexpr unsigned NoOperand = UINT_MAX;

/// The text that a stream has yet to give. Calls choose it piece by piece, but
/// one call limits the next: after `%d` no digit can follow.
class PendingText {
public:
  static constexpr int End = -1;

  /// Takes a character, or the End: \p Wanted if that may come next.
  int take(int Wanted);
  /// Takes \p Character; false if it cannot come next.
  bool takeExactly(int Character) { return take(Character) == Character; }
  /// Takes what the plain \p Text of a format matches; false if it cannot come.
  bool match(llvm::StringRef Text);
  void skipSpace();
  /// Takes a numeral, in decimal or else in any base; false if none can come.
  bool takeNumeral(bool Decimal);
  /// Leaves something that starts no numeral; false if nothing such can come.
  bool leaveNonNumeral();
  /// What may come next is only white space or the End.
  void endWord();
  bool allows(int Character) const { return !Excluded[Character + 1]; }
  bool isAtEnd() const { return allows(End) && Excluded.count() == 256; }

private:
  void allowOnly(llvm::function_ref<bool(int)> IsAllowed);

  /// What cannot come next, from the End on.
  std::bitset<257> Excluded;
};

class Streams {
public:
  enum Standard : uint8_t { In, Out, Error };
  enum Use : uint8_t { Reads, Writes, Closes, Flushes };

  /// \p Origin is what asks for it first.
  Pointer standard(Machine &Run, Standard Which, const llvm::Value &Origin);
  /// Null if the call fails or the run ends.
  Pointer open(Operation &Call, llvm::StringRef Mode);
  /// The stream that operand \p K is, or the standard one if the call has no
  /// such operand. Null if the run ends because it cannot be used so.
  PendingText *use(Operation &Call, unsigned K, Use For);

private:
  struct State {
    PendingText Text;
    bool Readable = true, Writable = true, Closed = false;
  };

  Pointer add(Machine &Run, const llvm::Value &Origin, bool Readable);

  std::array<Pointer, 3> Standards{};
  /// By tag and offset.
  std::map<std::pair<uint64_t, int64_t>, State> States;
  bool HasWrittenFile = false;
};

/// An input of \p Call that comes from a stream.
Supply scanned(Operation &Call, unsigned Bits);
/// Ends a run whose inputs no one text gives.
void refuseText(Operation &Call);
/// Scans one to \p Limit characters into operand \p K, and terminates them. A
/// word ends before a space, and a line after its newline.
void scanText(Operation &Call, PendingText &Text, Supply From, unsigned K,
              uint64_t Limit, bool IsWord);

} // namespace cardinal::libc

#endif
