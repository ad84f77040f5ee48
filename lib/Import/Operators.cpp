// Arithmetic, comparisons and casts, each after the checks that C asks for.

#include "Operators.h"
#include "Accesses.h"
#include "cardinal/Source/Origin.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::frontend {

Scalars lowerFloating(Lowering &L, const Instruction &I) {
  if (!L.Floats.tracks(I))
    return L.arbitraryOf(I.getType());
  Scalars Operands;
  for (const Value *Operand : I.operands())
    if (!isa<Function>(Operand))
      Operands.push_back(L.scalar(Operand));
  return {L.Floats.resultOf(I, Operands)};
}

static Node *lowerDivision(Lowering &L, Opcode Kind, Node *X, Node *Y) {
  Builder &B = L.B;
  B.check(CheckKind::DivByZero, B.negate(B.isZero(Y)), "division by zero");
  if (Kind == Opcode::SDiv || Kind == Opcode::SRem) {
    Node *Least = L.C.constant(X->Bits, powerOfTwo(X->Bits - 1));
    Node *IsLeast = B.test(Opcode::Eq, X, Least);
    Node *Negates = B.test(Opcode::Eq, Y, B.number(X->Bits, -1));
    B.check(CheckKind::NoOverflow,
            B.negate(B.binary(Opcode::And, IsLeast, Negates)),
            "signed division overflows");
  }
  return B.binary(Kind, X, Y);
}

static Node *lowerShift(Lowering &L, Opcode Kind, Node *X, Node *Y) {
  Builder &B = L.B;
  Node *InRange =
      B.test(Opcode::SLt, B.resize(Y, Exact, false), B.exact(X->Bits));
  if (L.overflowIsUndefined())
    B.check(CheckKind::NoOverflow, InRange, "the shift count is out of range");
  return B.binary(Kind, X, Y);
}

static Node *written(Node *N) {
  N->Written = N->Parent && !N->Ops.empty() && N->Ops[0]->isPointer();
  return N;
}

bool isPointerDifference(const Value *V) {
  const auto *Difference = dyn_cast<SubOperator>(V);
  return Difference && all_of(Difference->operands(), [&](const Value *Side) {
           return isa<PtrToIntOperator>(Side) &&
                  Side->getType()->getIntegerBitWidth() >= 32;
         });
}

/// The Exact number of elements of \p Stride bytes between two pointers.
static Node *lowerDifference(Lowering &L, const User &U, int64_t Stride) {
  Builder &B = L.B;
  Node *P = L.scalar(cast<User>(U.getOperand(0))->getOperand(0));
  Node *Q = L.scalar(cast<User>(U.getOperand(1))->getOperand(0));
  Width Bits = U.getType()->getIntegerBitWidth();
  Node *Count = written(B.compute(Opcode::Distance, Exact, {P, Q}));
  if (Stride != 1)
    Count = B.binary(Opcode::SDiv, Count, B.exact(Stride));
  Node *Related = B.test(Opcode::SameBlock, P, Q);
  Count = B.select(Related, Count, B.resize(B.arbitrary(Bits), Exact, true));
  if (L.overflowIsUndefined())
    B.check(CheckKind::NoOverflow, B.compute(Opcode::Fits, 1, Count, Bits),
            "the difference of two pointers overflows");
  return B.resize(Count, Bits, true);
}

/// The size of an element, if \p U divides the distance of two pointers by it.
static std::optional<int64_t> elementSizeOf(const User &U) {
  if (Operator::getOpcode(&U) != Instruction::SDiv ||
      !cast<PossiblyExactOperator>(U).isExact() ||
      !isPointerDifference(U.getOperand(0)) ||
      !isa<ConstantInt>(U.getOperand(1)))
    return std::nullopt;
  auto Size = cast<ConstantInt>(U.getOperand(1))->getValue().trySExtValue();
  return Size > 0 ? Size : std::nullopt;
}

