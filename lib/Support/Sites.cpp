// Lists the sites of a module.

#include "cardinal/Support/Sites.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

namespace cardinal {

std::vector<const llvm::Value *> listSites(const llvm::Module &M) {
  std::vector<const llvm::Value *> Sites;
  for (const llvm::GlobalVariable &Global : M.globals())
    Sites.push_back(&Global);
  for (const llvm::Function &F : M)
    for (const llvm::Instruction &I : llvm::instructions(F))
      if (llvm::isa<llvm::AllocaInst, llvm::CallBase>(I) &&
          !llvm::isa<llvm::DbgInfoIntrinsic>(I))
        Sites.push_back(&I);
  for (const llvm::Function &F : M)
    for (const llvm::Instruction &I : llvm::instructions(F))
      if (llvm::isa<llvm::LoadInst>(I) && I.isVolatile())
        Sites.push_back(&I);
  return Sites;
}

} // namespace cardinal
