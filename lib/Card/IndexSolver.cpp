// Selectors and budgets on top of the SMT solver.

#include "cardinal/Card/IndexSolver.h"

#include "cardinal/Smt/SolverPool.h"

namespace cardinal {

std::string exhaustedReason() {
  return timeLeft().count() == 0 ? "timeout" : "the work limit was reached";
}

/// The work after which a check counts as too hard for SmallLinear.
static constexpr uint64_t MostSmallWork = 200 * WorkPerMs;

IndexSolver::IndexSolver() : Inner(borrowSolver(Tuning)) {}

IndexSolver::~IndexSolver() { release(); }

void IndexSolver::release() {
  if (Reason.empty())
    returnSolver(std::move(Inner), Tuning);
}

void IndexSolver::retune() {
  Tuning = Solver::General;
  Inner = borrowSolver(Tuning);
  for (Term Formula : std::exchange(Asserted, {}))
    Inner.add(Formula);
}

/// SmallLinear is about twice as quick on arrays, but can search without end
/// where divisibility matters.
static bool bringsDivisibility(Term T) {
  return T.is(Op::Div) || T.is(Op::Mod) ||
         (T.is(Op::Mul) && T.sort().isInt() && T.arg(0) != num(-1));
}

void IndexSolver::add(Term Formula) {
  if (Tuning == Solver::SmallLinear) {
    bool IsHard = false;
    walk(Formula, Seen, [&](Term T) { IsHard |= bringsDivisibility(T); });
    if (IsHard) {
      release();
      retune();
    } else {
      Asserted.push_back(Formula);
    }
  }
  Inner.add(Formula);
}

void IndexSolver::add(llvm::ArrayRef<Term> Formulas) {
  for (Term Formula : Formulas)
    add(Formula);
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
  add(implies(Selector, Assumption));
  return Selector;
}

Answer IndexSolver::check(llvm::ArrayRef<Term> Assumptions,
                          const Budget &Work) {
  Answer Result = Answer::Unknown;
  if (uint64_t Left = Work.left()) {
    Terms Active;
    for (Term Assumption : Assumptions)
      Active.push_back(selectorOf(Assumption));
    bool IsSmall = Tuning == Solver::SmallLinear;
    Inner.limitWork(IsSmall ? std::min(Left, MostSmallWork) : Left);
    Result = Inner.check(Active);
    if (Result == Answer::Unknown && IsSmall && !Work.exhausted()) {
      retune();
      return check(Assumptions, Work);
    }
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
