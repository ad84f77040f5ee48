// A run that replay has followed to a violation.

#ifndef CARDINAL_CHECK_COUNTEREXAMPLE_H
#define CARDINAL_CHECK_COUNTEREXAMPLE_H

#include "cardinal/Support/Integer.h"
#include "cardinal/Support/Property.h"
#include "cardinal/Support/SourceLoc.h"

#include <vector>

namespace cardinal {

/// A place that supplied values to the run.
struct InputSource {
  enum Kinds : uint8_t { Call, Argument, Uninitialised };

  Kinds Kind = Call;
  /// The function that was called, for a Call.
  std::string Function;
  /// The variable that takes the value, where that is known.
  std::string Name;
  SourceLoc Loc;
  unsigned Bits = 0;
  bool Signed = true;
  /// Values are bit patterns of a floating-point type.
  bool Floating = false;
  /// For `scanf`: the value is its result, the number of conversions that
  /// succeed or -1. It precedes them, and is absent if the program ignores it.
  bool IsStatus = false;

  enum Roles : uint8_t {
    /// What a call returns or scans, an argument, or memory that no harness can
    /// set.
    Plain,
    /// Memory whose values Counterexample::Contents has too.
    Content,
    /// Whether a call such as `malloc` succeeds (0) or fails (1), or `realloc`
    /// leaves its block in place (2) or frees it and fails (3).
    Outcome,
    /// What a volatile read gives.
    Volatile,
  };
  Roles Role = Plain;
};

/// Cells of a buffer that the run read before it wrote them. Cell k is Bytes
/// bytes at Offset + k * Stride, and has the low bits of First + k * Step.
struct BufferContent {
  /// The function that returned the buffer or was given it, or the global that
  /// it is.
  std::string Supplier;
  /// The parameter of Supplier that Offset counts from, or -1.
  int Parameter = -1;
  /// How many calls of Supplier came before.
  uint64_t Call = 0;
  int64_t Offset = 0, Stride = 0;
  uint64_t Count = 0;
  unsigned Bytes = 0;
  uint64_t First = 0, Step = 0;
};

/// Pattern, Repeats times over. In round r an item has the value First + r *
/// Step, wrapped to its type.
struct InputBlock {
  struct Item {
    /// An index into Counterexample::Sources.
    unsigned Source = 0;
    Integer First, Step;
  };

  uint64_t Repeats = 1;
  std::vector<Item> Pattern;
};

/// A scalar, or a window of an array, after a step.
struct VariableState {
  std::string Name;
  bool IsArray = false;
  /// For an array: its number of cells, and the index of Values[0].
  uint64_t Length = 0, FirstIndex = 0;
  /// As C would print them; "?" for what has been neither written nor read.
  std::vector<std::string> Values;
  /// The cell that this step accessed, which may be out of bounds.
  std::optional<int64_t> Touched;
};

struct TraceStep {
  enum Kinds : uint8_t { Assign, Input, Branch, Call, Return, Violation };

  Kinds Kind = Assign;
  SourceLoc Loc;
  /// "a[3] = 7"
  std::string Text;
  /// For a Branch, whether the condition held.
  bool Taken = false;
  /// How many steps before this one are left out.
  uint64_t Skipped = 0;
  /// The variables that this step changed or accessed.
  std::vector<VariableState> Changed;
};

struct Counterexample {
  CheckKind Kind = CheckKind::UnreachCall;
  SourceLoc Loc;
  /// The calls that led to Loc, innermost first.
  std::vector<SourceLoc> Callers;
  /// "write past the end of 'dst'"
  std::string Message;
  /// "i = 8, and 'dst' has 8 elements (allocated at copy.c:9)"
  std::vector<std::string> Notes;
  std::vector<InputSource> Sources;
  /// Every value that the run consumed, in order. An Uninitialised source among
  /// them means that the run read memory before writing it.
  std::vector<InputBlock> Inputs;
  /// The first and the last steps of the run; empty unless asked for.
  std::vector<TraceStep> Trace;
  std::vector<BufferContent> Contents;
  /// The Id of the SourceCheck that fails.
  std::string CheckId{};
};

} // namespace cardinal

#endif
