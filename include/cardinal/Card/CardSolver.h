// Satisfiability in CARDC, the theory of contiguous arrays with maxdiff and
// constant arrays (Ghilardi, Gianola, Kapur, Naso).
//
// `select` and `store` are rd and wr. An array is defined exactly on
// [0, len(a)], and a write outside it or of `undef` changes nothing. Indexes
// are integers or reals; elements are of any sort. Free functions are allowed.
// Products of variables, divisions by them and bitwise operations are taken as
// free functions too, which keeps Unsat right and can make the answer Unknown.

#ifndef CARDINAL_CARD_CARDSOLVER_H
#define CARDINAL_CARD_CARDSOLVER_H

#include "cardinal/Smt/Solver.h"
#include "cardinal/Support/Budget.h"

namespace cardinal {

class Instantiator;
class Standardization;

struct CardOptions {
  /// Make every instance before solving, as the paper does, and not only those
  /// that a model violates.
  bool Eager = false;
  /// Read arrays as SMT-LIB's total maps, for callers who know that all their
  /// accesses are in bounds. `fill` is then allowed, `diff` is any index of a
  /// difference, and CARD's other symbols are refused.
  bool TotalArrays = false;
};

/// diff_n(A, B) for n >= 1: the nth largest index at which they differ, or 0.
Term iteratedDiff(Term A, Term B, unsigned N);

class CardModel {
public:
  explicit CardModel(std::shared_ptr<const Standardization> Structure)
      : Structure(std::move(Structure)) {}

  /// The value of any quantifier-free term. That of an array is a chain of
  /// writes on a constant array; that of an uninterpreted sort is a variable.
  Term value(Term T) const;
  bool holds(Term Formula) const { return value(Formula).isTrue(); }
  /// The applications of free functions to values that the formulas constrain.
  /// Any other application has the defaultValue of its sort.
  Terms applications() const;
  Term defaultValue(Sort Type) const;

private:
  std::shared_ptr<const Standardization> Structure;
};

/// Instances that one check finds are kept for the next.
class CardSolver {
public:
  explicit CardSolver(const CardOptions &Options = {});
  CardSolver(CardSolver &&) noexcept;
  CardSolver &operator=(CardSolver &&) noexcept;
  ~CardSolver();

  void add(Term Formula);
  /// \p Assumptions are any formulas, and hold for this check alone.
  Answer check(llvm::ArrayRef<Term> Assumptions = {},
               const Budget &Work = Budget::unlimited());
  /// After Sat.
  CardModel model() const;
  /// After Unsat: assumptions that are enough for it.
  Terms core() const;
  /// After Unknown.
  std::string reasonUnknown() const;

private:
  CardOptions Options;
  std::unique_ptr<Instantiator> Reduced;
  Terms Assumed;
  /// Why the formulas that were added, and those of the last check, are outside
  /// the theory; empty if they are not.
  std::string Refusal, LastRefusal;
};

} // namespace cardinal

#endif
