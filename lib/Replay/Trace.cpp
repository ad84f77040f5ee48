// Turns operations into the steps that a reader of the source expects.

#include "cardinal/Replay/Trace.h"
#include "cardinal/Replay/Names.h"
#include "cardinal/Replay/Operation.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace cardinal::replay {
namespace {

enum Role : uint8_t { Silent, Reads, IsStep };

} // namespace

static constexpr size_t HeadSteps = 120, TailSteps = 120;
static constexpr uint64_t WindowCells = 16;

void LeakWatcher::before(Machine &Run) {
  constexpr uint64_t MaxWork = 20'000'000, WorkPerCheck = 50;
  if (Work > MaxWork || Run.Store.liveBlocks() == 0)
    return;
  Work += WorkPerCheck + Run.checkLeaks() + Run.Frames.size();
  if (!Run.running() && !LastStack.empty()) {
    Run.End.Stack = LastStack;
  } else if (Run.current().getDebugLoc()) {
    LastStack.clear();
    for (const Frame &F : reverse(Run.Frames))
      LastStack.push_back(F.origin().Source);
  }
}

static bool isBranch(Opcode Code) {
  return Code >= Opcode::IfEqual && Code <= Opcode::Switch &&
         Code != Opcode::Jump;
}

static bool accessesMemory(const Op &O) {
  return O.Code >= Opcode::Load8 && O.Code <= Opcode::StoreTagged;
}

static Role roleOf(const Names &Source, const Op &O, Routine::Origin From) {
  const Instruction &I = *From.Source;
  if (From.Assignment)
    return Source.nameOf(*From.Assignment->getOperand(1)).empty() ? Silent
                                                                  : IsStep;
  if (accessesMemory(O))
    return isa<StoreInst>(I) ? IsStep : Reads;
  if (isBranch(O.Code))
    return I.hasMetadata(LLVMContext::MD_nosanitize) ? Silent : IsStep;
  if (O.Code == Opcode::Call || O.Code == Opcode::Return)
    return IsStep;
  const auto *Call = dyn_cast<CallBase>(&I);
  if (!Call || O.Code != Opcode::Interpret)
    return Silent;
  StringRef Name = Call->getCalledOperand()->getName();
  bool IsHidden = Name.starts_with("llvm.") || Name.starts_with("__cardinal");
  return !IsHidden || Name.starts_with("llvm.mem") ? IsStep : Silent;
}

static std::string showPointer(Machine &Run, Pointer Value) {
  const Object &O = Run.Store.slot(Value.Tag);
  if (Value.Tag == 0)
    return Value.isNull() ? "NULL" : "0x" + utohexstr(Value.Offset, true);
  std::string Name =
      O.Tag == Value.Tag ? Run.Program.names().nameOf(*O.Origin) : "";
  if (Name.empty())
    return "<pointer>";
  CellType Cell = Run.Program.names().cellsOf(*O.Origin);
  if (Cell.InArray && Cell.Bytes != 0 &&
      Value.Offset % int64_t(Cell.Bytes) == 0)
    return "&" + Name + "[" + itostr(Value.Offset / int64_t(Cell.Bytes)) + "]";
  return Value.Offset == 0 ? "&" + Name
                           : "(char *)&" + Name + " + " + itostr(Value.Offset);
}

static std::string show(Machine &Run, Pointer Value, CellType::Kinds Kind,
                        unsigned Bits) {
  if (Kind == CellType::Pointer || Value.Tag != 0)
    return showPointer(Run, Value);
  if (Kind == CellType::Floating) {
    std::string Text;
    raw_string_ostream(Text) << format("%g", realOfBits(Value.Offset, Bits));
    return Text;
  }
  return Kind == CellType::Unsigned || Bits == 1
             ? utostr(zeroExtend(Value.Offset, 64 - Bits))
             : itostr(signExtend(Value.Offset, 64 - Bits));
}

/// The value of type \p T in the registers \p R; empty unless it is a scalar.
static std::string showRegisters(Machine &Run, const int64_t *R, Type *T,
                                 bool Unsigned) {
  if (T->isPointerTy())
    return showPointer(Run, {R[0], uint64_t(R[1])});
  if (Run.Program.registersFor(T) != 1 || T->isAggregateType())
    return {};
  CellType::Kinds Kind = Unsigned ? CellType::Unsigned : CellType::Signed;
  return show(Run, {R[0], 0},
              T->isFloatingPointTy() ? CellType::Floating : Kind,
              T->getScalarSizeInBits());
}

