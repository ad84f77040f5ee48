// Reads and writes of arrays of any dimension, taken as total maps. CARD agrees
// with this reading wherever the indexes are in bounds.

#ifndef CARDINAL_SMT_ARRAYS_H
#define CARDINAL_SMT_ARRAYS_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

/// `Array[Indexes[0]][Indexes[1]]...`
struct Cell {
  Term Array;
  Terms Indexes;
};

/// Takes nested Selects apart.
Cell cellOf(Term Read);
/// Whether \p T is a Select that yields an element and not a row.
inline bool isCellRead(Term T) {
  return T.is(Op::Select) && !T.sort().isArray();
}

Term selectCell(Term Array, llvm::ArrayRef<Term> Indexes);
Term storeCell(Term Array, llvm::ArrayRef<Term> Indexes, Term Value);
/// An array of \p Dimensions with \p Value in every cell.
Term fillCells(unsigned Dimensions, Term Value);

/// The value of a cell, with Store, Fill and Ite on the array turned into case
/// distinctions, so that only array variables are read.
Term readCell(Term Array, llvm::ArrayRef<Term> Indexes);
/// Applies readCell to every read in \p Root.
Term expandReads(Term Root);

} // namespace cardinal

#endif
