// LLVM's intrinsics. Those that stand for a library function run its replay.

#include "cardinal/Replay/Operation.h"
#include "cardinal/Source/Origin.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::replay {

static void markLifetime(Operation &Call) {
  Machine &Run = Call.Run;
  unsigned Last = Call.operandCount() - 1;
  const auto *Local = dyn_cast<AllocaInst>(Call.I.getOperand(Last));
  Object &O = Run.Store.slot(Call.pointer(Last).Tag);
  if (!Local || O.Tag != Call.pointer(Last).Tag || O.Origin != Local)
    return;
  if (Call.Callee->getIntrinsicID() == Intrinsic::lifetime_end)
    return Run.Store.kill(O, &Call.I);
  // The optimiser may compute an address before the life of its object starts.
  Run.Store.revive(O, !Run.Program.Optimised);
  Run.supplyFrom(O, *Local);
  const_cast<int64_t *>(Call.registersOf(Last))[1] = int64_t(O.Tag);
}

static void computeWithOverflow(Operation &Call) {
  const auto &Intrinsic = cast<WithOverflowInst>(Call.I);
  APInt A = Call.wide(0), B = Call.wide(1);
  unsigned Bits = A.getBitWidth(), Words = divideCeil(Bits, 64);
  bool Signed = Intrinsic.isSigned();
  A = Signed ? A.sext(2 * Bits + 2) : A.zext(2 * Bits + 2);
  B = Signed ? B.sext(2 * Bits + 2) : B.zext(2 * Bits + 2);
  APInt Exact = Intrinsic.getBinaryOp() == Instruction::Add ? A + B : A - B;
  if (Intrinsic.getBinaryOp() == Instruction::Mul)
    Exact = A * B;
  APInt Wrapped = Exact.trunc(Bits).sext(64 * Words);
  if (!Call.Run.running())
    return;
  std::copy_n(Wrapped.getRawData(), Words, Call.result());
  bool Fits = Signed ? Exact.isSignedIntN(Bits) : Exact.isIntN(Bits);
  Call.result()[Words] = Fits ? 0 : -1;
}

static void computeUnary(Operation &Call) {
  APInt A = Call.wide(0);
  switch (Call.Callee->getIntrinsicID()) {
  case Intrinsic::ctpop:
    return Call.give(A.popcount());
  case Intrinsic::bswap:
    return Call.give(A.byteSwap());
  case Intrinsic::bitreverse:
    return Call.give(A.reverseBits());
  default:
    if (A.isZero() && Call.integer(1) != 0)
      return Call.Run.fail(source::isAsEmitted(*Call.I.getFunction())
                               ? CheckKind::UndefinedBehaviour
                               : CheckKind::Unsupported,
                           "zero has no bit to find");
    return Call.give(Call.Callee->getIntrinsicID() == Intrinsic::ctlz
                         ? A.countl_zero()
                         : A.countr_zero());
  }
}

static void computeBinary(Operation &Call) {
  APInt A = Call.wide(0), B = Call.wide(1);
  if (!Call.Run.running())
    return;
  unsigned Bits = A.getBitWidth();
  switch (Call.Callee->getIntrinsicID()) {
  case Intrinsic::smin:
    return Call.give(APIntOps::smin(A, B));
  case Intrinsic::smax:
    return Call.give(APIntOps::smax(A, B));
  case Intrinsic::umin:
    return Call.give(APIntOps::umin(A, B));
  case Intrinsic::umax:
    return Call.give(APIntOps::umax(A, B));
  case Intrinsic::sadd_sat:
    return Call.give(A.sadd_sat(B));
  case Intrinsic::ssub_sat:
    return Call.give(A.ssub_sat(B));
  case Intrinsic::uadd_sat:
    return Call.give(A.uadd_sat(B));
  case Intrinsic::usub_sat:
    return Call.give(A.usub_sat(B));
  case Intrinsic::fshl:
    return Call.give(A.concat(B).shl(Call.wide(2).urem(Bits)).lshr(Bits));
  default:
    return Call.give(A.concat(B).lshr(Call.wide(2).urem(Bits)));
  }
}

