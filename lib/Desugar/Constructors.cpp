// Constructors run by their priorities, and equals in the order of the module.

#include "Rewrites.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

#include <map>

using namespace llvm;

namespace cardinal {

void rewriteConstructors(Function &Entry) {
  GlobalVariable *List = Entry.getParent()->getNamedGlobal("llvm.global_ctors");
  // They must not run again when the program calls its entry function.
  if (!List || !List->hasInitializer() || !List->use_empty() ||
      !Entry.use_empty())
    return;
  std::multimap<uint64_t, Function *> Constructors;
  for (unsigned K = 0;
       Constant *Row = List->getInitializer()->getAggregateElement(K); ++K) {
    auto *Priority = dyn_cast<ConstantInt>(Row->getAggregateElement(0U));
    auto *Callee = dyn_cast<Function>(Row->getAggregateElement(1));
    // The GNU C library passes the command line to one that takes it.
    if (!Priority || !Callee || !Callee->arg_empty())
      return;
    Constructors.emplace(Priority->getZExtValue(), Callee);
  }
  IRBuilder<> B(&Entry.getEntryBlock(), Entry.getEntryBlock().begin());
  if (DISubprogram *Scope = Entry.getSubprogram())
    B.SetCurrentDebugLocation(
        DILocation::get(B.getContext(), Scope->getLine(), 0, Scope));
  for (Function *Callee : make_second_range(Constructors))
    B.CreateCall(Callee);
  List->eraseFromParent();
}

} // namespace cardinal
