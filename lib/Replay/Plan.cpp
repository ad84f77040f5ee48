// The analyses that make the register code short.

#include "Plan.h"
#include "cardinal/Source/Origin.h"
#include "cardinal/Source/Sanitizer.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/PostOrderIterator.h"
#include "llvm/IR/CFG.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::replay {

/// The number of the check, if \p Block does nothing but trap.
static std::optional<unsigned> trapHandler(const BasicBlock &Block) {
  return source::failedCheckOf(Block.front());
}

std::optional<TrapBranch> asTrapBranch(const Instruction &I) {
  const auto *Branch = dyn_cast<BranchInst>(&I);
  if (!Branch || !Branch->isConditional())
    return std::nullopt;
  for (unsigned Side : {0U, 1U})
    if (auto Handler = trapHandler(*Branch->getSuccessor(Side)))
      return TrapBranch{Side == 0, *Handler, Branch->getSuccessor(1 - Side)};
  return std::nullopt;
}

const Instruction *TrapBranch::guarded() const {
  const Instruction &First = Next->front();
  bool IsGuarded = First.isIntDivRem() || First.isShift();
  return IsGuarded && isNarrowInteger(First.getType()) ? &First : nullptr;
}

Plan::Plan(const Image &Program, const Function &F)
    : Optimised(source::isOptimised(F)), Poison(F), Program(Program) {
  orderBlocks(F);
  findVariables(F);
  dropUninitialisedVariables();
  findTaggedIntegers();
  for (const BasicBlock *Block : Blocks)
    for (const Instruction &I : *Block) {
      fuseOverflowCheck(I);
      fuseIntoUser(I);
    }
  forwardLoads();
}

void Plan::orderBlocks(const Function &F) {
  ReversePostOrderTraversal<const Function *> Order(&F);
  for (bool Traps : {false, true})
    for (const BasicBlock *Block : Order)
      if (Traps == (trapHandler(*Block) && !Block->isEntryBlock()))
        Blocks.push_back(Block);
  Position Next{1, 0};
  for (const Argument &Parameter : F.args())
    Positions[&Parameter] = Next;
  const BasicBlock *Previous = nullptr;
  for (const BasicBlock *Block : Blocks) {
    if (Previous) {
      auto Check = asTrapBranch(*Previous->getTerminator());
      if (!Check || Check->Next != Block || !Block->getSinglePredecessor() ||
          isa<PHINode>(Block->front()))
        ++Next.Chain;
    }
    for (const Instruction &I : *Block) {
      ++Next.Index;
      Positions[&I] = Next;
    }
    Previous = Block;
  }
}

bool Plan::continuesChain(const BasicBlock &Block) const {
  const BasicBlock *Before = Block.getSinglePredecessor();
  return Before && Positions.lookup(Before->getTerminator()).Chain ==
                       Positions.lookup(&Block.front()).Chain;
}

static bool isOnlyReadAndWritten(const AllocaInst &Variable) {
  Type *T = Variable.getAllocatedType();
  return all_of(Variable.users(), [&](const User *U) {
    if (const auto *Store = dyn_cast<StoreInst>(U))
      return Store->getValueOperand() != &Variable &&
             Store->getValueOperand()->getType() == T;
    if (isa<LoadInst>(U))
      return U->getType() == T;
    return cast<Instruction>(U)->isLifetimeStartOrEnd();
  });
}

void Plan::findVariables(const Function &F) {
  for (const Instruction &I : F.getEntryBlock()) {
    const auto *Variable = dyn_cast<AllocaInst>(&I);
    if (!Variable || Variable->isArrayAllocation())
      continue;
    Type *T = Variable->getAllocatedType();
    bool IsScalar = isNarrowInteger(T) || T->isPointerTy() || T->isFloatTy() ||
                    T->isDoubleTy();
    bool IsInput = Program.Spec.Strict && !T->isPointerTy() &&
                   any_of(Variable->users(), [](const User *U) {
                     return cast<Instruction>(U)->isVolatile();
                   });
    if (IsScalar && !IsInput && isOnlyReadAndWritten(*Variable))
      Variables.try_emplace(Variable, Variables.size());
  }
}

