// Refinement that keeps covers: a node gets a clause only if every leaf that it
// covers can be forced to satisfy that clause too.

#ifndef CARDINAL_LIB_ENGINES_LAZY_FORCEDCOVERING_H
#define CARDINAL_LIB_ENGINES_LAZY_FORCEDCOVERING_H

#include "Interpolants.h"
#include "Labelling.h"
#include "TermAbstraction.h"

namespace cardinal::lazy {

/// How hard to search. Taking the abstraction of rank n costs n detours.
struct Effort {
  unsigned Detours;
  Budget Limit;
};

class ForcedCovering {
public:
  ForcedCovering(const Tree &Nodes, Covering &Covers, Labelling &Labels,
                 const ProofView &View)
      : Nodes(Nodes), Covers(Covers), Labels(Labels), View(View), Loops(View) {}

  /// Strengthens labels until that of \p Id contradicts \p Bad.
  bool exclude(NodeId Id, const BadStates &Bad, Effort Allowed);
  /// Strengthens labels until \p Cover covers \p Leaf, and records that.
  bool force(NodeId Leaf, NodeId Cover, Effort Allowed);
  /// Whether more detours could have changed a failure since the last call.
  bool takeCutShort() { return std::exchange(CutShort, false); }
  /// For when the tree or the known facts have changed.
  void forgetFailures() { Failures.clear(); }

private:
  struct Failure {
    Term Cube;
    /// With how many detours; UINT_MAX if their number was not the cause.
    unsigned Detours;
  };

  Term refute(NodeId Id, const BadStates &Bad, Effort Allowed);
  bool blockAny(NodeId Id, llvm::ArrayRef<Term> Cubes, Effort Allowed);
  bool block(NodeId Id, Term Cube, Effort Allowed);
  Term clauseAgainst(NodeId Id, Term Cube, Effort Allowed);
  Term preferringDiff(NodeId Id, Term Clause, Budget Limit);
  bool hasFailed(NodeId Id, Term Cube, unsigned Detours);
  bool addClause(NodeId Id, Term Clause);
  void undo(size_t Mark, CutId Failed);

  const Tree &Nodes;
  Covering &Covers;
  Labelling &Labels;
  const ProofView &View;
  LoopShapes Loops;

  /// The nodes whose labels hold a hypothesis, oldest hypothesis first.
  std::vector<NodeId> Assuming;
  /// The clauses that may rest on a hypothesis.
  std::vector<std::pair<NodeId, Term>> Trail;
  std::map<NodeId, std::vector<Failure>> Failures;
  bool CutShort = false;
};

} // namespace cardinal::lazy

#endif
