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

static constexpr LibraryFunction IntegerRows[] = {
    {"abs", modelAbs, replayAbs, KeepsErrno},
    {"labs", modelAbs, replayAbs, KeepsErrno},
    {"llabs", modelAbs, replayAbs, KeepsErrno}};

Family integerFunctions() { return IntegerRows; }

} // namespace cardinal::libc
