// What a report needs to know of the calls in the IR.

#include "CallPaths.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

namespace cardinal {

CallPaths::CallPaths(const Report &R) : R(R) {
  if (!R.IR)
    return;
  for (const llvm::Function &F : *R.IR)
    if (const llvm::DISubprogram *Source = F.getSubprogram())
      ByName.emplace(Source->getName(), &F);
}

unsigned CallPaths::count(const llvm::Function &F) {
  // Until it is known, only a recursion can ask for this count.
  if (auto [Entry, IsNew] = Counts.try_emplace(&F, Countless); !IsNew)
    return Entry->second;
  unsigned Total = F.getName() == R.Spec.Entry ? 1 : 0;
  for (const llvm::Use &U : F.uses()) {
    const auto *Call = llvm::dyn_cast<llvm::CallBase>(U.getUser());
    Total +=
        Call && Call->isCallee(&U) ? count(*Call->getFunction()) : Countless;
    Total = std::min(Total, Countless);
  }
  return Counts[&F] = Total;
}

unsigned CallPaths::to(const std::string &Function) {
  unsigned Total = 0;
  for (const auto &Entry : llvm::make_range(ByName.equal_range(Function)))
    Total = std::min(Total + count(*Entry.second), Countless);
  return Total;
}

/// Of the calls in \p F that are at \p Only, or of all: one of an error
/// function, or else the last one of a function with a body.
static const llvm::CallBase *callTowardsError(const Property &Spec,
                                              const llvm::Function &F,
                                              const SourceLoc *Only) {
  const llvm::CallBase *Last = nullptr;
  for (const llvm::Instruction &I : llvm::instructions(F)) {
    const auto *Call = llvm::dyn_cast<llvm::CallBase>(&I);
    const auto *Callee =
        Call ? llvm::dyn_cast<llvm::Function>(Call->getCalledOperand())
             : nullptr;
    const llvm::DebugLoc &At = I.getDebugLoc();
    if (!Callee || !At ||
        (Only && (At.getLine() != Only->Line || At.getCol() != Only->Column)))
      continue;
    if (Spec.isErrorFunction(*Callee))
      return Call;
    if (!Callee->isDeclaration())
      Last = Call;
  }
  return Last;
}

std::vector<SourceLoc> callsBehind(const Report &R,
                                   const SourceLoc &Assertion) {
  constexpr size_t MostWrappers = 8;
  const llvm::Function *F =
      R.IR ? R.IR->getFunction(Assertion.Function) : nullptr;
  const llvm::CallBase *Call =
      F ? callTowardsError(R.Spec, *F, &Assertion) : nullptr;
  std::vector<SourceLoc> Calls;
  while (Call && Calls.size() <= MostWrappers) {
    F = llvm::cast<llvm::Function>(Call->getCalledOperand());
    if (R.Spec.isErrorFunction(*F))
      return Calls;
    Call = callTowardsError(R.Spec, *F, nullptr);
    if (const llvm::DILocation *At = Call ? Call->getDebugLoc().get() : nullptr)
      Calls.insert(Calls.begin(), {At->getFilename().str(), At->getLine(),
                                   At->getColumn(), F->getName().str()});
  }
  return {};
}

} // namespace cardinal
