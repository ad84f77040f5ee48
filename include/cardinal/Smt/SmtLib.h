// Terms as SMT-LIB text.

#ifndef CARDINAL_SMT_SMTLIB_H
#define CARDINAL_SMT_SMTLIB_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// \p Name as a symbol. Distinct names give distinct symbols: those that no
/// symbol can spell, or that SMT-LIB reserves, are escaped with `%XX`.
std::string smtSymbol(llvm::StringRef Name);

/// Prints \p T with `let` for the larger subterms that occur more than once.
/// CARD's symbols print as `card.len` and so on, and the bitwise operations as
/// nested applications of the binary functions `bit.and`, `bit.or`, `bit.xor`.
void printSmtLib(llvm::raw_ostream &OS, Term T);

/// Declares the sorts, free variables and functions of \p Roots, but not CARD's
/// symbols.
void printDeclarations(llvm::raw_ostream &OS, llvm::ArrayRef<Term> Roots);

} // namespace cardinal

#endif
