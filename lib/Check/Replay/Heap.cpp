// The functions that allocate and free blocks. Under --strict an input decides
// whether an allocation succeeds.

#include "Operation.h"

#include "llvm/ADT/StringSwitch.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::replay {

using source::Outcome;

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

static Outcome outcomeOfAllocation(Operation &Call) {
  ++Call.Run.Library.Calls[Call.Callee];
  if (!Call.Run.Program.Spec.Strict)
    return Outcome::Succeeds;
  Outcome Chosen = chooseOutcome(Call);
  if (Chosen == Outcome::Fails)
    setErrno(Call, ENOMEM);
  return Chosen;
}

static Pointer newBlock(Operation &Call, uint64_t Size) {
  Object &Block = Call.Run.allocate(Object::Heap, Size, Call.I);
  Call.Run.supplyFrom(Block, Call.I);
  Block.Handed = {Call.Callee, -1, Call.Run.Library.Calls[Call.Callee] - 1, 0};
  return {0, Block.Tag};
}

Pointer allocateBlock(Operation &Call, uint64_t Size) {
  return outcomeOfAllocation(Call) == Outcome::Fails ? Pointer()
                                                     : newBlock(Call, Size);
}

static void allocateAligned(Operation &Call) {
  Pointer Block = allocateBlock(Call, Call.size(1));
  if (!Block.isNull())
    Call.Run.Store.slot(Block.Tag).Alignment = Call.size(0);
  Call.give(Block);
}

static void allocateZeroed(Operation &Call) {
  uint64_t Size = SaturatingMultiply(Call.size(0), Call.size(1));
  Pointer Block = allocateBlock(Call, Size);
  if (Block.isNull())
    return Call.give(Block);
  if (!isUIntN(std::min(8 * Call.Run.Program.PointerBytes, 63U), Size))
    return Call.Run.refuse("the size that 'calloc' is asked for overflows");
  Call.Run.Store.slot(Block.Tag).Fill = 0;
  Call.give(Block);
}

/// Whether \p At is the start of a live block. If not, the run ends.
static bool mayFree(Machine &Run, Pointer At) {
  const Object &O = Run.Store.slot(At.Tag);
  if (Machine::isFragment(At.Tag) || O.Kind == Object::Argument ||
      Run.mayBeInvented(At))
    Run.refuse("it is not known whether the pointer may be freed");
  else if (O.Tag != At.Tag || !O.Live || O.Kind != Object::Heap ||
           At.Offset != 0)
    failFree(Run, At);
  return Run.running();
}

static void freeBlock(Operation &Call) {
  Pointer At = Call.pointer(0);
  if (!At.isNull() && mayFree(Call.Run, At))
    Call.Run.Store.release(Call.Run.Store.slot(At.Tag), &Call.I);
}

static void resizeBlock(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer Old = Call.pointer(0);
  if (!Old.isNull() && !mayFree(Run, Old))
    return;
  Outcome Chosen = outcomeOfAllocation(Call);
  if (Chosen == Outcome::FreesAndFails)
    freeBlock(Call);
  if (Chosen == Outcome::Fails || Chosen == Outcome::FreesAndFails)
    return Call.give(Pointer());
  uint64_t Size = Call.size(1);
  Pointer New = newBlock(Call, Size);
  if (Old.isNull() ||
      !Run.copy(New, Old, std::min(Size, Run.Store.slot(Old.Tag).Size), true))
    return Call.give(New);
  if (Chosen == Outcome::StaysInPlace)
    Run.Store.replace(Run.Store.slot(Old.Tag), Run.Store.slot(New.Tag));
  else
    Run.Store.release(Run.Store.slot(Old.Tag), &Call.I);
  Call.give(Chosen == Outcome::StaysInPlace ? Old : New);
}

Model findHeapModel(StringRef Name) {
  return StringSwitch<Model>(Name)
      .Case(
          "malloc",
          [](Operation &Call) { Call.give(allocateBlock(Call, Call.size(0))); })
      .Case("aligned_alloc", allocateAligned)
      .Case("calloc", allocateZeroed)
      .Case("realloc", resizeBlock)
      .Case("free", freeBlock)
      .Default(nullptr);
}

} // namespace cardinal::replay