const AllocaInst *Plan::variableAt(const Value *Address) const {
  return Variables.contains(Address) ? cast<AllocaInst>(Address) : nullptr;
}

/// A variable that may be read before it is written stays in memory, where the
/// read finds its input.
void Plan::dropUninitialisedVariables() {
  DenseMap<const BasicBlock *, BitVector> UnsetOnEntry;
  UnsetOnEntry[Blocks.front()] = BitVector(Variables.size(), true);
  DenseSet<const Value *> Dropped;
  auto Visit = [&](const Instruction &I, BitVector &Unset) {
    const Value *Address = I.isLifetimeStartOrEnd()
                               ? I.getOperand(cast<CallBase>(I).arg_size() - 1)
                               : getLoadStorePointerOperand(&I);
    auto Found = Variables.find(Address);
    if (Found == Variables.end())
      return;
    if (!isa<LoadInst>(I))
      Unset[Found->second] = !isa<StoreInst>(I);
    else if (Unset[Found->second])
      Dropped.insert(Address);
  };
  for (bool Changed = true; std::exchange(Changed, false);)
    for (const BasicBlock *Block : Blocks) {
      BitVector Unset = UnsetOnEntry[Block];
      Unset.resize(Variables.size());
      for (const Instruction &I : *Block)
        Visit(I, Unset);
      for (const BasicBlock *Next : successors(Block)) {
        BitVector &Known = UnsetOnEntry[Next];
        Changed |= Unset.test(Known);
        Known |= Unset;
      }
    }
  for (const Value *Variable : Dropped)
    Variables.erase(Variable);
}

void Plan::findTaggedIntegers() {
  std::vector<const Value *> Work;
  auto Tag = [&](const Value *V) {
    if (Tagged.insert(V).second)
      Work.push_back(V);
  };
  auto IsCopied = [](const User *U) {
    return isa<StoreInst, PHINode, SelectInst, IntToPtrInst>(U);
  };
  unsigned Width = 8 * Program.PointerBytes;
  for (const BasicBlock *Block : Blocks)
    for (const Instruction &I : *Block) {
      if (isa<PtrToIntInst>(I) && I.getType()->isIntegerTy(Width))
        Tag(&I);
      for (const Value *Operand : I.operands())
        if (isa<ConstantExpr>(Operand) && Operand->getType()->isIntegerTy() &&
            Program.addressOf(*cast<Constant>(Operand)))
          Tag(Operand);
      if (Program.StoresPointers && isa<LoadInst>(I) &&
          isNarrowInteger(I.getType()) && !variableAt(I.getOperand(0)) &&
          I.getType()->getIntegerBitWidth() % 8 == 0 &&
          any_of(I.users(), IsCopied))
        Tag(&I);
    }
  while (!Work.empty()) {
    const Value *V = Work.back();
    Work.pop_back();
    for (const User *U : V->users()) {
      if (!Positions.contains(U))
        continue;
      unsigned Code = cast<Instruction>(U)->getOpcode();
      bool Moves = Code == Instruction::Add || Code == Instruction::Sub;
      if (isa<StoreInst>(U) && variableAt(U->getOperand(1)))
        Tag(U->getOperand(1));
      else if (isa<LoadInst, PHINode, SelectInst>(U) ||
               (Moves && U->getType()->isIntegerTy(Width) &&
                !cast<Instruction>(U)->hasNoSignedWrap()))
        Tag(U);
    }
  }
}

