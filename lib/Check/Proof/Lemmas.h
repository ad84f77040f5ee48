// Valid formulas about products, divisions and bitwise operations, which the
// solver is given as uninterpreted functions. A model only guides the choice.

#ifndef CARDINAL_LIB_CHECK_PROOF_LEMMAS_H
#define CARDINAL_LIB_CHECK_PROOF_LEMMAS_H

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/SetVector.h"

namespace cardinal {

using PremiseList = std::vector<Obligation::Premise>;

/// \p T with uninterpreted functions for its non-linear operations.
Term linearise(Term T);

class ProductLemmas {
public:
  /// To be called on each subterm of the query.
  void notice(Term T, PremiseList &Out);
  /// \p Broken are formulas that hold in \p M only as long as their products
  /// are left open.
  void refine(const Model &M, llvm::ArrayRef<Term> Broken, PremiseList &Out);

private:
  void noticeProduct(Term Base, PremiseList &Out);
  void noteRelation(Term Difference);
  void followDividends(const Model &M);
  bool hasNoNewProduct(Term Sum) const;
  void substituteEquals(Term Product, const Model &M, PremiseList &Out);
  void multiplyBounds(Term Product, const Model &M, PremiseList &Out);
  Terms nonNegatives(Term Base, const Model &M) const;
  void give(Term Lemma, PremiseList &Out);

  llvm::SetVector<Term> Products, Quotients;
  /// Sums that the query compares with zero, by their leading monomial.
  llvm::DenseMap<Term, llvm::SmallSetVector<Term, 4>> Relations;
  /// The products that lemmas have rewritten each product into.
  llvm::DenseMap<Term, llvm::SmallSetVector<Term, 4>> Rewritten;
  TermSet Given;
};

class BitLemmas {
public:
  void notice(Term T);
  void refine(const Model &M, PremiseList &Out);

private:
  /// Whole, with Operand spelled out as the operation Equal unless that is
  /// null.
  struct Variant {
    Term Whole, Operand, Equal;
  };

  void reorder(const Model &M, PremiseList &Out);
  Term replaceOperand(Term Whole, Term Operand, Term Equal, PremiseList &Out);
  Term spelledOut(const Variant &V, const Model &M, bool Merge,
                  PremiseList &Out);
  void equate(Term From, Term To, const Model &M, PremiseList &Out);

  /// Those of the query, and not those that lemmas bring in.
  Terms Operations;
  TermSet Given, Derived;
};

} // namespace cardinal

#endif
