// Finds where the block of an object begins and ends, by the scopes that debug
// information gives to instructions. Only loads, stores and calls are taken as
// evidence, since clang gives a jump the scope of either of its ends.

#include "Restore.h"

#include "llvm/ADT/SetVector.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/Transforms/Utils/PromoteMemToReg.h"

using namespace llvm;

namespace cardinal {

static const DILocalScope *declaredScope(AllocaInst &Storage) {
  for (const DbgVariableRecord *Declaration : findDVRDeclares(&Storage))
    return Declaration->getVariable()
        ->getScope()
        ->getNonLexicalBlockFileScope();
  return nullptr;
}

static bool encloses(const DILocalScope *Outer, const DIScope *Inner) {
  while (Inner != Outer && isa_and_nonnull<DILexicalBlockBase>(Inner))
    Inner = Inner->getScope();
  return Inner == Outer;
}

/// A compound literal belongs to the block whose code fills and uses it.
static const DILocalScope *blockOf(AllocaInst &Storage) {
  if (!Storage.getName().starts_with(".compoundliteral"))
    return declaredScope(Storage);
  const DILocalScope *Found = nullptr;
  for (const User *U : Storage.users())
    if (const DILocation *At = cast<Instruction>(U)->getDebugLoc())
      if (!Found || encloses(At->getScope(), Found))
        Found = At->getScope()->getNonLexicalBlockFileScope();
  return Found;
}

namespace {

class ScopeMarker {
public:
  ScopeMarker(AllocaInst &Storage, const DILocalScope &Scope,
              const DominatorTree &Dominators)
      : Storage(Storage), Scope(Scope), Dominators(Dominators) {}

  /// Does nothing if the block can be entered again past its start.
  void run();

private:
  enum Side : uint8_t { Unknown, Inside, Outside };

  Side sideOf(Instruction &I) const;
  /// Visits all that can run after \p From, up to where \p Stops holds.
  static void walk(ArrayRef<Instruction *> From,
                   function_ref<bool(Instruction &)> Stops);
  Instruction *findStart(ArrayRef<Instruction *> Members) const;

  AllocaInst &Storage;
  const DILocalScope &Scope;
  const DominatorTree &Dominators;
};

} // namespace

ScopeMarker::Side ScopeMarker::sideOf(Instruction &I) const {
  if (is_contained(I.operands(), &Storage))
    return Inside;
  if (isa<ReturnInst>(I))
    return Outside;
  bool IsEvidence = isa<LoadInst, StoreInst, MemIntrinsic>(I) ||
                    (isa<CallBase>(I) && !isa<IntrinsicInst>(I));
  if (!IsEvidence || !I.getDebugLoc() || I.getDebugLoc().getLine() == 0)
    return Unknown;
  // The function of a `cleanup` attribute runs in the block of its variable.
  auto *Cleaned =
      isa<CallBase>(I) ? dyn_cast<AllocaInst>(I.getOperand(0)) : nullptr;
  return encloses(&Scope, I.getDebugLoc()->getScope()) ||
                 (Cleaned && encloses(&Scope, declaredScope(*Cleaned)))
             ? Inside
             : Outside;
}

void ScopeMarker::walk(ArrayRef<Instruction *> From,
                       function_ref<bool(Instruction &)> Stops) {
  SmallPtrSet<Instruction *, 32> Seen;
  SmallVector<Instruction *> Work(From);
  auto Visit = [&](Instruction &Next) {
    if (Seen.insert(&Next).second && !Stops(Next))
      Work.push_back(&Next);
  };
  while (!Work.empty()) {
    Instruction *I = Work.pop_back_val();
    if (!I->isTerminator())
      Visit(*I->getNextNode());
    else
      for (BasicBlock *Next : successors(I))
        Visit(Next->front());
  }
}

/// What follows the last instruction outside the block that dominates all of
/// it.
Instruction *ScopeMarker::findStart(ArrayRef<Instruction *> Members) const {
  Instruction *Start = Members.front();
  for (Instruction *Each : Members)
    Start = Dominators.findNearestCommonDominator(Start, Each);
  while (true) {
    Instruction *Before = Start->getPrevNode();
    if (!Before) {
      const DomTreeNode *Above =
          Dominators.getNode(Start->getParent())->getIDom();
      Start = Above->getBlock()->getTerminator();
    } else if (isa<AllocaInst>(Before) || sideOf(*Before) == Outside) {
      return Start;
    } else {
      Start = Before;
    }
  }
}

void ScopeMarker::run() {
  SmallVector<Instruction *> Members;
  for (Instruction &I : instructions(*Storage.getFunction()))
    if (Dominators.isReachableFromEntry(I.getParent()) && sideOf(I) == Inside)
      Members.push_back(&I);
  if (Members.empty())
    return;
  SmallVector<Instruction *> Ends;
  walk(Members, [&](Instruction &I) {
    if (sideOf(I) == Outside)
      Ends.push_back(&I);
    return sideOf(I) == Outside;
  });
  Instruction *Start = findStart(Members);
  bool Reenters = false;
  walk(Ends, [&](Instruction &I) {
    Reenters |= &I != Start && sideOf(I) == Inside;
    return &I == Start;
  });
  if (Reenters)
    return;
  for (Instruction *End : Ends)
    IRBuilder<>(End).CreateLifetimeEnd(&Storage);
  // At a place that is both, the end of one round comes first.
  IRBuilder<>(Start).CreateLifetimeStart(&Storage);
}

static bool needsMarkers(const AllocaInst &Storage) {
  return Storage.isStaticAlloca() && !isAllocaPromotable(&Storage) &&
         none_of(Storage.users(), [](const User *U) {
           return cast<Instruction>(U)->isLifetimeStartOrEnd();
         });
}

void markScopes(Module &M) {
  for (Function &F : M) {
    if (F.isDeclaration())
      continue;
    SmallVector<std::pair<AllocaInst *, const DILocalScope *>> Unmarked;
    for (Instruction &I : F.getEntryBlock())
      if (auto *Storage = dyn_cast<AllocaInst>(&I);
          Storage && needsMarkers(*Storage))
        if (const DILocalScope *Scope = blockOf(*Storage);
            Scope && !isa<DISubprogram>(Scope))
          Unmarked.emplace_back(Storage, Scope);
    if (Unmarked.empty())
      continue;
    DominatorTree Dominators(F);
    for (auto [Storage, Scope] : Unmarked)
      ScopeMarker(*Storage, *Scope, Dominators).run();
  }
}

} // namespace cardinal
