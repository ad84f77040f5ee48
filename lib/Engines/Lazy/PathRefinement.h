// McMillan's refinement: a sequence interpolant along one path of the tree.

#ifndef CARDINAL_LIB_ENGINES_LAZY_PATHREFINEMENT_H
#define CARDINAL_LIB_ENGINES_LAZY_PATHREFINEMENT_H

#include "Tree.h"
#include "cardinal/Check/ProofView.h"
#include "cardinal/Interpolation/Interpolate.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal::lazy {

/// The runs that follow a path of the tree and then fail a check. Each visit of
/// a cut point has its own copies of the variables and inputs.
class ErrorPath {
public:
  ErrorPath(const ProofView &View, const Tree &Nodes, NodeId Last,
            size_t Check);

  /// From the root on.
  llvm::ArrayRef<NodeId> nodes() const { return Path; }
  llvm::ArrayRef<CutId> cutPoints() const { return Cuts; }
  /// After Unsat, the interpolants are clauses for the nodes below the root.
  InterpolationResult interpolate(Budget Limit) const;
  /// \p T, as it is during the stretch of nodes()[Step].
  Term atStep(size_t Step, Term T) const;

private:
  void addStep(size_t Step, Term Stretch, const Transition *Edge);
  Terms seedsAt(CutId At) const;
  InterpolationResult interpolateOver(const Terms &Indexes, Budget Limit) const;

  const ProofView &View;
  const Program &P;
  std::vector<NodeId> Path;
  std::vector<CutId> Cuts;
  /// One for each stretch.
  Terms Parts;
  /// The indexes of the cells that the failing check reads.
  Terms FailingIndexes;
  /// What each copy is a copy of.
  mutable TermMap Originals;
};

} // namespace cardinal::lazy

#endif
