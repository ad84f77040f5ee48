// The parts from which replays are built.

#include "Replaying.h"

using namespace llvm;

namespace cardinal::libc {

namespace {

struct CallCounts : DenseMap<const Function *, uint64_t> {};

} // namespace

uint64_t &callsOf(Operation &Call) {
  return Call.Run.state<CallCounts>()[Call.Callee];
}

void giveInput(Operation &Call, bool Signed, unsigned MaxBits) {
  Machine &Run = Call.Run;
  Type *T = Call.I.getType();
  if (T->isVoidTy())
    return;
  if (!T->isPointerTy() && !T->isFloatingPointTy() && !T->isIntegerTy())
    return Run.refuse("the result of '" + Call.Callee->getName() +
                      "' cannot be chosen");
  unsigned Bits = T->isPointerTy() ? 8 * Run.Program.PointerBytes
                                   : T->getScalarSizeInBits();
  Supply From{InputRequest::Call, &Call.I, std::min(Bits, MaxBits)};
  From.Floating = T->isFloatingPointTy();
  From.Signed = Signed && From.Bits > 1 && !T->isPointerTy() &&
                !cast<CallBase>(Call.I).hasRetAttr(Attribute::ZExt);
  From.Detail = Call.Callee;
  int64_t Value = Run.input(From);
  if (From.Bits == Bits && !T->isPointerTy() && Call.operandCount() == 0 &&
      !cast<CallBase>(Call.I).isIndirectCall())
    Run.markPureInput(From);
  if (!hasTrait(Call.Callee->getName(), ReturnsInput)) {
    Run.HasOutsideInput = true;
    Run.HoldsInventedPointer |= T->isPointerTy() && Value != 0;
  }
  if (T->isPointerTy())
    Call.give(Pointer{Value, 0});
  else if (From.Bits == Bits)
    *Call.result() = Value;
  else if (From.Signed)
    Call.give(Value);
  else
    Call.give(APInt(128, zeroExtend(Value, 64 - From.Bits)));
}

Outcome chooseOutcome(Operation &Call) {
  Supply From{InputRequest::Call, &Call.I, 32};
  From.Detail = Call.Callee;
  From.Role = InputSource::Outcome;
  auto Chosen = Outcome(Call.Run.ask(From) & 3);
  StringRef Name = Call.Callee->getName();
  if (Name != "realloc")
    Chosen = Chosen == Outcome::Succeeds ||
                     (Chosen == Outcome::StaysInPlace && Name != "fopen")
                 ? Outcome::Succeeds
                 : Outcome::Fails;
  else if (Chosen == Outcome::StaysInPlace && Call.pointer(0).isNull())
    Chosen = Outcome::Succeeds;
  else if (Chosen == Outcome::FreesAndFails && Call.size(1) != 0)
    Chosen = Outcome::Fails;
  Call.Run.record(From, int64_t(Chosen));
  return Chosen;
}

void replayAbort(Operation &Call) { Call.Run.abort("the program aborts"); }

std::optional<std::string> readString(Operation &Call, unsigned K,
                                      uint64_t Limit) {
  Machine &Run = Call.Run;
  Pointer At = Call.pointer(K);
  std::string Text;
  while (Text.size() < Limit) {
    std::optional<int64_t> Byte = Run.loadPlain(At + Text.size(), 1);
    if (!Byte)
      return std::nullopt;
    if (*Byte == 0)
      break;
    Text += char(*Byte);
  }
  if (!Call.staysInMember(K, std::min(Text.size() + 1, Limit), false))
    return std::nullopt;
  return Text;
}

bool writeCharacters(Machine &Run, Pointer At, StringRef Text) {
  Run.charge(SlowSteps * Text.size());
  for (auto [K, Character] : enumerate(Text))
    if (!Run.store(At + K, 1, {Character, 0}))
      return false;
  return true;
}

void writeString(Machine &Run, Pointer At, StringRef Text) {
  if (writeCharacters(Run, At, Text))
    Run.store(At + Text.size(), 1, {});
}

/// An overlap is undefined but no invalid access, so only the default property
/// counts it.
void requireDisjoint(Machine &Run, Pointer A, uint64_t SizeA, Pointer B,
                     uint64_t SizeB) {
  if (A.Tag == B.Tag && SizeA != 0 && SizeB != 0 &&
      uint64_t(A.Offset) < B.Offset + SizeB &&
      uint64_t(B.Offset) < A.Offset + SizeA)
    Run.fail(Run.Program.Spec.Kind == Property::Everything
                 ? CheckKind::ValidDeref
                 : CheckKind::Unsupported,
             "the source and the target overlap");
}

bool checkRange(Operation &Call, unsigned K, uint64_t Size, bool Writes) {
  if (Call.Run.Program.Spec.Strict && Call.pointer(K).isNull())
    failIfStrict(Call.Run, "a null pointer is given with a size of 0");
  return Call.staysInMember(K, Size, Writes);
}

} // namespace cardinal::libc
