// The replay of a function that has neither a body nor a replay of its own.

#include "Replaying.h"

#include "cardinal/Check/SystemLibrary.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Analysis/TargetLibraryInfo.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace cardinal::libc {

namespace {

/// The functions declared `pure` or `const` that have given a result.
struct ConsultedFunctions : SmallPtrSet<const Function *, 2> {};

} // namespace

/// Makes all that is no pointer in \p O an input again.
static void scribble(Machine &Run, replay::Object &O, const Instruction &Call) {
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
    if (replay::Object &O = Call.Run.Store.slot(Given.Tag);
        O.Supplier == &Call.I)
      O.Handed = {Call.Callee, int(K), Earlier, Given.Offset};
  }
}

static void replayUnknown(Operation &Call) {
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
    replay::Object &O = Run.Store.slot(Slot);
    if (O.Kind == replay::Object::Code)
      return Run.refuse("'" + Call.Callee->getName() +
                        "' may call a function that it is given");
    O.Escaped = true;
    if (Writes)
      scribble(Run, O, Call.I);
  }
  if (!Reached.empty() || any_of(Call.Callee->args(), [](const Argument &A) {
        return A.getType()->isPointerTy();
      }))
    handOverArguments(Call, callsOf(Call)++);
  if (Call.Callee->doesNotReturn())
    return replayAbort(Call);
  if (!Call.resultIsUsed())
    return;
  if (Call.Callee->onlyReadsMemory() &&
      !Run.state<ConsultedFunctions>().insert(Call.Callee).second)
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

replay::Handler handlerOfUnknown(const Function &F) {
  return hasFixedMeaning(F) ? replay::refuseCall : replayUnknown;
}

} // namespace cardinal::libc
