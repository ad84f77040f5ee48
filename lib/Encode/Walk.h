// From Code to a Program, in one walk over the dominator tree.

#ifndef CARDINAL_LIB_ENCODE_WALK_H
#define CARDINAL_LIB_ENCODE_WALK_H

#include "Meetings.h"
#include "NodeEncoder.h"
#include "Paths.h"
#include "ProcedureTable.h"
#include "ScopeBinder.h"

namespace cardinal::frontend {

/// Makes the parts of the encoding, and leads them from block to block.
class Walk {
public:
  Walk(const Code &C, const Memory &Mem, const State &Parts,
       source::CheckIds &Ids, LoopGuesses &Loops);

  void run();
  /// After run. Its Variables have the Values of their types.
  Program finish();

  const Oracle &ranges() const { return Ranges; }
  const CheckBuilder &checks() const { return Checks; }
  const ProcedureTable &procedures() const { return Procedures; }
  /// The values of the names in hints.
  const Terms &pinned() const { return Out.pinned(); }

private:
  void enter(const Block &B);
  void leave();
  bool arrive(const Block &B);
  void startStretch(const Block &B);
  Terms takeResults(const Block &Return);
  void continueStretch(const Block &B);
  void takeEdge(const Block &From, const Block &To, Term Condition);

  const Code &C;
  Position Here;
  Oracle Ranges;
  Arithmetic Math;
  ProgramBuilder Out;
  CheckBuilder Checks;
  ScalarValues Scalars;
  PointerValues Pointers;
  Store Current;
  LeakTracker Leaks;
  NodeEncoder Nodes;
  Meetings Meeting;
  ScopeBinder Scopes;
  Paths Flow;
  ProcedureTable Procedures;

  /// By block: whether a run may get to its end.
  std::vector<bool> Passed;
  /// The blocks that are cut points.
  std::vector<const Block *> Cuts;
  /// The marks of Current, for each block that is entered and not yet left.
  std::vector<size_t> Marks;
};

} // namespace cardinal::frontend

#endif
