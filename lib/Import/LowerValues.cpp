// Lowers types, constants and the instructions that compute values.

#include "cardinal/IR/Limits.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Origin.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/IR/GlobalAlias.h"
#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::frontend {

/// A short vector is a bag of bits, as which small structs of floats are
/// passed.
std::optional<Width> Lowering::widthOf(Type *T) const {
  if (T->isPointerTy())
    return T->getPointerAddressSpace() == 0 ? std::optional(Address)
                                            : std::nullopt;
  if (!T->isIntegerTy() && !T->isFloatingPointTy() &&
      !(isa<FixedVectorType>(T) && T->isFPOrFPVectorTy()))
    return std::nullopt;
  uint64_t Bits = T->getPrimitiveSizeInBits().getFixedValue();
  return Bits <= WidestInteger ? std::optional(Width(Bits)) : std::nullopt;
}

bool Lowering::flatten(Type *T, Fields &Out, int64_t Offset) const {
  constexpr size_t MostScalars = 64;
  if (std::optional<Width> Bits = widthOf(T)) {
    Out.push_back({Offset, *Bits});
    return Out.size() <= MostScalars;
  }
  if (!T->isAggregateType() || !T->isSized() || T->isScalableTy())
    return false;
  auto *Record = dyn_cast<StructType>(T);
  uint64_t Count = Record ? Record->getNumElements() : T->getArrayNumElements();
  for (unsigned I = 0; I < Count; ++I) {
    Type *Member = T->getContainedType(Record ? I : 0);
    uint64_t Inside = Record
                          ? Layout.getStructLayout(Record)->getElementOffset(I)
                          : Layout.getTypeAllocSize(Member) * I;
    if (I > MostScalars || !flatten(Member, Out, Offset + int64_t(Inside)))
      return false;
  }
  return true;
}

Lowering::Fields Lowering::fieldsOf(Type *T) {
  Fields Out;
  if (T->isVoidTy() || flatten(T, Out, 0))
    return Out;
  std::string Name;
  raw_string_ostream(Name) << *T;
  unsupported("a value of the type '" + Name + "'");
  return {};
}

Scalars Lowering::arbitraryOf(Type *T) {
  Scalars Parts;
  for (const Field &Part : fieldsOf(T))
    Parts.push_back(B.arbitrary(Part.Bits));
  return Parts;
}

Slot *Lowering::newFrameSlot(Frame &In, Width Bits, StringRef Name) {
  Slot *S = C.newSlot(Bits, Name.str());
  S->Depth = In.Depth;
  if (In.IsRecursive)
    In.Saved.push_back(S);
  return S;
}

SmallVector<Slot *, 1> Lowering::carriersOf(Frame &In, const Value &V) {
  auto &Carriers = In.Carriers[&V];
  bool IsNamed = isa<Argument>(V) || (isa<PHINode>(V) && In.Info->Optimised);
  if (Carriers.empty())
    for (const Field &Part : fieldsOf(V.getType()))
      Carriers.push_back(newFrameSlot(
          In, Part.Bits, IsNamed ? V.getName().split('.').first : ""));
  return Carriers;
}

void Lowering::define(const Value &V, const Scalars &Parts) {
  if (!Top->IsRecursive)
    Top->Values[&V] = Parts;
  else if (!Parts.empty())
    for (auto [Carrier, Part] : zip(carriersOf(*Top, V), Parts))
      B.set(Carrier, Part);
}

Scalars Lowering::scalars(const Value *V) {
  if (const auto *K = dyn_cast<Constant>(V))
    return lowerConstant(*K);
  if (!Top->IsRecursive)
    if (auto Found = Top->Values.find(V); Found != Top->Values.end())
      return Found->second;
  Scalars Parts;
  for (Slot *Carrier : carriersOf(*Top, *V))
    Parts.push_back(B.get(Carrier));
  return Parts;
}

/// After unsupported(), any node will do.
Node *Lowering::scalar(const Value *V) {
  Scalars Parts = scalars(V);
  if (Parts.size() == 1)
    return Parts[0];
  unsupported("an aggregate in place of a scalar");
  return C.zero(widthOf(V->getType()).value_or(8));
}

