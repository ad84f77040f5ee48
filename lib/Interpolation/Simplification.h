// Makes a disjunction of cubes readable, without changing its meaning.

#ifndef CARDINAL_LIB_INTERPOLATION_SIMPLIFICATION_H
#define CARDINAL_LIB_INTERPOLATION_SIMPLIFICATION_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// Factors out the literals that cubes share, and joins opposite bounds into
/// equations and disequalities.
Term disjunctionOfCubes(std::vector<Terms> Cubes);

} // namespace cardinal

#endif
