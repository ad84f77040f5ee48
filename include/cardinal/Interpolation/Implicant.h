// The case of a formula that a model is in.

#ifndef CARDINAL_INTERPOLATION_IMPLICANT_H
#define CARDINAL_INTERPOLATION_IMPLICANT_H

#include "cardinal/Smt/Traverse.h"

namespace cardinal {

struct ImplicantGuide {
  /// Whether a formula holds in the model.
  TermPredicate Holds;
  /// Whether a disjunction, a literal, an `ite` or a remainder is to be left as
  /// it is, and not split into cases.
  TermPredicate KeepsWhole;
  /// Of the disjuncts that hold, the first with the most merit is taken.
  llvm::function_ref<int64_t(Term)> Merit;
};

/// Literals that hold in the model and imply \p Formulas, which hold there too.
/// They have no `ite` and no wrap-around, but for what is kept whole.
Terms implicantOf(llvm::ArrayRef<Term> Formulas, const ImplicantGuide &Guide);

} // namespace cardinal

#endif
