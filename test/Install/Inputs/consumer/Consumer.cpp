// A program of another project that asks for one interpolant.

#include "cardinal/Interpolation/Interpolate.h"

#include "llvm/Support/raw_ostream.h"

using namespace cardinal;

int main() {
  Term X = var("x"), Y = var("y"), Z = var("z");
  Term Parts[] = {lt(num(0), Y) && lt(Y, X), lt(X, Z) && lt(Z, num(0))};
  InterpolationResult Result = interpolateSequence(Parts);
  if (Result.Status != Answer::Unsat)
    return 1;
  llvm::cantFail(checkInterpolants(Parts, Result.Interpolants));
  llvm::outs() << "interpolant: " << Result.Interpolants.front() << "\n";
}
