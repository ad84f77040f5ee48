// What the C library keeps from one call to the next: `errno`, its streams, and
// the position of `strtok`.

#ifndef CARDINAL_IMPORT_LIBRARYSTATE_H
#define CARDINAL_IMPORT_LIBRARYSTATE_H

#include "cardinal/IR/Builder.h"
#include "cardinal/Import/LibraryModels.h"

#include <array>

namespace llvm {
class Module;
class Value;
} // namespace llvm

namespace cardinal::frontend {

class Lowering;

enum class StandardStream : uint8_t { In, Out, Error };

/// Which one \p V is, if it is the variable `stdin`, `stdout` or `stderr` and
/// the program only reads it.
std::optional<StandardStream> standardStreamOf(const llvm::Value &V);

/// What the module does with that state, and the parts that exist so far.
struct LibraryGlobals : LibraryUse {
  LibraryGlobals(const llvm::Module &M, const LibraryModels &Models);

  bool SeesErrno;
  Node *Errno = nullptr;
  std::array<Node *, 3> Standard{};
  /// Whether a stream of unknown origin has been closed.
  Slot *ClosedUnknown = nullptr;
  Slot *NextToken = nullptr;
};

/// The operations on it, for the function that is being lowered.
class LibraryState {
public:
  explicit LibraryState(Lowering &L);

  Node *errnoAddress();
  /// Makes `errno` arbitrary, if the program can see it.
  void changeErrno();

  Node *standardStream(StandardStream Which);
  /// Checks that \p Stream is open, for the function \p User, and lets it write
  /// to whatever buffer the stream may have been given.
  void useStream(Node *Stream, llvm::StringRef User, bool Closes = false);
  void useStream(StandardStream Which, llvm::StringRef User);
  /// For a call that may flush any stream.
  void writeStreamBuffers();

  Slot *nextToken();

private:
  void checkStream(Node *Stream, llvm::StringRef User, bool Closes);

  Lowering &L;
  Builder &B;
  LibraryGlobals &Kept;
};

} // namespace cardinal::frontend

#endif
