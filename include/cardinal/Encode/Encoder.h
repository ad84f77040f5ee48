// From Code to a Program, in one walk over the dominator tree.

#ifndef CARDINAL_ENCODE_ENCODER_H
#define CARDINAL_ENCODE_ENCODER_H

#include "cardinal/Encode/Arithmetic.h"
#include "cardinal/Memory/State.h"

#include "cardinal/Source/CheckIds.h"

#include "llvm/ADT/Twine.h"

namespace cardinal::frontend {

/// Widening with thresholds, for the intervals of loop variables. Each end is
/// first that of the initial value; the walk is repeated with weaker ends until
/// every back edge confirms them.
struct LoopGuesses {
  enum Threshold : uint8_t { Initial, SignOrFlag, AnyInt, WholeType };
  struct Guess {
    Threshold Low = Initial, High = Initial;
  };

  /// By block and position.
  llvm::DenseMap<std::pair<unsigned, unsigned>, Guess> Guesses;
  /// The pairs of nodes of which the first does not stay below the second.
  llvm::DenseSet<std::pair<unsigned, unsigned>> Refuted;
  bool Weakened = false;
  /// Supposes nothing.
  bool Abandoned = false;
};

/// Exactly one of the conditions holds.
struct Pointer {
  struct Pointee {
    unsigned Object;
    Term Condition;
  };

  llvm::SmallVector<Pointee, 1> Pointees;
  Term Null = boolean(false), Wild = boolean(false), Foreign = boolean(false);
  /// The number of the block, and the offset into it in bytes.
  Term Instance = num(1), Offset = num(0);
  /// The tag that the conditions were read from, if any, and its targets.
  Term Tag;
  const Targets *Tagged = nullptr;

  Term aimsAt(unsigned Object) const;
};

class Encoder {
public:
  Encoder(const Code &C, const Memory &Mem, const State &Parts,
          LoopGuesses &Loops);

  /// The result is sound only if Loops is not Weakened.
  Program run();

  /// The values of the names in hints.
  Terms Pinned;
  /// Those that a run may rely on.
  AssumptionList Assumptions;

private:
  struct Edge {
    Block *From;
    Term Condition;
    Terms Values;
    std::vector<Interval> Ranges;
  };

  /// That Gap, the difference of two nodes, is at most Most at a loop head.
  struct Relation {
    std::pair<unsigned, unsigned> Nodes;
    Term Gap;
    Integer Most;
  };

  struct Visit {
    bool Reached = false;
    CutId Cut = 0;
    /// The nearest block that all runs here pass in this stretch.
    Block *Parent = nullptr;
    unsigned Depth = 0;
    /// The condition for getting here from Parent, and from the cut point.
    Term Relative, Path;
    std::vector<Edge> Incoming;
    unsigned EdgesOut = 0;
    /// For a loop head, the intervals of its values on entry.
    std::vector<Interval> Initial;
    std::vector<Relation> Relations;
    size_t FactsMark = 0, StateMark = 0;
  };

  /// Edges of one stretch to one block, taken together.
  struct Merged {
    Block *Parent;
    Term Relative;
    Terms Values;
  };

  /// A cell that a byte may lie in, and where in it.
  struct Hit {
    unsigned ColumnNumber;
    Term Condition;
    Terms Indexes;
    Term Byte;
  };

  /// One of the objects that a Load or a Store may touch.
  struct Site {
    unsigned Object;
    Term Condition, Instance;
    llvm::SmallVector<unsigned, 2> Columns;
  };

  // EncodeFlow.cpp
  void enter(Block &B);
  void leave(Block &B);
  bool arrive(Block &B);
  void continueStretch(Block &B);
  void startStretch(Block &B);
  Interval incomingRange(size_t Position) const;
  void takeEdge(Block &From, Block &To, Term Condition);
  std::vector<Part> partsMeetingAt(const Block &B) const;
  void assignMeeting(Block &B, llvm::ArrayRef<Term> Values);
  Merged merge(llvm::ArrayRef<const Edge *> Edges) const;
  bool takesAllRuns(llvm::ArrayRef<const Edge *> Edges, Block *Parent) const;
  void addTransitions(Block &To);
  void addDeadAssertions();

  // EncodeLoops.cpp
  static bool hasSideEntry(const Block &Head);
  Interval guessedRange(Block &Head, unsigned Position, const Part &Of);
  void confirmRanges(Block &Head, const Edge &Back);
  void guessRelations(Block &Head);
  void confirmRelations(Block &Head, const Edge &Back);

