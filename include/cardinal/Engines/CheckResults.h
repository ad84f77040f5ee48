// The result of each single check, as a Decision gives it.

#ifndef CARDINAL_ENGINES_CHECKRESULTS_H
#define CARDINAL_ENGINES_CHECKRESULTS_H

#include "cardinal/Engines/Schedule.h"

namespace cardinal {

enum class CheckStatus : uint8_t {
  /// The proof checker has shown that no run has its first failure there.
  Proved,
  /// Replay has followed a run that does.
  Failed,
  Open,
};

/// "proved", "failed" or "open".
llvm::StringRef nameOf(CheckStatus Status);

struct CheckResult : SourceCheck {
  CheckStatus Status = CheckStatus::Open;
  /// For Failed, a run in the Decision. It supplies Loc and Message.
  const Counterexample *Failure = nullptr;
};

/// The Id of \p C. A check that has none is named after its kind and place.
std::string idOf(const Check &C);

/// The SourceChecks of \p P, and one for each further id among the Checks that
/// it covers.
std::vector<SourceCheck> sourceChecksOf(const Program &P);

/// In the order in which they were found, so the first is the Outcome.
std::vector<const Counterexample *> failuresOf(const Decision &Result);

/// One for each check of \p P, which may be null, and for each failure that is
/// at none of them, in the order of their places.
std::vector<CheckResult> checkResults(const Program *P, const Decision &Result);

} // namespace cardinal

#endif
