// The functions of the C library and of SV-COMP that Cardinal knows. Each has
// one row, which names its model, its replay and its stub, and gives its
// traits. The rows are in lib/Libc/Functions.

#ifndef CARDINAL_LIBC_LIBC_H
#define CARDINAL_LIBC_LIBC_H

#include "llvm/ADT/StringRef.h"

#include <cstdint>

namespace cardinal::frontend {
class LibraryModels;
struct Node;
} // namespace cardinal::frontend

namespace cardinal::replay {
class Library;
class Operation;
} // namespace cardinal::replay

namespace cardinal::libc {

class LibraryCall;

enum Trait : uint16_t {
  NoTraits = 0,
  /// It may return or store a new block of the heap.
  Allocates = 1 << 0,
  /// C lets any function set `errno`. This one does not, in practice.
  KeepsErrno = 1 << 1,
  /// It returns the address of `errno`.
  LocatesErrno = 1 << 2,
  /// It takes any object and not text, so by default it may run past the end of
  /// a member array.
  OnBytes = 1 << 3,
  /// Its result is its only input. That is all that a witness can state, and a
  /// harness needs no stub for it.
  ReturnsInput = 1 << 4,
  /// The bytes that it leaves in a buffer are inputs of the call.
  FillsWithInputs = 1 << 5,
  /// A program may have a function of its own by this name. The model applies
  /// only to a call that passes a pointer, or only to one that passes none.
  TakesPointer = 1 << 6,
  TakesNoPointer = 1 << 7,
  /// The row also stands for its name with `f` or `l` appended.
  HasFloatForms = 1 << 8,
  ClosesStream = 1 << 9,
  /// It gives a stream a buffer of the program's.
  TiesBuffer = 1 << 10,
  /// Its characters are `wchar_t`, and its lengths count those.
  Wide = 1 << 11,
};

/// The C function with which a harness makes a call do what it did in the
/// counterexample. The body may use:
///
///   $next       the next input of the function, or 0 if the run took none
///   $inputs     the `struct cardinal_stream *` of those inputs
///   $buffers    the first argument of `cardinal_fill`; a line that has it is
///               left out if the run read no input from the function's buffers
///   $real       the library's own function, for a stub that Wraps it
///   $arguments  the names of the parameters
struct Stub {
  enum Kinds : uint8_t {
    /// The library may lack the function, so the stub is always written.
    Defines,
    /// It gets the program's calls by the linker's --wrap, if the run took
    /// inputs
    /// from the function. It may leave out the last parameters.
    Wraps,
  };

  Kinds Kind;
  llvm::StringLiteral Result, Parameters, Body;
  /// Definitions that the body needs, and that several stubs may share.
  llvm::StringLiteral Helpers = "";
};

/// The model and the replay share no logic, so that each checks the other.
struct LibraryFunction {
  /// A final `*` stands for any text, in a name that no longer row matches.
  llvm::StringLiteral Name;
  /// Appends code that has all behaviours of the function, for proofs. Returns
  /// the result, or null for an arbitrary one or none. Without a model, the
  /// function is one of which nothing is known.
  frontend::Node *(*Model)(LibraryCall &);
  /// Does one thing that the function may do, exactly. Without a replay, a run
  /// that calls the function gives no verdict.
  void (*Replay)(replay::Operation &);
  unsigned Traits = NoTraits;
  const Stub *Harness = nullptr;

  bool has(Trait Wanted) const { return (Traits & Wanted) != 0; }
};

/// The row for \p Symbol, or null.
const LibraryFunction *findFunction(llvm::StringRef Symbol);
bool hasTrait(llvm::StringRef Symbol, Trait Wanted);

/// The table as import and as replay see it.
const frontend::LibraryModels &models();
const replay::Library &replays();

} // namespace cardinal::libc

#endif
