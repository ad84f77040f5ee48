// Z3's terms as ours.

#include "Z3Bridge.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

namespace cardinal {

static std::string symbolText(Z3_symbol Symbol) {
  return Z3_get_symbol_string(z3(), Symbol);
}

std::optional<Sort> fromZ3(Z3_sort S) {
  switch (Z3_get_sort_kind(z3(), S)) {
  case Z3_BOOL_SORT:
    return Sort::boolean();
  case Z3_INT_SORT:
    return Sort::integer();
  case Z3_REAL_SORT:
    return Sort::real();
  case Z3_UNINTERPRETED_SORT:
    return Sort::uninterpreted(symbolText(Z3_get_sort_name(z3(), S)));
  case Z3_ARRAY_SORT: {
    Z3_sort Domain = Z3_get_array_sort_domain(z3(), S);
    Z3_sort Values = Z3_get_array_sort_range(z3(), S);
    std::optional<Sort> Index = fromZ3(Domain), Element = fromZ3(Values);
    // Z3's arrays with several indexes answer for their first.
    if (!Index || !Element || Z3_mk_array_sort(z3(), Domain, Values) != S)
      return std::nullopt;
    return Sort::array(*Index, *Element);
  }
  default:
    return std::nullopt;
  }
}

static Term importNumeral(Z3_ast Ast, Sort Type) {
  int64_t Small = 0;
  if (Type.isInt() && Z3_get_numeral_int64(z3(), Ast, &Small))
    return num(Small);
  auto [Above, Below] =
      llvm::StringRef(Z3_get_numeral_string(z3(), Ast)).split('/');
  std::optional<Integer> Top = parseInteger(Above);
  std::optional<Integer> Bottom = parseInteger(Below);
  if (!Top)
    return {};
  return Bottom ? realDiv(num(*Top, Type), num(*Bottom, Type))
                : num(*Top, Type);
}

/// A name stands for one of our operations only at that operation's sorts.
static Term importCall(llvm::StringRef Name, const Terms &A, Sort Type) {
  auto Is = [&](Op Kind, size_t Arity) {
    return A.size() == Arity && Name == functionNameOf(Kind);
  };
  for (Op Kind : {Op::BitAnd, Op::BitOr, Op::BitXor})
    if (Is(Kind, 2) && Type.isInt() && A[0].sort() == Type &&
        A[1].sort() == Type)
      return bitwise(Kind, A);
  bool IndexesFirst =
      !A.empty() && A[0].sort().isArray() && A[0].sort().index() == Type;
  if (Is(Op::Len, 1) && IndexesFirst)
    return len(A[0]);
  if (Is(Op::Diff, 2) && IndexesFirst && A[0].sort() == A[1].sort())
    return diff(A[0], A[1]);
  if (Is(Op::Const, 1) && Type.isArray() && Type.index() == A[0].sort())
    return constArray(Type, A[0]);
  if (Is(Op::Undef, 0))
    return undef(Type);
  if (Is(Op::El, 0))
    return el(Type);
  return apply(Name, A, Type);
}

static Term chain(const Terms &A, Term (*Relation)(Term, Term)) {
  Terms Links;
  for (size_t I = 1; I < A.size(); ++I)
    Links.push_back(Relation(A[I - 1], A[I]));
  return conj(Links);
}

static Term foldLeft(const Terms &A, Term (*Operation)(Term, Term)) {
  Term Result = A[0];
  for (Term Next : llvm::drop_begin(A))
    Result = Operation(Result, Next);
  return Result;
}

static Term allDistinct(const Terms &A) {
  Terms Pairs;
  for (size_t I = 0; I < A.size(); ++I)
    for (size_t J = 0; J < I; ++J)
      Pairs.push_back(ne(A[J], A[I]));
  return conj(Pairs);
}

static Term importOperation(Z3_func_decl Function, Terms A, Sort Type) {
  switch (Z3_get_decl_kind(z3(), Function)) {
  case Z3_OP_TRUE:
    return boolean(true);
  case Z3_OP_FALSE:
    return boolean(false);
  case Z3_OP_NOT:
    return !A[0];
  case Z3_OP_AND:
    return conj(A);
  case Z3_OP_OR:
    return disj(A);
  case Z3_OP_IMPLIES:
    for (Term &Premise : llvm::drop_end(A))
      Premise = !Premise;
    return disj(A);
  case Z3_OP_XOR:
    return foldLeft(A, ne);
  case Z3_OP_IFF:
  case Z3_OP_EQ:
    return chain(A, eq);
  case Z3_OP_DISTINCT:
    return allDistinct(A);
  case Z3_OP_ITE:
    return ite(A[0], A[1], A[2]);
  case Z3_OP_LE:
    return chain(A, le);
  case Z3_OP_LT:
    return chain(A, lt);
  case Z3_OP_GE:
    return chain(A, ge);
  case Z3_OP_GT:
    return chain(A, gt);
  case Z3_OP_ADD:
    return sum(A);
  case Z3_OP_SUB:
    return foldLeft(A, operator-);
  case Z3_OP_UMINUS:
    return -A[0];
  case Z3_OP_MUL:
    return product(A);
  case Z3_OP_IDIV:
    return foldLeft(A, intDiv);
  case Z3_OP_MOD:
    return intMod(A[0], A[1]);
  case Z3_OP_DIV:
    return foldLeft(A, realDiv);
  case Z3_OP_TO_REAL:
    return A[0].isNum() ? num(A[0].value(), Type) : Term();
  case Z3_OP_SELECT:
    return select(A[0], A[1]);
  case Z3_OP_STORE:
    return store(A[0], A[1], A[2]);
  case Z3_OP_CONST_ARRAY:
    return fill(Type, A[0]);
  case Z3_OP_UNINTERPRETED:
    return importCall(symbolText(Z3_get_decl_name(z3(), Function)), A, Type);
  default:
    break;
  }
  // Z3 4.8.12 has no kind for `abs`, nor for the values of declared sorts.
  std::string Name = symbolText(Z3_get_decl_name(z3(), Function));
  if (Name == "abs" && A.size() == 1)
    return ite(le(-A[0], A[0]), A[0], -A[0]);
  return llvm::StringRef(Name).contains("!val!") ? var(Name, Type) : Term();
}

static Term importQuantifier(Z3_ast Ast) {
  if (Z3_is_lambda(z3(), Ast))
    return {};
  Terms Bound;
  std::vector<Z3_ast> Innermost;
  for (unsigned I = 0; I < Z3_get_quantifier_num_bound(z3(), Ast); ++I) {
    auto Type = fromZ3(Z3_get_quantifier_bound_sort(z3(), Ast, I));
    if (!Type)
      return {};
    Bound.push_back(fresh("q", *Type));
    Innermost.insert(Innermost.begin(), toZ3(Bound.back()));
  }
  Term Body = fromZ3(Z3_substitute_vars(z3(), Z3_get_quantifier_body(z3(), Ast),
                                        Innermost.size(), Innermost.data()));
  if (Body.isNull())
    return {};
  return Z3_is_quantifier_forall(z3(), Ast) ? forall(Bound, Body)
                                            : !forall(Bound, !Body);
}

static Term importNode(Z3_ast Ast) {
  Z3_ast_kind Kind = Z3_get_ast_kind(z3(), Ast);
  if (Kind == Z3_QUANTIFIER_AST)
    return importQuantifier(Ast);
  if (Kind != Z3_NUMERAL_AST && Kind != Z3_APP_AST)
    return {};
  std::optional<Sort> Type = fromZ3(Z3_get_sort(z3(), Ast));
  if (!Type)
    return {};
  if (Kind == Z3_NUMERAL_AST && (Type->isInt() || Type->isReal()))
    return importNumeral(Ast, *Type);

  Z3_app App = Z3_to_app(z3(), Ast);
  Terms Args;
  for (unsigned I = 0; I < Z3_get_app_num_args(z3(), App); ++I) {
    Args.push_back(fromZ3(Z3_get_app_arg(z3(), App, I)));
    if (Args.back().isNull())
      return {};
  }
  return importOperation(Z3_get_app_decl(z3(), App), std::move(Args), *Type);
}

Term fromZ3(Z3_ast Ast) {
  static auto &Imported = *new llvm::DenseMap<const void *, Term>;
  if (!Ast)
    return {};
  if (Term Cached = Imported.lookup(Ast); Cached.exists())
    return Cached;
  // The reference keeps the address from being used for another AST.
  Z3_inc_ref(z3(), Ast);
  Term Result = importNode(Ast);
  Imported[Ast] = Result;
  return Result;
}

} // namespace cardinal
