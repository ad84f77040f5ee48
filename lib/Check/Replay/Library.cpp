// The harness functions, the ends of a program, `errno`, random numbers and
// clocks, and functions of which nothing is known.

#include "Operation.h"
#include "cardinal/Check/SystemLibrary.h"

#include "llvm/ADT/StringSwitch.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace cardinal::replay {

static constexpr StringLiteral NondetPrefix = "__VERIFIER_nondet_";

/// Makes the result of \p Call an input.
static void giveInput(Operation &Call, bool Signed, unsigned MaxBits = 64) {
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
  if (!Call.Callee->getName().starts_with(NondetPrefix)) {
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

template <bool Signed, unsigned MaxBits> static void nondet(Operation &Call) {
  giveInput(Call, Signed, Call.I.getType()->isIntegerTy() ? MaxBits : 64);
}

static void nondetChar(Operation &Call) {
  (Call.Run.Program.CharIsSigned ? nondet<true, 8> : nondet<false, 8>)(Call);
}

/// A whole object gets its values as they are read, and a part of one at once.
static void nondetMemory(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(0);
  uint64_t Size = Call.size(1);
  Handover Handed{Call.Callee, 0, Run.Library.Calls[Call.Callee]++, 0};
  Object *Target = Size == 0 ? nullptr : Run.access(To, Size, /*Writes=*/true);
  if (Size != 0 && !(Target && Call.staysInMember(0, Size, /*Writes=*/true)))
    return;
  bool IsWhole = Target && Target->Size == Size;
  Object &Source =
      IsWhole ? *Target : Run.allocate(Object::Global, Size, Call.I);
  Run.Store.clear(Source);
  Run.supplyFrom(Source, Call.I);
  Source.Handed = Handed;
  if (IsWhole)
    return;
  Pointer From{0, Source.Tag};
  Run.copy(To, From, Size);
  Run.Store.release(Run.Store.slot(From.Tag), &Call.I);
}

/// The name bounds the value even if an implicit declaration makes it an `int`.
static Model findNondetModel(StringRef Type) {
  bool Unsigned = Type.starts_with("u") || Type == "size_t";
  return StringSwitch<Model>(Type)
      .Case("bool", nondet<false, 1>)
      .Case("_Bool", nondet<false, 1>)
      .Case("char", nondetChar)
      .Case("memory", nondetMemory)
      .Case("uchar", nondet<false, 8>)
      .Case("short", nondet<true, 16>)
      .Case("ushort", nondet<false, 16>)
      .Default(Unsigned ? nondet<false, 64> : nondet<true, 64>);
}

static bool conditionHolds(Operation &Call) {
  return Call.operandCount() > 0 && Call.type(0)->isPointerTy()
             ? !Call.pointer(0).isNull()
             : !Call.wide(0).isZero();
}

/// An assertion that has no body, as when <assert.h> is not included.
static void assertCondition(Operation &Call) {
  if (conditionHolds(Call))
    return;
  const Property &Spec = Call.Run.Program.Spec;
  if (Spec.covers(CheckKind::UnreachCall) && Spec.ErrorFunction.empty())
    return failAssertion(Call);
  Call.Run.abort("an assertion fails");
}

static void assume(Operation &Call) {
  if (!conditionHolds(Call))
    Call.Run.stop(RunState::Rejected, "an assumption is false");
}

static void assumeOrAbort(Operation &Call) {
  if (!conditionHolds(Call))
    Call.Run.abort("an assumption is false");
}

static void abortRun(Operation &Call) { Call.Run.abort("the program aborts"); }

static void refuseCall(Operation &Call) {
  Call.Run.refuse("a call of '" + Call.Callee->getName() + "' cannot be run");
}

static Pointer errnoAddress(Operation &Call) {
  Machine &Run = Call.Run;
  if (Run.Library.Errno == 0) {
    Object &Made = Run.allocate(Object::Global, sizeof(int32_t), *Call.Callee);
    Made.Fill = 0;
    Run.Library.Errno = Made.Tag;
  }
  return {0, Run.Library.Errno};
}

void setErrno(Operation &Call, int Value) {
  if (Call.Run.Program.SeesErrno)
    Call.Run.store(errnoAddress(Call), sizeof(int32_t), {Value, 0});
}

void absoluteValue(Operation &Call) {
  APInt Value = Call.wide(0);
  // The intrinsic's second operand says whether it may overflow.
  if (Value.isMinSignedValue() &&
      (!Call.Callee->isIntrinsic() || Call.integer(1) != 0))
    return failArithmetic(Call.Run, Instruction::Sub, 0, Call.integer(0),
                          64 - std::min(Value.getBitWidth(), 64U));
  Call.give(Value.abs());
}

/// The numbers are inputs, but a seed that comes again repeats them.
static void randomNumber(Operation &Call) {
  Machine &Run = Call.Run;
  Supply From{InputRequest::Call, &Call.I, 32};
  From.Detail = Call.Callee;
  auto Fresh = int32_t(Run.ask(From) & INT32_MAX);
  std::vector<int32_t> &Sequence = Run.Library.Sequences[Run.Library.Seed];
  if (Run.Library.Drawn == Sequence.size()) {
    Sequence.push_back(Fresh);
    if (!Run.Store.reserve(2 * sizeof(Fresh)))
      return Run.refuse("the run needs too much memory");
  }
  int64_t Value = Sequence[Run.Library.Drawn++];
  Run.record(From, Value);
  Call.give(Value);
}

static void seedRandomNumbers(Operation &Call) {
  Call.Run.Library.Seed = uint32_t(Call.integer(0));
  Call.Run.Library.Drawn = 0;
}

/// A run is so quick that the time stays the same.
static void readClock(Operation &Call) {
  constexpr int64_t Now = 1'700'000'000;
  if (!Call.pointer(0).isNull())
    Call.Run.store(Call.pointer(0), source::bitsOfTime(Call.I) / 8, {Now, 0});
  Call.give(Now);
}

/// Makes all that is no pointer in \p O an input again.
static void scribble(Machine &Run, Object &O, const Instruction &Call) {
  if (O.Pending && !Run.access({0, O.Tag}, 0, false))
    return;
  if (O.ReadOnly || !O.Live)
    return;
  std::optional<uint64_t> Size = Run.Store.unwrite(O);
  if (!Size)
    return Run.refuse("the run needs too much memory");
  Run.charge(*Size / 4);
  Run.supplyFrom(O, Call);
  O.Handed = {};
}

/// Lets a harness's stub fill the buffers that \p Call is given.
static void handOverArguments(Operation &Call, uint64_t Earlier) {
  for (unsigned K = 0; K < Call.operandCount(); ++K) {
    if (cast<CallBase>(Call.I).isByValArgument(K))
      return;
    if (!Call.type(K)->isPointerTy() || K >= Call.Callee->arg_size())
      continue;
    Pointer Given = Call.pointer(K);
    if (Object &O = Call.Run.Store.slot(Given.Tag); O.Supplier == &Call.I)
      O.Handed = {Call.Callee, int(K), Earlier, Given.Offset};
  }
}

static void callUnknown(Operation &Call) {
  Machine &Run = Call.Run;
  if (Run.Program.Spec.Strict && Call.Callee->hasExternalWeakLinkage())
    return Run.fail(CheckKind::ValidDeref, "call of the weak function '" +
                                               Call.Callee->getName() +
                                               "', which may be absent");
  std::vector<uint64_t> Passed;
  for (unsigned K = 0; K < Call.operandCount(); ++K)
    if (Call.type(K)->isPointerTy() &&
        !cast<CallBase>(Call.I).isByValArgument(K))
      Passed.push_back(Call.pointer(K).Tag);
  std::vector<bool> Reached;
  if (!Passed.empty())
    Run.charge(Run.markReachable(std::move(Passed), Reached));
  bool Writes =
      Run.Inputs.unknownCallsWrite() && !Call.Callee->onlyReadsMemory();
  for (size_t Slot = 1; Slot < Reached.size(); ++Slot) {
    if (!Reached[Slot])
      continue;
    Object &O = Run.Store.slot(Slot);
    if (O.Kind == Object::Code)
      return Run.refuse("'" + Call.Callee->getName() +
                        "' may call a function that it is given");
    O.Escaped = true;
    if (Writes)
      scribble(Run, O, Call.I);
  }
  if (!Reached.empty() || any_of(Call.Callee->args(), [](const Argument &A) {
        return A.getType()->isPointerTy();
      }))
    handOverArguments(Call, Run.Library.Calls[Call.Callee]++);
  if (Call.Callee->doesNotReturn())
    return abortRun(Call);
  if (!Call.resultIsUsed())
    return;
  if (Call.Callee->onlyReadsMemory() &&
      !Run.Library.Consulted.insert(Call.Callee).second)
    return Run.refuse("the results of '" + Call.Callee->getName() +
                      "' depend on each other");
  giveInput(Call, true);
}

/// Whether \p F belongs to the C library or the system, and so does something
/// definite that an arbitrary result would belie.
static bool hasFixedMeaning(const Function &F) {
  StringRef Name = F.getName();
  for (StringRef Prefix : {"__", "pthread_", "thrd_", "mtx_", "cnd_", "omp_"})
    if (Name.starts_with(Prefix) && !Name.starts_with("__VERIFIER_"))
      return true;
  for (StringRef Part : {"setjmp", "longjmp"})
    if (Name.contains(Part))
      return true;
  LibFunc Known{};
  return libraryDefines(Name) ||
         TargetLibraryInfoImpl(Triple(F.getParent()->getTargetTriple()))
             .getLibFunc(Name, Known);
}

static Model findSystemModel(StringRef Name) {
  Model Succeed = [](Operation &Call) { Call.give(0); };
  Model Exit = [](Operation &Call) { Call.Run.complete(); };
  return StringSwitch<Model>(Name)
      .Case("__cardinal_invariant", [](Operation &) {})
      .Case("__VERIFIER_assume", assume)
      .Case("assume_abort_if_not", assumeOrAbort)
      .Case("assert", assertCondition)
      .Case("__VERIFIER_assert", assertCondition)
      .Case("abort", abortRun)
      .Case("exit", Exit)
      .Case("_exit", Exit)
      .Case("_Exit", Exit)
      .Case("abs", absoluteValue)
      .Case("labs", absoluteValue)
      .Case("llabs", absoluteValue)
      .Case("rand", randomNumber)
      .Case("random", randomNumber)
      .Case("srand", seedRandomNumbers)
      .Case("srandom", seedRandomNumbers)
      .Case("time", readClock)
      .Case("clock", [](Operation &Call) { Call.give(1000); })
      .Case("getpid", [](Operation &Call) { Call.give(1000); })
      .Case("sleep", Succeed)
      .Case("usleep", Succeed)
      .Default(is_contained(VerifierErrorFunctions, Name) ? abortRun : nullptr);
}

Model findModel(const Function &F) {
  StringRef Name = F.getName();
  if (F.isIntrinsic()) {
    Model Found = findIntrinsicModel(F);
    return Found ? Found : refuseCall;
  }
  if (Name.consume_front(NondetPrefix))
    return findNondetModel(Name);
  if (reportsFailedAssertion(F))
    return abortRun;
  if (source::locatesErrno(Name))
    return [](Operation &Call) { Call.give(errnoAddress(Call)); };
  for (auto Find : {findSystemModel, findHeapModel, findStringModel,
                    findStdioModel, findMathModel})
    if (Model Found = Find(source::withoutVersion(Name)))
      return Found;
  if (!F.isDeclaration())
    return nullptr;
  return hasFixedMeaning(F) ? refuseCall : callUnknown;
}

} // namespace cardinal::replay
