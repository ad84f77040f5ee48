// Checks the uses of poison, and makes frozen poison arbitrary.

#include "cardinal/Import/Poison.h"

#include "cardinal/Import/Lowering.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::frontend {

bool isCheckedAtUse(const source::PoisonFlow &Flow, const Value &V) {
  return Flow.defers(V) && !Flow.reachesPhi(V);
}

PoisonModel::PoisonModel(Lowering &L) : L(L), B(L.B) {
  if (L.Shared.Traits.FreezesPoison)
    AnyMade = L.Shared.Statics.anyPoison();
}

static Node *wraps(Builder &B, Opcode Kind, Node *X, Node *Y, bool Signed) {
  Node *Wide = B.resize(X, Exact, Signed);
  Node *Wanted = B.binary(Kind, Wide, B.resize(Y, Exact, Signed));
  Node *Got = B.resize(B.binary(Kind, X, Y), Exact, Signed);
  return B.negate(B.test(Opcode::Eq, Wanted, Got));
}

/// Whether \p Undo does not lead back from the result of \p Kind to \p X.
static Node *losesBits(Builder &B, Opcode Kind, Opcode Undo, Node *X, Node *Y) {
  return B.negate(
      B.test(Opcode::Eq, B.binary(Undo, B.binary(Kind, X, Y), Y), X));
}

/// Whether the flags of the integer operation \p I are belied.
static Node *beliesFlags(Builder &B, const Instruction &I, Node *X, Node *Y) {
  Node *Belied = B.truth(false);
  auto Add = [&](Node *Case) { Belied = B.binary(Opcode::Or, Belied, Case); };
  unsigned IROpcode = I.getOpcode();
  if (I.isShift())
    Add(B.negate(
        B.test(Opcode::SLt, B.resize(Y, Exact, false), B.exact(X->Bits))));
  for (bool Signed : {false, true}) {
    if (!isa<OverflowingBinaryOperator>(I) ||
        !(Signed ? I.hasNoSignedWrap() : I.hasNoUnsignedWrap()))
      continue;
    if (IROpcode == Instruction::Shl)
      Add(losesBits(B, Opcode::Shl, Signed ? Opcode::AShr : Opcode::LShr, X,
                    Y));
    else
      Add(wraps(B,
                IROpcode == Instruction::Add   ? Opcode::Add
                : IROpcode == Instruction::Sub ? Opcode::Sub
                                               : Opcode::Mul,
                X, Y, Signed));
  }
  if (isa<PossiblyExactOperator>(I) && I.isExact())
    Add(I.isShift()
            ? losesBits(B, Opcode::LShr, Opcode::Shl, X, Y)
            : B.negate(B.isZero(B.binary(
                  IROpcode == Instruction::SDiv ? Opcode::SRem : Opcode::URem,
                  X, Y))));
  if (isa<PossiblyDisjointInst>(I) &&
      cast<PossiblyDisjointInst>(I).isDisjoint())
    Add(B.negate(B.isZero(B.binary(Opcode::And, X, Y))));
  return Belied;
}

/// Whether \p I makes poison of operands that are none. An address out of
/// bounds is left to the rules for pointer arithmetic.
Node *PoisonModel::createsPoison(const Instruction &I) {
  if (isa<BinaryOperator>(I) && I.getType()->isIntegerTy() &&
      L.widthOf(I.getType())) {
    Node *X = L.scalar(I.getOperand(0));
    return beliesFlags(B, I, X, L.scalar(I.getOperand(1)));
  }
  if (isa<ZExtInst>(I) && I.hasNonNeg() && L.widthOf(I.getType())) {
    Node *X = L.scalar(I.getOperand(0));
    return B.test(Opcode::SLt, X, B.C.zero(X->Bits));
  }
  bool Computes = isa<CastInst, CmpInst, BinaryOperator, UnaryOperator>(I) ||
                  (isa<IntrinsicInst>(I) && I.getType()->isIntegerTy());
  return B.truth(I.hasPoisonGeneratingMetadata() ||
                 (Computes && canCreatePoison(cast<Operator>(&I))));
}

/// Whether \p V is the poison of an operation that is checked at its uses.
Node *PoisonModel::isPoison(const source::PoisonFlow &Flow, const Value &V,
                            Conditions &Known) {
  if (!Flow.carries(V) || isa<PHINode>(V))
    return B.truth(false);
  if (Node *Found = Known.lookup(&V))
    return Found;
  const auto &I = cast<Instruction>(V);
  auto OfOperand = [&](unsigned K) {
    return isPoison(Flow, *I.getOperand(K), Known);
  };
  Node *Result = isCheckedAtUse(Flow, I) ? createsPoison(I) : B.truth(false);
  if (isa<SelectInst>(I)) {
    Node *Then = OfOperand(1), *Else = OfOperand(2);
    Result = B.select(L.scalar(I.getOperand(0)), Then, Else);
  }
  for (unsigned K = 0; K < (isa<SelectInst>(I) ? 1 : I.getNumOperands()); ++K)
    Result = B.binary(Opcode::Or, Result, OfOperand(K));
  return Known[&V] = Result;
}

static bool mentionsPoison(const Instruction &I) {
  return any_of(I.operands(),
                [](const Value *V) { return isa<UndefValue>(V); });
}

void PoisonModel::visit(const source::PoisonFlow &Flow, const Instruction &I) {
  if (Flow.followsC())
    return;
  if (AnyMade) {
    Node *Made = mentionsPoison(I) ? B.truth(true) : createsPoison(I);
    if (!Made->isConst() || Made->Value == 1)
      B.set(AnyMade, B.binary(Opcode::Or, B.get(AnyMade), Made));
  }
  if (source::passesPoisonOn(I) || isa<FreezeInst>(I) ||
      !B.C.Spec.covers(CheckKind::NoOverflow))
    return;
  Conditions Known;
  for (const Value *Operand : I.operands())
    if (Flow.carries(*Operand))
      B.check(CheckKind::NoOverflow, B.negate(isPoison(Flow, *Operand, Known)),
              "the result of an overflow is used");
}

Node *PoisonModel::freeze(const Value &Operand) {
  Node *Given = L.scalar(&Operand);
  if (!AnyMade || isGuaranteedNotToBeUndefOrPoison(&Operand))
    return Given;
  Node *MayBePoison = B.get(AnyMade);
  return B.select(MayBePoison, B.arbitrary(Given->Bits), Given);
}

} // namespace cardinal::frontend
