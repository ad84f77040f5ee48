// Closed forms for arrays: which iteration last wrote each cell, and with what.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_WRITES_H
#define CARDINAL_LIB_ENGINES_LOOPS_WRITES_H

#include "Iteration.h"

namespace cardinal {

class ArraySummary {
public:
  ArraySummary(Iteration &It, const CellUpdate &Update);

  /// Notes where the array itself keeps an input that is written to it.
  void findRecords();
  /// The locals on which the written values depend, but for a bare one.
  Terms localsThatMatter() const;
  void offerFacts();
  /// Enters what was proved into the LoopTable.
  void define();

private:
  /// The iterations that write a cell, as far as a formula in it tells them.
  struct Write {
    /// The iteration, and the condition on the cell under which there is one.
    Term When, Reaches;
    /// In tau. Where the cell is an equation's solution, Index replaces it.
    Term Changes, Value;
    Term Bound, Index;
  };

  /// A region of cells, the value there if it is known, and the fact for it.
  struct Case {
    Term Region, Value, Claim;
  };

  void findWritesAtEquations();
  void findWritesOfBlocks();
  Term hits(const Write &W) const;
  void offerWrite(const Write &W, Term Elsewhere);
  void offerFixedCells();
  void offerRows();
  void offerAccumulation();
  void addCase(Term Region, Term Value);

  Iteration &It;
  const CellUpdate &Update;
  Term Cell;
  Terms Indexes;
  std::vector<Write> Writes;
  bool ByBlocks = false;
  std::vector<Case> Cases;
  /// Whether the cases cover all cells.
  bool Exact = false;
};

/// The atoms of kind \p Kind in \p Formula that compare \p K with a term free
/// of bound indexes, each with that term. A Le counts if it bounds K from
/// below.
std::vector<std::pair<Term, Term>> comparisonsOf(Term Formula, Op Kind, Term K);

/// Tries to prove, for arrays that are written at places that inputs choose,
/// that each cell is either as it was or as such a write leaves it. Enters what
/// is proved into LoopTable::Alternatives.
void summariseScatteredWrites(Iteration &It);

} // namespace cardinal

#endif
