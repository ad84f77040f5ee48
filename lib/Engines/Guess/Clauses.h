// Breaks a formula into small candidates, of which some may be inductive where
// the whole is not.

#ifndef CARDINAL_LIB_ENGINES_GUESS_CLAUSES_H
#define CARDINAL_LIB_ENGINES_GUESS_CLAUSES_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// Formulas whose conjunction is \p Formula, for all values of the bound
/// indexes. They are clauses without case distinctions, as far as that keeps
/// them few.
Terms splitIntoClauses(Term Formula);

/// \p Formula with an unused bound index in place of each of \p Symbols.
Term quantify(Term Formula, llvm::ArrayRef<Term> Symbols);

} // namespace cardinal

#endif
