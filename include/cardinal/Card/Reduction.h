// The change of language from CARD to T_I + EUF, the index theory with free
// functions.
//
// Each array sort becomes an uninterpreted sort, and each of CARD's operations
// a free function. Terms are shared, so an application is its own name, where
// the paper introduces a constant.

#ifndef CARDINAL_CARD_REDUCTION_H
#define CARDINAL_CARD_REDUCTION_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// Why \p Formula is outside the theory; empty if it is inside.
std::string whyUnsupported(Term Formula, bool TotalArrays);

Term reduceTerm(Term T);
/// The inverse of reduceTerm.
Term restoreTerm(Term Reduced);
Sort reduceSort(Sort Type);
Sort restoreSort(Sort Reduced);
/// Whether the reduction has made a function or a sort of this name.
bool isReducedName(llvm::StringRef Name);

/// Recognisers and builders for reduced terms.
namespace reduced {

/// The operation that \p T stands for.
Op meaning(Term T);
bool isArray(Term T);
/// A variable or an application of a free function of the original problem.
inline bool isFree(Term T) {
  return meaning(T) == Op::Var || meaning(T) == Op::Apply;
}

Term rd(Term Array, Term Index);
Term wr(Term Array, Term Index, Term Value);
Term length(Term Array);
Term maxDiff(Term A, Term B);
/// These take the sort from \p Like, which is an array.
Term constant(Term Like, Term Last);
Term undefIn(Term Like);
Term elIn(Term Like);
Term zeroIn(Term Like);

/// The paper's b_(k+1): \p B with the cell of \p A at their diff.
Term repair(Term A, Term B);

} // namespace reduced
} // namespace cardinal

#endif
