// Solvers and models on Z3.

#include "cardinal/Smt/Solver.h"

#include "Watchdog.h"
#include "Z3Bridge.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Budget.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

struct Model::Impl {
  explicit Impl(Z3_model Handle) : Handle(Handle) {
    Z3_model_inc_ref(z3(), Handle);
  }
  Impl(const Impl &) = delete;
  Impl &operator=(const Impl &) = delete;
  ~Impl() { Z3_model_dec_ref(z3(), Handle); }

  Z3_model Handle;
  TermMap Values;
};

/// Combines the values of the arguments, which is far quicker than asking Z3.
/// Null for the operations that are left to it.
static Term combineValues(const Model &M, Term T) {
  switch (T.op()) {
  case Op::Not:
    return boolean(!M.holds(T.arg(0)));
  case Op::And:
    return boolean(llvm::all_of(T.args(), [&](Term A) { return M.holds(A); }));
  case Op::Or:
    return boolean(llvm::any_of(T.args(), [&](Term A) { return M.holds(A); }));
  case Op::Ite:
    return M.value(T.arg(M.holds(T.arg(0)) ? 1 : 2));
  case Op::Eq:
  case Op::Le:
  case Op::Add:
  case Op::Mul:
    break;
  default:
    return {};
  }
  if (!T.arg(0).sort().isInt())
    return {};
  Integer Value = M.integer(T.arg(0));
  if (T.sort().isBool())
    return boolean(T.is(Op::Eq) ? Value == M.integer(T.arg(1))
                                : Value <= M.integer(T.arg(1)));
  for (Term Next : T.args().drop_front())
    Value = T.is(Op::Add) ? Value + M.integer(Next) : Value * M.integer(Next);
  return num(Value);
}

Term Model::value(Term T) const {
  if (T.isNum())
    return T;
  if (Term Cached = State->Values.lookup(T); Cached.exists())
    return Cached;
  if (Term Combined = combineValues(*this, T); Combined.exists()) {
    spendWork(1);
    return State->Values[T] = Combined;
  }
  spendWork(30);
  Z3_ast Value = nullptr;
  if (!Z3_model_eval(z3(), State->Handle, toZ3(T), true, &Value))
    return {};
  return State->Values[T] = fromZ3(Value);
}

bool Model::holds(Term Formula) const {
  assert(Formula.sort().isBool() && "only a formula can hold");
  return value(Formula) == boolean(true);
}

Integer Model::integer(Term T) const {
  assert(T.sort().isInt() && "the term is no integer");
  Term Value = value(T);
  return Value.exists() && Value.isNum() ? Value.value() : Integer(0);
}

Term Model::project(llvm::ArrayRef<Term> Variables, Term Formula) const {
  // Z3 aborts on a variable that the model lacks, and evaluation adds it.
  for (Term Variable : variablesOf(Formula))
    value(Variable);
  std::vector<Z3_app> Bound;
  for (Term Variable : Variables) {
    value(Variable);
    Bound.push_back(Z3_to_app(z3(), toZ3(Variable)));
  }
  spendWork(WorkPerMs / 2);
  return fromZ3(Z3_qe_model_project(z3(), State->Handle, Bound.size(),
                                    Bound.data(), toZ3(Formula)));
}

struct Solver::Impl {
  explicit Impl(Tuning For) : Handle(Z3_mk_simple_solver(z3())) {
    Z3_solver_inc_ref(z3(), Handle);
    Z3_params Params = Z3_mk_params(z3());
    Z3_params_inc_ref(z3(), Params);
    // Z3 would otherwise swallow an interrupt that is meant for the process.
    Z3_params_set_bool(z3(), Params, Z3_mk_string_symbol(z3(), "ctrl_c"),
                       false);
    if (For == SmallLinear)
      for (auto [Name, Value] :
           {std::pair("arith.solver", 2), {"relevancy", 0}})
        Z3_params_set_uint(z3(), Params, Z3_mk_string_symbol(z3(), Name),
                           Value);
    Z3_solver_set_params(z3(), Handle, Params);
    Z3_params_dec_ref(z3(), Params);
    spendWork(WorkPerMs / 2);
  }
  Impl(const Impl &) = delete;
  Impl &operator=(const Impl &) = delete;
  ~Impl() { Z3_solver_dec_ref(z3(), Handle); }

  void noteFailure() {
    if (z3Failed())
      Failure = Z3_get_error_msg(z3(), Z3_get_error_code(z3()));
  }
  uint64_t resourcesUsed() const;

  Z3_solver Handle;
  uint64_t WorkLimit = 0;
  unsigned Scopes = 0;
  /// The assumptions and the answer of the last check.
  Terms Assumed;
  Answer Last = Answer::Unknown;
  /// Once an assertion or a scope is lost, no answer can be trusted.
  std::string Failure;
};

