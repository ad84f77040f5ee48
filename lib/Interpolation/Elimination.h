// Model-based elimination of unknowns from linear constraints.

#ifndef CARDINAL_LIB_INTERPOLATION_ELIMINATION_H
#define CARDINAL_LIB_INTERPOLATION_ELIMINATION_H

#include "Constraint.h"
#include "cardinal/Card/Coloring.h"

namespace cardinal {

/// Common literals that hold in \p Values, as \p Constraints must. If \p Exact,
/// they imply that the local unknowns, taken as independent, can satisfy the
/// constraints. If not, they ignore disequalities and divisibility.
Terms eliminateLocals(std::vector<Constraint> Constraints,
                      const Coloring &Colors, const Model &Values, bool Exact);

} // namespace cardinal

#endif
