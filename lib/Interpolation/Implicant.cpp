// Solves equations for local variables, and follows a model through formulas.

#include "Implicant.h"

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

static Terms substituteAll(const Terms &Formulas, TermMap Replacements) {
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

/// A remainder by at least this much is taken for the wrap-around of a machine
/// integer, whose few cases are better than a divisibility constraint.
static constexpr int64_t LeastWrappingModulus = 128;

namespace {

class ImplicantBuilder {
public:
  ImplicantBuilder(const Model &Values, const Coloring &Colors, bool KeepCommon)
      : Values(Values), Colors(Colors), KeepCommon(KeepCommon) {}

  /// \p Formula holds in the model.
  void justify(Term Formula);

  Terms Literals;

private:
  bool decide(Term Formula);
  Term pickDisjunct(Term Formula) const;
  Term resolve(Term T);
  Term resolveArguments(Term T);
  Term unwrap(Term Remainder);

  const Model &Values;
  const Coloring &Colors;
  bool KeepCommon;
  TermSet Justified;
  TermMap Resolved;
};

} // namespace

bool ImplicantBuilder::decide(Term Formula) {
  bool Holds = Values.holds(Formula);
  justify(Holds ? Formula : !Formula);
  return Holds;
}

/// One that is there already costs nothing. Failing that, a disequality leaves
/// the most room, and a common literal needs no projection.
Term ImplicantBuilder::pickDisjunct(Term Formula) const {
  Term Best;
  int BestMerit = -1;
  for (Term Part : Formula.args()) {
    if (Justified.contains(Part))
      return Part;
    int Merit = int(Colors.isCommon(Part)) + (Part.is(Op::Not) ? 2 : 0);
    if (Merit > BestMerit && Values.holds(Part)) {
      Best = Part;
      BestMerit = Merit;
    }
  }
  return Best;
}

void ImplicantBuilder::justify(Term Formula) {
  if (Formula.isNull() || Formula.isTrue() || !Justified.insert(Formula).second)
    return;
  Term Atom = Formula.is(Op::Not) ? Formula.arg(0) : Formula;
  if (Formula.is(Op::And)) {
    for (Term Part : Formula.args())
      justify(Part);
  } else if (KeepCommon && Colors.isCommon(Formula)) {
    Literals.push_back(Formula);
  } else if (Formula.is(Op::Or)) {
    justify(pickDisjunct(Formula));
  } else if (Atom.is(Op::Eq) && Atom.arg(0).sort().isBool()) {
    decide(Atom.arg(0));
    decide(Atom.arg(1));
  } else if (Term Plain = resolveArguments(Atom); Plain != Atom) {
    justify(Atom == Formula ? Plain : !Plain);
  } else {
    Literals.push_back(Formula);
  }
}

Term ImplicantBuilder::resolveArguments(Term T) {
  llvm::SmallVector<Term> Args;
  for (Term Arg : T.args())
    Args.push_back(resolve(Arg));
  return T.args() == llvm::ArrayRef(Args) ? T : rebuild(T, Args);
}

Term ImplicantBuilder::resolve(Term T) {
  if (T.sort().isBool())
    return boolean(decide(T));
  if (T.args().empty())
    return T;
  if (Term Known = Resolved.lookup(T); Known.exists())
    return Known;
  Term Result = T.is(Op::Ite) ? resolve(T.arg(decide(T.arg(0)) ? 1 : 2))
                              : resolveArguments(T);
  if (Result.is(Op::Mod))
    Result = unwrap(Result);
  Resolved[T] = Result;
  return Result;
}

Term ImplicantBuilder::unwrap(Term Remainder) {
  Term Dividend = Remainder.arg(0), Modulus = Remainder.arg(1);
  if (Modulus.value() < LeastWrappingModulus)
    return Remainder;
  Integer Quotient = floorDiv(Values.integer(Dividend), Modulus.value());
  if (abs(Quotient) > 1)
    return Remainder;
  Term Unwrapped = Dividend - num(Quotient) * Modulus;
  justify(within(Unwrapped, num(0), Modulus));
  return Unwrapped;
}

Terms implicantOf(llvm::ArrayRef<Term> Formulas, const Model &Values,
                  const Coloring &Colors, bool KeepCommon) {
  ImplicantBuilder Builder(Values, Colors, KeepCommon);
  // What must hold anyway may settle the disjunctions.
  for (bool Disjunctions : {false, true})
    for (Term Formula : Formulas)
      if (Formula.is(Op::Or) == Disjunctions)
        Builder.justify(Formula);
  return std::move(Builder.Literals);
}

} // namespace cardinal
