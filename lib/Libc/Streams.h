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
  /// Whether a call has looked at what comes next.
  bool isPeeked() const { return Excluded.any(); }
  /// Says that \p Character comes next, or that it does not.
  void require(int Character) { Excluded.set().reset(Character + 1); }
  void exclude(int Character) { Excluded.set(Character + 1); }
  bool allows(int Character) const { return !Excluded[Character + 1]; }
  bool isAtEnd() const { return allows(End) && Excluded.count() == 256; }

private:
  void allowOnly(llvm::function_ref<bool(int)> IsAllowed);

  /// What cannot come next, from the End on.
  std::bitset<257> Excluded;
};

struct Stream {
  PendingText Text;
  bool Readable = true, Writable = true, Closed = false;
  bool HasRead = false;
  /// Nothing if it is not known.
  std::optional<int64_t> Position = 0, Size;
  /// It has been moved to the end of its file.
  bool IsPastText = false;
};

class Streams {
public:
  enum Standard : uint8_t { In, Out, Error };
  enum Use : uint8_t { Reads, Writes, Closes, Inspects };

  /// \p Origin is what asks for it first.
  Pointer standard(Machine &Run, Standard Which, const llvm::Value &Origin);
  /// Null if the call fails or the run ends.
  Pointer open(Operation &Call, bool Readable);
  /// Notes that \p Call opens a file. What has been written may be read back,
  /// which no input would show, so that ends the run.
  void noteOpening(Operation &Call, bool Reads, bool Writes);
  /// The stream that operand \p K is, or the standard one if the call has no
  /// such operand. Null if the run ends because it cannot be used so.
  Stream *use(Operation &Call, unsigned K, Use For);
  /// The text of such a stream, for a call that reads.
  PendingText *read(Operation &Call, unsigned K) {
    Stream *From = use(Call, K, Reads);
    return From ? &From->Text : nullptr;
  }

private:
  Pointer add(Machine &Run, const llvm::Value &Origin, bool Readable);

  std::array<Pointer, 3> Standards{};
  /// By tag and offset.
  std::map<std::pair<uint64_t, int64_t>, Stream> States;
  bool HasWrittenFile = false;
};

/// Ends a run whose inputs no one text gives.
void refuseText(Operation &Call);
/// Scans one to \p Limit characters into operand \p K, and terminates them. A
/// word ends before a space, and a line after its newline. The input for the
/// \p First character has been asked for.
void scanText(Operation &Call, PendingText &Text, Supply From, unsigned K,
              uint64_t Limit, bool IsWord, char First);

} // namespace cardinal::libc

#endif
