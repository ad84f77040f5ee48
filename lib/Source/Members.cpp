// Walks from an argument back to the array that its expression starts with.

#include "cardinal/Source/Members.h"

#include "cardinal/Source/Subscripts.h"

#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::source {

static bool isUnion(const StructType &Record) {
  return Record.hasName() && Record.getName().starts_with("union.");
}

/// The type of what \p Address points to, if it is a constant.
static Type *typeAtConstant(const Value *Address) {
  if (const auto *Global = dyn_cast<GlobalVariable>(Address))
    return Global->getValueType();
  const auto *Step = dyn_cast<GEPOperator>(Address);
  return Step && isa<Constant>(Step) ? Step->getResultElementType() : nullptr;
}

namespace {

/// An array that is the first member of a struct.
struct FirstMember {
  StructType *Record;
  ArrayType *Array;
  /// The struct has no name, and so may stand for a union.
  bool InDoubt;
};

} // namespace

/// The innermost such array at the start of what the constant \p Address points
/// to. Clang makes up a struct without a name for some initialisers, and lays
/// out an array that ends in zeros as a packed one.
static std::optional<FirstMember> firstMemberAt(const Value *Address) {
  std::optional<FirstMember> Found;
  bool InDoubt = false;
  for (Type *T = typeAtConstant(Address);
       T && T->isAggregateType() && T->getNumContainedTypes() > 0;
       T = T->getContainedType(0)) {
    auto *Record = dyn_cast<StructType>(T);
    if (!Record || (Record->isLiteral() && Record->isPacked()))
      continue;
    if (isUnion(*Record))
      break;
    InDoubt |= Record->isLiteral();
    if (Record->getElementType(0)->isArrayTy())
      Found = {Record, cast<ArrayType>(Record->getElementType(0)), InDoubt};
  }
  return Found;
}

static bool isMember(const Value *Address, Type *Array) {
  const auto *Step = dyn_cast<GEPOperator>(Address);
  return Step && Step->getSourceElementType()->isStructTy() &&
         Step->getNumIndices() == 2 && Step->getResultElementType() == Array;
}

bool isBoundedMember(const GEPOperator &Step) {
  Type *Array = Step.getResultElementType();
  return Array->isArrayTy() && isMember(&Step, Array) && !mayBeFlexible(&Step);
}

std::optional<MemberArray> memberArrayOf(const CallBase &Call, unsigned Number,
                                         bool OnBytes) {
  const DataLayout &Layout = Call.getModule()->getDataLayout();
  const Value *At = Call.getArgOperand(Number);
  if (!At->getType()->isPointerTy() || accessesWhole(Call, *At))
    return std::nullopt;
  auto SizeOf = [&](Type *T) { return uint64_t(Layout.getTypeAllocSize(T)); };
  MemberArray Found;
  bool IsText = !OnBytes;
  auto Finish = [&](Type *Array, bool IsMember) -> std::optional<MemberArray> {
    Found.Start = At;
    Found.Bytes = SizeOf(Array);
    Found.AlwaysBinds = IsText && IsMember;
    Found.InDoubt |= mayBeFlexible(At);
    if (Found.Bytes == 0 ||
        (mayBeFlexible(At) && Array->getArrayNumElements() == 1))
      return std::nullopt;
    return Found;
  };

  const auto *Step = dyn_cast<GEPOperator>(At);
  for (; Step && Step->getNumIndices() == 1 &&
         !Step->getSourceElementType()->isAggregateType() &&
         !subscriptOf(*Step, Layout);
       Step = dyn_cast<GEPOperator>(At)) {
    Found.Steps.push_back(
        {Step->getOperand(1), int64_t(SizeOf(Step->getSourceElementType()))});
    At = Step->getPointerOperand();
  }
  if (std::optional<FirstMember> First = firstMemberAt(At);
      First && (!IsText || First->Array->getElementType()->isIntegerTy(8))) {
    Found.InDoubt = !IsText || First->InDoubt;
    Found.StructBytes = IsText ? 0 : SizeOf(First->Record);
    return Finish(First->Array, /*IsMember=*/true);
  }
  if (!Step || Step->getNumIndices() != 2)
    return std::nullopt;
  if (Type *Array = Step->getResultElementType();
      Array->isArrayTy() && isMember(At, Array))
    return Finish(Array, /*IsMember=*/true);

  std::optional<Subscript> Element = subscriptOf(*Step, Layout);
  if (!Element)
    return std::nullopt;
  Type *Array = Step->getSourceElementType();
  Found.Steps.push_back(
      {Element->Index, int64_t(SizeOf(Array->getArrayElementType()))});
  At = Step->getPointerOperand();
  std::optional<FirstMember> First = firstMemberAt(At);
  return Finish(Array, isMember(At, Array) || (First && First->Array == Array));
}

} // namespace cardinal::source
