// Selectors and budgets on top of the SMT solver.

#include "cardinal/Card/IndexSolver.h"

namespace cardinal {

std::string exhaustedReason() {
  return timeLeft().count() == 0 ? "timeout" : "the work limit was reached";
}

/// Making a solver costs as much as ten small checks, so they are used again.
static std::vector<Solver> &idleSolvers() {
  static auto &Idle = *new std::vector<Solver>;
  return Idle;
}

static Solver takeIdleSolver() {
  if (idleSolvers().empty())
    return {};
  Solver Taken = std::move(idleSolvers().back());
  idleSolvers().pop_back();
  return Taken;
}

IndexSolver::IndexSolver() : Inner(takeIdleSolver()) { Inner.push(); }

IndexSolver::~IndexSolver() {
  // One that gave up may have been interrupted in any state.
  if (!Reason.empty())
    return;
  Inner.pop();
  idleSolvers().push_back(std::move(Inner));
}

void IndexSolver::add(llvm::ArrayRef<Term> Formulas) {
  for (Term Formula : Formulas)
    Inner.add(Formula);
}

Term IndexSolver::selectorOf(Term Assumption) {
  // Terms are never freed, so all solvers draw on one supply.
  static auto &Supply = *new Terms;
  auto [Entry, IsNew] = Selectors.try_emplace(Assumption);
  if (!IsNew)
    return Entry->second;
  if (Supply.size() < Selectors.size())
    Supply.push_back(
        var("card.selector" + std::to_string(Supply.size()), Sort::boolean()));
  Term Selector = Entry->second = Supply[Selectors.size() - 1];
  Selected[Selector] = Assumption;
  Inner.add(implies(Selector, Assumption));
  return Selector;
}

Answer IndexSolver::check(llvm::ArrayRef<Term> Assumptions,
                          const Budget &Work) {
  Answer Result = Answer::Unknown;
  if (uint64_t Left = Work.left()) {
    Terms Active;
    for (Term Assumption : Assumptions)
      Active.push_back(selectorOf(Assumption));
    Inner.limitWork(Left);
    Result = Inner.check(Active);
  }
  if (Result == Answer::Unknown)
    Reason = Work.exhausted() ? exhaustedReason()
                              : "the solver gave up: " + Inner.reasonUnknown();
  return Result;
}

Terms IndexSolver::core() const {
  Terms Core = Inner.core();
  for (Term &Member : Core)
    Member = Selected.lookup(Member);
  return Core;
}

} // namespace cardinal
