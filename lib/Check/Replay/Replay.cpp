// The public face of a run, and the making of its counterexample.

#include "cardinal/Libc/Libc.h"
#include "cardinal/Replay/Names.h"
#include "cardinal/Replay/Trace.h"
#include "cardinal/Source/AssertionWrappers.h"
#include "cardinal/Source/CheckIds.h"

using namespace llvm;

namespace cardinal {

using replay::CellType;
using replay::Machine;
using replay::Supply;

/// How many steps before its end a traced run starts to describe them all.
static constexpr uint64_t TracedSteps = 20000;

Executable::Executable(const Module &M, const Property &Spec)
    : Code(std::make_unique<replay::Image>(M, Spec, libc::replays())),
      Ids(std::make_unique<source::CheckIds>()) {}
Executable::~Executable() = default;

Replay::Replay(Executable &Program, InputProvider &Inputs, uint64_t MemoryLimit)
    : Run(std::make_unique<Machine>(*Program.Code, Inputs, MemoryLimit)),
      Ids(Program.Ids.get()) {}
Replay::~Replay() = default;

RunState Replay::advance(uint64_t Steps) {
  Run->advance(Steps);
  return state();
}

RunState Replay::state() const { return Run->End.State; }
uint64_t Replay::steps() const { return Run->Steps; }
uint64_t Replay::memoryInUse() const { return Run->Store.used(); }
const std::string &Replay::reason() const { return Run->End.Message; }
CheckKind Replay::failedCheck() const { return Run->End.Check; }

/// Where the run has ended, then the calls that led there. An assertion is
/// placed in the user's code and not in its wrapper.
static std::vector<SourceLoc> callChain(Machine &Run) {
  std::vector<SourceLoc> Chain;
  for (const Instruction *I : Run.End.Stack)
    append_range(Chain, Run.Program.names().inlinedChain(*I));
  while (Run.End.Check == CheckKind::UnreachCall && Chain.size() > 1) {
    const Function *F = Run.Program.Module.getFunction(Chain.front().Function);
    if (!F || !source::isAssertionWrapper(*F))
      break;
    Chain.erase(Chain.begin());
  }
  if (Chain.empty())
    Chain.push_back({Run.Program.Module.getSourceFileName(), 0, 0, {}});
  return Chain;
}

SourceLoc Replay::location() const { return callChain(*Run).front(); }

std::string Replay::failedCheckId() const {
  assert(state() == RunState::Violated && "no check has failed");
  ArrayRef<const Instruction *> Stack = Run->End.Stack;
  // A run can fail before it has entered any function.
  if (Stack.empty())
    return nameOf(failedCheck()).str();
  while (failedCheck() == CheckKind::UnreachCall && Stack.size() > 1 &&
         source::isAssertionWrapper(*Stack.front()->getFunction()))
    Stack = Stack.drop_front();
  return Ids->idOf(*Stack.front(), failedCheck());
}

static InputSource describeSupply(const replay::Names &Named,
                                  const Supply &From) {
  InputSource Source;
  Source.Loc = Named.locate(*From.Origin);
  Source.Bits = From.Bits;
  Source.Floating = From.Floating;
  Source.IsStatus = From.IsStatus;
  Source.Signed = From.Signed && !From.Floating;
  bool NamesVariable = From.Detail && !isa<Function>(From.Detail);
  Source.Name = Named.nameOf(NamesVariable ? *From.Detail : *From.Origin);
  Source.Role = From.Role;
  const auto *Call = dyn_cast<CallBase>(From.Origin);
  if (From.Role == InputSource::Volatile) {
    const Value &Read = *getLoadStorePointerOperand(From.Origin);
    Source.Name =
        isa<AllocaInst, GlobalVariable>(Read) ? Named.nameOf(Read) : "";
    Source.Signed &= !Named.isUnsigned(Read);
  } else if (From.Kind == InputRequest::Call) {
    const Value *Callee = cast<CallBase>(From.Origin)->getCalledOperand();
    StringRef Name =
        (From.Detail && !NamesVariable ? From.Detail : Callee)->getName();
    Source.Function = source::withoutVersion(Name);
    if (From.Role == InputSource::Outcome)
      Source.Name.clear();
  } else if (From.Kind == InputRequest::Argument) {
    Source.Kind = InputSource::Argument;
    Source.Signed &= !Named.isUnsigned(*From.Origin);
  } else {
    StringRef Callee = Call ? Call->getCalledOperand()->getName() : "";
    if (libc::hasTrait(Callee, libc::FillsWithInputs))
      Source.Function = Callee;
    else
      Source.Kind = InputSource::Uninitialised;
    CellType::Kinds Cells = Named.cellsOf(*From.Detail).Kind;
    Source.Signed &= Cells != CellType::Unsigned && Cells != CellType::Pointer;
  }
  return Source;
}

/// Lists all cells of an array argument; those that were never read are zero.
static void addArrayArgument(Machine &Run, const Argument &Parameter,
                             Counterexample &Result) {
  const replay::Object &O =
      Run.Store.slot(Run.ArgumentTags[Parameter.getArgNo()]);
  const std::map<uint64_t, uint8_t> &Bytes =
      Run.ArgumentBytes[Parameter.getArgNo()];
  CellType Cell = Run.Program.names().cellsOf(Parameter);
  for (const Supply &From : Run.Supplies)
    if (Cell.Bytes == 0 && From.Origin == &Parameter && From.Bits % 8 == 0)
      Cell = {CellType::Signed, From.Bits / 8};
  if (Cell.Kind == CellType::Other || Cell.Bytes > 8)
    Cell = {CellType::Unsigned, 1};
  Supply From{InputRequest::Argument, &Parameter, unsigned(8 * Cell.Bytes)};
  From.Floating = Cell.Kind == CellType::Floating;
  From.Signed = Cell.Kind == CellType::Signed;
  std::map<uint64_t, uint64_t> Cells;
  for (auto [Offset, Byte] : Bytes)
    Cells[Offset / Cell.Bytes] |= uint64_t(Byte) << 8 * (Offset % Cell.Bytes);
  replay::InputLog Log;
  uint64_t Next = 0;
  for (auto [Index, Value] : Cells) {
    Log.addZeros(0, From.Bits, Index - Next);
    Log.add(0, From.Bits, replay::signExtend(Value, 64 - From.Bits));
    Next = Index + 1;
  }
  if (!O.Unbounded && Next < O.Size / Cell.Bytes)
    Log.addZeros(0, From.Bits, O.Size / Cell.Bytes - Next);
  Result.Sources.push_back(describeSupply(Run.Program.names(), From));
  Log.appendTo(Result.Inputs, Result.Sources, {Result.Sources.size() - 1});
}

static void addCommandLine(Machine &Run, const Argument &Words,
                           Counterexample &Result) {
  replay::InputLog Log;
  for (const std::string &Word : Run.CommandLine)
    for (char Character : Word + '\0')
      Log.add(0, 8, int8_t(Character));
  Result.Sources.push_back(
      describeSupply(Run.Program.names(), {InputRequest::Argument, &Words, 8}));
  Log.appendTo(Result.Inputs, Result.Sources, {Result.Sources.size() - 1});
}

/// The arguments come first, in their order, and then all else as it was used.
static void addInputs(Machine &Run, Counterexample &Result) {
  auto AddSupplies = [&](function_ref<bool(const Supply &)> Wanted) {
    std::vector<std::optional<unsigned>> Renamed(Run.Supplies.size());
    for (auto [K, From] : enumerate(Run.Supplies))
      if (Wanted(From)) {
        Renamed[K] = Result.Sources.size();
        Result.Sources.push_back(describeSupply(Run.Program.names(), From));
      }
    Run.Log.appendTo(Result.Inputs, Result.Sources, Renamed);
  };
  const Function &Entry =
      *Run.Program.Module.getFunction(Run.Program.Spec.Entry);
  for (const Argument &Parameter : Entry.args())
    if (Run.ArgumentTags.contains(Parameter.getArgNo()))
      addArrayArgument(Run, Parameter, Result);
    else if (Parameter.getArgNo() == 1 && !Run.CommandLine.empty())
      addCommandLine(Run, Parameter, Result);
    else
      AddSupplies(
          [&](const Supply &From) { return From.Origin == &Parameter; });
  AddSupplies([](const Supply &From) { return !isa<Argument>(From.Origin); });
}

/// Repeats \p First under \p Watcher, which \p NearEnd prepares for the last
/// steps. Null unless it ends in the same way.
static std::unique_ptr<Machine> repeat(const Machine &First,
                                       replay::Observer &Watcher,
                                       function_ref<void()> NearEnd) {
  auto Again =
      std::make_unique<Machine>(First.Program, First.Inputs, First.MemoryLimit);
  Again->Watcher = &Watcher;
  Again->advance(First.Steps - std::min(First.Steps, TracedSteps));
  NearEnd();
  // Steps are counted at jumps, and a pause is where a lost block may be seen.
  Again->advance(2 * TracedSteps);
  Again->Watcher = nullptr;
  bool Same = Again->End.State == RunState::Violated &&
              Again->End.Check == First.End.Check;
  return Same ? std::move(Again) : nullptr;
}

Counterexample Replay::counterexample(bool WithTrace) {
  bool IsLeak = failedCheck() == CheckKind::ValidMemtrack;
  if (replay::LeakWatcher Leaks; IsLeak)
    if (std::unique_ptr<Machine> Earlier = repeat(*Run, Leaks, [] {}))
      Run = std::move(Earlier);
  std::vector<SourceLoc> Chain = callChain(*Run);
  Counterexample Result;
  Result.Kind = Run->End.Check;
  Result.CheckId = failedCheckId();
  Result.Loc = Chain.front();
  Result.Callers.assign(Chain.begin() + 1, Chain.end());
  Result.Message = Run->End.Message;
  Result.Notes = Run->End.Notes;
  addInputs(*Run, Result);
  Result.Contents = Run->Contents.runs();
  if (!WithTrace)
    return Result;
  // The second run needs the room.
  for (replay::Object &O : Run->Store.objects())
    Run->Store.clear(O);
  replay::LeakWatcher Leaks;
  replay::Tracer Steps(IsLeak ? &Leaks : nullptr);
  if (auto Traced = repeat(*Run, Steps, [&] { Steps.nearEnd(); }))
    Result.Trace = Steps.finish(*Traced, Result.Loc);
  return Result;
}

} // namespace cardinal
