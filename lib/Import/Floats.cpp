// The bounds hold for IEEE 754 in every rounding mode, and with or without the
// fusing of a product and a sum.

#include "cardinal/Import/Floats.h"

#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::frontend {

/// Whether \p I is on integers, `float` and `double`, with their usual rules.
static bool isPlainArithmetic(const Instruction &I) {
  auto IsPlain = [](const Value *V) {
    Type *T = V->getType();
    return isa<Function>(V) || T->isIntegerTy() || T->isFloatTy() ||
           T->isDoubleTy();
  };
  return IsPlain(&I) && all_of(I.operands(), IsPlain) &&
         !(isa<FPMathOperator>(I) && I.getFastMathFlags().any());
}

FloatBounds::FloatBounds(Builder &B, bool ConvertsFloats)
    : B(B), Enabled(B.C.Spec.Strict && ConvertsFloats) {}

bool FloatBounds::tracks(const Instruction &I) const {
  return Enabled && isPlainArithmetic(I) && I.getOpcode() != Instruction::FRem;
}

FloatBounds::Real FloatBounds::split(Node *Value) {
  assert((Value->Bits == 32 || Value->Bits == 64) && "a float or a double");
  Node *Signed = B.resize(Value, Exact, true);
  Node *Negative = B.test(Opcode::SLt, Signed, B.exact(0));
  Node *SignBit = B.C.constant(Exact, powerOfTwo(Value->Bits - 1));
  return {Value->Bits,
          B.select(Negative, B.binary(Opcode::Add, Signed, SignBit), Signed),
          Negative};
}

Node *FloatBounds::join(const Real &Value) {
  Node *SignBit = B.C.constant(Exact, powerOfTwo(Value.Bits - 1));
  Node *Below = B.binary(Opcode::Sub, Value.Magnitude, SignBit);
  return B.resize(B.select(Value.Negative, Below, Value.Magnitude), Value.Bits,
                  true);
}

Node *FloatBounds::isBelow(const Real &Value, int64_t Magnitude) {
  return B.test(Opcode::SLt, Value.Magnitude, B.exact(Magnitude));
}

Node *FloatBounds::plus(Node *Magnitude, int64_t Step) {
  return B.binary(Opcode::Add, Magnitude, B.exact(Step));
}

FloatBounds::Real FloatBounds::bounded(Width Bits, Node *Applies, Node *Most,
                                       Node *Negative) {
  Real Any = split(B.arbitrary(Bits));
  // Among subnormal numbers a magnitude is no logarithm.
  Most = B.maximum(Most, B.exact(Any.octave()));
  return {Bits,
          B.select(Applies, B.minimum(Any.Magnitude, Most), Any.Magnitude),
          Negative ? B.select(Applies, Negative, Any.Negative) : Any.Negative};
}

FloatBounds::Real FloatBounds::sum(const Real &X, const Real &Y) {
  Node *Twice = plus(B.maximum(X.Magnitude, Y.Magnitude), X.octave());
  Node *Opposed = B.binary(Opcode::Xor, X.Negative, Y.Negative);
  return bounded(X.Bits, B.binary(Opcode::And, isFinite(X), isFinite(Y)), Twice,
                 B.select(Opposed, B.arbitrary(1), X.Negative));
}

FloatBounds::Real FloatBounds::product(const Real &X, const Real &Y,
                                       bool Divides) {
  // Twice the error of a magnitude as a logarithm, and some more for rounding.
  int64_t Slack = X.octave() / 16 * 3;
  Node *Applies = B.binary(Opcode::And, isFinite(X), isFinite(Y));
  if (Divides)
    Applies = B.binary(Opcode::And, Applies, B.negate(isBelow(Y, Y.octave())));
  Node *Factor = plus(Y.Magnitude, -Y.power(0));
  Node *Most =
      B.binary(Divides ? Opcode::Sub : Opcode::Add, X.Magnitude, Factor);
  return bounded(X.Bits, Applies, plus(Most, Slack),
                 B.binary(Opcode::Xor, X.Negative, Y.Negative));
}

FloatBounds::Real FloatBounds::fromInteger(Node *Value, bool Signed,
                                           Width Bits) {
  Node *Number = B.resize(Value, Exact, Signed);
  Real Result{Bits, nullptr, B.test(Opcode::SLt, Number, B.exact(0))};
  Node *Most = B.exact(Result.power(Value->Bits));
  for (int64_t Exponent = Value->Bits - 1; Exponent >= 0; --Exponent)
    Most = B.select(B.compute(Opcode::Fits, 1, Number, Exponent + 1),
                    B.exact(Result.power(Exponent)), Most);
  return bounded(Bits, B.truth(true), Most, Result.Negative);
}