Scalars Lowering::lowerConstant(const Constant &K) {
  std::optional<Width> Bits = widthOf(K.getType());
  if (isa<PoisonValue>(K) && Bits && !Top->Info->Optimised)
    unsupported("a constant expression with undefined behaviour, such as a "
                "division by zero,");
  if (!Bits && !K.getType()->isAggregateType())
    return arbitraryOf(K.getType());
  if (!Bits) {
    Scalars Parts;
    bool IsModelled = !fieldsOf(K.getType()).empty();
    for (unsigned I = 0; IsModelled && K.getAggregateElement(I); ++I)
      if (const Constant *Member = K.getAggregateElement(I);
          isa<UndefValue>(Member))
        Parts.append(arbitraryOf(Member->getType()));
      else
        Parts.append(lowerConstant(*Member));
    return Parts;
  }
  if (K.isNullValue())
    return {C.zero(*Bits)};
  if (isa<UndefValue>(K) || K.getType()->isVectorTy())
    return {B.uninitialised(*Bits, NoSite)};
  if (const auto *Number = dyn_cast<ConstantInt>(&K))
    return {C.constant(*Bits, toInteger(Number->getValue(), true))};
  if (const auto *Real = dyn_cast<ConstantFP>(&K))
    return {C.constant(*Bits,
                       toInteger(Real->getValueAPF().bitcastToAPInt(), true))};
  if (const auto *Alias = dyn_cast<GlobalAlias>(&K))
    return lowerConstant(*Alias->getAliasee());
  if (isa<GlobalVariable, Function>(K))
    return {addressOf(cast<GlobalObject>(K))};
  if (isa<ConstantExpr>(K))
    return lowerOperator(K);
  unsupported("this kind of constant, such as the address of a label,");
  return {C.zero(*Bits)};
}

void Lowering::lowerInstruction(const Instruction &I) {
  Poison.visit(Top->Info->Poison, I);
  if (isa<AllocaInst>(I)) {
    if (const Local &L = *Top->Info->local(&I); !L.IsScoped)
      beginLocal(L);
  } else if (isa<PHINode>(I)) {
    Scalars Parts;
    for (Slot *Carrier : carriersOf(*Top, I))
      Parts.push_back(B.get(Carrier));
    define(I, Parts);
  } else if (const auto *Load = dyn_cast<LoadInst>(&I)) {
    define(I, lowerLoad(*Load));
  } else if (const auto *Store = dyn_cast<StoreInst>(&I)) {
    lowerStore(*Store);
  } else if (const auto *Call = dyn_cast<CallInst>(&I)) {
    define(I, lowerCall(*Call));
  } else {
    define(I, lowerOperator(I));
  }
}

Scalars Lowering::lowerFloating(const Instruction &I) {
  if (!Floats.tracks(I))
    return arbitraryOf(I.getType());
  Scalars Operands;
  for (const Value *Operand : I.operands())
    if (!isa<Function>(Operand))
      Operands.push_back(scalar(Operand));
  return {Floats.resultOf(I, Operands)};
}

/// An instruction or a constant expression.
Scalars Lowering::lowerOperator(const User &U) {
  unsigned IROpcode = Operator::getOpcode(&U);
  auto IsModelled = [&](const Value *V) {
    return widthOf(V->getType()) && !V->getType()->isVectorTy();
  };
  if (isa<ExtractValueInst, InsertValueInst>(U))
    return lowerAggregateAccess(cast<Instruction>(U));
  if (!IsModelled(&U) || !all_of(U.operands(), IsModelled))
    IROpcode = 0;
  switch (IROpcode) {
  case Instruction::FPToSI:
  case Instruction::FPToUI:
    B.checkIfStrict(Assumed::FloatConversion,
                    Floats.fits(cast<Instruction>(U), scalar(U.getOperand(0))),
                    "a floating-point value does not fit an integer");
    return arbitraryOf(U.getType());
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
    return lowerFloating(cast<Instruction>(U));
  case Instruction::GetElementPtr:
    return {lowerAddress(cast<GEPOperator>(U))};
  case Instruction::ICmp:
    return {lowerComparison(cast<ICmpInst>(U))};
  case Instruction::Freeze:
    return {Poison.freeze(*U.getOperand(0))};
  case Instruction::Select: {
    Node *Condition = scalar(U.getOperand(0)), *Then = scalar(U.getOperand(1));
    return {B.select(Condition, Then, scalar(U.getOperand(2)))};
  }
  default:
    break;
  }
  if (Instruction::isBinaryOp(IROpcode))
    return {lowerArithmetic(U, IROpcode)};
  if (Instruction::isCast(IROpcode))
    return {lowerCast(U, IROpcode)};
  unsupported(Twine("the instruction '") +
              Instruction::getOpcodeName(Operator::getOpcode(&U)) + "'" +
              (IROpcode == 0 ? " on these types" : ""));
  return arbitraryOf(U.getType());
}

