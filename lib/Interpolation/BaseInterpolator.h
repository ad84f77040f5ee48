// Interpolation in T_I + EUF, which the paper takes as a black box.
//
// It covers one side with cubes over the common terms, each of which
// contradicts the other side. Their disjunction is an interpolant.

#ifndef CARDINAL_LIB_INTERPOLATION_BASEINTERPOLATOR_H
#define CARDINAL_LIB_INTERPOLATION_BASEINTERPOLATOR_H

#include "Fragment.h"
#include "cardinal/Card/Coloring.h"
#include "cardinal/Support/Budget.h"

#include "llvm/Support/Error.h"

namespace cardinal {

struct BaseProblem {
  Terms A, B;
  /// Common formulas that both sides may assume. With them, A contradicts B.
  Terms Axioms;
  Fragment Language = Fragment::Linear;
  /// Variables to keep out where that is possible.
  Terms Avoid;
};

llvm::Expected<Term> interpolateBase(const BaseProblem &Problem,
                                     const Coloring &Colors,
                                     const Budget &Work);

} // namespace cardinal

#endif
