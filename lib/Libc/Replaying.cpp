// The parts from which replays are built.

#include "Replaying.h"

using namespace llvm;

namespace cardinal::libc {

namespace {

/// By the function, or by the call.
struct CallCounts : DenseMap<const Value *, uint64_t> {};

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

Supply inputOf(Operation &Call, unsigned Bits) {
  Supply From{InputRequest::Call, &Call.I, Bits};
  From.Detail = Call.Callee;
  return From;
}

Outcome chooseOutcome(Operation &Call,
                      function_ref<Outcome(Outcome)> Restrict) {
  Supply From = inputOf(Call, 32);
  From.Role = InputSource::Outcome;
  Outcome Chosen = Restrict(Outcome(Call.Run.ask(From) & 3));
  Call.Run.record(From, int64_t(Chosen));
  return Chosen;
}

bool succeeds(Operation &Call) {
  return chooseOutcome(Call, [](Outcome Wanted) {
           return Wanted == Outcome::Succeeds ? Wanted : Outcome::Fails;
         }) == Outcome::Succeeds;
}

int64_t askAmount(Operation &Call, int64_t Least, uint64_t Most) {
  auto Greatest = int64_t(std::min<uint64_t>(Most, INT64_MAX));
  assert(Least <= Greatest);
  return std::clamp(Call.Run.ask(inputOf(Call, 64)), Least, Greatest);
}

void recordAmount(Operation &Call, int64_t Value) {
  Call.Run.record(inputOf(Call, 64), Value);
}

void recordFailure(Operation &Call, int Error) {
  recordAmount(Call, -1);
  Call.Run.record(inputOf(Call, 32), Error);
  setErrno(Call, Error);
}

bool wouldOverrun(Operation &Call, unsigned K, uint64_t Size) {
  Pointer At = Call.pointer(K);
  const replay::Object &O = Call.Run.Store.slot(At.Tag);
  return Call.Run.Program.Spec.covers(CheckKind::ValidDeref) && !O.Unbounded &&
         (O.Tag != At.Tag || !O.Live || O.ReadOnly ||
          uint64_t(At.Offset) > O.Size || Size > O.Size - uint64_t(At.Offset));
}

IncomingBytes::IncomingBytes(Operation &Call)
    : Call(Call), Instance(Call.Run.state<CallCounts>()[&Call.I]++) {}

uint8_t IncomingBytes::ask(uint64_t Offset) const {
  Machine &Run = Call.Run;
  return Run.Inputs.value(
      {InputRequest::Memory, Run.Program.siteOf(Call.I), Instance, Offset, 8});
}

void IncomingBytes::record(uint8_t Byte) const {
  Supply From = inputOf(Call, 8);
  From.Signed = false;
  Call.Run.record(From, Byte);
}

void IncomingBytes::deliver(Pointer To, StringRef Text) const {
  for (uint64_t K = 0; K < Text.size() && Call.Run.running(); ++K) {
    record(Text[K]);
    Call.Run.store(To + K, 1, {Text[K], 0});
  }
}

void replayAbort(Operation &Call) { Call.Run.abort("the program aborts"); }

std::optional<std::string> readString(Operation &Call, unsigned K,
                                      uint64_t Limit) {
  std::optional<std::u32string> Text = TextOperand(Call, K).readString(Limit);
  return Text ? std::optional(std::string(Text->begin(), Text->end()))
              : std::nullopt;
}

void writeString(Machine &Run, Pointer At, StringRef Text) {
  Run.charge(SlowSteps * Text.size());
  for (auto [K, Character] : enumerate(Text))
    if (!Run.store(At + K, 1, {Character, 0}))
      return;
  Run.store(At + Text.size(), 1, {});
}

Pointer makeOwnString(Operation &Call, StringRef Text) {
  Machine &Run = Call.Run;
  Pointer Start{
      0, Run.allocate(replay::Object::Global, Text.size() + 1, Call.I).Tag};
  writeString(Run, Start, Text);
  replay::Object &Made = Run.Store.slot(Start.Tag);
  Made.ReadOnly = true;
  Made.Readable = Made.Writable = 0;
  return Start;
}

TextOperand::TextOperand(Operation &Call, unsigned K, Pointer Start)
    : Call(Call), K(K), Start(Start),
      Unit(!Call.Callee->isIntrinsic() && hasTrait(Call.Callee->getName(), Wide)
               ? source::bytesOfWideCharacter(Call.Run.Program.Module)
               : 1) {}

std::optional<char32_t> TextOperand::read(uint64_t Index) const {
  std::optional<int64_t> Value = Call.Run.loadPlain(at(Index), Unit);
  if (!Value || !Call.staysInMember(K, bytesOf(Index + 1), false))
    return std::nullopt;
  return char32_t(*Value);
}

std::optional<std::u32string> TextOperand::readString(uint64_t Limit) const {
  std::u32string Text;
  while (Text.size() < Limit) {
    std::optional<int64_t> Value = Call.Run.loadPlain(at(Text.size()), Unit);
    if (!Value)
      return std::nullopt;
    if (*Value == 0)
      break;
    Text += char32_t(*Value);
  }
  if (!Call.staysInMember(K, bytesOf(std::min(Text.size() + 1, Limit)), false))
    return std::nullopt;
  return Text;
}

bool TextOperand::write(uint64_t Index, std::u32string_view Text) const {
  Call.Run.charge(SlowSteps * Text.size());
  for (char32_t Character : Text)
    if (!Call.Run.store(at(Index++), Unit, {Character, 0}))
      return false;
  return Call.staysInMember(K, bytesOf(Index), true);
}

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
