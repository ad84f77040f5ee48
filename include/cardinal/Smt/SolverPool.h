// Making a solver costs as much as ten small checks, so solvers are used again.

#ifndef CARDINAL_SMT_SOLVERPOOL_H
#define CARDINAL_SMT_SOLVERPOOL_H

#include "cardinal/Smt/Solver.h"

namespace cardinal {

/// A solver with no assertions. Its user sets its work limit.
Solver borrowSolver(Solver::Tuning For);
/// For a borrowed solver with no scope of its user's open. One that has given
/// up may be in any state, and is not to be returned.
void returnSolver(Solver Borrowed, Solver::Tuning For);

} // namespace cardinal

#endif
