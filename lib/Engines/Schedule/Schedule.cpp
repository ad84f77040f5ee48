// A search from start to end: the opening, the rounds, and the confirmation of
// the checks that the engines take to be proved.

#include "cardinal/Engines/Schedule.h"

#include "Parallel.h"
#include "cardinal/Engines/Vacuity.h"

namespace cardinal {

using schedule::Results;
using schedule::Rounds;

/// Has the checker prove what the facts imply. \p TryAll first asks them about
/// each open check, where an engine may have stopped at the first.
static void confirmFacts(Rounds &Search, Results &Table,
                         const ScheduleOptions &Options, bool TryAll) {
  FactBase *Known = Search.facts();
  if (!Known || Table.complete())
    return;
  if (TryAll && !Search.over())
    Known->provesSafety(/*TryAll=*/true);
  // The bug finder alone proposes no proof, even if no check is left open.
  if (Options.KeepGoing && Known->openChecks().empty() && !Search.over())
    Search.submit(Known->proof(), "schedule");
  if (!Table.complete())
    Table.confirm(Known->proof(), Search.claims());
}

static void reportProgress(llvm::StringRef Engine, const Rounds &Search,
                           const Results &Table,
                           const ScheduleOptions &Options) {
  if (Options.OnProgress)
    Options.OnProgress(Engine, Search.standing());
  if (Options.OnResults)
    Options.OnResults(Engine, Table.decision(Search.standing()));
}

Decision decide(Task Work, const ScheduleOptions &Options) {
  Results Table(Work, Options);
  Rounds Search(Work, Options, Table);
  size_t FailuresReported = 0;
  Search.OnStep = [&](llvm::StringRef Engine) {
    // A failure is reported before any more work, in which the process may die.
    bool HasNewFailure = std::exchange(FailuresReported, Table.failureCount()) <
                         Table.failureCount();
    if (HasNewFailure)
      Table.startConfirming();
    else if (Table.confirmationIsDue())
      confirmFacts(Search, Table, Options, /*TryAll=*/Options.KeepGoing);
    if (!Table.complete())
      reportProgress(Engine, Search, Table, Options);
  };

  Search.runOpening();
  Table.startConfirming();
  if (!Search.over() && Options.Jobs > 1 && Search.engines().size() > 1 &&
      !Search.openGap())
    runInParallel(Search, Table, Options.Jobs);
  else
    Search.run(Search.engines());
  confirmFacts(Search, Table, Options, /*TryAll=*/true);

  Decision Result =
      Table.decision(Table.complete() ? Undecided() : Search.standing());
  if (std::holds_alternative<CheckedProof>(Result.Outcome))
    Result.Vacuous = isVacuous(Work.IR, Search.facts()->view());
  return Result;
}

} // namespace cardinal
