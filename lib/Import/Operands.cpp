// Clang emits the operands of an operation one after the other. So each reaches
// from the first instruction that it depends on to the start of the next.

#include "cardinal/Import/Operands.h"

#include "cardinal/Source/Target.h"

#include "cardinal/Source/VariableArrays.h"

#include "llvm/IR/Dominators.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::frontend {

static constexpr unsigned NoStart = ~0U;

static bool hasSideEffect(const Instruction &I) {
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call)
    return isa<StoreInst>(I);
  // Inputs are arbitrary, in whichever order they are taken.
  bool IsInput =
      Call->arg_empty() &&
      Call->getCalledOperand()->getName().starts_with(source::NondetPrefix);
  return isa<MemIntrinsic>(I) || (!isa<IntrinsicInst>(I) && !IsInput);
}

/// Whether \p V is where clang keeps a struct that an operand yields.
static bool holdsOperand(const Value &V) {
  StringRef Name = V.getName().rtrim("0123456789");
  return isa<AllocaInst>(V) &&
         (Name == "agg.tmp" || Name == "coerce" || Name == ".compoundliteral" ||
          (Name == "tmp" && !cast<AllocaInst>(V).isUsedByMetadata()));
}

namespace {

/// For each value, the number of the first instruction of its expression.
class ExpressionStarts {
public:
  explicit ExpressionStarts(const DominatorTree &Dominators)
      : Dominators(Dominators) {}

  /// To be called on the instructions in their order.
  void add(const Instruction &I, unsigned Number) {
    if (isa<AllocaInst>(I) || I.isLifetimeStartOrEnd() ||
        source::isExtentProduct(I))
      return;
    unsigned Start = Number;
    // The length of a row comes from its declaration.
    for (const Use &Operand : I.operands())
      if (Operand.getOperandNo() == 0 || !source::isRowOffset(I))
        Start = std::min(Start, of(Operand));
    // The value of `c ? x : y` starts with the branch on `c`.
    if (const DomTreeNode *Here = Dominators.getNode(I.getParent());
        isa<PHINode>(I) && Here && Here->getIDom())
      Start = std::min(Start, of(Here->getIDom()->getBlock()->getTerminator()));
    Starts[&I] = Start;
    for (const Value *Operand : I.operands())
      if (holdsOperand(*Operand->stripInBoundsConstantOffsets()))
        Starts.try_emplace(Operand->stripInBoundsConstantOffsets(), Start);
  }

  unsigned of(const Value *V) const {
    auto Found = Starts.find(V);
    return Found == Starts.end() ? NoStart : Found->second;
  }

private:
  const DominatorTree &Dominators;
  DenseMap<const Value *, unsigned> Starts;
};

} // namespace

UnorderedOperands findUnorderedOperands(const Function &F,
                                        const DominatorTree &Dominators) {
  UnorderedOperands Found;
  ExpressionStarts Starts(Dominators);
  unsigned Number = 0;
  std::optional<unsigned> LastEffect;
  for (const Instruction &I : instructions(F)) {
    SmallVector<unsigned, 3> Bounds;
    if (isa<CallBase, BinaryOperator, CmpInst, GetElementPtrInst, StoreInst>(
            I) &&
        !source::isRowOffset(I) && !source::isExtentProduct(I))
      for (const Value *Operand : I.operands())
        if (Starts.of(Operand) != NoStart)
          Bounds.push_back(Starts.of(Operand));
    llvm::sort(Bounds);
    Bounds.erase(llvm::unique(Bounds), Bounds.end());
    if (Bounds.size() > 1 && LastEffect && *LastEffect >= Bounds.front()) {
      Bounds.push_back(Number);
      Found.Expressions.emplace(Bounds.front(),
                                UnorderedOperands::Expression{&I, Bounds});
    }
    if (hasSideEffect(I))
      LastEffect = Number;
    Starts.add(I, Number);
    Found.Numbers[&I] = Number++;
  }
  if (Found.Expressions.empty())
    Found.Numbers.clear();
  return Found;
}

} // namespace cardinal::frontend
