// Finds the variables and scopes of an LLVM function, and the blocks that are
// worth copying.

#include "cardinal/Import/FunctionInfo.h"

#include "LoopSources.h"
#include "cardinal/IR/Limits.h"
#include "cardinal/Source/AssertionWrappers.h"
#include "cardinal/Source/Origin.h"

#include "llvm/Analysis/CaptureTracking.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::frontend {

bool isIntrinsic(const Value &V, Intrinsic::ID Which) {
  const auto *Call = dyn_cast<IntrinsicInst>(&V);
  return Call && Call->getIntrinsicID() == Which;
}

const Function *calleeOf(const CallBase &Call) {
  return dyn_cast<Function>(
      Call.getCalledOperand()->stripPointerCastsAndAliases());
}

const Value *markedBy(const CallBase &Marker) {
  return Marker.getArgOperand(Marker.arg_size() - 1);
}

const Local *FunctionInfo::local(const Value *Storage) const {
  auto Found = LocalNumbers.find(Storage);
  return Found == LocalNumbers.end() ? nullptr : &Locals[Found->second];
}

static bool isScalarVariable(const AllocaInst &Variable) {
  Type *T = Variable.getAllocatedType();
  bool IsSimple =
      T->isPointerTy() || T->isFloatingPointTy() ||
      (T->isIntegerTy() && T->getIntegerBitWidth() <= WidestInteger);
  if (!IsSimple || Variable.isArrayAllocation())
    return false;
  return all_of(Variable.users(), [&](const User *U) {
    if (const auto *Store = dyn_cast<StoreInst>(U))
      return Store->getValueOperand() != &Variable &&
             Store->getValueOperand()->getType() == T;
    return isa<LoadInst>(U) ? U->getType() == T
                            : cast<Instruction>(U)->isLifetimeStartOrEnd();
  });
}

/// Whether one marker starts the lifetime, before every use.
static bool isScopedVariable(const AllocaInst &Variable,
                             const DominatorTree &Dominators) {
  const Instruction *Start = nullptr;
  for (const User *U : Variable.users())
    if (isIntrinsic(*U, Intrinsic::lifetime_start) &&
        std::exchange(Start, cast<Instruction>(U)))
      return false;
  return Start && Variable.isStaticAlloca() &&
         all_of(Variable.uses(), [&](const Use &U) {
           return cast<Instruction>(U.getUser())->isLifetimeStartOrEnd() ||
                  Dominators.dominates(Start, U);
         });
}

/// Whether \p L may be declared in an inner block. A compound literal has no
/// declaration, and is placed by the code that fills it.
static bool mayHaveInnerScope(const Local &L, const AllocaInst &Storage) {
  if (L.Source)
    return !isa<DISubprogram>(
        L.Source->getScope()->getNonLexicalBlockFileScope());
  if (!Storage.getFunction()->getSubprogram())
    return !Storage.getName().ends_with(".addr");
  // A variable whose declaration cannot be reached has no debug information.
  return !source::isTemporary(Storage) &&
         all_of(Storage.users(), [](const User *U) {
           const DebugLoc &Place = cast<Instruction>(U)->getDebugLoc();
           return Place && !isa<DISubprogram>(Place->getScope());
         });
}

static bool mayOutliveScope(const Local &L, const AllocaInst &Storage) {
  return !L.IsScoped && !L.IsScalar && Storage.isStaticAlloca() &&
         mayHaveInnerScope(L, Storage) &&
#if LLVM_VERSION_MAJOR < 21
         PointerMayBeCaptured(&Storage, true, true);
#else
         PointerMayBeCaptured(&Storage, true);
#endif
}

static Local &addLocal(FunctionInfo &Info, const Value &Storage) {
  Local &Added = Info.Locals.emplace_back();
  Added.Number = Info.LocalNumbers[&Storage] = Info.Locals.size() - 1;
  Added.Storage = &Storage;
  for (const auto *Declaration : findDVRDeclares(const_cast<Value *>(&Storage)))
    Added.Source = Declaration->getVariable();
  return Added;
}

static void findLocals(FunctionInfo &Info, const Function &F,
                       const DominatorTree &Dominators) {
  for (const Argument &Parameter : F.args())
    if (Parameter.hasByValAttr())
      addLocal(Info, Parameter);
  for (const Instruction &I : instructions(F))
    if (const auto *Variable = dyn_cast<AllocaInst>(&I)) {
      Local &Added = addLocal(Info, I);
      Added.IsScalar = isScalarVariable(*Variable);
      Added.IsScoped = isScopedVariable(*Variable, Dominators);
      Added.MayOutliveScope = mayOutliveScope(Added, *Variable);
    }
  for (Local &L : Info.Locals) {
    StringRef Name = L.Storage->getName();
    Name.consume_back(".addr");
    if (L.Source && !L.Source->isArtificial())
      L.Name = L.Source->getName().str();
    else if (!F.getSubprogram() && !Name.contains('.'))
      L.Name = Name.str();
    L.Line = L.Source ? L.Source->getLine() : 0;
    if (!L.Name.empty())
      Info.Declared[L.Source ? L.Source->getScope() : nullptr].push_back(&L);
  }
  for (std::vector<const Local *> &Named : make_second_range(Info.Declared))
    llvm::sort(Named, [](const Local *A, const Local *B) {
      return std::pair(A->Line, A->Number) < std::pair(B->Line, B->Number);
    });
}

