// What a run asks about the functions and variables that a module only
// declares.

#ifndef CARDINAL_REPLAY_LIBRARY_H
#define CARDINAL_REPLAY_LIBRARY_H

#include "cardinal/Replay/Memory.h"

#include "llvm/ADT/StringRef.h"

namespace llvm {
class Function;
class GlobalVariable;
} // namespace llvm

namespace cardinal::replay {

class Machine;
class Operation;

/// What a call of a function does in place of running a body.
using Handler = void (*)(Operation &);

class Library {
public:
  virtual ~Library() = default;

  /// For a function that is no intrinsic. Null only if \p F has a body to run.
  virtual Handler handlerOf(const llvm::Function &F) const = 0;
  /// For the library function that an intrinsic stands for; null if there is
  /// none.
  virtual Handler handlerNamed(llvm::StringRef Name) const = 0;
  /// Whether the function takes any object, where others take text.
  virtual bool worksOnBytes(llvm::StringRef Name) const = 0;
  virtual bool locatesErrno(llvm::StringRef Name) const = 0;
  /// If \p Variable is the library's, stores its first value at \p At or ends
  /// the run, and returns true.
  virtual bool initialise(Machine &Run, const llvm::GlobalVariable &Variable,
                          Pointer At) const = 0;
};

} // namespace cardinal::replay

#endif
