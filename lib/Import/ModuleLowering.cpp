// The traits of a module, its list of functions to import, and its warnings.

#include "cardinal/Import/ModuleLowering.h"

#include "Operators.h"
#include "cardinal/Source/Target.h"
#include "cardinal/Support/Sites.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::frontend {

ModuleTraits::ModuleTraits(const Module &M) {
  bool HasVolatile = false, MakesPointers = false;
  for (const Function &F : M)
    for (const Instruction &I : instructions(F)) {
      FreezesPoison |= isa<FreezeInst>(I) &&
                       !isGuaranteedNotToBeUndefOrPoison(I.getOperand(0));
      ConvertsFloats |= isa<FPToSIInst, FPToUIInst>(I);
      HasVolatile |= I.isVolatile();
      MakesPointers |= isa<IntToPtrInst>(I);
      RevealsAddresses |= any_of(I.operands(), [&](const Value *Operand) {
        return isa<PtrToIntOperator>(Operand) && !isPointerDifference(&I);
      });
    }
  MayUseDevices =
      HasVolatile && (MakesPointers || source::namesFixedAddress(M));
}

ModuleLowering::ModuleLowering(const Module &M, const LibraryModels &Models,
                               Imported &Into)
    : M(M), Layout(M.getDataLayout()), Models(Models), Traits(M),
      Statics(Into.Functions.front()), Library(M, Models), Into(Into) {
  for (auto [Number, Site] : enumerate(listSites(M)))
    Sites[Site] = Number;
}

const Code &ModuleLowering::codeOf(const Function &F) {
  assert(!F.isDeclaration() && "only a function with a body has Code");
  Code *&Known = Callees[&F];
  if (!Known)
    Known = &Into.Functions.emplace_back(CodeSettings(Into.Functions.front()));
  return *Known;
}

std::pair<const Function *, Code *> ModuleLowering::takePending() {
  if (Taken == Callees.size())
    return {};
  return Callees.begin()[Taken++];
}

void ModuleLowering::warnOnce(const Value *About, SourceLoc Loc,
                              const Twine &Message) {
  if (Warned.insert(About).second)
    Into.Warnings.push_back({std::move(Loc), Message.str()});
}

void ModuleLowering::refuse(SourceLoc Loc, const Twine &Why) {
  if (!Into.Refusal)
    Into.Refusal = Remark{std::move(Loc), Why.str()};
}

} // namespace cardinal::frontend