/// Looks at memory without reading it, which might consume an input.
static std::string showCell(Machine &Run, const Object &O, uint64_t Offset,
                            CellType Cell) {
  Pointer Value;
  for (unsigned K = 0; K < Cell.Bytes; ++K) {
    Span Part = Run.Store.peek(O, Offset + K);
    if (Part.Size == 0 ? !O.Fill : *Part.States == Unwritten)
      return "?";
    uint64_t Byte = Part.Size == 0 ? O.Fill.value_or(0) : *Part.Data;
    Value.Offset |= int64_t(Byte << 8 * K);
    if (Part.Size != 0 && *Part.States >= PointerByte)
      Value.Tag = *Part.Tags;
  }
  Value.Offset = signExtend(Value.Offset, 64 - 8 * Cell.Bytes);
  return show(Run, Value, Cell.Kind, 8 * Cell.Bytes);
}

/// The cells around \p At. A struct is shown as cells of the size \p Accessed.
static std::optional<VariableState> windowAt(Machine &Run, Pointer At,
                                             uint64_t Accessed) {
  const Object &O = Run.Store.slot(At.Tag);
  if (At.Tag == 0 || O.Tag != At.Tag || !O.Live)
    return std::nullopt;
  CellType Cell = Run.Program.names().cellsOf(*O.Origin);
  VariableState State;
  State.Name = Run.Program.names().nameOf(*O.Origin);
  if (State.Name.empty() && O.Kind == Object::Heap)
    State.Name = "<heap>";
  if (Cell.Kind == CellType::Other || Cell.Bytes > 8 || Cell.Bytes == 0) {
    if (Cell.Bytes != 0 && Cell.Bytes != Accessed)
      return std::nullopt;
    Cell = {CellType::Signed, Accessed, true};
  }
  if (State.Name.empty() || Cell.Bytes == 0)
    return std::nullopt;
  uint64_t Length = O.Size / Cell.Bytes;
  int64_t Index = divideFloorSigned(At.Offset, int64_t(Cell.Bytes));
  State.IsArray = Cell.InArray;
  if (State.IsArray) {
    uint64_t Wanted =
        std::max<int64_t>(Index, WindowCells / 2) - WindowCells / 2;
    State.FirstIndex = std::min(Wanted, Length - std::min(Length, WindowCells));
    State.Length = Length;
    State.Touched = Index;
  }
  for (uint64_t K = State.FirstIndex;
       K < Length && State.Values.size() < WindowCells; ++K)
    State.Values.push_back(showCell(Run, O, K * Cell.Bytes, Cell));
  return State;
}

static void describeStore(Machine &Run, const Op &O, const int64_t *R,
                          Pointer At, const Instruction &Store,
                          TraceStep &Step) {
  const Object &Target = Run.Store.slot(At.Tag);
  CellType Cell = Run.Program.names().cellsOf(*Target.Origin);
  std::string Place = Run.Program.names().nameOf(*Target.Origin);
  if (Place.empty())
    Place = Target.Kind == Object::Heap ? "<heap>" : "<temporary>";
  uint64_t Bytes = Cell.Bytes == 0 ? O.Bytes : Cell.Bytes;
  if (Cell.InArray)
    Place += "[" + utostr(At.Offset / Bytes) + "]";
  if (Bytes != O.Bytes)
    Place += " at byte " + utostr(At.Offset % Bytes);
  std::string Value =
      showRegisters(Run, R + O.D, Store.getOperand(0)->getType(),
                    Cell.Kind == CellType::Unsigned);
  Step.Text = Place + " = " + (Value.empty() ? "..." : Value);
  if (std::optional<VariableState> Cells = windowAt(Run, At, O.Bytes))
    Step.Changed.push_back(std::move(*Cells));
}

static void describeCall(Machine &Run, const Frame &Where, Pointer FirstOperand,
                         TraceStep &Step) {
  const auto &Call = *cast<CallBase>(Where.origin().Source);
  StringRef Name = source::withoutVersion(Call.getCalledOperand()->getName());
  if (Name.consume_front("llvm."))
    Name = Name.split('.').first;
  bool IsInput = any_of(Run.Supplies, [&](const Supply &From) {
    return From.Origin == &Call && From.Kind == InputRequest::Call;
  });
  Step.Kind = IsInput ? TraceStep::Input : TraceStep::Call;
  Step.Text = Name.str() + "()";
  if (IsInput && !Call.use_empty())
    Step.Text +=
        " returns " + showRegisters(Run, Run.registers(Where) + Where.At->D,
                                    Call.getType(), Name.contains("nondet_u"));
  if (std::optional<VariableState> Cells = windowAt(Run, FirstOperand, 0))
    Step.Changed.push_back(std::move(*Cells));
}