/// The bits that a `double` has below those of a `float`.
static constexpr int64_t ExtraPrecision = int64_t(1) << 29;

FloatBounds::Real FloatBounds::widened(const Real &X) {
  Real Any = split(B.arbitrary(64));
  Node *Normal = plus(B.binary(Opcode::Mul, plus(X.Magnitude, -X.power(0)),
                               B.exact(ExtraPrecision)),
                      Any.power(0));
  Node *Tiny = B.minimum(Any.Magnitude, B.exact(Any.power(-126)));
  Node *Finite = B.select(isBelow(X, X.octave()), Tiny, Normal);
  Node *IsNumber = isBelow(X, X.infinity() + 1);
  Node *Special =
      B.select(IsNumber, B.exact(Any.infinity()),
               B.maximum(Any.Magnitude, B.exact(Any.infinity() + 1)));
  return {64, B.select(isFinite(X), Finite, Special),
          B.select(IsNumber, X.Negative, Any.Negative)};
}

FloatBounds::Real FloatBounds::narrowed(const Real &X) {
  Node *Steps = B.binary(Opcode::SDiv, plus(X.Magnitude, -X.power(0)),
                         B.exact(ExtraPrecision));
  int64_t One = Real{32, nullptr, nullptr}.power(0);
  return bounded(32, isFinite(X), plus(Steps, One + 1), X.Negative);
}

Node *FloatBounds::compare(unsigned Predicate, const Real &X, const Real &Y) {
  auto Rank = [&](const Real &Value) {
    return B.select(Value.Negative,
                    B.binary(Opcode::Sub, B.exact(0), Value.Magnitude),
                    Value.Magnitude);
  };
  // A predicate has one bit for each of the four outcomes.
  auto Accepts = [&](unsigned Outcome) {
    return B.truth((Predicate & Outcome) != 0);
  };
  Node *Left = Rank(X), *Right = Rank(Y);
  Node *NotLess =
      B.select(B.test(Opcode::Eq, Left, Right), Accepts(CmpInst::FCMP_OEQ),
               Accepts(CmpInst::FCMP_OGT));
  Node *AreNumbers = B.binary(Opcode::And, isBelow(X, X.infinity() + 1),
                              isBelow(Y, Y.infinity() + 1));
  return B.select(AreNumbers,
                  B.select(B.test(Opcode::SLt, Left, Right),
                           Accepts(CmpInst::FCMP_OLT), NotLess),
                  Accepts(CmpInst::FCMP_UNO));
}

Node *FloatBounds::resultOf(const Instruction &I, ArrayRef<Node *> Operands) {
  assert(tracks(I));
  if (isa<SIToFPInst, UIToFPInst>(I))
    return join(fromInteger(Operands[0], isa<SIToFPInst>(I),
                            I.getType()->isFloatTy() ? 32 : 64));
  SmallVector<Real, 3> Parts;
  for (Node *Operand : Operands)
    Parts.push_back(split(Operand));
  auto Negated = [&](const Real &X) {
    return Real{X.Bits, X.Magnitude, B.negate(X.Negative)};
  };
  switch (I.getOpcode()) {
  case Instruction::FNeg:
    return join(Negated(Parts[0]));
  case Instruction::FAdd:
    return join(sum(Parts[0], Parts[1]));
  case Instruction::FSub:
    return join(sum(Parts[0], Negated(Parts[1])));
  case Instruction::FMul:
  case Instruction::FDiv:
    return join(
        product(Parts[0], Parts[1], I.getOpcode() == Instruction::FDiv));
  case Instruction::FPExt:
    return join(widened(Parts[0]));
  case Instruction::FPTrunc:
    return join(narrowed(Parts[0]));
  case Instruction::FCmp:
    return compare(cast<FCmpInst>(I).getPredicate(), Parts[0], Parts[1]);
  case Instruction::Call:
    assert(cast<CallInst>(I).getIntrinsicID() == Intrinsic::fmuladd);
    return join(sum(product(Parts[0], Parts[1], /*Divides=*/false), Parts[2]));
  default:
    llvm_unreachable("no floating-point operation");
  }
}

Node *FloatBounds::fits(const Instruction &I, Node *Operand) {
  if (!tracks(I))
    return B.arbitrary(1);
  Real X = split(Operand);
  int64_t Bits = I.getType()->getIntegerBitWidth();
  if (isa<FPToUIInst>(I))
    return B.select(X.Negative, isBelow(X, X.power(0)),
                    isBelow(X, X.power(Bits)));
  return B.select(X.Negative, isBelow(X, X.power(Bits - 1) + 1),
                  isBelow(X, X.power(Bits - 1)));
}

} // namespace cardinal::frontend
