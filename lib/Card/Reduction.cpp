// Translates terms between CARD and the index theory with free functions.

#include "cardinal/Card/Reduction.h"

#include "cardinal/Card/Rational.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"

namespace cardinal {
namespace {

/// Tables for look-up only, so keys may be addresses.
struct ReducedSignature {
  struct Function {
    llvm::StringRef Name;
    Sort Result;
  };

  llvm::DenseMap<const void *, Sort> ReducedSorts, OriginalSorts;
  /// By operation and by the original sort that selects the overload.
  llvm::DenseMap<std::pair<unsigned, const void *>, Function> Functions;
  llvm::StringMap<Op> Meanings;
  TermMap Reduced, Restored;
};

} // namespace

static ReducedSignature &signature() {
  static auto &Only = *new ReducedSignature;
  return Only;
}

static std::string whySortUnsupported(Sort Type) {
  for (; Type.isArray(); Type = Type.element())
    if (!Type.index().isInt() && !Type.index().isReal())
      return "the index sort of " + Type.str() + " is neither Int nor Real";
  return "";
}

static std::string whyNodeUnsupported(Term T, bool TotalArrays) {
  switch (T.op()) {
  case Op::Forall:
    return "quantifiers are not supported";
  case Op::Fill:
    if (!TotalArrays)
      return "an array with one value at every index is not contiguous; use "
             "card.const";
    break;
  case Op::Len:
  case Op::Const:
  case Op::Undef:
  case Op::El:
    if (TotalArrays)
      return "total arrays have no length and no undefined element";
    break;
  default:
    break;
  }
  return whySortUnsupported(T.sort());
}

std::string whyUnsupported(Term Formula, bool TotalArrays) {
  if (!Formula.sort().isBool())
    return "a term of sort " + Formula.sort().str() + " is not a formula";
  std::string Reason;
  anySubterm(Formula, [&](Term T) {
    Reason = whyNodeUnsupported(T, TotalArrays);
    return !Reason.empty();
  });
  return Reason;
}

Sort reduceSort(Sort Type) {
  if (!Type.isArray())
    return Type;
  auto [Entry, IsNew] = signature().ReducedSorts.try_emplace(Type.opaque());
  if (IsNew) {
    Entry->second = Sort::uninterpreted(fresh("Cells").name());
    signature().OriginalSorts[Entry->second.opaque()] = Type;
    signature().Meanings[Entry->second.name()] = Op::Var;
  }
  return Entry->second;
}

Sort restoreSort(Sort Reduced) {
  if (Reduced.kind() != Sort::Uninterpreted)
    return Reduced;
  auto Found = signature().OriginalSorts.find(Reduced.opaque());
  return Found == signature().OriginalSorts.end() ? Reduced : Found->second;
}

bool isReducedName(llvm::StringRef Name) {
  return signature().Meanings.contains(Name);
}

static llvm::StringRef stemOf(Op Kind) {
  switch (Kind) {
  case Op::Select:
    return "rd";
  case Op::Store:
    return "wr";
  case Op::Len:
    return "len";
  case Op::Diff:
    return "diff";
  case Op::Const:
  case Op::Fill:
    return "const";
  case Op::Undef:
    return "undef";
  case Op::El:
    return "el";
  default:
    return "nonlinear";
  }
}

static Sort resultOf(Op Kind, Sort Overload) {
  if (Kind == Op::Select)
    return Overload.element();
  return Kind == Op::Len || Kind == Op::Diff ? Overload.index() : Overload;
}

/// \p Overload is the original sort of the array that \p Kind works on, or else
/// of its result.
static Term applyReduced(Op Kind, Sort Overload, llvm::ArrayRef<Term> Args) {
  auto &Function = signature().Functions[{unsigned(Kind), Overload.opaque()}];
  if (Function.Name.empty()) {
    Function = {fresh(stemOf(Kind)).name(),
                reduceSort(resultOf(Kind, Overload))};
    signature().Meanings[Function.Name] = Kind;
  }
  return apply(Function.Name, Args, Function.Result);
}

static Term foldReduced(Op Kind, llvm::ArrayRef<Term> Args) {
  Term Result = Args[0];
  for (Term Next : Args.drop_front())
    Result = applyReduced(Kind, Result.sort(), {Result, Next});
  return Result;
}

static Term reduceProduct(llvm::ArrayRef<Term> Args) {
  Terms Factors, Unknowns;
  for (Term Arg : Args)
    (Rational::of(Arg) ? Factors : Unknowns).push_back(Arg);
  if (!Unknowns.empty())
    Factors.push_back(foldReduced(Op::Mul, Unknowns));
  return product(Factors);
}

static Term reduceNode(Term T, llvm::ArrayRef<Term> Args) {
  switch (T.op()) {
  case Op::Var:
  case Op::Apply:
    return apply(T.name(), Args, reduceSort(T.sort()));
  case Op::Select:
  case Op::Len:
  case Op::Diff:
    return applyReduced(T.op(), T.arg(0).sort(), Args);
  case Op::Store:
  case Op::Fill:
  case Op::Const:
  case Op::Undef:
  case Op::El:
    return applyReduced(T.op(), T.sort(), Args);
  case Op::Mul:
    return reduceProduct(Args);
  case Op::Div:
  case Op::Mod:
  case Op::RealDiv:
    if (Rational::of(Args[1]).value_or(Rational()).sign() != 0)
      return rebuild(T, Args);
    return foldReduced(T.op(), Args);
  case Op::BitAnd:
  case Op::BitOr:
  case Op::BitXor:
    return foldReduced(T.op(), Args);
  default:
    return T.args() == Args ? T : rebuild(T, Args);
  }
}

static Term restoreNode(Term T, llvm::ArrayRef<Term> Args) {
  if (T.name().empty())
    return T.args() == Args ? T : rebuild(T, Args);
  Sort Type = restoreSort(T.sort());
  return reduced::isFree(T) ? apply(T.name(), Args, Type)
                            : operation(reduced::meaning(T), Args, Type);
}

static Term translate(Term T, TermMap &Done,
                      Term (*Node)(Term, llvm::ArrayRef<Term>)) {
  if (Term Cached = Done.lookup(T); Cached.exists())
    return Cached;
  llvm::SmallVector<Term> Args;
  for (Term Arg : T.args())
    Args.push_back(translate(Arg, Done, Node));
  Term Result = Node(T, Args);
  Done[T] = Result;
  return Result;
}

Term reduceTerm(Term T) {
  return translate(T, signature().Reduced, reduceNode);
}

Term restoreTerm(Term Reduced) {
  return translate(Reduced, signature().Restored, restoreNode);
}

namespace reduced {

Op meaning(Term T) {
  if (!T.name().contains('!'))
    return T.op();
  auto Found = signature().Meanings.find(T.name());
  return Found == signature().Meanings.end() ? T.op() : Found->second;
}

static Sort sortOf(Term Array) { return restoreSort(Array.sort()); }

bool isArray(Term T) { return sortOf(T).isArray(); }

Term rd(Term Array, Term Index) {
  return applyReduced(Op::Select, sortOf(Array), {Array, Index});
}

Term wr(Term Array, Term Index, Term Value) {
  return applyReduced(Op::Store, sortOf(Array), {Array, Index, Value});
}

Term length(Term Array) { return applyReduced(Op::Len, sortOf(Array), Array); }

Term maxDiff(Term A, Term B) {
  return applyReduced(Op::Diff, sortOf(A), {A, B});
}

Term constant(Term Like, Term Last) {
  return applyReduced(Op::Const, sortOf(Like), Last);
}

Term undefIn(Term Like) {
  return applyReduced(Op::Undef, sortOf(Like).element(), {});
}

Term elIn(Term Like) {
  return applyReduced(Op::El, sortOf(Like).element(), {});
}

Term zeroIn(Term Like) { return num(Integer(0), sortOf(Like).index()); }

Term repair(Term A, Term B) {
  Term Index = maxDiff(A, B);
  return wr(B, Index, rd(A, Index));
}

} // namespace reduced
} // namespace cardinal
