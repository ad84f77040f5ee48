// Frames, the ways in which a run ends, and its inputs.

#include "cardinal/Replay/Machine.h"
#include "cardinal/Source/Target.h"

using namespace llvm;

namespace cardinal::replay {

/// Of a longer chain of calls, only the innermost are reported.
static constexpr size_t ReportedFrames = 64;

Machine::Machine(Image &Program, InputProvider &Inputs, uint64_t MemoryLimit)
    : Program(Program), Inputs(Inputs), MemoryLimit(MemoryLimit),
      Store(MemoryLimit), CallSites(Program.Sites.size()) {}

void Machine::advance(uint64_t Count) {
  uint64_t Until = SaturatingAdd(Steps, std::min(Count, UINT64_MAX / 4));
  if (!std::exchange(Started, true))
    start();
  if (running() && Watcher)
    execute<true>(Until);
  else if (running())
    execute<false>(Until);
  // A run that never ends may still have lost a block.
  if (running() && Steps >= NextLeakCheck) {
    NextLeakCheck = 2 * Steps;
    checkLeaks();
  }
}

int64_t *Machine::enter(unsigned Function) {
  const Routine &Code = Program.routine(Function);
  size_t Base = 0;
  if (!Frames.empty())
    Base = Frames.back().Base + Frames.back().Code->Registers.size();
  size_t Needed = Base + Code.Registers.size() + 1;
  if (Needed > Registers.size() || Frames.size() == Frames.capacity()) {
    size_t Before = 8 * Registers.size() + sizeof(Frame) * Frames.capacity();
    size_t Room = Needed > Registers.size() ? 2 * Needed : Registers.size();
    size_t Depth = std::max(Frames.capacity(), 2 * Frames.size() + 16);
    if (!Store.reserve(8 * Room + sizeof(Frame) * Depth - Before)) {
      refuse("the calls are nested too deeply");
      return nullptr;
    }
    Registers.resize(Room);
    Frames.reserve(Depth);
  }
  llvm::copy(Code.Registers, Registers.data() + Base);
  Frames.push_back({&Code, Code.Ops.data(), Base, StackObjects.size()});
  Steps += 6 + Code.Registers.size() / 8;
  return Registers.data() + Base;
}

void Machine::leave(const Op &O) {
  const int64_t *R = registers(Frames.back());
  if (Frames.size() == 1)
    return finishEntry(O);
  if (StackObjects.size() > Frames.back().FirstObject)
    unwindStack(Frames.back().FirstObject);
  bool IsCallback = Frames.back().IsCallback;
  Frames.pop_back();
  if (IsCallback) {
    assert(!CallbackResult && O.B == 1 && "one number is awaited");
    CallbackResult = R[O.A];
    return;
  }
  Frame &Caller = Frames.back();
  const Op &Call = *Caller.At;
  bool IsUsed =
      Call.Code == Opcode::Call ? Call.D != NoRegister : !current().use_empty();
  if (IsUsed)
    std::copy_n(R + O.A, O.B, registers(Caller) + Call.D);
  ++Caller.At;
}

/// Its variables end, so a block that only they hold is lost. The frame stays
/// for the position of that.
void Machine::finishEntry(const Op &Return) {
  const int64_t *R = registers(Frames.back()) + Return.A;
  bool IsMain = Program.Spec.Entry == "main";
  // Another entry function may hand its blocks on to its caller.
  Result.emplace(R, IsMain ? R : R + Return.B);
  unwindStack(0);
  if (IsMain)
    complete();
  else
    stop(RunState::Completed, "the function returns");
}

void Machine::requireAllFreed() {
  if (Program.Spec.covers(CheckKind::ValidMemcleanup))
    for (const Object &O : Store.objects())
      if (O.Kind == Object::Heap && O.Live && !O.Escaped)
        return failLeak(*this, CheckKind::ValidMemcleanup, O);
}

void Machine::complete() {
  requireAllFreed();
  stop(RunState::Completed, "the program ends");
}

void Machine::abort(const Twine &Message) {
  requireAllFreed();
  stop(RunState::Rejected, Message);
}

bool Machine::mayBeInvented(Pointer At) const {
  bool IsHigh = uint64_t(At.Offset) >= source::GuardBytes;
  return At.Tag == 0 && (HoldsInventedPointer || (IsHigh && HasOutsideInput) ||
                         (IsHigh && Program.NamesFixedAddress &&
                          Program.Spec.Kind == Property::Everything));
}

void Machine::stop(RunState State, const Twine &Message) {
  // A block that is lost by now was lost before whatever ends the run.
  if (running() &&
      (State == RunState::Completed || State == RunState::Rejected))
    checkLeaks();
  if (!running())
    return;
  End.State = State;
  End.Message = Message.str();
  for (const Frame &F : reverse(ArrayRef(Frames).take_back(ReportedFrames)))
    End.Stack.push_back(F.origin().Source);
}

void Machine::fail(CheckKind Check, const Twine &Message, std::string Note) {
  if (running() && Check != CheckKind::ValidMemtrack)
    checkLeaks();
  if (!running())
    return;
  End.Check = Check;
  if (!Note.empty())
    End.Notes.push_back(std::move(Note));
  bool Covered = Check != CheckKind::Unsupported && Program.Spec.covers(Check);
  stop(Covered ? RunState::Violated : RunState::Undefined, Message);
}

Object &Machine::allocate(Object::Kinds Kind, uint64_t Size,
                          const Value &Origin) {
  Object &O = Store.allocate(Kind, Size, &Origin);
  if (Kind == Object::Stack)
    StackObjects.push_back(O.Tag);
  if (!Store.reserve(0))
    refuse("the run needs too much memory");
  Steps += 20;
  return O;
}

void Machine::supplyFrom(Object &O, const Value &Site) {
  O.Supplier = &Site;
  O.Instance = ObjectCounts[&Site]++;
}

void Machine::unwindStack(size_t Height) {
  for (; StackObjects.size() > Height; StackObjects.pop_back())
    Store.release(Store.slot(StackObjects.back()), &current());
}

unsigned Machine::siteNumber(const Supply &From) const {
  const auto *Parameter = dyn_cast<Argument>(From.Origin);
  return Parameter ? Parameter->getArgNo() : Program.siteOf(*From.Origin);
}

int64_t Machine::ask(const Supply &From) {
  InputRequest Request{From.Kind, siteNumber(From), 0,
                       0,         From.Bits,        From.Floating};
  if (From.Kind == InputRequest::Call)
    Request.Instance = CallSites[Request.Site].Count++;
  return signExtend(Inputs.value(Request), 64 - From.Bits);
}

unsigned Machine::supplyId(const Supply &From) {
  SmallVector<unsigned, 1> &Known = SupplyIds[From.Origin];
  auto *Id = find_if(Known, [&](unsigned K) { return Supplies[K] == From; });
  if (Id != Known.end())
    return *Id;
  Known.push_back(Supplies.size());
  Supplies.push_back(From);
  return Known.back();
}

void Machine::recordAs(unsigned Id, int64_t Value) {
  size_t Before = Log.size();
  Log.add(Id, Supplies[Id].Bits, Value);
  // A loose value takes this much here and in the counterexample.
  constexpr uint64_t BytesPerValue = 96;
  if (Log.size() == Before)
    return;
  Steps += SlowSteps;
  if (!Store.reserve((Log.size() - Before) * BytesPerValue))
    refuse("the run consumes too many inputs");
}

void Machine::record(const Supply &From, int64_t Value) {
  recordAs(supplyId(From), signExtend(Value, 64 - From.Bits));
  Steps += 3 * SlowSteps;
}

void Machine::markPureInput(const Supply &From) {
  CallSites[siteNumber(From)].Pure = supplyId(From);
}

bool Machine::repeatInput(unsigned Site, int64_t &Result) {
  CallSite &Known = CallSites[Site];
  if (!Known.Pure)
    return false;
  const Supply &From = Supplies[*Known.Pure];
  Result = signExtend(Inputs.value({From.Kind, Site, Known.Count++, 0,
                                    From.Bits, From.Floating}),
                      64 - From.Bits);
  recordAs(*Known.Pure, Result);
  return true;
}

int64_t Machine::input(const Supply &From) {
  int64_t Value = ask(From);
  record(From, Value);
  return Value;
}

} // namespace cardinal::replay
