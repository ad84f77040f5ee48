// What import asks about the functions that have a model in place of a body.

#ifndef CARDINAL_IMPORT_LIBRARYMODELS_H
#define CARDINAL_IMPORT_LIBRARYMODELS_H

#include "cardinal/IR/Code.h"

namespace llvm {
class CallBase;
class Function;
class Module;
class User;
} // namespace llvm

namespace cardinal::frontend {

class Lowering;

/// The scalars of an LLVM value: one, or several for an aggregate.
using Scalars = llvm::SmallVector<Node *, 2>;

/// What the library functions that a module names may do.
struct LibraryUse {
  bool Allocates = false, ClosesStreams = false, LocatesErrno = false;
  /// Whether one may tie a buffer to any stream, and whether one without a
  /// model may return a stream that has such a buffer.
  bool TiesBuffers = false, GetsUnknownStreams = false;
};

class LibraryModels {
public:
  virtual ~LibraryModels() = default;

  virtual LibraryUse useBy(const llvm::Module &M) const = 0;
  /// Whether the function takes any object, where others take text.
  virtual bool worksOnBytes(llvm::StringRef Name) const = 0;
  /// Appends the model of \p F. Returns nothing if there is none.
  virtual std::optional<Scalars> lowerCall(Lowering &L,
                                           const llvm::CallBase &Call,
                                           const llvm::Function &F) const = 0;
  /// The value of \p And if it is a macro of <ctype.h>, and else null.
  virtual Node *lowerCharacterTest(Lowering &L,
                                   const llvm::User &And) const = 0;
};

} // namespace cardinal::frontend

#endif
