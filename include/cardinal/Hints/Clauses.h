// The clauses of a quantified formula, as hints are read and invariants
// printed.

#ifndef CARDINAL_HINTS_CLAUSES_H
#define CARDINAL_HINTS_CLAUSES_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// The conjuncts of \p Formula. A quantified one that has a conjunction for its
/// conclusion is split further. Each has its indexes numbered from 0.
Terms numberedClauses(Term Formula);

} // namespace cardinal

#endif
