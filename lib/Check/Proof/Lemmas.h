// Valid formulas about products, divisions and bitwise operations, which the
// solver is given as uninterpreted functions. A model only guides the choice.

#ifndef CARDINAL_LIB_CHECK_PROOF_LEMMAS_H
#define CARDINAL_LIB_CHECK_PROOF_LEMMAS_H

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Program/Inference.h"
#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/SetVector.h"

namespace cardinal {

using PremiseList = std::vector<Obligation::Premise>;

/// \p T with uninterpreted functions for its non-linear operations.
Term linearise(Term T);

/// "x = y * (x div y) + x mod y", unless y is zero.
Term divisionLaw(Term X, Term Y);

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

/// "p >= 0 and q >= 0 imply p * q >= 0".
Term productSignLaw(Term P, Term Q);

/// For a bitwise operation: the law that relates it to the signs of its
/// operands; and, if \p High is 2^k - 1, that it fits k + 1 bits if they do.
Obligation::Premise bitSignInstance(Term Operation);
Obligation::Premise bitWidthInstance(Term Operation, const Integer &High);

/// What the provers of one Inference share: its guides, and a solver.
struct RangeContext {
  explicit RangeContext(const Inference &Given);

  /// Both by a term, with its reads expanded.
  llvm::DenseMap<Term, std::vector<const Inference::Estimate *>> Estimates;
  llvm::DenseMap<Term, std::vector<const Inference::Corner *>> Corners;
  /// It has no assertions while no prover uses it.
  std::optional<Solver> Idle;
};

/// The lemmas by which a solver can follow interval arithmetic.
class BoundLemmas {
public:
  explicit BoundLemmas(const RangeContext &Guides) : Guides(Guides) {}

  void notice(Term T, PremiseList &Out);
  void refine(const Model &M, PremiseList &Out);

private:
  void noticeChoice(Term T, PremiseList &Out) const;
  void noticeBitwise(Term T, PremiseList &Out) const;
  void noticeQuotient(Term T, PremiseList &Out) const;
  void addCorners(Term About, PremiseList &Out);

  const RangeContext &Guides;
  /// Lemmas that are given only once a model breaks them.
  Terms Withheld;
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
