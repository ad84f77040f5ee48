// The interpolation problem that gives a node a clause for all its arrivals.

#ifndef CARDINAL_LIB_ENGINES_LAZY_INTERPOLANTS_H
#define CARDINAL_LIB_ENGINES_LAZY_INTERPOLANTS_H

#include "cardinal/Check/ProofView.h"
#include "cardinal/Support/Budget.h"

namespace cardinal::lazy {

/// A way to reach a cut point.
struct Arrival {
  const Transition *Edge;
  /// Quantifier-free consequences of the label at its source.
  Term Instances;
};

/// An interpolant between \p Arrivals and \p Cube, which none of them reaches.
/// The bound indexes are common to both sides and otherwise free, so it holds
/// for all their values. Null if none is found.
Term interpolateArrivals(const ProofView &View, CutId At,
                         llvm::ArrayRef<Arrival> Arrivals, Term Cube,
                         Budget Limit);

/// If \p Clause says that two arrays agree above a counter of \p At, an
/// interpolant that says so with `diff` and no quantifier; otherwise null. The
/// index is local to B here, and A has the instance at the arrays' diff.
Term interpolateWithDiff(const Program &P, CutId At, Term Clause, Budget Limit);

} // namespace cardinal::lazy

#endif
