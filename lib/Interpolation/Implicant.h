// Two steps that come before projection: using up equations, and choosing the
// case of a formula that a model is in.

#ifndef CARDINAL_LIB_INTERPOLATION_IMPLICANT_H
#define CARDINAL_LIB_INTERPOLATION_IMPLICANT_H

#include "cardinal/Card/Coloring.h"
#include "cardinal/Smt/Solver.h"

namespace cardinal {

/// Eliminates each local variable that one of \p Formulas defines.
Terms solveEquations(Terms Formulas, const Coloring &Colors);

/// Literals without `ite` that hold in \p Values and imply \p Formulas. With
/// \p KeepCommon, a common subformula counts as a literal.
Terms implicantOf(llvm::ArrayRef<Term> Formulas, const Model &Values,
                  const Coloring &Colors, bool KeepCommon);

} // namespace cardinal

#endif
