// Applies each rewrite to the whole module.

#include "cardinal/Desugar/Desugar.h"

#include "Rewrites.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Verifier.h"

using namespace llvm;

namespace cardinal {

void desugar(Module &M, StringRef Entry) {
  for (Function &F : make_early_inc_range(M)) {
    for (Instruction &I : make_early_inc_range(instructions(F)))
      rewriteForOneThread(I);
    rewriteComputedGotos(F);
    if (F.getName() != Entry)
      rewriteVariadicFunction(F);
  }
  rewriteConstructors(*M.getFunction(Entry));
  [[maybe_unused]] bool BrokenDebugInfo = false;
  assert(!verifyModule(M, &errs(), &BrokenDebugInfo) && "the IR stays valid");
}

} // namespace cardinal