/// By all solvers, since the last call.
uint64_t Solver::Impl::resourcesUsed() const {
  static uint32_t Before = 0;
  uint32_t Now = Before;
  Z3_stats Stats = Z3_solver_get_statistics(z3(), Handle);
  Z3_stats_inc_ref(z3(), Stats);
  for (unsigned I = Z3_stats_size(z3(), Stats); I-- > 0;) {
    if (llvm::StringRef(Z3_stats_get_key(z3(), Stats, I)) != "rlimit count")
      continue;
    Now = Z3_stats_is_uint(z3(), Stats, I)
              ? Z3_stats_get_uint_value(z3(), Stats, I)
              : uint64_t(Z3_stats_get_double_value(z3(), Stats, I));
    break;
  }
  Z3_stats_dec_ref(z3(), Stats);
  return Now - std::exchange(Before, Now);
}

Solver::Solver(Tuning For) : State(std::make_unique<Impl>(For)) {}
Solver::Solver(Solver &&) noexcept = default;
Solver &Solver::operator=(Solver &&) noexcept = default;
Solver::~Solver() = default;

void Solver::add(Term Formula) {
  assert(Formula.sort().isBool() && "only a formula can be asserted");
  if (Formula.isTrue())
    return;
  Z3_solver_assert(z3(), State->Handle, toZ3(Formula));
  State->noteFailure();
}

void Solver::push() {
  ++State->Scopes;
  Z3_solver_push(z3(), State->Handle);
  State->noteFailure();
}

void Solver::pop() {
  assert(State->Scopes > 0 && "pop without a push");
  --State->Scopes;
  Z3_solver_pop(z3(), State->Handle, 1);
  State->noteFailure();
}

void Solver::limitWork(uint64_t Units) { State->WorkLimit = Units; }

Answer Solver::check(llvm::ArrayRef<Term> Assumptions) {
  State->Last = Answer::Unknown;
  if (!State->Failure.empty() || timeLeft().count() == 0)
    return Answer::Unknown;
  State->Assumed = Assumptions;
  std::vector<Z3_ast> Assumed;
  for (Term Assumption : Assumptions) {
    assert(Assumption.sort().isBool() && "only a formula can be assumed");
    Assumed.push_back(toZ3(Assumption));
  }

  uint64_t Limit = State->WorkLimit < UINT32_MAX ? State->WorkLimit : 0;
  Z3_update_param_value(z3(), "rlimit", std::to_string(Limit).c_str());
  // Generous, so that the resource limit decides wherever it is honoured.
  std::chrono::milliseconds Allowed(Limit ? 400 + 6 * Limit / WorkPerMs
                                          : INT32_MAX);
  std::chrono::milliseconds Start = cpuTime();
  Z3_lbool Result = Z3_L_UNDEF;
  {
    Watch Guard(State->Handle, Allowed);
    Result = Z3_solver_check_assumptions(z3(), State->Handle, Assumed.size(),
                                         Assumed.data());
  }
  uint64_t Used = State->resourcesUsed();
  bool Overran = cpuTime() - Start >= Allowed;
  spendWork(WorkPerMs / 10 + (Overran ? Allowed.count() * WorkPerMs : Used));
  count("smt.checks");
  if (Overran)
    count("smt.interrupted");
  if (Result == Z3_L_UNDEF) {
    count("smt.unknown");
    if (tracing("smt"))
      llvm::errs() << "no answer after " << Used << " units and "
                   << (cpuTime() - Start).count() << " ms: " << reasonUnknown()
                   << '\n';
    return Answer::Unknown;
  }
  return State->Last = Result == Z3_L_TRUE ? Answer::Sat : Answer::Unsat;
}

Model Solver::model() const {
  assert(State->Last == Answer::Sat && "only Sat has a model");
  Z3_model Found = Z3_solver_get_model(z3(), State->Handle);
  return Model(
      std::make_shared<Model::Impl>(Found ? Found : Z3_mk_model(z3())));
}

Terms Solver::core() const {
  assert(State->Last == Answer::Unsat && "only Unsat has a core");
  Z3_ast_vector Core = Z3_solver_get_unsat_core(z3(), State->Handle);
  Z3_ast_vector_inc_ref(z3(), Core);
  llvm::DenseSet<const void *> Members;
  for (unsigned I = 0; I < Z3_ast_vector_size(z3(), Core); ++I)
    Members.insert(Z3_ast_vector_get(z3(), Core, I));
  Z3_ast_vector_dec_ref(z3(), Core);
  Terms Result;
  for (Term Assumption : State->Assumed)
    if (Members.erase(toZ3(Assumption)))
      Result.push_back(Assumption);
  return Members.empty() ? Result : State->Assumed;
}

std::string Solver::reasonUnknown() const {
  if (timeLeft().count() == 0)
    return "timeout";
  if (!State->Failure.empty())
    return State->Failure;
  return Z3_solver_get_reason_unknown(z3(), State->Handle);
}

} // namespace cardinal
