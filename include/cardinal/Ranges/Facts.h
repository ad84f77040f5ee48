// Intervals of terms, from the conditions and checks that dominate a place.

#ifndef CARDINAL_RANGES_FACTS_H
#define CARDINAL_RANGES_FACTS_H

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal::frontend {

/// An end that is absent is infinite.
struct Interval {
  std::optional<Integer> Low, High;

  Interval() = default;
  Interval(std::optional<Integer> Low, std::optional<Integer> High)
      : Low(std::move(Low)), High(std::move(High)) {}
  Interval(const Range &R) : Low(R.Low), High(R.High) {}
  static Interval only(const Integer &Value) { return {Value, Value}; }

  bool atLeast(const Integer &Bound) const { return Low && *Low >= Bound; }
  bool atMost(const Integer &Bound) const { return High && *High <= Bound; }
  bool within(const Interval &Other) const {
    return (!Other.Low || atLeast(*Other.Low)) &&
           (!Other.High || atMost(*Other.High));
  }
  std::optional<Range> closed() const;
  Interval hull(const Interval &Other) const;
  /// If the two are disjoint the place is unreachable, and either will do.
  Interval meet(const Interval &Other) const;
  Interval operator+(const Interval &Other) const;
  Interval operator*(const Integer &Factor) const;
  Interval operator*(const Interval &Other) const;
};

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
};

} // namespace cardinal::frontend

#endif
