// The last step of the encoding.

#ifndef CARDINAL_LIB_ENCODE_TIDY_H
#define CARDINAL_LIB_ENCODE_TIDY_H

#include "cardinal/Program/Program.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal::frontend {

/// Drops the variables and cut points that no check depends on, and puts the
/// rest in reverse postorder. \p Pinned variables stay. Returns the symbols, as
/// they were called before, whose Values it has kept or made use of.
TermSet tidy(Program &P, Terms Pinned);

/// Like tidy, but it replaces no variable and keeps each check that a run can
/// reach. Returns the new name of each symbol that stays, which differs from
/// all that tidy gives.
TermMap sliceAndName(Program &P, llvm::ArrayRef<Term> Pinned);

} // namespace cardinal::frontend

#endif
