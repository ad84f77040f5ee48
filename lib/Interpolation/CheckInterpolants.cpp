// Checks interpolants against their definition.

#include "cardinal/Interpolation/Interpolate.h"

#include "cardinal/Card/Reduction.h"

namespace cardinal {

static llvm::Error checkSymbols(llvm::ArrayRef<Term> Parts, size_t Cut,
                                Term Interpolant, const Terms &Global) {
  Coloring Colors(Parts.take_front(Cut), Parts.drop_front(Cut));
  Colors.declare(Global, Color::Common);
  for (Term Symbol : freeSymbolsOf(Interpolant))
    if (!Colors.isCommon(Symbol))
      return llvm::createStringError("interpolant " + llvm::Twine(Cut) +
                                     " mentions '" + Symbol.name() +
                                     "', which is not common to both sides");
  return llvm::Error::success();
}

static llvm::Error checkStep(Term Before, Term Part, Term After,
                             const llvm::Twine &Claim,
                             const InterpolationOptions &Options) {
  CardSolver Decider({/*Eager=*/false, Options.TotalArrays});
  for (Term Formula : {Before, Part, !After})
    Decider.add(Formula);
  switch (Decider.check({}, Options.Work)) {
  case Answer::Unsat:
    return llvm::Error::success();
  case Answer::Sat:
    return llvm::createStringError("it is false that " + Claim);
  case Answer::Unknown:
    break;
  }
  return llvm::createStringError("it is unknown whether " + Claim + ": " +
                                 Decider.reasonUnknown());
}

llvm::Error checkInterpolants(llvm::ArrayRef<Term> Parts,
                              llvm::ArrayRef<Term> Interpolants,
                              const InterpolationOptions &Options) {
  if (Interpolants.size() + 1 != Parts.size())
    return llvm::createStringError("there must be one interpolant fewer than "
                                   "there are parts");
  Term Before = boolean(true);
  for (size_t Cut = 1; Cut < Parts.size(); ++Cut) {
    Term After = Interpolants[Cut - 1];
    if (llvm::Error Failure = checkSymbols(Parts, Cut, After, Options.Global))
      return Failure;
    if (llvm::Error Failure = checkStep(Before, Parts[Cut - 1], After,
                                        "interpolant " + llvm::Twine(Cut) +
                                            " follows from what precedes it",
                                        Options))
      return Failure;
    Before = After;
  }
  return checkStep(Before, Parts.back(), boolean(false),
                   "the last interpolant contradicts the last part", Options);
}

} // namespace cardinal
