// The integer arithmetic of <stdlib.h>.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelAbs(LibraryCall &F) {
  Node *X = F.integer(0), *Zero = F.B.C.zero(X->Bits);
  Node *Minus = F.L.signedArithmetic(Opcode::Sub, Zero, X);
  return F.B.select(F.B.test(Opcode::SLt, X, Zero), Minus, X);
}

static void replayAbs(Operation &Call) {
  APInt Value = Call.wide(0);
  // The intrinsic's second operand says whether it may overflow.
  if (Value.isMinSignedValue() &&
      (!Call.Callee->isIntrinsic() || Call.integer(1) != 0))
    return failArithmetic(Call.Run, Instruction::Sub, 0, Call.integer(0),
                          64 - std::min(Value.getBitWidth(), 64U));
  Call.give(Value.abs());
}

/// The target returns the quotient and the remainder through a pointer before
/// the operands, or as two parts, or as the halves of one integer.
static Node *modelDiv(LibraryCall &F) {
  Builder &B = F.B;
  unsigned First = F.Call.hasStructRetAttr() ? 1 : 0;
  Node *X = F.integer(First), *Y = F.integer(First + 1);
  Type *Result = F.Call.getType();
  if (X->Bits != Y->Bits || !(First == 1 || Result->isAggregateType() ||
                              Result->isIntegerTy(2 * X->Bits))) {
    F.L.unsupported("a call of '" + F.Name + "' with these types");
    return nullptr;
  }
  B.check(CheckKind::DivByZero, B.negate(B.isZero(Y)), "division by zero");
  Node *IsLeast =
      B.test(Opcode::Eq, X, B.C.constant(X->Bits, powerOfTwo(X->Bits - 1)));
  Node *Negates = B.test(Opcode::Eq, Y, B.number(X->Bits, -1));
  B.check(CheckKind::NoOverflow,
          B.negate(B.binary(Opcode::And, IsLeast, Negates)),
          "signed division overflows");
  Node *Quotient = B.binary(Opcode::SDiv, X, Y);
  Node *Remainder = B.binary(Opcode::SRem, X, Y);
  if (First == 1) {
    Node *To = F.pointer(0);
    F.store(To, Quotient);
    F.store(B.offset(To, X->Bits / 8), Remainder);
  } else if (Result->isAggregateType()) {
    F.Parts = {Quotient, Remainder};
  } else {
    Node *Low = B.resize(Quotient, Exact, false);
    Node *High = B.binary(Opcode::Mul, B.resize(Remainder, Exact, true),
                          B.C.constant(Exact, powerOfTwo(X->Bits)));
    return B.resize(B.binary(Opcode::Add, High, Low), 2 * X->Bits, true);
  }
  return nullptr;
}

static void replayDiv(Operation &Call) {
  Machine &Run = Call.Run;
  unsigned First = cast<CallBase>(Call.I).hasStructRetAttr() ? 1 : 0;
  APInt X = Call.wide(First), Y = Call.wide(First + 1);
  unsigned Bits = X.getBitWidth();
  Type *Result = Call.I.getType();
  bool IsPair =
      Result->isAggregateType() && Run.Program.registersFor(Result) == 2;
  if (Bits != Y.getBitWidth() || Bits > 64 ||
      !(First == 1 || IsPair || Result->isIntegerTy(2 * Bits)))
    return Run.refuse("the types of a call do not fit the function");
  if (Y.isZero() || (X.isMinSignedValue() && Y.isAllOnes()))
    return failArithmetic(Run, Instruction::SDiv, X.getSExtValue(),
                          Y.getSExtValue(), 64 - Bits);
  std::array Parts{X.sdiv(Y).getSExtValue(), X.srem(Y).getSExtValue()};
  if (First == 1) {
    for (auto [K, Part] : enumerate(Parts))
      Run.store(Call.pointer(0) + K * Bits / 8, Bits / 8, {Part, 0});
  } else if (!IsPair) {
    Call.give(X.srem(Y).concat(X.sdiv(Y)));
  } else if (Call.resultIsUsed()) {
    copy(Parts, Call.result());
  }
}

static constexpr LibraryFunction IntegerRows[] = {
    {"abs", modelAbs, replayAbs, KeepsErrno},
    {"labs", modelAbs, replayAbs, KeepsErrno},
    {"llabs", modelAbs, replayAbs, KeepsErrno},
    {"imaxabs", modelAbs, replayAbs, KeepsErrno},
    {"div", modelDiv, replayDiv, KeepsErrno},
    {"ldiv", modelDiv, replayDiv, KeepsErrno},
    {"lldiv", modelDiv, replayDiv, KeepsErrno},
    {"imaxdiv", modelDiv, replayDiv, KeepsErrno}};

Family integerFunctions() { return IntegerRows; }

} // namespace cardinal::libc
