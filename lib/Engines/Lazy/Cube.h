// Cubes: conjunctions of literals that describe states to be excluded. A bound
// index in a cube stands for some cell, as in its negation it stands for all.

#ifndef CARDINAL_LIB_ENGINES_LAZY_CUBE_H
#define CARDINAL_LIB_ENGINES_LAZY_CUBE_H

#include "cardinal/Check/Prover.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal::lazy {

/// Literals that hold in the last model of \p Logic and imply \p Formula, which
/// holds there too. They have no writes, and an `ite` stays in them only if it
/// depends on no cell, no bound index and no variable or input of \p Cut.
Terms implicant(Term Formula, const Prover &Logic, const CutPoint &Cut);

/// A cube without \p Unwanted that \p Cube implies. They are variables, or
/// reads of cells. One that selects a cell becomes a bound index.
Term project(Terms Cube, llvm::ArrayRef<Term> Unwanted);

/// Drops the bound indexes that select no cell or that an equation fixes, and
/// numbers the others from 0.
Term tidyIndexes(Terms Cube);

/// The reads of cells in \p Formulas.
Terms readsOf(llvm::ArrayRef<Term> Formulas);

} // namespace cardinal::lazy

#endif
