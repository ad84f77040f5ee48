// The paper's standardization: the model of CARD that a model of the reduced
// problem gives when each cell that nothing constrains holds el.

#ifndef CARDINAL_LIB_CARD_STANDARDIZATION_H
#define CARDINAL_LIB_CARD_STANDARDIZATION_H

#include "WeakEquivalence.h"

#include <map>

namespace cardinal {

/// An array as its parts. Equal arrays have equal terms.
struct ArrayValue {
  /// A constant array.
  Term Base;
  /// Where it differs from that, by index.
  std::map<Term, Term> Cells;

  explicit ArrayValue(Term Value);
  Term term() const;
};

class Standardization {
public:
  /// \p Graph must have no conflict. \p Elsewhere is its cellsElsewhere for
  /// total arrays, and else empty.
  Standardization(const SeparatedPair &Pair, const WeakEquivalence &Graph,
                  Model Values, const Terms &Elsewhere);

  /// The value of a term that is not reduced, by the meaning of its operations.
  Term evaluate(Term T) const;
  /// The value of a reduced term. Those of arrays are not reduced.
  Term valueOf(Term Reduced) const {
    return restoreValue(Values.value(Reduced));
  }
  const Terms &applications() const { return Applications; }
  Term defaultValue(Sort Type) const;

private:
  /// What is known of an array, in values of the reduced model.
  struct Contents {
    Term Last, Elsewhere;
    std::vector<std::pair<Term, Term>> Cells;
  };

  Term restoreValue(Term Value) const;
  Term standardArray(Sort Type, const Contents &Array) const;
  Term evaluateNode(Term T, llvm::ArrayRef<Term> Args) const;
  Term baseCell(Term Base, Term Index) const;
  Term read(Term Array, Term Index) const;
  Term write(Term Array, Term Index, Term Value) const;
  Term lastDifference(Term A, Term B) const;

  Model Values;
  bool TotalArrays;
  llvm::DenseMap<Term, Contents> Arrays;
  Terms Applications;
  TermMap Results;
  mutable TermMap Restored, Evaluated;
};

} // namespace cardinal

#endif
