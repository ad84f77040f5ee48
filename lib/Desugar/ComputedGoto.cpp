// The labels of one function are bytes of one array, so that their differences,
// as in `&&add - &&start`, have a meaning too.

#include "Rewrites.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal {

using LabelAddresses = DenseMap<const BasicBlock *, Constant *>;

/// Leaves each phi of \p Target one value from \p From, which now comes from
/// \p Instead, or none if that is null.
static void moveEdge(BasicBlock &Target, BasicBlock &From,
                     BasicBlock *Instead) {
  for (PHINode &Phi : Target.phis()) {
    Value *Given = Phi.getIncomingValueForBlock(&From);
    Phi.removeIncomingValueIf(
        [&](unsigned K) { return Phi.getIncomingBlock(K) == &From; },
        /*DeletePHIIfEmpty=*/false);
    if (Instead)
      Phi.addIncoming(Given, Instead);
  }
}

static void rewriteJump(IndirectBrInst &Jump, const LabelAddresses &Labels) {
  BasicBlock &From = *Jump.getParent();
  IRBuilder<> B(&Jump);
  // Clang makes one jump for all of a function's, and gives it no position.
  for (const BasicBlock *Pred : predecessors(&From))
    if (!B.getCurrentDebugLocation())
      B.SetCurrentDebugLocation(Pred->getTerminator()->getDebugLoc());
  for (BasicBlock *Target :
       SetVector<BasicBlock *>(succ_begin(&From), succ_end(&From))) {
    Constant *Label = Labels.lookup(Target);
    moveEdge(*Target, From, Label ? B.GetInsertBlock() : nullptr);
    if (!Label)
      continue;
    auto *Next = BasicBlock::Create(B.getContext(), "", From.getParent());
    B.CreateCondBr(B.CreateICmpEQ(Jump.getAddress(), Label), Target, Next);
    B.SetInsertPoint(Next);
  }
  B.CreateUnreachable();
  Jump.eraseFromParent();
}

void rewriteComputedGotos(Function &F) {
  SmallVector<BlockAddress *> Taken;
  SmallVector<IndirectBrInst *> Jumps;
  for (BasicBlock &Block : F) {
    if (BlockAddress *Address = BlockAddress::lookup(&Block))
      Taken.push_back(Address);
    if (auto *Jump = dyn_cast<IndirectBrInst>(Block.getTerminator()))
      Jumps.push_back(Jump);
  }
  if (Jumps.empty())
    return;
  IRBuilder<> B(F.getContext());
  auto *Bytes = ArrayType::get(B.getInt8Ty(), Taken.size());
  auto *Array = new GlobalVariable(*F.getParent(), Bytes, /*isConstant=*/true,
                                   GlobalValue::PrivateLinkage,
                                   Constant::getNullValue(Bytes), "labels");
  LabelAddresses Labels;
  for (auto [Number, Address] : enumerate(Taken)) {
    Constant *Byte = Labels[Address->getBasicBlock()] =
        ConstantExpr::getInBoundsGetElementPtr(B.getInt8Ty(), Array,
                                               B.getInt32(Number));
    Address->replaceAllUsesWith(Byte);
    Address->destroyConstant();
  }
  for (IndirectBrInst *Jump : Jumps)
    rewriteJump(*Jump, Labels);
}

} // namespace cardinal
