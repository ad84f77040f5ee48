// The Z3 context, and terms on their way into it.

#include "Z3Bridge.h"

#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/DenseMap.h"

namespace cardinal {

Z3_context z3() {
  static auto *const Context = [] {
    Z3_toggle_warning_messages(false);
    Z3_global_param_set("model.compact", "false");
    Z3_config Config = Z3_mk_config();
    Z3_context Made = Z3_mk_context(Config);
    Z3_del_config(Config);
    Z3_set_error_handler(Made, nullptr);
    return Made;
  }();
  return Context;
}

llvm::StringRef functionNameOf(Op Kind) {
  switch (Kind) {
  case Op::BitAnd:
    return "bit.and";
  case Op::BitOr:
    return "bit.or";
  case Op::BitXor:
    return "bit.xor";
  case Op::Len:
    return "card.len";
  case Op::Diff:
    return "card.diff";
  case Op::Const:
    return "card.const";
  case Op::Undef:
    return "card.undef";
  case Op::El:
    return "card.el";
  default:
    return "";
  }
}

static Z3_symbol z3Symbol(llvm::StringRef Name) {
  return Z3_mk_string_symbol(z3(), Name.str().c_str());
}

Z3_sort toZ3(Sort S) {
  switch (S.kind()) {
  case Sort::Bool:
    return Z3_mk_bool_sort(z3());
  case Sort::Int:
    return Z3_mk_int_sort(z3());
  case Sort::Real:
    return Z3_mk_real_sort(z3());
  case Sort::Uninterpreted:
    return Z3_mk_uninterpreted_sort(z3(), z3Symbol(S.name()));
  case Sort::Array:
    break;
  }
  return Z3_mk_array_sort(z3(), toZ3(S.index()), toZ3(S.element()));
}

static Z3_ast exportCall(llvm::StringRef Name, llvm::ArrayRef<Z3_ast> Args,
                         Sort Result) {
  llvm::SmallVector<Z3_sort> Domain;
  for (Z3_ast Arg : Args)
    Domain.push_back(Z3_get_sort(z3(), Arg));
  Z3_func_decl Function = Z3_mk_func_decl(z3(), z3Symbol(Name), Domain.size(),
                                          Domain.data(), toZ3(Result));
  return Z3_mk_app(z3(), Function, Args.size(), Args.data());
}

static Z3_ast exportNode(Term T) {
  Z3_context C = z3();
  // `x = y` joins congruence classes at once, where `x - y = 0` would not.
  if (T.is(Op::Eq) && T.arg(0).is(Op::Add) && T.arg(0).sort().isInt()) {
    auto [Left, Right] = Polynomial::ofAtom(T).sides();
    Z3_ast First = toZ3(Left);
    return Z3_mk_eq(C, First, toZ3(Right));
  }

  llvm::SmallVector<Z3_ast> A;
  for (Term Arg : T.args())
    A.push_back(toZ3(Arg));
  switch (T.op()) {
  case Op::True:
    return Z3_mk_true(C);
  case Op::False:
    return Z3_mk_false(C);
  case Op::Num:
    return Z3_mk_numeral(C, toString(T.value()).c_str(), toZ3(T.sort()));
  case Op::Var:
  case Op::Apply:
    return exportCall(T.name(), A, T.sort());
  case Op::Not:
    return Z3_mk_not(C, A[0]);
  case Op::And:
    return Z3_mk_and(C, A.size(), A.data());
  case Op::Or:
    return Z3_mk_or(C, A.size(), A.data());
  case Op::Eq:
    return Z3_mk_eq(C, A[0], A[1]);
  case Op::Le:
    return Z3_mk_le(C, A[0], A[1]);
  case Op::Lt:
    return Z3_mk_lt(C, A[0], A[1]);
  case Op::Ite:
    return Z3_mk_ite(C, A[0], A[1], A[2]);
  case Op::Add:
    return Z3_mk_add(C, A.size(), A.data());
  case Op::Mul:
    return Z3_mk_mul(C, A.size(), A.data());
  case Op::Div:
  case Op::RealDiv:
    return Z3_mk_div(C, A[0], A[1]);
  case Op::Mod:
    return Z3_mk_mod(C, A[0], A[1]);
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    for (Z3_ast Next : llvm::ArrayRef(A).drop_front())
      A[0] = exportCall(functionNameOf(T.op()), {A[0], Next}, T.sort());
    return A[0];
  case Op::Select:
    return Z3_mk_select(C, A[0], A[1]);
  case Op::Store:
    return Z3_mk_store(C, A[0], A[1], A[2]);
  case Op::Fill:
    return Z3_mk_const_array(C, toZ3(T.sort().index()), A[0]);
  case Op::Forall: {
    llvm::SmallVector<Z3_app> Bound;
    for (Z3_ast Variable : llvm::ArrayRef(A).drop_back())
      Bound.push_back(Z3_to_app(C, Variable));
    return Z3_mk_forall_const(C, 0, Bound.size(), Bound.data(), 0, nullptr,
                              A.back());
  }
  default:
    return exportCall(functionNameOf(T.op()), A, T.sort());
  }
}

Z3_ast toZ3(Term T) {
  static auto &Exported = *new llvm::DenseMap<Term, Z3_ast>;
  if (Z3_ast Cached = Exported.lookup(T))
    return Cached;
  Z3_ast Result = exportNode(T);
  // By Z3's documentation an AST lasts only until the `pop` of the scope that
  // it was made in. A reference of our own keeps it whatever a version does.
  if (Result)
    Z3_inc_ref(z3(), Result);
  Exported[T] = Result;
  return Result;
}

} // namespace cardinal
