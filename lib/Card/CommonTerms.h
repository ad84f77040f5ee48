// Common terms that have a given value in a model. Choosing one is a guess of
// an equality, which the model guides.

#ifndef CARDINAL_LIB_CARD_COMMONTERMS_H
#define CARDINAL_LIB_CARD_COMMONTERMS_H

#include "Standardization.h"

namespace cardinal {

/// Each function returns null if it finds nothing.
class CommonTerms {
public:
  CommonTerms(const SeparatedPair &Pair, const Coloring &Colors,
              const Model &Values);

  /// \p T with its local indexes and elements replaced by what the equations of
  /// the input make them equal to.
  Term aliasOf(Term T) const;
  /// A variable, or another term at hand.
  Term withValue(Term Value) const { return ByValue.lookup(Value); }
  /// The alias, a term at hand, \p T over such terms, or a numeral.
  Term guessFor(Term T) const;
  /// Writes on a common or constant array that give \p Array, which is a value
  /// in \p Structure.
  Term spell(Term Array, const Standardization &Structure) const;

private:
  bool solve(Term Equation);
  void offer(Term T);
  Term spellIndex(Term Index) const;
  Term spellOn(Term Base, Term Array, const Standardization &Structure) const;

  const SeparatedPair &Pair;
  const Coloring &Colors;
  const Model &Values;
  TermMap ByValue, IndexesByValue;
  mutable TermMap Aliases, Guessed;
};

} // namespace cardinal

#endif
