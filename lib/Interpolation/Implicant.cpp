// Follows a model through formulas.

#include "cardinal/Interpolation/Implicant.h"

#include "cardinal/Smt/Thresholds.h"

#include "llvm/ADT/SmallVector.h"

namespace cardinal {

namespace {

class ImplicantBuilder {
public:
  explicit ImplicantBuilder(const ImplicantGuide &Guide) : Guide(Guide) {}

  /// \p Formulas hold in the model.
  void justifyAll(llvm::ArrayRef<Term> Formulas);

  Terms Literals;

private:
  void justify(Term Formula);
  bool decide(Term Formula);
  Term pickDisjunct(Term Formula) const;
  Term resolve(Term T);
  Term resolveArguments(Term T);
  Term resolveRemainder(Term T);

  const ImplicantGuide &Guide;
  TermSet Justified;
  TermMap Resolved;
};

} // namespace

void ImplicantBuilder::justifyAll(llvm::ArrayRef<Term> Formulas) {
  // What must hold anyway may settle the disjunctions.
  for (bool Disjunctions : {false, true})
    for (Term Formula : Formulas)
      if (Formula.is(Op::Or) == Disjunctions)
        justify(Formula);
}

bool ImplicantBuilder::decide(Term Formula) {
  bool Holds = Guide.Holds(Formula);
  justify(Holds ? Formula : !Formula);
  return Holds;
}

/// One that is there already costs nothing. If the model has products wrong,
/// none may hold, and the result is true.
Term ImplicantBuilder::pickDisjunct(Term Formula) const {
  Term Best = boolean(true);
  int64_t BestMerit = INT64_MIN;
  for (Term Part : Formula.args()) {
    if (Justified.contains(Part))
      return Part;
    if (int64_t Merit = Guide.Merit(Part);
        Merit > BestMerit && Guide.Holds(Part)) {
      Best = Part;
      BestMerit = Merit;
    }
  }
  return Best;
}

void ImplicantBuilder::justify(Term Formula) {
  if (Formula.isTrue() || !Justified.insert(Formula).second)
    return;
  Term Atom = Formula.is(Op::Not) ? Formula.arg(0) : Formula;
  if (Formula.is(Op::And)) {
    justifyAll(Formula.args());
  } else if (Guide.KeepsWhole(Formula)) {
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
  if (Term Cached = Resolved.lookup(T); Cached.exists())
    return Cached;
  Term Result = T;
  if (!T.is(Op::Ite) && !T.is(Op::Mod))
    Result = resolveArguments(T);
  else if (!Guide.KeepsWhole(T))
    Result = T.is(Op::Ite) ? resolve(T.arg(decide(T.arg(0)) ? 1 : 2))
                           : resolveRemainder(T);
  Resolved[T] = Result;
  return Result;
}

Term ImplicantBuilder::resolveRemainder(Term T) {
  Term Modulus = T.arg(1);
  // The few cases of a wrap-around are better than a divisibility constraint.
  if (Modulus.isNum() && Modulus.value() >= LeastWrappingModulus)
    for (int64_t Quotient : {0, 1, -1}) {
      Term Unwrapped = T.arg(0) - Quotient * Modulus;
      if (Term Fits = within(Unwrapped, num(0), Modulus); Guide.Holds(Fits)) {
        justify(Fits);
        return resolve(Unwrapped);
      }
    }
  return resolveArguments(T);
}

Terms implicantOf(llvm::ArrayRef<Term> Formulas, const ImplicantGuide &Guide) {
  ImplicantBuilder Builder(Guide);
  Builder.justifyAll(Formulas);
  return std::move(Builder.Literals);
}

} // namespace cardinal
