// Runs the engines, cheapest first, until a checker accepts a proposal.

#ifndef CARDINAL_ENGINES_SCHEDULE_H
#define CARDINAL_ENGINES_SCHEDULE_H

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Engines/Engine.h"

#include <set>

namespace cardinal {

/// How far the search came without a verdict.
struct Undecided {
  std::string Reason;
  /// The checks that the property covers, by whether the proof checker has
  /// proved them. For these a run ends where it leaves what is modelled.
  std::vector<const Check *> Proved, Open;
  /// Facts that are inductive, but too weak.
  Proof Best;
};

struct Decision {
  std::variant<Undecided, CheckedProof, Counterexample> Outcome;
  /// The engine that proposed it.
  std::string Engine;
  /// Set with a proof by which the program's assertions are never reached.
  bool Vacuous = false;
  /// Under KeepGoing, a run for each check that fails but that of the Outcome,
  /// in the order in which they were found.
  std::vector<Counterexample> FurtherFailures{};
  /// The SourceChecks that the proof checker has proved; see CheckResults.h. It
  /// may be left empty if the Outcome is a proof.
  std::set<std::string> ProvedIds{};
  /// Under KeepGoing, why the search has ended with a failure and before every
  /// check was decided. Otherwise it is empty.
  std::string OpenReason{};
};

struct ScheduleOptions {
  /// One of engineNames(), or empty for all.
  std::string Engine;
  unsigned Jobs = 1;
  /// Parsed hints, to be tried like any other candidate.
  std::vector<Fact> Hints;
  /// Called with an engine's name when it starts or resumes, and with the state
  /// of the search, which a caller may keep in case it has to stop the process.
  std::function<void(llvm::StringRef, const Undecided &)> OnProgress;
  /// Whether to go on after a failure, until every check is decided.
  bool KeepGoing = false;
  /// Like OnProgress, with what `decide` would return if it had to stop now.
  /// Under KeepGoing both are also called after each failure.
  std::function<void(llvm::StringRef, const Decision &)> OnResults{};
  /// How long past the deadline, which must be set, the checker may confirm the
  /// checks that the engines have proved.
  std::chrono::milliseconds Overtime{0};
};

llvm::ArrayRef<llvm::StringRef> engineNames();

/// Supplies Work.Known itself. Returns soon after the deadline (see Budget.h).
Decision decide(Task Work, const ScheduleOptions &Options);

} // namespace cardinal

#endif
