// What the front end has inferred, as a second Program for the checker to
// prove.

#ifndef CARDINAL_PROGRAM_INFERENCE_H
#define CARDINAL_PROGRAM_INFERENCE_H

#include "cardinal/Program/Program.h"

namespace cardinal {

struct Inference {
  /// A formula that is said to hold on each arrival at a cut point.
  struct Invariant {
    CutId At;
    Term Formula;
  };

  /// Bounds that a term has at some place.
  struct Estimate {
    Term Of;
    std::optional<Integer> Low, High;
  };

  /// Two sums that are not negative at some place, and whose product bounds the
  /// product or quotient About: `x - 2` and `9 - y` for `x * y`.
  struct Corner {
    Term About, Left, Right;
  };

  /// It has the runs of the main Program, but symbols of its own, with only the
  /// Values of their types. The checks of the main Program are Waived in it.
  /// All others are to be proved, whatever the property: the checks that ranges
  /// have settled, and with the kind Unsupported, each claim that a formula is
  /// built on. Up to the first claim that fails, the formulas are exact, so the
  /// proof of a claim may assume the checks before it, and no others.
  Program Claims;

  // Nothing below is trusted.

  std::vector<Invariant> Invariants;
  /// These two only guide the choice of valid lemmas.
  std::vector<Estimate> Estimates;
  std::vector<Corner> Corners;
};

} // namespace cardinal

#endif
