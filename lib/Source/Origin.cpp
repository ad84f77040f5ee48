// Tells emitted code from transformed code by the traces that passes leave.

#include "cardinal/Source/Origin.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Instructions.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace cardinal::source {

/// Without debug information this goes by what only an optimising compile adds.
bool isOptimised(const Function &F) {
  const DISubprogram *Source = F.getSubprogram();
  return !F.hasOptNone() &&
         ((Source && Source->isOptimized()) || F.hasAtLeastLocalUnnamedAddr() ||
          any_of(instructions(F), [](const Instruction &I) {
            return I.hasMetadata(LLVMContext::MD_tbaa);
          }));
}

/// Clang emits a `select` only to choose between constants, and no `freeze`.
static bool showsSpeculation(const Instruction &I) {
  return isa<FreezeInst>(I) ||
         (isa<SelectInst>(I) && (isa<BinaryOperator>(I.getOperand(1)) ||
                                 isa<BinaryOperator>(I.getOperand(2))));
}

static bool isPromotableVariable(const Instruction &I) {
  return isa<AllocaInst>(I) && isAllocaPromotable(cast<AllocaInst>(&I));
}

/// Passes skip a function that is `optnone`. For any other, a variable that is
/// still in memory shows that not even mem2reg has run.
bool isAsEmitted(const Function &F) {
  if (!F.getParent()->getNamedMetadata("llvm.ident"))
    return false;
  return F.hasOptNone() ||
         (!isOptimised(F) && any_of(F.getEntryBlock(), isPromotableVariable) &&
          none_of(instructions(F), showsSpeculation));
}

/// Clang's own names are `tmp`, `coerce`, `retval` and some that are no
/// identifiers, such as `agg.tmp`.
bool isTemporary(const AllocaInst &Storage) {
  StringRef Name = Storage.getName().rtrim("0123456789");
  return Name != ".compoundliteral" &&
         (Name.find_first_of(".-") != StringRef::npos ||
          is_contained<StringRef>({"tmp", "coerce", "retval"}, Name));
}

bool readsBool(const Value &V) {
  const auto *Narrowed = dyn_cast<TruncInst>(&V);
  return Narrowed && V.getType()->isIntegerTy(1) &&
         Narrowed->getSrcTy()->isIntegerTy(8) &&
         isa<LoadInst>(Narrowed->getOperand(0));
}

} // namespace cardinal::source
