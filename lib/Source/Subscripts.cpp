// Reads subscripts off the address computations that clang emits for them.

#include "cardinal/Source/Subscripts.h"

#include "cardinal/Source/VariableArrays.h"

#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::source {

/// Whether \p Step goes from an aggregate to one of its members or elements.
static bool selectsPart(const GEPOperator &Step) {
  const auto *First = Step.getNumIndices() == 2
                          ? dyn_cast<ConstantInt>(Step.getOperand(1))
                          : nullptr;
  return First && First->isZero();
}

/// The length of a row, if \p V is a step over rows of variable length.
static const Value *rowLengthOf(const Value *V) {
  const auto *Step = dyn_cast<GEPOperator>(V);
  return Step && Step->getNumIndices() == 1 && isRowOffset(*Step->getOperand(1))
             ? cast<User>(Step->getOperand(1))->getOperand(1)
             : nullptr;
}

/// Whether \p Step indexes the row of variable length that it starts from.
static bool indexesRow(const GEPOperator &Step) {
  const Value *Outer = rowLengthOf(Step.getPointerOperand());
  if (!Outer || Step.getNumIndices() != 1 ||
      Step.getOperand(1)->getType() != Outer->getType() ||
      Step.getSourceElementType() !=
          cast<GEPOperator>(Step.getPointerOperand())->getSourceElementType())
    return false;
  const Value *Inner = rowLengthOf(&Step);
  return factorsOf(Outer).size() == 1 + (Inner ? factorsOf(Inner).size() : 0);
}

static bool startsWith(Type *Whole, Type *Part) {
  while (Whole != Part && Whole->isAggregateType() &&
         Whole->getNumContainedTypes() > 0)
    Whole = Whole->getContainedType(0);
  return Whole == Part;
}

/// Whether \p Inner goes on in the expression that \p Outer is the address of.
/// Among constants, the steps to first members are folded away.
static bool descends(const GEPOperator &Outer, const GEPOperator &Inner) {
  Type *Reached = Outer.getResultElementType();
  Type *Indexed = Inner.getSourceElementType();
  return indexesRow(Inner) ||
         (selectsPart(Inner) &&
          (isa<Constant>(Outer) ? startsWith(Reached, Indexed)
                                : Reached == Indexed));
}

/// Whether only bytes, such as padding, follow the struct member \p Member.
static bool endsStruct(const GEPOperator &Member) {
  auto *Record = dyn_cast<StructType>(Member.getSourceElementType());
  if (!Record || !selectsPart(Member))
    return false;
  uint64_t Field = cast<ConstantInt>(Member.getOperand(2))->getZExtValue();
  ArrayRef<Type *> Rest = Record->elements().drop_front(Field + 1);
  Type *Own = Member.getResultElementType();
  if (Rest.size() != 1 || !Own->isArrayTy() || Own->getArrayNumElements() != 1)
    return Rest.empty();
  return (Rest[0]->isArrayTy() ? Rest[0]->getArrayElementType() : Rest[0])
      ->isIntegerTy(8);
}

bool mayBeFlexible(const Value *Member) {
  const auto *Step = dyn_cast<GEPOperator>(Member);
  if (!Step || !endsStruct(*Step))
    return false;
  Type *Array = Step->getResultElementType();
  if (Array->isArrayTy() && Array->getArrayNumElements() <= 1)
    return true;
  // A struct that is not last, or is an element of an array, cannot grow.
  const auto *Outer = dyn_cast<GEPOperator>(Step->getPointerOperand());
  if (Outer && Outer->getResultElementType() == Step->getSourceElementType())
    return mayBeFlexible(Outer);
  return !isa<AllocaInst, Constant>(Step->getPointerOperand());
}

static bool isWholeVariable(const Value *Base, Type *Array,
                            const DataLayout &Layout) {
  Type *Declared = nullptr;
  if (const auto *Local = dyn_cast<AllocaInst>(Base))
    Declared = Local->isArrayAllocation() ? nullptr : Local->getAllocatedType();
  else if (const auto *Global = dyn_cast<GlobalVariable>(Base))
    Declared = Global->getValueType();
  return Declared && Declared->isSized() &&
         Layout.getTypeAllocSize(Declared) == Layout.getTypeAllocSize(Array);
}

