// Uses up equations by substitution, which loses nothing, before projection.

#ifndef CARDINAL_LIB_INTERPOLATION_EQUATIONS_H
#define CARDINAL_LIB_INTERPOLATION_EQUATIONS_H

#include "cardinal/Card/Coloring.h"

namespace cardinal {

/// The distinct conjuncts of \p Formulas after the substitution.
Terms substituteAll(const Terms &Formulas, TermMap Replacements);

/// Eliminates each local variable that one of \p Formulas defines.
Terms solveEquations(Terms Formulas, const Coloring &Colors);

} // namespace cardinal

#endif
