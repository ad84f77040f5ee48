// Finds the equations that define local variables.

#include "Equations.h"

#include "Constraint.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace cardinal {

/// A local variable, and the term that \p Formula makes it equal to.
static std::optional<std::pair<Term, Term>>
definitionIn(Term Formula, const Coloring &Colors) {
  auto IsLocal = [&](Term T) { return T.isVar() && !Colors.isCommon(T); };
  if (IsLocal(Formula))
    return std::pair(Formula, boolean(true));
  if (Formula.is(Op::Not) && IsLocal(Formula.arg(0)))
    return std::pair(Formula.arg(0), boolean(false));
  if (!Formula.is(Op::Eq) || Colors.isCommon(Formula))
    return std::nullopt;

  std::optional<Constraint> Linear = Constraint::of(Formula);
  if (!Linear) {
    for (unsigned Side : {1, 0})
      if (IsLocal(Formula.arg(Side)) &&
          !contains(Formula.arg(1 - Side), Formula.arg(Side)))
        return std::pair(Formula.arg(Side), Formula.arg(1 - Side));
    return std::nullopt;
  }
  for (const auto &[Base, Coefficient] : llvm::reverse(Linear->Sum.monomials()))
    if (IsLocal(Base) && (Linear->IsReal || abs(Coefficient) == 1))
      if (Term Value = Linear->solvedFor(Base); !contains(Value, Base))
        return std::pair(Base, Value);
  return std::nullopt;
}

Terms substituteAll(const Terms &Formulas, TermMap Replacements) {
  llvm::SetVector<Term, Terms> Result;
  for (Term Formula : Formulas)
    for (Term Part :
         conjuncts(rewrite(Formula, Replacements, [](Term T) { return T; })))
      Result.insert(Part);
  return Result.takeVector();
}

Terms solveEquations(Terms Formulas, const Coloring &Colors) {
  for (;;) {
    // No value mentions a variable that has one.
    TermMap Solved;
    for (Term Formula : Formulas) {
      if (Formula.is(Op::Or) || Formula.is(Op::Le) || Colors.isCommon(Formula))
        continue;
      auto Found = definitionIn(substitute(Formula, Solved), Colors);
      if (!Found)
        continue;
      for (auto &[Variable, Value] : Solved)
        if (contains(Value, Found->first))
          Value = substitute(Value, Found->first, Found->second);
      Solved.insert(*Found);
    }
    if (Solved.empty())
      return Formulas;
    Formulas = substituteAll(Formulas, std::move(Solved));
  }
}

} // namespace cardinal