static Node *lowerArithmetic(Lowering &L, const User &U, unsigned IROpcode) {
  Builder &B = L.B;
  if (std::optional<int64_t> Size = elementSizeOf(U))
    return lowerDifference(L, *cast<User>(U.getOperand(0)), *Size);
  if (isPointerDifference(&U) && isa<Instruction>(U) &&
      all_of(U.users(), [](const User *Next) { return elementSizeOf(*Next); }))
    return B.arbitrary(U.getType()->getIntegerBitWidth());
  if (isPointerDifference(&U))
    return lowerDifference(L, U, 1);

  Node *X = L.scalar(U.getOperand(0)), *Y = L.scalar(U.getOperand(1));
  auto Wrapping = [&](Opcode Kind) {
    bool IsSigned = cast<OverflowingBinaryOperator>(U).hasNoSignedWrap() &&
                    (L.Info.Optimised || !source::isRowOffset(U));
    return IsSigned ? L.signedArithmetic(Kind, X, Y) : B.binary(Kind, X, Y);
  };
  switch (IROpcode) {
  case Instruction::Add:
    return Wrapping(Opcode::Add);
  case Instruction::Sub:
    return Wrapping(Opcode::Sub);
  case Instruction::Mul:
    return Wrapping(Opcode::Mul);
  case Instruction::UDiv:
    return lowerDivision(L, Opcode::UDiv, X, Y);
  case Instruction::SDiv:
    return lowerDivision(L, Opcode::SDiv, X, Y);
  case Instruction::URem:
    return lowerDivision(L, Opcode::URem, X, Y);
  case Instruction::SRem:
    return lowerDivision(L, Opcode::SRem, X, Y);
  case Instruction::Shl:
    return lowerShift(L, Opcode::Shl, X, Y);
  case Instruction::LShr:
    return lowerShift(L, Opcode::LShr, X, Y);
  case Instruction::AShr:
    return lowerShift(L, Opcode::AShr, X, Y);
  case Instruction::And:
    if (Node *Test = L.Models.lowerCharacterTest(L, U))
      return Test;
    return B.binary(Opcode::And, X, Y);
  case Instruction::Or:
    return B.binary(Opcode::Or, X, Y);
  default:
    if (X->Bits == 1 && Y->isConst() && Y->Value == 1)
      return B.negate(X);
    return B.binary(Opcode::Xor, X, Y);
  }
}

static Node *lowerComparison(Lowering &L, const ICmpInst &I) {
  Builder &B = L.B;
  Node *X = L.scalar(I.getOperand(0)), *Y = L.scalar(I.getOperand(1));
  ICmpInst::Predicate Relation = I.getPredicate();
  bool Negated = Relation == ICmpInst::ICMP_NE || ICmpInst::isLE(Relation) ||
                 ICmpInst::isGE(Relation);
  if (ICmpInst::isGT(Relation) || ICmpInst::isLE(Relation))
    std::swap(X, Y);
  Node *Result;
  if (I.isEquality()) {
    Result = written(B.test(Opcode::Eq, X, Y));
  } else if (!X->isPointer()) {
    Result = B.test(I.isSigned() ? Opcode::SLt : Opcode::ULt, X, Y);
  } else {
    Node *Gap = written(B.compute(Opcode::Distance, Exact, {X, Y}));
    Node *Less = B.test(Opcode::SLt, Gap, B.exact(0));
    Node *Related = B.test(Opcode::SameBlock, X, Y);
    Result = B.select(Related, Less, B.arbitrary(1));
  }
  return Negated ? B.negate(Result) : Result;
}