/// Recognises `with.overflow`, its two results, a negation and the branch.
void Plan::fuseOverflowCheck(const Instruction &I) {
  const auto *Call = dyn_cast<WithOverflowInst>(&I);
  if (!Call || !Call->isSigned() || !Call->hasNUses(2) ||
      !isNarrowInteger(Call->getLHS()->getType()))
    return;
  SmallVector<const Instruction *, 4> Rest;
  for (const Instruction *Next = I.getNextNode(); Next && Rest.size() < 5;
       Next = Next->getNextNode())
    Rest.push_back(Next);
  auto Extracts = [&](const Instruction *Part, unsigned Index) {
    const auto *Extract = dyn_cast<ExtractValueInst>(Part);
    return Extract && Extract->getAggregateOperand() == Call &&
           Extract->getIndices()[0] == Index;
  };
  if (Rest.size() != 4 || !Extracts(Rest[0], 0) || !Extracts(Rest[1], 1))
    return;
  const Instruction *Flag = Rest[1], *Negation = Rest[2], *Branch = Rest[3];
  auto Check = asTrapBranch(*Branch);
  if (!Check || Check->FailsIf || Negation->getOpcode() != Instruction::Xor ||
      Negation->getOperand(0) != Flag || !Flag->hasOneUse() ||
      Negation->getOperand(1) != ConstantInt::getTrue(I.getContext()) ||
      !Negation->hasOneUse() || Negation->user_back() != Branch)
    return;
  Checked.insert(Call);
  Aliases[Rest[0]] = Call;
  Fused.insert(Flag);
  Fused.insert(Negation);
}

void Plan::fuseIntoUser(const Instruction &I) {
  if (isa<SExtInst>(I) && isNarrowInteger(I.getType()) &&
      !isTagged(I.getOperand(0)) && !isa<Constant>(I.getOperand(0)))
    Aliases[&I] = I.getOperand(0);
  if (!I.hasOneUse())
    return;
  const Instruction *User = I.user_back();
  if (Positions.lookup(User).Chain != Positions.lookup(&I).Chain)
    return;
  if (isa<ICmpInst>(I) && isa<BranchInst>(User) && !asTrapBranch(*User) &&
      isNarrowInteger(I.getOperand(0)->getType()) &&
      !isTagged(I.getOperand(0)) && !isTagged(I.getOperand(1)))
    Fused.insert(&I);
  // The operations that come before some accesses need their address.
  if (isa<GetElementPtrInst>(I) && getLoadStorePointerOperand(User) == &I &&
      !Program.Spec.Strict && !User->isVolatile())
    Fused.insert(&I);
}

/// The position of the last operation that reads \p V, if all are in \p Chain.
std::optional<unsigned> Plan::lastUse(const Value &V, unsigned Chain) const {
  unsigned Last = 0;
  for (const User *U : V.users()) {
    Position At = Positions.lookup(U);
    if (At.Chain != Chain || isa<PHINode>(U))
      return std::nullopt;
    Last = std::max(Last, At.Index);
    if (isFused(U) || aliasOf(U) == &V) {
      std::optional<unsigned> Later = lastUse(*U, Chain);
      if (!Later)
        return std::nullopt;
      Last = std::max(Last, *Later);
    }
  }
  return Last;
}

bool Plan::isLocal(const Value &V) const {
  return !isa<PHINode>(V) && !Variables.contains(&V) &&
         lastUse(V, Positions.lookup(&V).Chain);
}

/// A load of a variable is the variable's own register, unless the variable
/// changes while the loaded value is still needed.
void Plan::forwardLoads() {
  DenseMap<const Value *, unsigned> NextWrite;
  for (const BasicBlock *Block : reverse(Blocks))
    for (const Instruction &I : reverse(*Block)) {
      Position At = Positions.lookup(&I);
      for (const Value *Operand : I.operands()) {
        if (!variableAt(Operand))
          continue;
        if (!isa<LoadInst>(I)) {
          NextWrite[Operand] = At.Index;
          continue;
        }
        std::optional<unsigned> Last = lastUse(I, At.Chain);
        unsigned Write = NextWrite.lookup(Operand);
        // The length of a row is read once more, to check the next subscript.
        bool IsLength = any_of(
            I.users(), [](const User *U) { return source::isRowOffset(*U); });
        if (Last && !IsLength && (Write == 0 || *Last <= Write))
          Aliases[&I] = Operand;
      }
    }
}

} // namespace cardinal::replay
