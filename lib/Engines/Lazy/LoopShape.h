// What term abstraction needs to know of a loop: its counters, the conditions
// that bound them, and the cells that they select.

#ifndef CARDINAL_LIB_ENGINES_LAZY_LOOPSHAPE_H
#define CARDINAL_LIB_ENGINES_LAZY_LOOPSHAPE_H

#include "cardinal/Check/ProofView.h"

namespace cardinal::lazy {

/// An index at which an iteration starts to access one dimension of an array.
struct Frontier {
  /// The oldest version of the array.
  Term Object;
  unsigned Dimension;
  bool IsWrite;
  /// At the loop's head, in this iteration and in the next.
  Term Index, Next;
  /// For each dimension, the index that the loop stays at, or null.
  Terms Fixed;

  bool operator==(const Frontier &) const = default;
};

struct LoopShape {
  /// The variables that move in one direction, if at all, and their steps.
  Terms Counters, Steps;
  /// Bounds on counters that hold whenever the loop goes on.
  Terms Guards;
  std::vector<Frontier> Frontiers;
};

class LoopShapes {
public:
  explicit LoopShapes(const ProofView &View);

  const LoopShape &at(CutId Head);
  /// The oldest version of the array variable \p Array.
  Term objectOf(Term Array) const;

private:
  bool collectBranches(CutId Head, Term T, Terms &Branches) const;
  bool changesIn(CutId Head, Term T) const;
  void findCounters(CutId Head, LoopShape &Shape) const;
  void findGuards(CutId Head, LoopShape &Shape) const;
  void findFrontiers(CutId Head, LoopShape &Shape) const;
  void addFrontiers(CutId Head, Term Access, LoopShape &Shape) const;
  Term atStartOfBody(CutId Head, Term Index) const;

  const ProofView &View;
  const Program &P;
  llvm::DenseMap<Term, Term> OlderVersion;
  std::vector<std::optional<LoopShape>> Shapes;
};

} // namespace cardinal::lazy

#endif