/// Whether to check the instruction at hand for overflow. Where the property
/// does not cover that, a failed check ends the run, which poison alone must
/// not do.
bool Lowering::overflowIsUndefined() const {
  const source::PoisonFlow &Flow = Top->Info->Poison;
  if (Flow.followsC())
    return true;
  if (C.Spec.covers(CheckKind::NoOverflow))
    return !isCheckedAtUse(Flow, *B.Place);
  return isa<BinaryOperator>(B.Place) && programUndefinedIfPoison(B.Place);
}

Node *Lowering::signedArithmetic(Opcode Kind, Node *X, Node *Y) {
  if (!overflowIsUndefined())
    return B.binary(Kind, X, Y);
  Node *WideX = B.resize(X, Exact, true);
  Node *Result = B.binary(Kind, WideX, B.resize(Y, Exact, true));
  B.check(CheckKind::NoOverflow, B.compute(Opcode::Fits, 1, Result, X->Bits),
          Kind == Opcode::Add   ? "signed addition overflows"
          : Kind == Opcode::Sub ? "signed subtraction overflows"
                                : "signed multiplication overflows");
  return B.resize(Result, X->Bits, true);
}

Node *Lowering::lowerDivision(Opcode Kind, Node *X, Node *Y) {
  B.check(CheckKind::DivByZero, B.negate(B.isZero(Y)), "division by zero");
  if (Kind == Opcode::SDiv || Kind == Opcode::SRem) {
    Node *Least = C.constant(X->Bits, powerOfTwo(X->Bits - 1));
    Node *IsLeast = B.test(Opcode::Eq, X, Least);
    Node *Negates = B.test(Opcode::Eq, Y, B.number(X->Bits, -1));
    B.check(CheckKind::NoOverflow,
            B.negate(B.binary(Opcode::And, IsLeast, Negates)),
            "signed division overflows");
  }
  return B.binary(Kind, X, Y);
}

