// Model-based projection of a conjunction of literals in T_I + EUF onto the
// common terms.

#ifndef CARDINAL_LIB_INTERPOLATION_PROJECTION_H
#define CARDINAL_LIB_INTERPOLATION_PROJECTION_H

#include "cardinal/Card/Coloring.h"
#include "cardinal/Smt/Solver.h"

namespace cardinal {

/// Each keeps more of the model than the one before, and so is less general.
enum class Precision : uint8_t {
  /// What the equations and bounds imply.
  Loose,
  /// Also which arguments are equal. Exact where the order is dense.
  Congruent,
  /// Also the distance of each local argument from its nearest bound.
  Pinned,
};

/// Common literals that hold in \p Values, as \p Literals must. With
/// \p OrderOnly, `x < y` is no reason to write y as `x + 1` short of Pinned.
Terms projectLiterals(const Terms &Literals, const Coloring &Colors,
                      const Model &Values, Precision Level, bool OrderOnly);

} // namespace cardinal

#endif
