// Each use of a solver has a scope of its own.

#include "cardinal/Smt/SolverPool.h"

#include "cardinal/Support/Budget.h"

namespace cardinal {

static std::vector<Solver> &idleSolversFor(Solver::Tuning For) {
  static auto &General = *new std::vector<Solver>;
  static auto &SmallLinear = *new std::vector<Solver>;
  return For == Solver::General ? General : SmallLinear;
}

Solver borrowSolver(Solver::Tuning For) {
  std::vector<Solver> &Idle = idleSolversFor(For);
  if (Idle.empty())
    Idle.emplace_back(For);
  Solver Taken = std::move(Idle.back());
  Idle.pop_back();
  Taken.push();
  spendWork(WorkPerMs / 20);
  return Taken;
}

void returnSolver(Solver Borrowed, Solver::Tuning For) {
  Borrowed.pop();
  idleSolversFor(For).push_back(std::move(Borrowed));
}

} // namespace cardinal
