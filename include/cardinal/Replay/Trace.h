// Watches a second run of a counterexample, to describe its steps and to find
// the very place where a block is lost.

#ifndef CARDINAL_REPLAY_TRACE_H
#define CARDINAL_REPLAY_TRACE_H

#include "cardinal/Replay/Machine.h"

namespace cardinal::replay {

/// Checks for leaks after every operation, until that has become too costly.
class LeakWatcher : public Observer {
public:
  void before(Machine &Run) override;

private:
  uint64_t Work = 0;
  std::vector<const llvm::Instruction *> LastStack;
};

class Tracer : public Observer {
public:
  /// \p Also may be null.
  explicit Tracer(Observer *Also) : Also(Also) {}
  void before(Machine &Run) override;
  /// From here on every step is described, and the last ones are kept.
  void nearEnd() { NearEnd = true; }
  /// Ends the trace with the violation, which is at \p Loc.
  std::vector<TraceStep> finish(Machine &Run, const SourceLoc &Loc);

private:
  /// An operation whose effect is described once it has run.
  struct Begun {
    Frame Where;
    size_t Depth;
    Pointer Address;
  };

  void describe(Machine &Run, const Begun &Step);
  void add(TraceStep Step);

  Observer *Also;
  std::optional<Begun> Pending;
  std::vector<TraceStep> Head;
  std::deque<TraceStep> Tail;
  /// The cells that have been read since the last step.
  std::vector<VariableState> Read;
  uint64_t Skipped = 0;
  bool NearEnd = false;
  /// For each function: which operations are steps.
  llvm::DenseMap<const Routine *, std::vector<uint8_t>> Roles;
  const Routine *LastCode = nullptr;
  const uint8_t *LastRoles = nullptr;
};

} // namespace cardinal::replay

#endif
