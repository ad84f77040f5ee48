// Names accumulators as recursive functions. Equal steps get the same function.

#ifndef CARDINAL_LIB_ENGINES_FOLD_FUNCTIONS_H
#define CARDINAL_LIB_ENGINES_FOLD_FUNCTIONS_H

#include "../Loops/Loop.h"

namespace cardinal {

class FoldFunctions {
public:
  explicit FoldFunctions(FactBase &Facts) : Facts(Facts) {}

  /// The value after tau steps from \p Initial, where \p Step gives the next
  /// value from \p State and tau.
  Term fold(Term Step, Term State, Term Initial);
  /// An antidifference of \p Summand. Sums over the same cells share a function
  /// of the index, whatever their offset and direction.
  Term prefixSum(Term Summand);
  /// The summand, in tau, of a call that prefixSum has made; null for others.
  Term summandOf(Term Call) const;

  Term withShortSumsWrittenOut(Term T) const;

private:
  Term define(llvm::StringRef Kind, Term Step, Term State, Term Initial);

  FactBase &Facts;
  std::map<std::pair<Term, Term>, std::string> Names;
};

} // namespace cardinal

#endif
