// Intervals of terms, from the conditions and checks that dominate a place.

#ifndef CARDINAL_RANGES_FACTS_H
#define CARDINAL_RANGES_FACTS_H

#include "cardinal/Ranges/Guides.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal::frontend {

class Facts {
public:
  size_t mark() const { return Changes.size(); }
  /// Forgets what has been learnt since the mark.
  void rollBack(size_t Mark);

  void assume(Term Formula);
  void bound(Term T, const Interval &Values);

  Interval rangeOf(Term T) const { return range(T, FullEffort); }
  bool fits(Term T, const Interval &Values) const;
  /// \p Formula without the parts that the facts decide.
  Term simplify(Term Formula) const { return simplify(Formula, FullEffort); }
  bool proves(Term Formula) const { return simplify(Formula).isTrue(); }

  /// They outlast rollBack, and queries add to them.
  Guides &guides() const { return Steps; }

private:
  /// How deep a query looks into a term.
  static constexpr unsigned FullEffort = 3;

  struct Change {
    enum Kinds : uint8_t { Bound, Relation, Formula } Kind;
    Term Key;
    Interval Old;
  };

  Interval range(Term T, unsigned Effort) const;
  Interval range(const Polynomial &P, unsigned Effort) const;
  Interval rangeOfBase(Term Base, unsigned Effort) const;
  Interval rangeByRelations(const Polynomial &P) const;
  Term simplify(Term Formula, unsigned Effort) const;
  Term testOfChoice(Term Atom) const;
  void assumeDifferent(Term T, const Integer &Value);

  /// By polynomials with no constant, coprime coefficients and a positive lead.
  llvm::DenseMap<Term, Interval> Bounds;
  /// The keys of Bounds with several monomials, by each of those.
  llvm::DenseMap<Term, Terms> Relations;
  TermSet Formulas;
  std::vector<Change> Changes;
  mutable Guides Steps;
};

} // namespace cardinal::frontend

#endif
