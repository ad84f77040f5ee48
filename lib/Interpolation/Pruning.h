// Shortens finished interpolants with the whole theory at hand. The
// interpolator underneath knows only the lemmas of one refutation, so it keeps
// cases that cannot occur and literals that others imply.

#ifndef CARDINAL_LIB_INTERPOLATION_PRUNING_H
#define CARDINAL_LIB_INTERPOLATION_PRUNING_H

#include "cardinal/Interpolation/Interpolate.h"

namespace cardinal {

/// Removes conjuncts and disjuncts while \p Interpolants remain interpolants of
/// \p Parts, until \p Work is exhausted.
void pruneInterpolants(llvm::ArrayRef<Term> Parts, Terms &Interpolants,
                       bool TotalArrays, const Budget &Work);

} // namespace cardinal

#endif
