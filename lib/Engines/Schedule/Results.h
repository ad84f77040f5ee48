// What the two checkers have accepted so far: the failures that replay has
// followed, and the checks that the proof checker has proved.

#ifndef CARDINAL_LIB_ENGINES_SCHEDULE_RESULTS_H
#define CARDINAL_LIB_ENGINES_SCHEDULE_RESULTS_H

#include "cardinal/Engines/Schedule.h"

#include "llvm/ADT/StringSet.h"

namespace cardinal::schedule {

std::vector<CheckRef> coveredChecks(const Program &P);

class Results {
public:
  /// Both must outlive this object.
  Results(const Task &Work, const ScheduleOptions &Options);

  /// What the engines work on, or null. Under KeepGoing it is a copy of the
  /// task's program in which the checks that have failed are waived.
  const Program *program() const { return Remaining ? &*Remaining : Work.Prog; }
  const llvm::StringSet<> &failedIds() const { return FailedIds; }
  size_t failureCount() const { return Failures.size(); }
  /// Null unless the checker has accepted a proof of all of program().
  const CheckedProof *proof() const { return Accepted ? &*Accepted : nullptr; }
  /// The engine that found the first failure, or else the proof.
  const std::string &author() const { return Author; }
  /// Whether there is nothing left to search for.
  bool complete() const;

  void addFailure(Counterexample Run, llvm::StringRef Engine);
  /// Has the checker prove all of program() from \p Candidate.
  llvm::Error submit(const Proof &Candidate, llvm::StringRef Engine);
  /// Has the checker prove those of \p Claimed that it has not seen yet.
  void confirm(const Proof &Candidate, llvm::ArrayRef<CheckRef> Claimed);

  /// Whether the search has done enough work to pay for a confirmation.
  bool confirmationIsDue() const { return workSpent() >= NextConfirmation; }
  /// Ends the first wait, which spares the runs that need no single results
  /// because one proof or one failure decides them early.
  void startConfirming();

  /// The checks of the task's program, by whether the checker has proved them.
  void classifyChecks(Undecided &State) const;
  /// \p State says how far the search has come with the checks that are open.
  Decision decision(Undecided State) const;

private:
  void matchListedCheck(Counterexample &Run) const;
  std::set<std::string> provedIds() const;
  void logRejection(const llvm::Twine &What) const;

  const Task &Work;
  const ScheduleOptions &Options;
  std::vector<SourceCheck> Listed;
  std::optional<Program> Remaining;

  std::vector<Counterexample> Failures;
  llvm::StringSet<> FailedIds;
  std::optional<CheckedProof> Accepted;
  std::string Author;

  /// The checks that program() covers, and that are not in Proved.
  std::set<CheckRef> Unproved;
  std::set<CheckRef> Proved, Rejected;
  /// Whether Program::Inferred holds; not known until the checker has run.
  std::optional<bool> InferenceHolds;
  uint64_t NextConfirmation;
  bool HasConfirmed = false;
  std::chrono::steady_clock::time_point Deadline;
};

} // namespace cardinal::schedule

#endif