void Tracer::describe(Machine &Run, const Begun &Done) {
  const Op &O = *Done.Where.At;
  auto [Source, Assignment] = Done.Where.origin();
  const Names &Named = Run.Program.names();
  const int64_t *R = Run.registers(Done.Where);
  TraceStep Step;
  Step.Loc = Named.locate(Assignment ? *Assignment : *Source);
  if (Assignment) {
    const Value &Variable = *Assignment->getOperand(1);
    std::string Value =
        showRegisters(Run, R + O.D, Assignment->getOperand(0)->getType(),
                      Named.isUnsigned(Variable));
    Step.Text = Named.nameOf(Variable) + " = " + Value;
    Step.Changed.push_back({Named.nameOf(Variable), false, 0, 0, {Value}, {}});
  } else if (isa<LoadInst>(Source)) {
    std::optional<VariableState> Cells = windowAt(Run, Done.Address, O.Bytes);
    if (Cells && Cells->IsArray)
      Read.push_back(std::move(*Cells));
    return;
  } else if (isa<StoreInst>(Source)) {
    describeStore(Run, O, R, Done.Address, *Source, Step);
  } else if (O.Code == Opcode::Switch) {
    Step.Kind = TraceStep::Branch;
    Step.Taken = Run.Frames.back().At != &Done.Where.Code->Ops[O.D];
    Step.Text = "switch on " + itostr(R[O.A]);
  } else if (isBranch(O.Code)) {
    Step.Kind = TraceStep::Branch;
    Step.Taken =
        (Run.Frames.back().At == &Done.Where.Code->Ops[O.D]) != O.Negated;
    Step.Text = Step.Taken ? "the condition is true" : "the condition is false";
  } else if (O.Code == Opcode::Return) {
    Step.Kind = TraceStep::Return;
    Step.Text = "return from " + Source->getFunction()->getName().str() + "()";
  } else if (Run.Frames.size() > Done.Depth) {
    Step.Kind = TraceStep::Call;
    Step.Text = Run.Frames.back().Code->Source->getName().str() + "()";
  } else {
    describeCall(Run, Done.Where, Done.Address, Step);
  }
  add(std::move(Step));
}

void Tracer::add(TraceStep Step) {
  for (VariableState &Cells : reverse(Read))
    if (none_of(Step.Changed,
                [&](const VariableState &S) { return S.Name == Cells.Name; }))
      Step.Changed.push_back(std::move(Cells));
  Read.clear();
  if (Head.size() < HeadSteps)
    return Head.push_back(std::move(Step));
  Tail.push_back(std::move(Step));
  if (Tail.size() > TailSteps) {
    Tail.pop_front();
    ++Skipped;
  }
}

void Tracer::before(Machine &Run) {
  if (Pending)
    describe(Run, *Pending);
  Pending.reset();
  if (Also)
    Also->before(Run);
  const Frame &Top = Run.Frames.back();
  if (Top.Code != LastCode) {
    std::vector<uint8_t> &Known = Roles[Top.Code];
    if (Known.empty())
      for (auto [O, From] : zip(Top.Code->Ops, Top.Code->Origins))
        Known.push_back(roleOf(Run.Program.names(), O, From));
    LastCode = Top.Code;
    LastRoles = Known.data();
  }
  const Op &O = *Top.At;
  uint8_t Own = LastRoles[&O - Top.Code->Ops.data()];
  if (Own == Silent)
    return;
  if (Head.size() == HeadSteps && !NearEnd) {
    Skipped += Own == IsStep;
    return;
  }
  Pointer Address;
  const Instruction &I = Run.current();
  if (accessesMemory(O))
    Address = Machine::addressOf(O, Run.registers(Top)).value_or(Pointer());
  else if (O.Code == Opcode::Interpret && I.getNumOperands() > 1 &&
           I.getOperand(0)->getType()->isPointerTy())
    Address = Operation(Run, O).pointer(0);
  Pending = Begun{Top, Run.Frames.size(), Address};
}

std::vector<TraceStep> Tracer::finish(Machine &Run, const SourceLoc &Loc) {
  TraceStep Last;
  Last.Kind = TraceStep::Violation;
  Last.Loc = Loc;
  Last.Text = Run.End.Message;
  if (Run.End.Check == CheckKind::ValidDeref)
    if (auto Cells =
            windowAt(Run, Run.End.Address, Run.Frames.back().At->Bytes))
      Last.Changed.push_back(std::move(*Cells));
  add(std::move(Last));
  if (!Tail.empty())
    Tail.front().Skipped = Skipped;
  std::move(Tail.begin(), Tail.end(), std::back_inserter(Head));
  return std::move(Head);
}

} // namespace cardinal::replay