/// The `stacksave` whose result \p Restore is given.
static const Instruction *savedBy(const CallBase &Restore) {
  const Value *Saved = Restore.getArgOperand(0);
  if (const auto *Reload = dyn_cast<LoadInst>(Saved))
    for (const User *U : Reload->getPointerOperand()->users())
      if (isa<StoreInst>(U))
        Saved = U->getOperand(0);
  return isIntrinsic(*Saved, Intrinsic::stacksave) ? cast<Instruction>(Saved)
                                                   : nullptr;
}

/// Saves and restores nest as scopes do, so any path shows which is open.
static void findStackScopes(FunctionInfo &Info, const Function &F) {
  DenseMap<const Instruction *, const Instruction *> Enclosing;
  DenseMap<const Instruction *, std::vector<unsigned>> Within;
  std::vector<const CallBase *> Restores;
  DenseSet<const BasicBlock *> Seen;
  std::vector<std::pair<const BasicBlock *, const Instruction *>> Work{
      {&F.getEntryBlock(), nullptr}};
  while (!Work.empty()) {
    auto [Next, Open] = Work.back();
    Work.pop_back();
    for (const Instruction &I : *Next)
      if (isIntrinsic(I, Intrinsic::stacksave)) {
        Enclosing[&I] = std::exchange(Open, &I);
      } else if (isIntrinsic(I, Intrinsic::stackrestore)) {
        Restores.push_back(cast<CallBase>(&I));
        Open = Enclosing.lookup(savedBy(*Restores.back()));
      } else if (isa<AllocaInst>(I) && Open) {
        Within[Open].push_back(Info.LocalNumbers[&I]);
        Info.Locals[Within[Open].back()].Save = Open;
      }
    for (const BasicBlock *Succ : successors(Next))
      if (Seen.insert(Succ).second)
        Work.emplace_back(Succ, Open);
  }
  for (const CallBase *Restore : Restores)
    Info.Restores[Restore] = Within.lookup(savedBy(*Restore));
}

static bool isUsedOnlyAtHome(const Instruction &I) {
  return all_of(I.users(), [&](const User *U) {
    return cast<Instruction>(U)->getParent() == I.getParent() &&
           !isa<PHINode>(U);
  });
}

static bool isWorthThreading(const BasicBlock &B, const FunctionInfo &Info) {
  const Instruction *Last = B.getTerminator();
  if (Info.Loops.contains(&B) || !all_of(B, isUsedOnlyAtHome))
    return false;
  if (isa<PHINode>(B.front()))
    return B.front().getNextNode() == Last && isa<BranchInst>(Last) &&
           Last->getOperand(0) == &B.front();
  if (!isa<SwitchInst, ReturnInst>(Last) && !B.getSingleSuccessor())
    return false;
  return all_of(B, [&](const Instruction &I) {
    const Local *Read =
        isa<LoadInst>(I) ? Info.local(I.getOperand(0)) : nullptr;
    return &I == Last || (Read && Read->IsScalar) ||
           isIntrinsic(I, Intrinsic::lifetime_end) ||
           isIntrinsic(I, Intrinsic::stackrestore);
  });
}

FunctionInfo::FunctionInfo(const Function &F, Code &C,
                           std::vector<Remark> &Warnings)
    : Optimised(source::isOptimised(F)), Poison(F) {
  DominatorTree Dominators(const_cast<Function &>(F));
  if (Poison.followsC())
    Unordered = findUnorderedOperands(F, Dominators);
  findLocals(*this, F, Dominators);
  findStackScopes(*this, F);
  findLoops(*this, F, Dominators, C, Warnings);
  WrapsAssertion = source::isAssertionWrapper(F);
  for (const BasicBlock &B : F)
    if (isWorthThreading(B, *this))
      Threaded.insert(&B);
}

bool isTailCall(const CallBase &Call, const FunctionInfo &Info) {
  constexpr unsigned MostSteps = 64;
  if (!all_of(Info.Locals, [](const Local &L) { return L.IsScalar; }))
    return false;
  // What each value and variable is known to hold.
  DenseMap<const Value *, const Value *> Holds;
  auto Known = [&](const Value *V) {
    return isa<Constant>(V) || V == &Call ? V : Holds.lookup(V);
  };
  const BasicBlock *From = nullptr;
  const Instruction *I = Call.getNextNode();
  for (unsigned Steps = 0; I && Steps < MostSteps; ++Steps) {
    const BasicBlock *To = nullptr;
    if (isa<ReturnInst>(I))
      return I->getNumOperands() == 0 || Known(I->getOperand(0)) == &Call;
    if (const auto *Phi = dyn_cast<PHINode>(I)) {
      const Value *Incoming = Known(Phi->getIncomingValueForBlock(From));
      Holds[I] = Incoming;
    } else if (isa<LoadInst, StoreInst>(I) &&
               Info.local(getLoadStorePointerOperand(I))) {
      const Value *Moved = Known(I->getOperand(0));
      Holds[isa<LoadInst>(I) ? I : I->getOperand(1)] = Moved;
    } else if (const auto *Choice = dyn_cast<SwitchInst>(I)) {
      const auto *Case = dyn_cast_or_null<ConstantInt>(Known(I->getOperand(0)));
      if (!Case)
        return false;
      To = Choice->findCaseValue(Case)->getCaseSuccessor();
    } else if (isa<BranchInst>(I)) {
      To = I->getParent()->getSingleSuccessor();
    } else if (!I->isLifetimeStartOrEnd()) {
      return false;
    }
    if (To && Info.Loops.contains(To))
      return false;
    From = To ? I->getParent() : From;
    I = To ? &To->front() : I->getNextNode();
  }
  return false;
}

} // namespace cardinal::frontend
