// Interpolates one step of a downward copy loop with Cardinal as a library.

#include "cardinal/Interpolation/Interpolate.h"

#include "llvm/Support/raw_ostream.h"

using namespace cardinal;

int main() {
  Sort Ints = Sort::intArray(1);
  Term Src = var("src", Ints), Old = var("old", Ints), Dst = var("dst", Ints);
  Term I = var("i"), K = var("k");

  // A: the arrays agree above i, and then cell i is copied.
  Term A = lt(num(0), I) && eq(len(Src), len(Old)) && le(diff(Src, Old), I) &&
           eq(Dst, store(Old, I, select(Src, I)));
  // B: they differ at some k >= i.
  Term B = le(I, K) && ne(select(Src, K), select(Dst, K));

  InterpolationResult Result = interpolate(A, B);
  if (Result.Status != Answer::Unsat) {
    llvm::errs() << (Result.Model ? "satisfiable" : Result.Reason) << "\n";
    return 1;
  }
  llvm::outs() << Result.Interpolants[0] << "\n";
}
