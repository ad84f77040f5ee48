// The smallest of the paper's index theories that a problem lies in.

#ifndef CARDINAL_LIB_INTERPOLATION_FRAGMENT_H
#define CARDINAL_LIB_INTERPOLATION_FRAGMENT_H

#include "Constraint.h"

namespace cardinal {

enum class Fragment : uint8_t { Order, Difference, Linear };

/// Whether \p C is about the values of cells, and so not part of T_I.
bool comparesElements(const Constraint &C);
Fragment fragmentOf(llvm::ArrayRef<Term> Formulas);

} // namespace cardinal

#endif
