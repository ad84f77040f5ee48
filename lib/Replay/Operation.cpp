// The instructions that are too rare for an opcode: allocation, floating point,
// integers wider than a register, and calls that need a closer look.

#include "cardinal/Replay/Operation.h"
#include "Compiler.h"
#include "cardinal/Replay/Strict.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/ADT/APSInt.h"
#include "llvm/IR/Operator.h"

#include <cmath>

using namespace llvm;

namespace cardinal::replay {

int64_t bitsOfReal(double Value, unsigned Bits) {
  return Bits == 32 ? bit_cast<int32_t>(float(Value))
                    : bit_cast<int64_t>(Value);
}

double realOfBits(int64_t Value, unsigned Bits) {
  return Bits == 32 ? bit_cast<float>(int32_t(Value)) : bit_cast<double>(Value);
}

static unsigned widthOf(const Type *T) {
  return T->getPrimitiveSizeInBits().getFixedValue();
}

Operation::Operation(Machine &Run, const Op &O)
    : Run(Run), I(Run.current()), Code(O), Depth(Run.Frames.size() - 1) {}

unsigned Operation::operandCount() const {
  return I.getNumOperands() - (isa<CallBase>(I) ? 1 : 0);
}

const int64_t *Operation::registersOf(unsigned K) const {
  const Frame &Own = Run.Frames[Depth];
  return Run.registers(Own) + Own.Code->Operands[Code.A + K];
}

int64_t *Operation::result() const {
  return Run.registers(Run.Frames[Depth]) + Code.D;
}

bool Operation::has(unsigned K, bool (Type::*IsKind)() const) {
  if (K < operandCount() && (type(K)->*IsKind)())
    return true;
  Run.refuse("the arguments of a call do not fit the function");
  return false;
}

int64_t Operation::integer(unsigned K) {
  return has(K, &Type::isIntegerTy) ? *registersOf(K) : 0;
}

uint64_t Operation::size(unsigned K) {
  if (!has(K, &Type::isIntegerTy))
    return 0;
  unsigned Bits = std::min(widthOf(type(K)), 8 * Run.Program.PointerBytes);
  return zeroExtend(*registersOf(K), 64 - Bits);
}

APInt Operation::wide(unsigned K) {
  if (!has(K, &Type::isIntegerTy))
    return {64, 0};
  unsigned Bits = widthOf(type(K));
  const int64_t *Words = registersOf(K);
  return APInt(Bits, {uint64_t(Words[0]), uint64_t(Bits > 64 ? Words[1] : 0)});
}

Pointer Operation::pointer(unsigned K) {
  if (K < operandCount() && type(K)->isIntegerTy() && integer(K) == 0)
    return {};
  if (!has(K, &Type::isPointerTy))
    return {};
  return {registersOf(K)[0], uint64_t(registersOf(K)[1])};
}

double Operation::real(unsigned K) {
  return has(K, &Type::isFloatingPointTy)
             ? realOfBits(*registersOf(K), widthOf(type(K)))
             : 0;
}

bool Operation::staysInMember(unsigned K, uint64_t Reach, bool Writes) {
  const Frame &Own = Run.Frames[Depth];
  auto Found = Own.Code->Members.find({&I, K});
  if (Found == Own.Code->Members.end() || !Run.running())
    return Run.running();
  const int64_t *Start = Run.registers(Own) + Found->second.Start;
  uint64_t Bytes = Found->second.Array.Bytes;
  uint64_t Offset = uint64_t(pointer(K).Offset) - uint64_t(Start[0]);
  if (pointer(K).Tag != uint64_t(Start[1]) || Offset >= Bytes ||
      Reach <= Bytes - Offset)
    return true;
  Run.fail(CheckKind::ValidDeref,
           Twine(Writes ? "write" : "read") + " past the end of an array in " +
               describe(Run, Run.Store.slot(Start[1])),
           "the call takes " + std::to_string(Reach) + " bytes at offset " +
               std::to_string(Offset) + ", and the array has " +
               std::to_string(Bytes));
  return false;
}

void Operation::give(int64_t Value) { give(APInt(64, Value)); }

void Operation::give(const APInt &Value) {
  if (!resultIsUsed() || !Run.running())
    return;
  if (!I.getType()->isIntegerTy())
    return Run.refuse("a function is declared with the wrong result type");
  unsigned Bits = widthOf(I.getType());
  APInt Words = Value.sextOrTrunc(Bits).sext(alignTo(Bits, 64));
  std::copy_n(Words.getRawData(), Words.getNumWords(), result());
}

void Operation::give(Pointer Value) {
  if (!resultIsUsed() || !Run.running())
    return;
  if (!I.getType()->isPointerTy())
    return Run.refuse("a function is declared with the wrong result type");
  result()[0] = Value.Offset;
  result()[1] = int64_t(Value.Tag);
}

void Operation::giveReal(double Value) {
  if (!resultIsUsed() || !Run.running())
    return;
  if (!I.getType()->isFloatingPointTy())
    return Run.refuse("a function is declared with the wrong result type");
  *result() = bitsOfReal(Value, widthOf(I.getType()));
}

void Operation::callBack(unsigned K, ArrayRef<Pointer> Arguments) {
  assert(Run.Frames.size() == Depth + 1 && "one callback at a time");
  Pointer Target = pointer(K);
  const Object &O = Run.Store.slot(Target.Tag);
  const auto *F = O.Kind == Object::Code && Target.Offset == 0
                      ? cast<Function>(O.Origin)
                      : nullptr;
  if (!F || Run.Program.handlerOf(*F) || F->arg_size() != Arguments.size() ||
      !isNarrowInteger(F->getReturnType()) ||
      !all_of(F->args(), [](const Argument &Each) {
        return Each.getType()->isPointerTy();
      }))
    Run.refuse("the function that '" + Callee->getName() +
               "' is given cannot be run");
  int64_t *Next = Run.running() ? Run.enter(Run.Program.numberOf(*F)) : nullptr;
  if (!Next)
    return;
  Run.Frames.back().IsCallback = true;
  for (Pointer Each : Arguments) {
    *Next++ = Each.Offset;
    *Next++ = int64_t(Each.Tag);
  }
}

/// Clang widens the length of an array, even a negative one, without its sign.
/// A product of lengths has been checked, and is negative for none.
static bool hasNegativeLength(Operation &Step) {
  auto [Written, Signed] = source::extentBehind(Step.I.getOperand(0));
  unsigned Bits = widthOf(Written->getType());
  return Signed.value_or(Bits >= 32) && Bits <= 64 &&
         signExtend(Step.integer(0), 64 - Bits) < 0;
}

static void allocateOnStack(Operation &Step) {
  Machine &Run = Step.Run;
  const auto &Local = cast<AllocaInst>(Step.I);
  if (Local.getAllocatedType()->isScalableTy())
    return Run.refuse("a scalable vector cannot be run");
  uint64_t Cell = Run.Program.Layout.getTypeAllocSize(Local.getAllocatedType());
  if (source::isVariableArray(Local) &&
      (hasNegativeLength(Step) ||
       (Run.Program.Spec.Strict && Step.integer(0) == 0)))
    return failIfStrict(Run,
                        "an array of variable length has a length below 1");
  bool Overflows = false;
  uint64_t Size = SaturatingMultiply(Step.size(0), Cell, &Overflows);
  if (Overflows)
    return Run.refuse("an array is too large");
  Object &O = Run.allocate(Object::Stack, Size, Local);
  if (any_of(Local.users(), [](const User *U) {
        return isa<CallBase>(U) &&
               cast<CallBase>(U)->getIntrinsicID() == Intrinsic::lifetime_start;
      }))
    Run.Store.kill(O, nullptr);
  else
    Run.supplyFrom(O, Local);
  Step.give(Pointer{0, O.Tag});
}

void refuseCall(Operation &Call) {
  Call.Run.refuse("a call of '" + Call.Callee->getName() + "' cannot be run");
}

static void call(Operation &Step) {
  Machine &Run = Step.Run;
  const auto &Call = cast<CallBase>(Step.I);
  Step.Callee = dyn_cast<Function>(Call.getCalledOperand());
  if (!Step.Callee) {
    const int64_t *Target = Step.registersOf(Step.operandCount());
    const Object &O = Run.Store.slot(Target[1]);
    if (Run.mayBeInvented({Target[0], uint64_t(Target[1])}))
      return Run.refuse("it is not known what a pointer aims at");
    if (Target[1] == 0)
      return Run.fail(CheckKind::ValidDeref, "call through an invalid pointer");
    if (O.Kind != Object::Code || Target[0] != 0)
      return Run.refuse("a call goes to something that is no function");
    Step.Callee = cast<Function>(O.Origin);
  }
  if (Handler Instead = Run.Program.handlerOf(*Step.Callee))
    return Instead(Step);
  if (!signaturesAgree(Call, *Step.Callee))
    return Run.refuse("the arguments of a call do not fit the function");
  int64_t *Next = Run.enter(Run.Program.numberOf(*Step.Callee));
  for (unsigned K = 0; Next && K < Step.Callee->arg_size(); ++K)
    Next = std::copy_n(Step.registersOf(K),
                       Run.Program.registersFor(Step.type(K)), Next);
}

/// A float operation is exact in double and then rounds as it would have.
static void computeReal(Operation &Step) {
  double A = Step.real(0), B = Step.real(1);
  switch (Step.I.getOpcode()) {
  case Instruction::FAdd:
    return Step.giveReal(A + B);
  case Instruction::FSub:
    return Step.giveReal(A - B);
  case Instruction::FMul:
    return Step.giveReal(A * B);
  case Instruction::FDiv:
    return Step.giveReal(A / B);
  default:
    return Step.giveReal(std::fmod(A, B));
  }
}

static void compareReals(Operation &Step) {
  double A = Step.real(0), B = Step.real(1);
  // A predicate is the set of the outcomes for which it holds.
  FCmpInst::Predicate Outcome = FCmpInst::FCMP_UNO;
  if (A == B)
    Outcome = FCmpInst::FCMP_OEQ;
  else if (A < B || A > B)
    Outcome = A < B ? FCmpInst::FCMP_OLT : FCmpInst::FCMP_OGT;
  Step.give((cast<FCmpInst>(Step.I).getPredicate() & Outcome) != 0 ? 1 : 0);
}

static APInt computeInteger(unsigned Code, const APInt &A, const APInt &B) {
  switch (Code) {
  case Instruction::Add:
    return A + B;
  case Instruction::Sub:
    return A - B;
  case Instruction::Mul:
    return A * B;
  case Instruction::SDiv:
    return A.sdiv(B);
  case Instruction::SRem:
    return A.srem(B);
  case Instruction::UDiv:
    return A.udiv(B);
  case Instruction::URem:
    return A.urem(B);
  case Instruction::Shl:
    return A.shl(B);
  case Instruction::LShr:
    return A.lshr(B);
  case Instruction::AShr:
    return A.ashr(B);
  case Instruction::And:
    return A & B;
  case Instruction::Or:
    return A | B;
  default:
    return A ^ B;
  }
}

static void computeChecked(Operation &Step) {
  const Instruction &I = Step.I;
  APInt A = Step.wide(0), B = Step.wide(1);
  unsigned Code = I.getOpcode(), Bits = A.getBitWidth();
  bool Undefined =
      (I.isIntDivRem() && B.isZero()) || (I.isShift() && B.uge(Bits));
  bool Flagged = isa<OverflowingBinaryOperator>(I);
  if (!Undefined && ((Flagged && I.hasNoSignedWrap()) ||
                     Code == Instruction::SDiv || Code == Instruction::SRem)) {
    unsigned Exact =
        Code == Instruction::SRem ? unsigned(Instruction::SDiv) : Code;
    Undefined = !computeInteger(Exact, A.sext(2 * Bits), B.sext(2 * Bits))
                     .isSignedIntN(Bits);
  }
  if (Undefined && Bits <= 64)
    return failArithmetic(Step.Run, Code, A.getSExtValue(), B.getSExtValue(),
                          64 - Bits);
  if (Undefined)
    return Step.Run.refuse("an operation on wide integers is undefined");
  if (source::isExtentProduct(I) && !Step.Run.Program.Optimised &&
      !computeInteger(Code, A.zext(2 * Bits), B.zext(2 * Bits))
           .isIntN(Bits - 1))
    return Step.Run.refuse("an array is too large");
  Step.give(computeInteger(Code, A, B));
}

static void convertToInteger(Operation &Step) {
  APSInt Result(widthOf(Step.I.getType()), isa<FPToUIInst>(Step.I));
  bool IsExact = false;
  if (APFloat(Step.real(0))
          .convertToInteger(Result, APFloat::rmTowardZero, &IsExact) ==
      APFloat::opInvalidOp)
    return failIfStrict(Step.Run,
                        "a floating-point value does not fit an integer");
  Step.give(Result);
}

static void convertToReal(Operation &Step) {
  APFloat Result(Step.I.getType()->getFltSemantics());
  Result.convertFromAPInt(Step.wide(0), isa<SIToFPInst>(Step.I),
                          APFloat::rmNearestTiesToEven);
  *Step.result() = Result.bitcastToAPInt().getSExtValue();
}

void interpret(Machine &Run, const Op &O) {
  Operation Step(Run, O);
  const Instruction &I = Step.I;
  unsigned AddressBits = 8 * Run.Program.PointerBytes;
  switch (I.getOpcode()) {
  case Instruction::Call:
    return call(Step);
  case Instruction::Alloca:
    return allocateOnStack(Step);
  case Instruction::Unreachable:
    return Run.fail(CheckKind::UndefinedBehaviour,
                    I.getFunction()->doesNotReturn()
                        ? "a function that is declared 'noreturn' returns"
                        : "code that is marked as unreachable is reached");
  case Instruction::FNeg:
    return Step.giveReal(-Step.real(0));
  case Instruction::FCmp:
    return compareReals(Step);
  case Instruction::FPExt:
  case Instruction::FPTrunc:
    return Step.giveReal(Step.real(0));
  case Instruction::FPToSI:
  case Instruction::FPToUI:
    return convertToInteger(Step);
  case Instruction::SIToFP:
  case Instruction::UIToFP:
    return convertToReal(Step);
  case Instruction::ICmp:
    return Step.give(ICmpInst::compare(Step.wide(0), Step.wide(1),
                                       cast<ICmpInst>(I).getPredicate()));
  case Instruction::Trunc:
  case Instruction::SExt:
    return Step.give(Step.wide(0));
  case Instruction::ZExt:
    return Step.give(Step.wide(0).zext(widthOf(I.getType())));
  case Instruction::IntToPtr:
    return Step.give(
        Pointer{Step.wide(0).zextOrTrunc(AddressBits).getSExtValue(), 0});
  case Instruction::PtrToInt:
    if (Step.pointer(0).Tag != 0)
      return Run.refuse("the run depends on the value of an address");
    return Step.give(
        APInt(128, zeroExtend(Step.pointer(0).Offset, 64 - AddressBits)));
  default:
    if (!I.isBinaryOp())
      return Run.refuse("this conversion cannot be run");
    return I.getType()->isIntegerTy() ? computeChecked(Step)
                                      : computeReal(Step);
  }
}

} // namespace cardinal::replay
