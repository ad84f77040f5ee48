// Runs the engines, cheapest first, until a checker accepts a proposal.

#ifndef CARDINAL_ENGINES_SCHEDULE_H
#define CARDINAL_ENGINES_SCHEDULE_H

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Engines/Engine.h"

namespace cardinal {

/// How far the search came without a verdict.
struct Undecided {
  std::string Reason;
  /// The checks that the property covers, by whether Best implies them.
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
};

llvm::ArrayRef<llvm::StringRef> engineNames();

/// Supplies Work.Known itself. Returns soon after the deadline (see Budget.h).
Decision decide(Task Work, const ScheduleOptions &Options);

} // namespace cardinal

#endif
