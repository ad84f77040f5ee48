// Which arrays must agree at an index, in a model of a separated pair.
//
// This is the paper's relation "equivalent at k", as a graph. Its nodes are the
// values of the array terms. A write joins two of them at every index but its
// own, and a diff at every index above it. Reads label the nodes; a constant
// array is joined to a node of its own that is labelled with its element. The
// model extends to arrays if no path joins two different labels.

#ifndef CARDINAL_LIB_CARD_WEAKEQUIVALENCE_H
#define CARDINAL_LIB_CARD_WEAKEQUIVALENCE_H

#include "cardinal/Card/Rational.h"
#include "cardinal/Card/SeparatedPair.h"
#include "cardinal/Smt/Solver.h"

namespace cardinal {

class WeakEquivalence {
public:
  struct Label {
    unsigned Node = 0;
    Term Value;
    /// Null for the element of a constant array.
    Term Read;
  };
  /// The value of an index, and the reads there.
  struct Position {
    Term Index;
    Rational Number;
    std::vector<Label> Labels;
  };
  /// Definitions[I] joins Nodes[I] and Nodes[I + 1].
  struct Conflict {
    Label First, Last;
    std::vector<unsigned> Nodes;
    Terms Definitions;
  };
  /// The cost of a definition or a read on a path; 0 if it may not be used.
  using Cost = llvm::function_ref<uint64_t(Term)>;

  WeakEquivalence(const SeparatedPair &Pair, const Model &Values);

  llvm::ArrayRef<Position> positions() const { return Positions; }
  unsigned size() const { return Members.size(); }
  /// The array terms whose value is \p Node; none for the node of an element.
  llvm::ArrayRef<Term> members(unsigned Node) const { return Members[Node]; }
  /// By the value of an array term.
  std::optional<unsigned> nodeOf(Term Value) const;

  /// A cheapest path between two different labels.
  std::optional<Conflict> findConflict(const Position &At, Cost CostOf) const;
  /// For each node, the value of a label that it is joined to, or null.
  Terms cellsAt(const Position &At) const;
  /// The same at an index that is not written or read. Fails on a conflict.
  std::optional<Terms> cellsElsewhere() const;

private:
  struct Edge {
    unsigned From, To;
    Term Definition;
    Op Kind;
    /// The index of a write, the value of a diff, or the length of a constant.
    Rational Index;

    bool joins(const Position &At) const;
    unsigned across(unsigned Node) const { return Node == From ? To : From; }
  };
  /// How a node is reached from the nearest label.
  struct Route {
    const Label *Origin = nullptr;
    const Edge *Via = nullptr;
    uint64_t Distance = UINT64_MAX;
  };

  void addEdge(Edge Joint);
  std::vector<Route> spread(const Position &At, Cost CostOf) const;

  llvm::DenseMap<Term, unsigned> Nodes;
  std::vector<Terms> Members;
  std::vector<Edge> Edges;
  std::vector<std::vector<unsigned>> Incident;
  std::vector<Label> Elements;
  std::vector<Position> Positions;
};

} // namespace cardinal

#endif