  // EncodeValues.cpp
  void encode(const Node &N);
  Term encodeScalar(const Node &N);
  Term encodeSelect(const Node &N);
  Term encodeInput(const Node &N);
  /// Bool for a value of one bit.
  Term termOf(const Node &N) const;
  Term integerOf(const Node &N) const;
  Term readingOf(const Node &N, bool Signed);
  Term newVariable(const Part &Like);
  Term newInput(const Part &Like, InputOrigin Origin = {});
  Term newChoice();
  void check(CheckKind Kind, Term Holds, const llvm::Twine &Message);
  void assume(Assumed Kind, Term Unless, llvm::StringRef Subject = {});
  void checkIfStrict(Assumed Kind, Term Holds, const llvm::Twine &Message);
  void assign(PartId Id, Term Value);

  // EncodePointers.cpp
  /// Without the alternatives that the facts here rule out.
  Pointer pointerOf(const Node &N) const;
  Terms pack(const Pointer &P, const Targets &PointsTo) const;
  Pointer unpack(llvm::ArrayRef<Term> Packed, const Targets &PointsTo) const;
  Pointer encodeAdvance(const Node &N);
  void checkArithmetic(const Pointer &Result);
  Pointer encodePointerSelect(const Node &N);
  Term mayShareAddress(const Pointer &P, const Pointer &Q) const;
  Term sameBlock(const Pointer &P, const Pointer &Q) const;
  Term encodePointerQuery(const Node &N);

  // EncodeObjects.cpp
  Term sizeOf(unsigned Id, Term Instance) const;
  Term isLive(unsigned Id, Term Instance) const;
  Term blockValue(unsigned Id, PartId Of, Term Instance) const;
  void assignBlock(unsigned Id, PartId Of, Term Instance, Term Value,
                   Term Condition = boolean(true));
  Terms stridesOf(unsigned Id, const Column &Cells) const;
  Terms lengthsOf(const Part &Of) const;
  Term arbitraryCells(PartId Id, bool WholePart, bool MayBeValid);
  Pointer encodeAlloc(const Node &N);
  void encodeEnd(const Node &N);
  void encodeFree(const Node &N);
  void encodeStreamUse(const Node &N);
  void encodeAccess(const Node &N);
  void confineToMember(const Node &Member, const Pointer &P, Term Bytes);
  std::pair<Term, Term> boundsOf(unsigned Id, const Pointer &P, Term Bytes);
  Term encodeCovers(const Node &N);
  void encodeFillAll(const Node &N);
  void encodeCopyAll(const Node &N);
  void encodeHavoc();

  // EncodeCells.cpp
  std::vector<Site> sitesOf(const Node &Access, const Pointer &P) const;
  std::vector<Hit> locate(const Site &At, Term Offset) const;
  bool fitInCells(const Site &At, llvm::ArrayRef<Hit> Hits,
                  unsigned Bytes) const;
  const Column &columnOf(const Site &At, const Hit &Where) const;
  Term readCells(PartId Id, llvm::ArrayRef<Term> Indexes);
  void writeCells(PartId Id, llvm::ArrayRef<Term> Indexes, Term Value,
                  Term Condition);
  Term byteOf(Term Cell, unsigned CellBytes, Term Position);
  Term readInteger(const Site &At, Term Offset, unsigned Bytes);
  void writeInteger(const Site &At, Term Offset, unsigned Bytes, Term Value);
  Term replaceBytes(Term Cell, unsigned CellBytes, Term Position,
                    unsigned Bytes, Term Value);
  bool holdsPointer(const Site &At, const Hit &Where) const;
  Pointer readPointer(unsigned Id, unsigned ColumnNumber,
                      llvm::ArrayRef<Term> Indexes);
  Term encodeIntegerLoad(const Node &N);
  Pointer encodePointerLoad(const Node &N);
  void encodeStore(const Node &N);
  void writePointer(const Site &At, Term Offset, const Pointer &Value);

  // EncodeLeaks.cpp
  void encodeHold(const Node &N);
  void recordHome(const Site &At, const Hit &Where, const Pointer &Value);
  Term isHeld(unsigned Id, Term Instance);
  /// Checks that no block is lost, unless \p Excused.
  void checkTracking(Term Excused = boolean(false));

  // EncodeScope.cpp
  void addScope(const Block &Head);
  void bindObject(const Object &As, bool Pin);
  void bindPointer(const Node &Watch);
  void bind(std::string Name, Term Value, bool Pin, std::string Base = {});

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  LoopGuesses &Loops;

  Program Result;
  source::CheckIds CheckNames;
  Facts Known;
  Arithmetic Math{Known};
  /// By block, and the blocks that are cut points.
  std::vector<Visit> Visits;
  std::vector<Block *> Cuts;
  /// By node.
  Terms Scalars;
  llvm::DenseMap<unsigned, Pointer> Pointers;
  /// By part, with the values to restore on leaving a block.
  Terms Current;
  std::vector<std::pair<PartId, Term>> Overwritten;
  llvm::DenseSet<const llvm::Instruction *> ReachedAssertions;

  /// Where the walk is.
  Visit *Here = nullptr;
  const llvm::Instruction *Place = nullptr;
  /// A check has failed for certain.
  bool Ended = false;
};

} // namespace cardinal::frontend

#endif