std::optional<Subscript> subscriptOf(const GEPOperator &Step,
                                     const DataLayout &Layout) {
  const Value *Base = Step.getPointerOperand();
  const Value *Index = Step.getOperand(Step.getNumOperands() - 1);
  if (!Index->getType()->isIntegerTy() ||
      Index->getType()->getIntegerBitWidth() > 64)
    return std::nullopt;
  if (indexesRow(Step))
    return Subscript{&Step, Index, rowLengthOf(Base)};
  auto *Array = dyn_cast<ArrayType>(Step.getSourceElementType());
  if (!Array || !selectsPart(Step) || Array->getNumElements() == 0 ||
      isWholeVariable(Base, Array, Layout))
    return std::nullopt;
  // One element is how older C declares a flexible member. A member of a union
  // takes no step of its own, so it may be one too.
  const auto *Member = dyn_cast<GEPOperator>(Base);
  if (Array->getNumElements() == 1 &&
      (!Member || Member->getResultElementType() != Array ||
       mayBeFlexible(Base)))
    return std::nullopt;
  return Subscript{&Step, Index,
                   ConstantInt::get(Type::getInt64Ty(Step.getContext()),
                                    Array->getNumElements()),
                   mayBeFlexible(Base)};
}

SmallVector<Subscript, 2> subscriptsIn(const Value *Pointer,
                                       const DataLayout &Layout) {
  SmallVector<Subscript, 2> Found;
  for (const auto *Step = dyn_cast<GEPOperator>(Pointer); Step;) {
    if (std::optional<Subscript> Own = subscriptOf(*Step, Layout))
      Found.push_back(*Own);
    const auto *Outer = dyn_cast<GEPOperator>(Step->getPointerOperand());
    Step = Outer && descends(*Outer, *Step) ? Outer : nullptr;
  }
  std::reverse(Found.begin(), Found.end());
  return Found;
}

bool accessesWhole(const Instruction &I, const Value &Pointer) {
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call)
    return getLoadStorePointerOperand(&I) == &Pointer;
  for (const Use &Argument : Call->args())
    if (Argument == &Pointer &&
        (Call->isByValArgument(Argument.getOperandNo()) ||
         Call->paramHasAttr(Argument.getOperandNo(), Attribute::StructRet)))
      return true;
  const auto *Copy = dyn_cast<MemIntrinsic>(Call);
  const auto *Bytes = Copy ? dyn_cast<ConstantInt>(Copy->getLength()) : nullptr;
  const auto *Step = dyn_cast<GEPOperator>(&Pointer);
  return Bytes && Step && Step->getResultElementType()->isStructTy() &&
         Bytes->equalsInt(I.getModule()->getDataLayout().getTypeAllocSize(
             Step->getResultElementType()));
}

bool isAccessed(const GEPOperator &Step) {
  return isa<Instruction>(Step) && any_of(Step.users(), [&](const User *U) {
           const auto *Next = dyn_cast<GEPOperator>(U);
           return Next ? descends(Step, *Next) && isAccessed(*Next)
                       : accessesWhole(*cast<Instruction>(U), Step);
         });
}

bool isAccessedConstant(const GEPOperator &Step, const Instruction &I) {
  if (!isa<Constant>(Step))
    return false;
  const auto *Next = dyn_cast<GEPOperator>(&I);
  return any_of(I.operands(), [&](const Value *Operand) {
    bool IsAccessed = Next ? isAccessed(*Next) : accessesWhole(I, *Operand);
    while (isa<GEPOperator>(Operand) && Operand != &Step)
      Operand = cast<User>(Operand)->getOperand(0);
    return IsAccessed && Operand == &Step;
  });
}

bool hasMemberSelected(const GEPOperator &Step) {
  return isa<Instruction>(Step) && any_of(Step.users(), [&](const User *U) {
           const auto *Next = dyn_cast<GEPOperator>(U);
           return Next && Next->getSourceElementType()->isStructTy() &&
                  descends(Step, *Next);
         });
}

bool isWrittenAsSubscript(const GEPOperator &Step) {
  return Step.getNumIndices() == 2 || Step.getName().starts_with("arrayidx");
}

} // namespace cardinal::source
