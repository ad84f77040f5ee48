// Shares time among runs whose lengths are not known in advance.
//
// A run starts in the first lane and moves on each time it outlasts one. Each
// lane runs one at a time and all get equal time, so an endless run never holds
// up the short ones, and a long one is never starved.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_RUNS_H
#define CARDINAL_LIB_ENGINES_BOUNDED_RUNS_H

#include "cardinal/Check/Replay.h"
#include "cardinal/Engines/Engine.h"

#include <array>
#include <deque>

namespace cardinal::bounded {

/// The inputs for one run.
class Candidate : public InputProvider {
public:
  /// Tells of a run that has ended.
  virtual void ended(const Replay &) {}
  virtual uint64_t memoryLimit() const { return Replay::DefaultMemoryLimit; }

  /// The steps within which a solver expects this very run to fail, or zero.
  uint64_t PredictedSteps = 0;
};

class Runs {
public:
  Runs(Executable &Program, const Task &Work) : Program(Program), Work(Work) {}

  void add(std::unique_ptr<Candidate> Inputs);
  /// Whether a new candidate would soon get its turn.
  bool hasRoom() const;
  bool empty() const;
  /// Whether a run is within its prediction, and none has ended against one.
  bool expectsBug() const;
  /// Gives one run a slice of time. One that fails at a check that is known to
  /// fail just ends.
  std::optional<Counterexample> advance(Budget Limit);

private:
  struct Lane {
    std::deque<std::unique_ptr<Candidate>> Waiting;
    /// The run of the first that is waiting.
    std::unique_ptr<Replay> Active;
    uint64_t Steps = 0;
  };

  bool showsNewFailure(const Replay &Run) const;
  void promote(size_t From);
  void enqueue(size_t To, std::unique_ptr<Candidate> Inputs);

  Executable &Program;
  const Task &Work;
  std::array<Lane, 4> Lanes;
  /// The steps of the lane that ran last.
  uint64_t Clock = 0;
  /// Whether the last run of the first lane ended there.
  bool RunsAreShort = true;
  bool Misled = false;
};

} // namespace cardinal::bounded

#endif
