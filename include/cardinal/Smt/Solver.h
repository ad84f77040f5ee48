// An incremental SMT solver and its models.
//
// Arrays are the total maps of SMT-LIB. CARD's own symbols and the bitwise
// operations are uninterpreted here: their users add the axioms they need.

#ifndef CARDINAL_SMT_SOLVER_H
#define CARDINAL_SMT_SOLVER_H

#include "cardinal/Smt/Term.h"

#include <memory>

namespace cardinal {

enum class Answer : uint8_t { Unsat, Sat, Unknown };

class Model {
public:
  struct Impl;
  explicit Model(std::shared_ptr<Impl> State) : State(std::move(State)) {}

  /// The value of \p T; symbols that the model leaves open get one. Values of
  /// an uninterpreted sort are variables. Null if the value is no Term, as for
  /// an irrational number or some whole arrays.
  Term value(Term T) const;
  bool holds(Term Formula) const;
  /// For a term of sort Int.
  Integer integer(Term T) const;

  /// Model-based projection: a formula without \p Variables that holds in this
  /// model and implies that some values of them satisfy \p Formula. Null if the
  /// solver finds none.
  Term project(llvm::ArrayRef<Term> Variables, Term Formula) const;

private:
  std::shared_ptr<Impl> State;
};

class Solver {
public:
  /// SmallLinear is quicker on small problems with no products or arrays.
  enum Tuning : uint8_t { General, SmallLinear };

  Solver() : Solver(General) {}
  explicit Solver(Tuning For);
  Solver(Solver &&) noexcept;
  Solver &operator=(Solver &&) noexcept;
  ~Solver();

  void add(Term Formula);
  void push();
  void pop();
  /// The most work (see Budget.h) that each later check may take; 0 for any.
  void limitWork(uint64_t Units);

  /// \p Assumptions are any formulas, and hold for this check alone.
  Answer check(llvm::ArrayRef<Term> Assumptions = {});
  /// After Sat.
  Model model() const;
  /// After Unsat: assumptions that are enough for it.
  Terms core() const;
  /// After Unknown.
  std::string reasonUnknown() const;

private:
  struct Impl;
  std::unique_ptr<Impl> State;
};

} // namespace cardinal

#endif
