// Removes and adds the traps of clang's sanitizers.

#include "Restore.h"

#include "cardinal/Source/Sanitizer.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Support/Regex.h"
#include "llvm/Transforms/Utils/BasicBlockUtils.h"

using namespace llvm;

namespace cardinal {

/// \p Test is `br (length > 0), onward, trap`.
static void removeLengthCheck(BranchInst &Test) {
  BasicBlock *Onward = Test.getSuccessor(0);
  auto *Comparison = dyn_cast<ICmpInst>(Test.getCondition());
  ReplaceInstWithInst(&Test, BranchInst::Create(Onward));
  if (Comparison) {
    if (auto *Length = dyn_cast<Instruction>(Comparison->getOperand(0)))
      source::markExtent(*Length, Comparison->isSigned());
    Comparison->eraseFromParent();
  }
  MergeBlockIntoPredecessor(Onward);
}

void markExtents(Module &M) {
  for (Function &F : M) {
    SmallVector<BasicBlock *> Traps;
    for (BasicBlock &Block : F)
      if (source::failedCheckOf(Block.front()) == source::LengthCheck)
        Traps.push_back(&Block);
    for (BasicBlock *Trap : Traps) {
      while (!pred_empty(Trap))
        removeLengthCheck(
            *cast<BranchInst>((*pred_begin(Trap))->getTerminator()));
      Trap->eraseFromParent();
    }
  }
}

namespace {

struct OverflowWarning {
  SourceLoc Loc;
  bool OfShift;
};

} // namespace

static std::vector<OverflowWarning> parseWarnings(StringRef Text) {
  Regex Form("^(.*):([0-9]+):([0-9]+): warning: .*\\[-W(integer|shift)-");
  std::vector<OverflowWarning> Found;
  for (StringRef Line : split(Text, '\n')) {
    SmallVector<StringRef> Parts;
    SourceLoc Loc;
    if (!Form.match(Line, &Parts) || !to_integer(Parts[2], Loc.Line) ||
        !to_integer(Parts[3], Loc.Column))
      continue;
    Loc.File = Parts[1];
    Found.push_back({Loc, Parts[4] == "shift"});
  }
  return Found;
}

/// Whether \p I writes constants into a local array or struct.
static bool fillsAggregate(const Instruction &I) {
  const Value *To = nullptr;
  if (const auto *Bulk = dyn_cast<MemIntrinsic>(&I))
    To = isa<Constant>(Bulk->getOperand(1)) ? Bulk->getRawDest() : nullptr;
  else if (isa<StoreInst>(I) && isa<Constant>(I.getOperand(0)))
    To = I.getOperand(1);
  const auto *Local =
      To ? dyn_cast<AllocaInst>(To->stripInBoundsConstantOffsets()) : nullptr;
  return Local && Local->getAllocatedType()->isAggregateType();
}

/// The instructions with the last position that is not after \p Loc.
static SmallVector<Instruction *> codeBefore(Module &M, const SourceLoc &Loc) {
  SmallVector<Instruction *> Found;
  std::pair<unsigned, unsigned> Best;
  for (Function &F : M)
    for (Instruction &I : instructions(F)) {
      const DILocation *At = I.getDebugLoc();
      if (!At || I.isLifetimeStartOrEnd() || At->getFilename() != Loc.File)
        continue;
      std::pair Own(At->getLine(), At->getColumn());
      if (Own < Best || Own > std::pair(Loc.Line, Loc.Column))
        continue;
      if (std::exchange(Best, Own) != Own)
        Found.clear();
      Found.push_back(&I);
    }
  return Found;
}

std::vector<Remark> trapFoldedOverflows(Module &M, StringRef Warnings) {
  std::vector<Remark> Unplaced;
  for (const auto &[Loc, OfShift] : parseWarnings(Warnings)) {
    SmallVector<Instruction *> Code = codeBefore(M, Loc);
    if (any_of(Code, [](Instruction *I) { return source::failedCheckOf(*I); }))
      continue;
    auto *Filler =
        find_if(Code, [](Instruction *I) { return fillsAggregate(*I); });
    if (Filler == Code.end()) {
      // `1 << 31` is too common in enumerations to be worth a word.
      if (!OfShift)
        Unplaced.push_back({Loc, "this constant overflows, and is taken to "
                                 "have the value that clang gives it"});
      continue;
    }
    IRBuilder<> Before(*Filler);
    Before.SetCurrentDebugLocation(
        DILocation::get(M.getContext(), Loc.Line, Loc.Column,
                        (*Filler)->getDebugLoc()->getScope()));
    Before.CreateIntrinsic(
        Intrinsic::ubsantrap, {},
        {Before.getInt8(OfShift ? source::ShiftCheck : source::AddCheck)});
  }
  return Unplaced;
}

} // namespace cardinal
