// Searching and rewriting terms. Each shared subterm is visited once.

#ifndef CARDINAL_SMT_TRAVERSE_H
#define CARDINAL_SMT_TRAVERSE_H

#include "cardinal/Smt/Term.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace cardinal {

using TermMap = llvm::DenseMap<Term, Term>;
using TermSet = llvm::DenseSet<Term>;
using TermPredicate = llvm::function_ref<bool(Term)>;

/// Calls \p Visit on each subterm that is not in \p Seen, arguments first.
void walk(Term Root, TermSet &Seen, llvm::function_ref<void(Term)> Visit);
/// The subterms that satisfy \p Wanted, arguments first.
Terms collect(llvm::ArrayRef<Term> Roots, TermPredicate Wanted);
bool anySubterm(Term Root, TermPredicate Wanted);
bool contains(Term Root, Term Part);
bool containsAny(Term Root, llvm::ArrayRef<Term> Parts);
/// All variables, the bound ones included.
Terms variablesOf(llvm::ArrayRef<Term> Roots);
/// The number of distinct subterms.
size_t sizeOf(Term Root);

/// The operands of an And, none for true, and otherwise the formula itself.
Terms conjuncts(Term Formula);
Terms disjuncts(Term Formula);

/// Rebuilds \p Root from the leaves up, passing each rebuilt term through
/// \p Rule. A subterm that \p Done maps is replaced and not entered.
Term rewrite(Term Root, TermMap &Done, llvm::function_ref<Term(Term)> Rule);
Term rewrite(Term Root, llvm::function_ref<Term(Term)> Rule);

/// Replaces subterms in parallel. Bound variables are not renamed.
Term substitute(Term Root, const TermMap &Replacements);
Term substitute(Term Root, llvm::ArrayRef<Term> From, llvm::ArrayRef<Term> To);

} // namespace cardinal

#endif
