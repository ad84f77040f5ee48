// The functions of SV-COMP with which a program takes inputs, and states what
// it assumes and asserts.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

template <bool Signed, unsigned MaxBits>
static void replayNondet(Operation &Call) {
  giveInput(Call, Signed, Call.I.getType()->isIntegerTy() ? MaxBits : 64);
}

static void replayNondetChar(Operation &Call) {
  (Call.Run.Program.CharIsSigned ? replayNondet<true, 8>
                                 : replayNondet<false, 8>)(Call);
}

static Node *modelNondetMemory(LibraryCall &F) {
  Node *To = F.pointer(0);
  F.overwrite(To, F.size(1), F.L.siteOf(F.Call));
  return nullptr;
}

/// A whole object gets its values as they are read, and a part of one at once.
static void replayNondetMemory(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(0);
  uint64_t Size = Call.size(1);
  Handover Handed{Call.Callee, 0, callsOf(Call)++, 0};
  replay::Object *Target =
      Size == 0 ? nullptr : Run.access(To, Size, /*Writes=*/true);
  if (Size != 0 && !(Target && Call.staysInMember(0, Size, /*Writes=*/true)))
    return;
  bool IsWhole = Target && Target->Size == Size;
  replay::Object &Source =
      IsWhole ? *Target : Run.allocate(replay::Object::Global, Size, Call.I);
  Run.Store.clear(Source);
  Run.supplyFrom(Source, Call.I);
  Source.Handed = Handed;
  if (IsWhole)
    return;
  Pointer From{0, Source.Tag};
  Run.copy(To, From, Size);
  Run.Store.release(Run.Store.slot(From.Tag), &Call.I);
}

/// A range that is not valid must show too.
static constexpr Stub NondetMemoryStub{Stub::Defines, "void",
                                       "void *to, __SIZE_TYPE__ size", R"c(
  __builtin_memset(to, 0, size);
  cardinal_fill($buffers, to);
)c"};

static Node *conditionOf(LibraryCall &F) {
  bool IsPointer = F.Call.arg_size() > 0 &&
                   F.Call.getArgOperand(0)->getType()->isPointerTy();
  return F.B.negate(F.B.isZero(IsPointer ? F.pointer(0) : F.integer(0)));
}

static bool conditionHolds(Operation &Call) {
  return Call.operandCount() > 0 && Call.type(0)->isPointerTy()
             ? !Call.pointer(0).isNull()
             : !Call.wide(0).isZero();
}

static Node *modelAssume(LibraryCall &F) {
  F.L.stopUnless(conditionOf(F));
  return nullptr;
}

static void replayAssume(Operation &Call) {
  if (!conditionHolds(Call))
    Call.Run.stop(RunState::Rejected, "an assumption is false");
}

static Node *modelAssumeOrAbort(LibraryCall &F) {
  F.L.exitUnless(conditionOf(F));
  return nullptr;
}

static void replayAssumeOrAbort(Operation &Call) {
  if (!conditionHolds(Call))
    Call.Run.abort("an assumption is false");
}

static constexpr Stub AssumeStub{Stub::Defines, "void", "int holds", R"c(
  if (holds)
    return;
  dprintf(2, "harness: an assumption is false\n");
  exit(0);
)c"};

static Node *modelAssert(LibraryCall &F) {
  F.L.assertion(conditionOf(F));
  return nullptr;
}

/// An assertion that has no body, as when <assert.h> is not included.
static void replayAssert(Operation &Call) {
  if (conditionHolds(Call))
    return;
  const Property &Spec = Call.Run.Program.Spec;
  if (Spec.covers(CheckKind::UnreachCall) && Spec.ErrorFunction.empty())
    return failAssertion(Call);
  Call.Run.abort("an assertion fails");
}

static constexpr Stub AssertStub{Stub::Defines, "void", "int holds", R"c(
  if (holds)
    return;
  dprintf(2, "harness: reached a failing assertion\n");
  __builtin_abort();
)c"};

static void replayHint(Operation &) {}

static constexpr unsigned Nondet = ReturnsInput | TakesNoPointer | KeepsErrno;

// The name of an input bounds its value, even if an implicit declaration makes
// it an `int`.
static constexpr LibraryFunction VerifierRows[] = {
    {"__VERIFIER_nondet_bool", modelInput, replayNondet<false, 1>, Nondet},
    {"__VERIFIER_nondet__Bool", modelInput, replayNondet<false, 1>, Nondet},
    {"__VERIFIER_nondet_char", modelInput, replayNondetChar, Nondet},
    {"__VERIFIER_nondet_uchar", modelInput, replayNondet<false, 8>, Nondet},
    {"__VERIFIER_nondet_short", modelInput, replayNondet<true, 16>, Nondet},
    {"__VERIFIER_nondet_ushort", modelInput, replayNondet<false, 16>, Nondet},
    {"__VERIFIER_nondet_size_t", modelInput, replayNondet<false, 64>, Nondet},
    {"__VERIFIER_nondet_u*", modelInput, replayNondet<false, 64>, Nondet},
    {"__VERIFIER_nondet_*", modelInput, replayNondet<true, 64>, Nondet},
    {"__VERIFIER_nondet_memory", modelNondetMemory, replayNondetMemory,
     OnBytes | FillsWithInputs | KeepsErrno, &NondetMemoryStub},
    {"__VERIFIER_assume", modelAssume, replayAssume, KeepsErrno, &AssumeStub},
    {"assume_abort_if_not", modelAssumeOrAbort, replayAssumeOrAbort, KeepsErrno,
     &AssumeStub},
    {"__VERIFIER_assert", modelAssert, replayAssert, KeepsErrno, &AssertStub},
    {"assert", modelAssert, replayAssert, KeepsErrno, &AssertStub},
    {"__cardinal_invariant", nullptr, replayHint},
    {"reach_error", nullptr, replayAbort},
    {"__VERIFIER_error", nullptr, replayAbort}};

Family verifierFunctions() { return VerifierRows; }

} // namespace cardinal::libc
