// The table that shares equal terms. It simplifies nothing.

#ifndef CARDINAL_LIB_SMT_INTERN_H
#define CARDINAL_LIB_SMT_INTERN_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

Term intern(Op Kind, Sort Type, llvm::ArrayRef<Term> Args,
            llvm::StringRef Name = {}, const Integer &Value = Integer());

/// For assertions: whether all of \p Parts exist and have the sort \p Type.
bool haveSort(llvm::ArrayRef<Term> Parts, Sort Type);

} // namespace cardinal

#endif
