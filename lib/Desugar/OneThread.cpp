// Atomic operations, fences, and assembly that is only a barrier.

#include "Rewrites.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/Transforms/Utils/LowerAtomic.h"

using namespace llvm;

namespace cardinal {

static bool isBarrier(StringRef Text) {
  return is_contained({"", "mfence", "lfence", "sfence", "pause", "rep; nop",
                       "dmb ish", "dmb sy", "dsb sy", "isb"},
                      Text.trim());
}

/// The input that each output in a register starts as, as for `"+r"(x)`.
/// Nothing if one has none, and so is whatever the register held.
static std::optional<SmallVector<Value *>> tiedInputs(const CallInst &Call) {
  auto Constraints =
      cast<InlineAsm>(Call.getCalledOperand())->ParseConstraints();
  SmallVector<Value *> Operands, Tied;
  unsigned Next = 0;
  for (const InlineAsm::ConstraintInfo &Each : Constraints)
    Operands.push_back(Each.hasArg() ? Call.getArgOperand(Next++) : nullptr);
  for (const InlineAsm::ConstraintInfo &Each : Constraints) {
    if (Each.Type != InlineAsm::isOutput)
      continue;
    // An output in memory keeps its value, unless it may be in a register too.
    if (Each.isIndirect && Each.Codes != InlineAsm::ConstraintCodeVector{"m"})
      return std::nullopt;
    if (Each.isIndirect)
      continue;
    Type *Wanted = Call.getType()->isStructTy()
                       ? Call.getType()->getStructElementType(Tied.size())
                       : Call.getType();
    if (!Each.hasMatchingInput() ||
        Operands[Each.MatchingInput]->getType() != Wanted)
      return std::nullopt;
    Tied.push_back(Operands[Each.MatchingInput]);
  }
  return Tied;
}

static void rewriteBarrier(CallInst &Call) {
  if (!isBarrier(cast<InlineAsm>(Call.getCalledOperand())->getAsmString()))
    return;
  std::optional<SmallVector<Value *>> Tied = tiedInputs(Call);
  if (!Tied)
    return;
  if (Call.getType()->isStructTy()) {
    IRBuilder<> B(&Call);
    Value *All = Constant::getNullValue(Call.getType());
    for (auto [Position, Input] : enumerate(*Tied))
      All = B.CreateInsertValue(All, Input, Position);
    Call.replaceAllUsesWith(All);
  } else if (!Tied->empty()) {
    Call.replaceAllUsesWith(Tied->front());
  }
  Call.eraseFromParent();
}

void rewriteForOneThread(Instruction &I) {
  if (auto *Update = dyn_cast<AtomicRMWInst>(&I))
    lowerAtomicRMWInst(Update);
  // A weak exchange may fail for no reason, which no plain code says.
  else if (auto *Exchange = dyn_cast<AtomicCmpXchgInst>(&I);
           Exchange && !Exchange->isWeak())
    lowerAtomicCmpXchgInst(Exchange);
  else if (isa<FenceInst>(I))
    I.eraseFromParent();
  else if (auto *Call = dyn_cast<CallInst>(&I); Call && Call->isInlineAsm())
    rewriteBarrier(*Call);
}

} // namespace cardinal
