// Classifies the comparisons and the arguments of reduced formulas.

#include "Fragment.h"

#include "cardinal/Card/Reduction.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

bool comparesElements(const Constraint &C) {
  return llvm::any_of(C.Sum.monomials(), [](const Polynomial::Monomial &M) {
    Op Kind = reduced::meaning(M.Base);
    return Kind == Op::Select || Kind == Op::Undef || Kind == Op::El;
  });
}

static Fragment fragmentOfAtom(Term Atom) {
  std::optional<Constraint> C = Constraint::of(Atom);
  if (!C || comparesElements(*C) || C->isOrder())
    return Fragment::Order;
  return C->isDifference() ? Fragment::Difference : Fragment::Linear;
}

/// The operands of \p T that may be indexes.
static llvm::ArrayRef<Term> indexOperands(Term T) {
  if (reduced::meaning(T) == Op::Store)
    return T.args().take_front(2);
  return T.is(Op::Apply) || T.is(Op::Ite) ? T.args() : llvm::ArrayRef<Term>();
}

Fragment fragmentOf(llvm::ArrayRef<Term> Formulas) {
  Fragment Widest = Fragment::Order;
  auto Widen = [&](Term T) {
    Widest = std::max(Widest, fragmentOfAtom(T));
    for (Term Operand : indexOperands(T))
      if (Operand.sort().isInt() || Operand.sort().isReal())
        Widest = std::max(
            Widest, fragmentOfAtom(eq(Operand, var("card.x", Operand.sort()))));
  };
  TermSet Seen;
  for (Term Formula : Formulas)
    if (Widest != Fragment::Linear)
      walk(Formula, Seen, Widen);
  return Widest;
}

} // namespace cardinal
