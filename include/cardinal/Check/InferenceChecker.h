// Proves what the front end has inferred, on which every other proof rests.

#ifndef CARDINAL_CHECK_INFERENCECHECKER_H
#define CARDINAL_CHECK_INFERENCECHECKER_H

#include "cardinal/Check/ProofChecker.h"

namespace cardinal {

struct CheckedInference {
  /// One query, for several claims and invariants of one stretch.
  struct Step {
    /// Its premises of the kind Range are Inference::Invariants.
    Obligation Query;
    /// What its goal is made of: "the valid-deref check at a.c:4:3 passes".
    std::vector<std::string> Parts;
  };

  std::vector<Step> Steps;
};

/// Proves all claims and invariants of Program::Inferred, or names the first
/// that it cannot. It does the work once for each Inference.
llvm::Expected<std::shared_ptr<const CheckedInference>>
checkInference(const Program &P);

} // namespace cardinal

#endif
