// The labels of the tree's nodes, and what follows from them.

#ifndef CARDINAL_LIB_ENGINES_LAZY_LABELLING_H
#define CARDINAL_LIB_ENGINES_LAZY_LABELLING_H

#include "Tree.h"
#include "cardinal/Engines/FactBase.h"

#include <map>

namespace cardinal::lazy {

/// A label is a set of formulas, called clauses, each of which holds for all
/// values of its bound indexes. The facts of the FactBase count as part of it.
class Labelling {
public:
  Labelling(const Tree &Nodes, const FactBase &Facts)
      : Nodes(Nodes), Facts(Facts) {}

  const Terms &of(NodeId Id) const;
  bool isFalse(NodeId Id) const;
  /// Whether \p Clause is new.
  bool add(NodeId Id, Term Clause);
  void remove(NodeId Id, Term Clause);

  /// A prover that assumes the label of \p Id, for queries about \p Focus.
  Prover proverAt(NodeId Id, Term Focus) const;

  /// For each cut point, that the label of one of its expanded nodes holds.
  std::vector<Fact> invariants() const;
  /// The clauses of all expanded nodes, as candidates for invariants.
  std::vector<Fact> clauses() const;

private:
  Terms invariantAt(CutId At) const;

  const Tree &Nodes;
  const FactBase &Facts;
  std::map<NodeId, Terms> Labels;
};

/// Remembers which labels imply which clauses after a transition. Unwinding
/// asks the same questions again for each copy of a loop's body.
class ImplicationCache {
public:
  ImplicationCache(const Tree &Nodes, const Labelling &Labels,
                   const ProofView &View)
      : Nodes(Nodes), Labels(Labels), View(View) {}

  /// Whether all states that arrive at \p Id from its parent satisfy
  /// \p Clauses.
  bool holdOnArrival(NodeId Id, llvm::ArrayRef<Term> Clauses);

private:
  const Tree &Nodes;
  const Labelling &Labels;
  const ProofView &View;
  /// By source, target, label of the source, and clause.
  std::map<std::tuple<CutId, CutId, Term, Term>, bool> Answers;
};

/// The tree with its labels and covers, as Graphviz text.
std::string treeAsDot(const Program &P, const Tree &Nodes,
                      const Labelling &Labels, const Covering &Covers);

} // namespace cardinal::lazy

#endif
