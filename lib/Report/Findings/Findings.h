// What a report says, whatever its format.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_FINDINGS_H
#define CARDINAL_LIB_REPORT_FINDINGS_FINDINGS_H

#include "Invariants.h"

#include "cardinal/Report/Report.h"

namespace cardinal {

struct Findings {
  explicit Findings(const Report &R);

  std::vector<Remark> Warnings;
  /// Of the proof, or the best that were found.
  ProofInC Facts;
  /// For UNKNOWN, each place and message once. A check that stands for several
  /// calls of its function is proved only if all of them are.
  std::vector<const Check *> Proved, Open;
  /// For TRUE.
  std::vector<Assumption> Assumptions;
  /// For TRUE, what its property leaves out; for FALSE, the state and the
  /// inputs.
  std::vector<std::string> Notes;
};

/// "TRUE", "FALSE" or "UNKNOWN".
llvm::StringRef verdictWord(const Report &R);

} // namespace cardinal

#endif
