// What a report says, whatever its format.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_FINDINGS_H
#define CARDINAL_LIB_REPORT_FINDINGS_FINDINGS_H

#include "Invariants.h"

#include "cardinal/Engines/CheckResults.h"
#include "cardinal/Report/Report.h"

namespace cardinal {

struct Findings {
  explicit Findings(const Report &R);

  /// Those of Checks that have this status.
  std::vector<const CheckResult *> having(CheckStatus Status) const;
  /// "7 checks: 4 proved, 2 failed, 1 open"
  std::string tally() const;

  std::vector<Remark> Warnings;
  /// In the order of the source.
  std::vector<CheckResult> Checks;
  /// Of the proof, or the best that were found.
  ProofInC Facts;
  /// For UNKNOWN, each place and message once. A check that stands for several
  /// calls of its function is proved only if all of them are.
  std::vector<const Check *> Proved, Open;
  /// For TRUE, and under KeepGoing wherever a check is proved.
  std::vector<Assumption> Assumptions;
  /// What the property leaves out, and why checks are left open.
  std::vector<std::string> Notes;
};

/// The state at the failure, and the inputs.
std::vector<std::string> failureNotes(const Counterexample &Run);
/// For a \p Result that has an OpenReason.
std::string openChecksNote(const Decision &Result);

/// "proved impossible", "error" or "not proved impossible": what goes before
/// the message of a check.
llvm::StringRef labelOf(CheckStatus Status);

/// "TRUE", "FALSE" or "UNKNOWN".
llvm::StringRef verdictWord(const Report &R);

} // namespace cardinal

#endif
