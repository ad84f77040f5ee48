// Satisfiability under quantified facts, by instantiation.
//
// The solver sees only quantifier-free consequences of what was assumed, with
// products and bitwise operations left open but for some valid lemmas. So Unsat
// is certain, while Sat says no more than that no proof was found.

#ifndef CARDINAL_CHECK_PROVER_H
#define CARDINAL_CHECK_PROVER_H

#include "cardinal/Check/ProofChecker.h"
#include "cardinal/Smt/Solver.h"

namespace cardinal {

class ProofView;
struct RangeContext;

/// \p Formula with each bound index replaced by a constant that stands for any.
Term atAnyIndex(Term Formula);

class Prover {
public:
  /// The proof checker takes no solver that an engine has used.
  enum Solvers : uint8_t { Fresh, Pooled };

  /// \p Depth is how often instances may lead to further instances.
  explicit Prover(const ProofView &View, unsigned Depth = 1,
                  Solvers Source = Fresh);
  /// For the checker of an Inference, whose facts have no bound indexes.
  Prover(const ProofView &View, RangeContext &Shared);
  Prover(Prover &&) noexcept;
  ~Prover();

  /// For a formula without bound indexes.
  void assume(Term Formula);
  /// Assumes all instances of \p Formula in the checks that assume \p Switch.
  /// \p Index identifies it among the premises.
  void assumeFact(Term Formula, Term Switch, unsigned Index = 0);
  /// Makes the facts speak of the cells of \p Formula, as if a check had it.
  void mention(Term Formula);
  void limitWork(uint64_t Units);

  /// Bound indexes in \p Assumed, and in the queries below, stand for any
  /// index.
  Answer check(llvm::ArrayRef<Term> Assumed);
  /// Like check, but asks for non-linear arithmetic where lemmas do not decide.
  Answer checkHard(llvm::ArrayRef<Term> Assumed);
  /// After Sat, for what was assumed or mentioned.
  bool holds(Term Formula) const;
  /// After Sat: whether the model has the wrong value for some product.
  bool modelIsInexact() const;
  /// After Unsat: a subset of the assumed formulas that is enough.
  const Terms &core() const;

  /// All that the solver was given.
  llvm::ArrayRef<Obligation::Premise> premises() const;

private:
  class Impl;
  std::unique_ptr<Impl> State;
};

} // namespace cardinal

#endif
