// The interpreter's loop. It does the common case of the common operations, and
// hands all else to step().

#include "Plan.h"
#include "cardinal/Replay/Machine.h"
#include "cardinal/Replay/Strict.h"

#include <cstring>

using namespace llvm;

namespace cardinal::replay {

LLVM_ATTRIBUTE_ALWAYS_INLINE static bool offsetOf(const Op &O, const int64_t *R,
                                                  int64_t &Offset) {
  return !__builtin_mul_overflow(R[O.B], O.Imm, &Offset) &&
         !__builtin_add_overflow(Offset, R[O.A], &Offset) &&
         !__builtin_add_overflow(Offset, int64_t(int32_t(O.C)), &Offset);
}

std::optional<Pointer> Machine::addressOf(const Op &O, const int64_t *R) {
  Pointer At{0, uint64_t(R[O.A + 1])};
  return offsetOf(O, R, At.Offset) ? std::optional(At) : std::nullopt;
}

/// Succeeds for plain bytes inside the page that the object used last.
template <class T, bool Writes>
LLVM_ATTRIBUTE_ALWAYS_INLINE static bool accessQuickly(const Op &O, int64_t *R,
                                                       const Object *Objects) {
  constexpr auto AllPlain = T(UINT64_MAX / 255 * Plain);
  auto Tag = uint64_t(R[O.A + 1]);
  const Object &Target = Objects[uint32_t(Tag)];
  int64_t Offset = 0;
  if (Target.Tag != Tag || !offsetOf(O, R, Offset))
    return false;
  uint64_t At = uint64_t(Offset) - Target.Start;
  uint64_t Size = Writes ? Target.Writable : Target.Readable;
  if (At >= Size || At + sizeof(T) > Size)
    return false;
  uint8_t *Data = Target.Data + At;
  T Value = T(R[O.D]), States = AllPlain;
  if constexpr (Writes) {
    std::memcpy(Data, &Value, sizeof(T));
    std::memcpy(Target.States + At, &States, sizeof(T));
    return true;
  }
  std::memcpy(&Value, Data, sizeof(T));
  std::memcpy(&States, Target.States + At, sizeof(T));
  if (States != AllPlain)
    return false;
  R[O.D] = Value; // NOLINT(bugprone-signed-char-misuse)
  return true;
}

static bool fits(int64_t Value, unsigned Shift) {
  return signExtend(Value, Shift) == Value;
}

static bool dividesSafely(int64_t A, int64_t B, unsigned Shift) {
  return B != 0 && (B != -1 || A != INT64_MIN >> Shift);
}

static uint32_t switchTarget(const Routine &Code, const Op &O, int64_t Value) {
  auto Cases = ArrayRef(Code.Cases).slice(O.C, O.B);
  const auto *Found = partition_point(
      Cases, [&](const Routine::Case &C) { return C.Value < Value; });
  return Found != Cases.end() && Found->Value == Value ? Found->Target : O.D;
}

template <bool Observed> void Machine::execute(uint64_t Until) {
  while (running() && Steps < Until) {
    const Routine &Code = *Frames.back().Code;
    const Op *Ops = Code.Ops.data(), *Next = Frames.back().At;
    const Object *Objects = Store.objects().data();
    int64_t *R = registers(Frames.back());
    auto Fuel = int64_t(Until - Steps);
    for (bool Done = true; LLVM_LIKELY(Done);) {
      if constexpr (Observed) {
        Frames.back().At = Next;
        Watcher->before(*this);
        if (!running())
          return;
      }
      const Op &O = *Next++;
      auto A = [&] { return R[O.A]; };
      auto B = [&] { return R[O.B]; };
      auto Unsigned = [&](Reg X) { return zeroExtend(R[X], O.Shift); };
      auto Wrap = [&](uint64_t Bits) { R[O.D] = signExtend(Bits, O.Shift); };
      int64_t Exact = 0;
      uint32_t Target = 0;
      switch (O.Code) {
      case Opcode::MovePair:
        R[O.D + 1] = R[O.A + 1];
        [[fallthrough]];
      case Opcode::Move:
        R[O.D] = A();
        continue;
      case Opcode::Select:
        R[O.D] = A() != 0 ? B() : R[O.C];
        continue;
      case Opcode::Truncate:
        Wrap(A());
        continue;
      case Opcode::Add:
        Wrap(uint64_t(A()) + uint64_t(B()));
        continue;
      case Opcode::Sub:
        Wrap(uint64_t(A()) - uint64_t(B()));
        continue;
      case Opcode::Mul:
        Wrap(uint64_t(A()) * uint64_t(B()));
        continue;
      case Opcode::AddSigned:
        Done =
            !__builtin_add_overflow(A(), B(), &Exact) && fits(Exact, O.Shift);
        if (Done)
          R[O.D] = Exact;
        continue;
      case Opcode::SubSigned:
        Done =
            !__builtin_sub_overflow(A(), B(), &Exact) && fits(Exact, O.Shift);
        if (Done)
          R[O.D] = Exact;
        continue;
      case Opcode::MulSigned:
        Done =
            !__builtin_mul_overflow(A(), B(), &Exact) && fits(Exact, O.Shift);
        if (Done)
          R[O.D] = Exact;
        continue;
      case Opcode::SDiv:
        if (Done = dividesSafely(A(), B(), O.Shift); Done)
          R[O.D] = A() / B();
        continue;
      case Opcode::SRem:
        if (Done = dividesSafely(A(), B(), O.Shift); Done)
          R[O.D] = A() % B();
        continue;
      case Opcode::UDiv:
        if (Done = B() != 0; Done)
          Wrap(Unsigned(O.A) / Unsigned(O.B));
        continue;
      case Opcode::URem:
        if (Done = B() != 0; Done)
          Wrap(Unsigned(O.A) % Unsigned(O.B));
        continue;
      case Opcode::Shl:
        if (Done = Unsigned(O.B) < 64U - O.Shift; Done)
          Wrap(uint64_t(A()) << Unsigned(O.B));
        continue;
      case Opcode::LShr:
        if (Done = Unsigned(O.B) < 64U - O.Shift; Done)
          Wrap(Unsigned(O.A) >> Unsigned(O.B));
        continue;
      case Opcode::AShr:
        if (Done = Unsigned(O.B) < 64U - O.Shift; Done)
          R[O.D] = A() >> Unsigned(O.B);
        continue;
      case Opcode::And:
        R[O.D] = A() & B();
        continue;
      case Opcode::Or:
        R[O.D] = A() | B();
        continue;
      case Opcode::Xor:
        R[O.D] = A() ^ B();
        continue;
      case Opcode::Equal:
        R[O.D] = -int64_t(A() == B());
        continue;
      case Opcode::NotEqual:
        R[O.D] = -int64_t(A() != B());
        continue;
      case Opcode::Less:
        R[O.D] = -int64_t(A() < B());
        continue;
      case Opcode::LessEqual:
        R[O.D] = -int64_t(A() <= B());
        continue;
      // Sign extension keeps the unsigned order.
      case Opcode::Below:
        R[O.D] = -int64_t(uint64_t(A()) < uint64_t(B()));
        continue;
      case Opcode::BelowEqual:
        R[O.D] = -int64_t(uint64_t(A()) <= uint64_t(B()));
        continue;
      case Opcode::Address:
        if (Done = R[O.A + 1] != 0 && offsetOf(O, R, Exact); Done)
          R[O.D] = Exact, R[O.D + 1] = R[O.A + 1];
        continue;
      case Opcode::Load8:
        Done = accessQuickly<int8_t, false>(O, R, Objects);
        continue;
      case Opcode::Load16:
        Done = accessQuickly<int16_t, false>(O, R, Objects);
        continue;
      case Opcode::Load32:
        Done = accessQuickly<int32_t, false>(O, R, Objects);
        continue;
      case Opcode::Load64:
        Done = accessQuickly<int64_t, false>(O, R, Objects);
        continue;
      case Opcode::Store8:
        Done = accessQuickly<int8_t, true>(O, R, Objects);
        continue;
      case Opcode::Store16:
        Done = accessQuickly<int16_t, true>(O, R, Objects);
        continue;
      case Opcode::Store32:
        Done = accessQuickly<int32_t, true>(O, R, Objects);
        continue;
      case Opcode::Store64:
        Done = accessQuickly<int64_t, true>(O, R, Objects);
        continue;
      case Opcode::RequirePlain:
        Done = R[O.A + 1] == 0;
        continue;
      case Opcode::SameAddress:
        if (Done = R[O.A + 1] == R[O.B + 1]; Done)
          R[O.D] = -int64_t(A() == B()) ^ O.Imm;
        continue;
      case Opcode::SkipUnlessZero:
        Next += A() != 0 ? 1 : 0;
        continue;
      case Opcode::CheckIndex:
        Done = uint64_t(A()) < uint64_t(B()) + uint64_t(O.Imm);
        continue;
      case Opcode::RequireDefined:
        Done = A() == 0;
        continue;
      case Opcode::CheckBool:
        Done = uint64_t(A()) <= 1;
        continue;
      case Opcode::Volatile:
        Done = R[O.A + 1] != 0 && O.Imm == 0;
        continue;
      case Opcode::Trap:
        Done = A() != B();
        continue;
      case Opcode::IfEqual:
        Target = LLVM_LIKELY(A() == B()) ? O.D : O.C;
        break;
      case Opcode::IfLess:
        Target = LLVM_LIKELY(A() < B()) ? O.D : O.C;
        break;
      case Opcode::IfBelow:
        Target = LLVM_LIKELY(uint64_t(A()) < uint64_t(B())) ? O.D : O.C;
        break;
      case Opcode::Jump:
        Target = O.D;
        break;
      case Opcode::Switch:
        Target = switchTarget(Code, O, A());
        break;
      default:
        Done = false;
        continue;
      }
      Next = Ops + Target;
      if (Fuel -= O.Imm; LLVM_UNLIKELY(Fuel <= 0)) {
        Frames.back().At = Next;
        Steps = Until - Fuel;
        return;
      }
    }
    Frames.back().At = Next - 1;
    Steps = Until - Fuel;
    step(Next[-1], R);
  }
}

template void Machine::execute<false>(uint64_t);
template void Machine::execute<true>(uint64_t);

/// The opcode of the IR for an operation that has failed.
static unsigned failedOperation(const Op &O, const Instruction &I) {
  if (isa<BinaryOperator>(I))
    return I.getOpcode();
  if (O.Code == Opcode::MulSigned)
    return Instruction::Mul;
  return O.Code == Opcode::AddSigned ? Instruction::Add : Instruction::Sub;
}

static std::string describeRefused(const Instruction &I) {
  if (isa<CallBase>(I) && cast<CallBase>(I).isInlineAsm())
    return "inline assembly";
  if (any_of(I.operands(), [](const Value *V) { return isa<PoisonValue>(V); }))
    return "a constant expression with undefined behaviour";
  return "this '" + std::string(I.getOpcodeName()) + "' instruction";
}

/// Any value may stand for poison; the wrapped one is what machines compute.
static void yieldPoison(const Op &O, int64_t *R) {
  auto A = uint64_t(R[O.A]), B = uint64_t(R[O.B]);
  bool IsShift = O.Code >= Opcode::Shl;
  uint64_t Bits = IsShift                       ? 0
                  : O.Code == Opcode::AddSigned ? A + B
                  : O.Code == Opcode::SubSigned ? A - B
                                                : A * B;
  R[O.D] = signExtend(Bits, O.Shift);
  R[O.C] |= IsShift ? LongShift : SignedOverflow;
}

/// Runs \p O, which is one of the operations from CheckIndex to Volatile.
static void stepCheck(Machine &Run, const Op &O, int64_t *R) {
  auto At = [&] { return Pointer{R[O.A], uint64_t(R[O.A + 1])}; };
  switch (O.Code) {
  case Opcode::CheckIndex:
    return failSubscript(Run, R[O.A], R[O.B]);
  case Opcode::RequireDefined:
    return failPoison(Run, R[O.A]);
  case Opcode::CheckAlignment:
    return checkAlignment(Run, At(), O.Imm);
  case Opcode::CheckInBounds:
    return checkInBounds(Run, At());
  case Opcode::CheckBool:
    return failIfStrict(Run, "a _Bool is neither 0 nor 1");
  default:
    assert(O.Code == Opcode::Volatile);
    if (accessVolatile(Run, O, R) && Run.running())
      Run.Frames.back().At += O.B;
  }
}

/// Runs \p O in full, and moves on to the next operation.
void Machine::step(const Op &O, int64_t *R) {
  size_t Depth = Frames.size();
  if (O.Code == Opcode::Return)
    return leave(O);
  if (O.Code == Opcode::Call) {
    const Reg *Passed = Frames.back().Code->Operands.data() + O.A;
    if (int64_t *Callee = enter(O.C)) {
      R = registers(Frames[Depth - 1]);
      for (Reg K = 0; K < O.B; ++K)
        Callee[K] = R[Passed[K]];
    }
    return;
  }
  OperationStart = Steps += SlowSteps;
  Store.compact();
  if (O.Code == Opcode::Interpret) {
    if (O.Imm < 0 || !repeatInput(O.Imm, R[O.D]))
      interpret(*this, O);
  } else if (O.Code >= Opcode::CheckIndex && O.Code <= Opcode::Volatile) {
    stepCheck(*this, O, R);
  } else if (O.Code < Opcode::Address && O.Imm == 1) {
    yieldPoison(O, R);
  } else if (O.Code < Opcode::Address) {
    failArithmetic(*this, failedOperation(O, current()), R[O.A], R[O.B],
                   O.Shift);
  } else if (O.Code <= Opcode::StoreTagged) {
    stepAccess(O, R);
  } else if (O.Code <= Opcode::SubTagged) {
    stepTagged(O, R);
  } else if (O.Code == Opcode::CopyParameter) {
    Pointer From{R[O.D], uint64_t(R[O.D + 1])};
    Pointer To{0, allocate(Object::Stack, O.Imm, current()).Tag};
    copy(To, From, O.Imm);
    R[O.D] = 0, R[O.D + 1] = int64_t(To.Tag);
  } else if (auto Check = asTrapBranch(current());
             Check && O.Code == Opcode::Trap) {
    const Reg *Operands = Frames.back().Code->Operands.data() + O.C;
    SmallVector<int64_t, 2> Guarded;
    if (Check->guarded())
      Guarded = {R[Operands[0]], R[Operands[1]]};
    failSanitizer(*this, Check->Handler, Check->guarded(), Guarded);
  } else {
    refuse(describeRefused(current()) + " cannot be run");
  }
  if (running() && Frames.size() == Depth)
    ++Frames.back().At;
}

void Machine::stepAccess(const Op &O, int64_t *R) {
  std::optional<Pointer> At = addressOf(O, R);
  if (!At && O.Code == Opcode::Address && R[O.A + 1] != 0 &&
      !Program.Optimised && Program.Spec.covers(CheckKind::UndefinedBehaviour))
    return fail(CheckKind::UndefinedBehaviour,
                "pointer arithmetic wraps around the address space");
  if (!At || isFragment(At->Tag))
    return refuse("an address is out of range");
  if (O.Code == Opcode::Address) {
    R[O.D] = signExtend(At->Offset, 64 - 8 * Program.PointerBytes);
    R[O.D + 1] = 0;
    return;
  }
  bool Tagged = O.Code == Opcode::LoadTagged || O.Code == Opcode::StoreTagged;
  if (isa<StoreInst>(current())) {
    Pointer Value{int64_t(zeroExtend(R[O.D], O.Shift)), 0};
    if (Tagged && R[O.D + 1] != 0)
      Value = {R[O.D], uint64_t(R[O.D + 1])};
    store(*At, O.Bytes, Value);
    return;
  }
  std::optional<Pointer> Value =
      load(*At, O.Bytes, current().getType()->isFloatingPointTy());
  if (!Value)
    return;
  if (Value->Tag != 0 && !Tagged)
    return refuse("the run depends on the bytes of an address");
  HoldsInventedPointer |= HasOutsideInput && Tagged && Value->Tag == 0 &&
                          Value->Offset != 0 &&
                          !current().getType()->isIntegerTy();
  R[O.D] = signExtend(Value->Offset, O.Shift);
  if (Tagged)
    R[O.D + 1] = int64_t(Value->Tag);
}

static bool isOrdered(Opcode Test, int64_t A, int64_t B) {
  if (A == B)
    return Test == Opcode::LessEqual || Test == Opcode::BelowEqual;
  return Test == Opcode::Less || Test == Opcode::LessEqual
             ? A < B
             : uint64_t(A) < uint64_t(B);
}

/// Objects lie far from each other and from every plain address, as they may.
void Machine::stepTagged(const Op &O, int64_t *R) {
  auto A = uint64_t(R[O.A]), B = uint64_t(R[O.B]);
  auto TagA = uint64_t(R[O.A + 1]), TagB = uint64_t(R[O.B + 1]);
  bool Whole = !isFragment(TagA) && !isFragment(TagB);
  if (Whole && TagA == TagB && O.Code == Opcode::OrderAddresses &&
      current().getOperand(0)->getType()->isPointerTy() && !Program.Optimised) {
    checkComparable(*this, {R[O.A], TagA});
    checkComparable(*this, {R[O.B], TagB});
  }
  if (Whole && O.Code == Opcode::SameAddress) {
    R[O.D] = O.Imm;
  } else if (Whole && O.Code == Opcode::OrderAddresses && TagA == TagB) {
    // An offset below zero lies below the object.
    uint64_t Bias =
        TagA != 0 && O.Imm >= int64_t(Opcode::Below) ? 1ULL << 63 : 0;
    R[O.D] = -int64_t(
        isOrdered(Opcode(O.Imm), int64_t(A + Bias), int64_t(B + Bias)));
  } else if (Whole && O.Code == Opcode::AddTagged && (TagA == 0 || TagB == 0)) {
    R[O.D] = signExtend(A + B, O.Shift);
    R[O.D + 1] = int64_t(TagA | TagB);
  } else if (Whole && O.Code == Opcode::SubTagged &&
             (TagB == 0 || TagA == TagB)) {
    R[O.D] = signExtend(A - B, O.Shift);
    R[O.D + 1] = int64_t(TagA - TagB);
  } else {
    refuse("the run depends on the value of an address");
  }
}

} // namespace cardinal::replay