/// A float is rounded twice, as on a target with no fused instruction.
static void multiplyAndAdd(Operation &Call) {
  unsigned Bits = Call.I.getType()->getScalarSizeInBits();
  volatile double Product =
      realOfBits(bitsOfReal(Call.real(0) * Call.real(1), Bits), Bits);
  Call.giveReal(Product + Call.real(2));
}

static void testRealClass(Operation &Call) {
  double Value = Call.real(0);
  APFloat Exact =
      Call.type(0)->isFloatTy() ? APFloat(float(Value)) : APFloat(Value);
  Call.give((Exact.classify() & Call.integer(1)) != 0 ? 1 : 0);
}

static void restoreStack(Operation &Call) {
  auto Height = size_t(Call.pointer(0).Offset);
  Call.Run.unwindStack(std::max(Height, Call.Run.Frames.back().FirstObject));
}

Handler findIntrinsic(const Function &F, const Library &Libc) {
  switch (F.getIntrinsicID()) {
  case Intrinsic::lifetime_start:
  case Intrinsic::lifetime_end:
    return markLifetime;
  case Intrinsic::stacksave:
    return [](Operation &Call) {
      Call.give(Pointer{int64_t(Call.Run.stackHeight()), 0});
    };
  case Intrinsic::stackrestore:
    return restoreStack;
  case Intrinsic::memcpy:
  case Intrinsic::memcpy_inline:
    return Libc.handlerNamed("memcpy");
  case Intrinsic::memmove:
    return Libc.handlerNamed("memmove");
  case Intrinsic::memset:
  case Intrinsic::memset_inline:
    return Libc.handlerNamed("memset");
  case Intrinsic::sadd_with_overflow:
  case Intrinsic::ssub_with_overflow:
  case Intrinsic::smul_with_overflow:
  case Intrinsic::uadd_with_overflow:
  case Intrinsic::usub_with_overflow:
  case Intrinsic::umul_with_overflow:
    return computeWithOverflow;
  case Intrinsic::abs:
    return Libc.handlerNamed("abs");
  case Intrinsic::ctpop:
  case Intrinsic::bswap:
  case Intrinsic::bitreverse:
  case Intrinsic::ctlz:
  case Intrinsic::cttz:
    return computeUnary;
  case Intrinsic::smin:
  case Intrinsic::smax:
  case Intrinsic::umin:
  case Intrinsic::umax:
  case Intrinsic::sadd_sat:
  case Intrinsic::ssub_sat:
  case Intrinsic::uadd_sat:
  case Intrinsic::usub_sat:
  case Intrinsic::fshl:
  case Intrinsic::fshr:
    return computeBinary;
  case Intrinsic::fmuladd:
    return multiplyAndAdd;
  case Intrinsic::is_fpclass:
    return testRealClass;
  case Intrinsic::minnum:
    return Libc.handlerNamed("fmin");
  case Intrinsic::maxnum:
    return Libc.handlerNamed("fmax");
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
    return [](Operation &Call) { Call.give(Call.wide(0)); };
  case Intrinsic::threadlocal_address:
    return [](Operation &Call) { Call.give(Call.pointer(0)); };
  case Intrinsic::is_constant:
    return [](Operation &Call) { Call.give(0); };
  case Intrinsic::prefetch:
  case Intrinsic::donothing:
    return [](Operation &) {};
  case Intrinsic::assume:
    return [](Operation &Call) {
      if (Call.integer(0) == 0)
        Call.Run.fail(CheckKind::UndefinedBehaviour,
                      "the condition of '__builtin_assume' is false");
    };
  case Intrinsic::trap:
  case Intrinsic::debugtrap:
    return [](Operation &Call) {
      if (Call.Run.Program.Spec.Kind == Property::Everything)
        Call.Run.fail(CheckKind::UnreachCall, "the program traps");
      Call.Run.abort("the program traps");
    };
  case Intrinsic::ubsantrap:
    return [](Operation &Call) {
      failSanitizer(Call.Run, Call.size(0), nullptr, {});
    };
  default:
    if (!F.getReturnType()->isFloatingPointTy())
      return nullptr;
    // Those of <math.h> are named `llvm.NAME.TYPE`.
    return Libc.handlerNamed(F.getName().split('.').second.split('.').first);
  }
}

} // namespace cardinal::replay