Node *Lowering::lowerShift(Opcode Kind, Node *X, Node *Y) {
  Node *InRange =
      B.test(Opcode::SLt, B.resize(Y, Exact, false), B.exact(X->Bits));
  if (overflowIsUndefined())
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
Node *Lowering::lowerDifference(const User &U, int64_t Stride) {
  Node *P = scalar(cast<User>(U.getOperand(0))->getOperand(0));
  Node *Q = scalar(cast<User>(U.getOperand(1))->getOperand(0));
  Width Bits = U.getType()->getIntegerBitWidth();
  Node *Count = written(B.compute(Opcode::Distance, Exact, {P, Q}));
  if (Stride != 1)
    Count = B.binary(Opcode::SDiv, Count, B.exact(Stride));
  Node *Related = B.test(Opcode::SameBlock, P, Q);
  Count = B.select(Related, Count, B.resize(B.arbitrary(Bits), Exact, true));
  if (overflowIsUndefined())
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

Node *Lowering::lowerArithmetic(const User &U, unsigned IROpcode) {
  if (std::optional<int64_t> Size = elementSizeOf(U))
    return lowerDifference(*cast<User>(U.getOperand(0)), *Size);
  if (isPointerDifference(&U) && isa<Instruction>(U) &&
      all_of(U.users(), [](const User *Next) { return elementSizeOf(*Next); }))
    return B.arbitrary(U.getType()->getIntegerBitWidth());
  if (isPointerDifference(&U))
    return lowerDifference(U, 1);

  Node *X = scalar(U.getOperand(0)), *Y = scalar(U.getOperand(1));
  auto Wrapping = [&](Opcode Kind) {
    bool IsSigned = cast<OverflowingBinaryOperator>(U).hasNoSignedWrap() &&
                    (Top->Info->Optimised || !source::isRowOffset(U));
    return IsSigned ? signedArithmetic(Kind, X, Y) : B.binary(Kind, X, Y);
  };
  switch (IROpcode) {
  case Instruction::Add:
    return Wrapping(Opcode::Add);
  case Instruction::Sub:
    return Wrapping(Opcode::Sub);
  case Instruction::Mul:
    return Wrapping(Opcode::Mul);
  case Instruction::UDiv:
    return lowerDivision(Opcode::UDiv, X, Y);
  case Instruction::SDiv:
    return lowerDivision(Opcode::SDiv, X, Y);
  case Instruction::URem:
    return lowerDivision(Opcode::URem, X, Y);
  case Instruction::SRem:
    return lowerDivision(Opcode::SRem, X, Y);
  case Instruction::Shl:
    return lowerShift(Opcode::Shl, X, Y);
  case Instruction::LShr:
    return lowerShift(Opcode::LShr, X, Y);
  case Instruction::AShr:
    return lowerShift(Opcode::AShr, X, Y);
  case Instruction::And:
    if (Node *Test = Models.lowerCharacterTest(*this, U))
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

Node *Lowering::lowerComparison(const ICmpInst &I) {
  Node *X = scalar(I.getOperand(0)), *Y = scalar(I.getOperand(1));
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

Node *Lowering::lowerCast(const User &U, unsigned IROpcode) {
  const Value *Operand = U.getOperand(0);
  Node *X = scalar(Operand);
  Width Bits = widthOf(U.getType()).value_or(8);
  if (IROpcode == Instruction::PtrToInt) {
    if (!all_of(U.users(), isPointerDifference))
      B.append(Opcode::Reveal, Exact, X);
    Node *IsNull = B.isZero(X);
    return B.select(IsNull, C.zero(Bits), B.arbitrary(Bits));
  }
  if (source::readsBool(U) && !Top->Info->Optimised)
    B.checkIfStrict(Assumed::BoolValue,
                    B.test(Opcode::ULt, X, B.number(X->Bits, 2)),
                    "a _Bool is neither 0 nor 1");
  if (IROpcode != Instruction::IntToPtr)
    return B.resize(X, Bits, IROpcode == Instruction::SExt);
  if (X->isConst() && X->Value == 0)
    return C.zero(Address);
  if (isa<PtrToIntOperator>(Operand) && X->Bits >= 8 * C.PointerBytes)
    return scalar(cast<User>(Operand)->getOperand(0));
  Node *Made = Volatile.fixedAddress(X);
  // Otherwise it may be the address of any object, and an access is refused.
  if (!Made)
    Made = C.newNode(Opcode::Foreign, Address);
  return B.select(B.isZero(X), C.zero(Address), Made);
}

Scalars Lowering::lowerAggregateAccess(const Instruction &I) {
  Type *T = I.getOperand(0)->getType();
  Scalars Whole = scalars(I.getOperand(0));
  if (!B.isReachable())
    return {};
  size_t First = 0;
  for (unsigned Index : isa<ExtractValueInst>(I)
                            ? cast<ExtractValueInst>(I).getIndices()
                            : cast<InsertValueInst>(I).getIndices()) {
    for (unsigned Before = 0; Before < Index; ++Before)
      First +=
          fieldsOf(T->getContainedType(T->isStructTy() ? Before : 0)).size();
    T = T->getContainedType(T->isStructTy() ? Index : 0);
  }
  if (isa<ExtractValueInst>(I))
    return Scalars(ArrayRef(Whole).slice(First, fieldsOf(T).size()));
  copy(scalars(I.getOperand(1)), Whole.begin() + First);
  return Whole;
}

} // namespace cardinal::frontend
