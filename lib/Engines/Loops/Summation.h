// Symbolic summation over the iterations of a loop.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_SUMMATION_H
#define CARDINAL_LIB_ENGINES_LOOPS_SUMMATION_H

#include "cardinal/Smt/Traverse.h"

namespace cardinal {

/// Closed forms hold quotients that are known to be exact, which can be summed
/// again. A fact must have ordinary divisions in their place.
Term withPlainDivision(Term T);
/// `Relation(A, B)` with both sides multiplied so that exact quotients vanish.
Term withoutDenominators(Term (*Relation)(Term, Term), Term A, Term B);

/// Whether a closed form rests on a recursive function.
bool isFold(Term Form);

/// `Step - X` with the subtraction moved into the branches, if X drops out.
Term incrementOf(Term Step, Term X);

/// Sums a term in tau that has no closed form; null if it will not.
using OpenSum = llvm::function_ref<Term(Term Summand)>;

/// A term A in tau such that A(t + 1) - A(t) is \p Summand at t; null if none
/// is found. Without \p Open only polynomials are summed. With it, also case
/// distinctions on tau and its residues are, and \p Open gets what remains.
Term antidifference(Term Summand, OpenSum Open = nullptr);

} // namespace cardinal

#endif
