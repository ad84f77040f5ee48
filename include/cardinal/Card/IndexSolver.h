// The black box that decides T_I + EUF: a solver that keeps to a budget, and
// takes the same assumptions again and again at little cost.

#ifndef CARDINAL_CARD_INDEXSOLVER_H
#define CARDINAL_CARD_INDEXSOLVER_H

#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Budget.h"

namespace cardinal {

class IndexSolver {
public:
  IndexSolver();
  IndexSolver(const IndexSolver &) = delete;
  IndexSolver &operator=(const IndexSolver &) = delete;
  ~IndexSolver();

  void add(Term Formula);
  void add(llvm::ArrayRef<Term> Formulas);

  Answer check(llvm::ArrayRef<Term> Assumptions, const Budget &Work);
  Model model() const { return Inner.model(); }
  /// In the order of the assumptions.
  Terms core() const;
  const std::string &reasonUnknown() const { return Reason; }

private:
  Term selectorOf(Term Assumption);
  void release();
  void retune();

  /// SmallLinear, until the arithmetic turns out to be too hard for that.
  Solver::Tuning Tuning = Solver::SmallLinear;
  Solver Inner;
  /// What was added while the tuning could still change, and its subterms.
  Terms Asserted;
  TermSet Seen;
  /// A selector is a Boolean variable that implies its assumption.
  TermMap Selectors, Selected;
  std::string Reason;
};

/// The reason for Unknown once a budget is exhausted.
std::string exhaustedReason();

} // namespace cardinal

#endif
