// Engines take turns, with budgets that double. As budgets are counted in work
// and not in time, a verdict does not depend on the load or on `--jobs`.

#ifndef CARDINAL_LIB_ENGINES_SCHEDULE_ROUNDS_H
#define CARDINAL_LIB_ENGINES_SCHEDULE_ROUNDS_H

#include "Results.h"
#include "cardinal/Engines/FactBase.h"

namespace cardinal::schedule {

struct EngineInfo;

struct ScheduledEngine {
  const EngineInfo *Info;
  std::unique_ptr<Engine> Instance;
  unsigned Turns = 0;
  /// It has given up, and more budget alone would not help.
  bool Resting = false;
  /// How many facts there were after its last turn.
  size_t FactsSeen = 0;
};

using EngineList = std::vector<ScheduledEngine *>;

class Rounds {
public:
  /// What the engines propose goes to \p Table.
  Rounds(const Task &Given, const ScheduleOptions &Options, Results &Table);

  /// In the order of their turns, with the bug finder first.
  EngineList engines();
  /// Null if there is no Program.
  FactBase *facts() { return Work.Known; }
  bool over() const;

  /// The short turns before the rounds, which decide most programs.
  void runOpening();
  /// Until the search is over, or all of \p Engines rest.
  void run(const EngineList &Engines);
  /// The same, but no further than to the next failure.
  void runToFailure(const EngineList &Engines);
  void runTurn(ScheduledEngine &E, uint64_t Ms);
  void submit(const Proof &Candidate, llvm::StringRef Author);

  /// The checks that the facts imply, as far as an engine has tried.
  std::vector<CheckRef> claims() const;
  /// A construct that is not modelled and not known to be unreachable.
  const Check *openGap() const;
  Undecided standing() const;

  /// Called with an engine's name before its turn, and after each failure that
  /// does not end the search.
  std::function<void(llvm::StringRef)> OnStep;

private:
  size_t factCount() const { return Known ? Known->proof().Facts.size() : 0; }
  bool wantsTurn(const ScheduledEngine &E) const;
  void takeTurn(ScheduledEngine &E, uint64_t Ms, const EngineList &Engines);
  void judge(Proposal Offer, ScheduledEngine &E);
  void goOnAfterFailure(ScheduledEngine &Finder);
  void tryHints();

  Task Work;
  const ScheduleOptions &Options;
  Results &Table;
  std::optional<FactBase> Known;
  std::vector<ScheduledEngine> Scheduled;
  std::string Reason = "no engine applies";
  size_t HintsTriedWith = SIZE_MAX;
  size_t MostFailures = SIZE_MAX;
};

} // namespace cardinal::schedule

#endif