static Node *lowerCast(Lowering &L, const User &U, unsigned IROpcode) {
  Builder &B = L.B;
  const Value *Operand = U.getOperand(0);
  Node *X = L.scalar(Operand);
  Width Bits = L.widthOf(U.getType()).value_or(8);
  if (IROpcode == Instruction::PtrToInt) {
    if (!all_of(U.users(), isPointerDifference))
      B.append(Opcode::Reveal, Exact, X);
    Node *IsNull = B.isZero(X);
    return B.select(IsNull, L.C.zero(Bits), B.arbitrary(Bits));
  }
  if (source::readsBool(U) && !L.Info.Optimised)
    B.checkIfStrict(Assumed::BoolValue,
                    B.test(Opcode::ULt, X, B.number(X->Bits, 2)),
                    "a _Bool is neither 0 nor 1");
  if (IROpcode != Instruction::IntToPtr)
    return B.resize(X, Bits, IROpcode == Instruction::SExt);
  if (X->isConst() && X->Value == 0)
    return L.C.zero(Address);
  if (isa<PtrToIntOperator>(Operand) && X->Bits >= 8 * L.C.PointerBytes)
    return L.scalar(cast<User>(Operand)->getOperand(0));
  Node *Made = L.Volatile.fixedAddress(X);
  // Otherwise it may be the address of any object, and an access is refused.
  if (!Made)
    Made = L.C.newNode(Opcode::Foreign, Address);
  return B.select(B.isZero(X), L.C.zero(Address), Made);
}

static Scalars lowerAggregateAccess(Lowering &L, const Instruction &I) {
  Type *T = I.getOperand(0)->getType();
  Scalars Whole = L.scalars(I.getOperand(0));
  if (!L.B.isReachable())
    return {};
  size_t First = 0;
  for (unsigned Index : isa<ExtractValueInst>(I)
                            ? cast<ExtractValueInst>(I).getIndices()
                            : cast<InsertValueInst>(I).getIndices()) {
    for (unsigned Before = 0; Before < Index; ++Before)
      First +=
          L.fieldsOf(T->getContainedType(T->isStructTy() ? Before : 0)).size();
    T = T->getContainedType(T->isStructTy() ? Index : 0);
  }
  if (isa<ExtractValueInst>(I))
    return Scalars(ArrayRef(Whole).slice(First, L.fieldsOf(T).size()));
  copy(L.scalars(I.getOperand(1)), Whole.begin() + First);
  return Whole;
}

Scalars lowerOperator(Lowering &L, const User &U) {
  unsigned IROpcode = Operator::getOpcode(&U);
  auto IsModelled = [&](const Value *V) {
    return L.widthOf(V->getType()) && !V->getType()->isVectorTy();
  };
  if (isa<ExtractValueInst, InsertValueInst>(U))
    return lowerAggregateAccess(L, cast<Instruction>(U));
  if (!IsModelled(&U) || !all_of(U.operands(), IsModelled))
    IROpcode = 0;
  switch (IROpcode) {
  case Instruction::FPToSI:
  case Instruction::FPToUI:
    L.B.checkIfStrict(
        Assumed::FloatConversion,
        L.Floats.fits(cast<Instruction>(U), L.scalar(U.getOperand(0))),
        "a floating-point value does not fit an integer");
    return L.arbitraryOf(U.getType());
  case Instruction::FAdd:
  case Instruction::FSub:
  case Instruction::FMul:
  case Instruction::FDiv:
  case Instruction::FRem:
  case Instruction::FNeg:
  case Instruction::FCmp:
  case Instruction::FPTrunc:
  case Instruction::FPExt:
  case Instruction::SIToFP:
  case Instruction::UIToFP:
    return lowerFloating(L, cast<Instruction>(U));
  case Instruction::GetElementPtr:
    return {lowerAddress(L, cast<GEPOperator>(U))};
  case Instruction::ICmp:
    return {lowerComparison(L, cast<ICmpInst>(U))};
  case Instruction::Freeze:
    return {L.Poison.freeze(*U.getOperand(0))};
  case Instruction::Select: {
    Node *Condition = L.scalar(U.getOperand(0)),
         *Then = L.scalar(U.getOperand(1));
    return {L.B.select(Condition, Then, L.scalar(U.getOperand(2)))};
  }
  default:
    break;
  }
  if (Instruction::isBinaryOp(IROpcode))
    return {lowerArithmetic(L, U, IROpcode)};
  if (Instruction::isCast(IROpcode))
    return {lowerCast(L, U, IROpcode)};
  L.unsupported(Twine("the instruction '") +
                Instruction::getOpcodeName(Operator::getOpcode(&U)) + "'" +
                (IROpcode == 0 ? " on these types" : ""));
  return L.arbitraryOf(U.getType());
}

} // namespace cardinal::frontend
