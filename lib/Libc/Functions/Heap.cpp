// The functions that allocate and free blocks. Under --strict an input decides
// whether an allocation succeeds.

#include "../Family.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::libc {

static Outcome outcomeOfAllocation(Operation &Call) {
  ++callsOf(Call);
  if (!Call.Run.Program.Spec.Strict)
    return Outcome::Succeeds;
  Outcome Chosen = chooseOutcome(Call);
  if (Chosen == Outcome::Fails)
    setErrno(Call, ENOMEM);
  return Chosen;
}

static Pointer newBlock(Operation &Call, uint64_t Size) {
  replay::Object &Block = Call.Run.allocate(replay::Object::Heap, Size, Call.I);
  Call.Run.supplyFrom(Block, Call.I);
  Block.Handed = {Call.Callee, -1, callsOf(Call) - 1, 0};
  return {0, Block.Tag};
}

Pointer allocateBlock(Operation &Call, uint64_t Size) {
  return outcomeOfAllocation(Call) == Outcome::Fails ? Pointer()
                                                     : newBlock(Call, Size);
}

/// The sanitizer's allocator stays in place.
static constexpr StringLiteral AllocatorBody = R"c(
  int outcome = $next;
  void *result = outcome == 1 ? 0 : $real($arguments);
  if (outcome == 1)
    errno = ENOMEM;
  cardinal_fill($buffers, result);
  return result;
)c";

static Node *modelMalloc(LibraryCall &F) {
  return F.allocate(F.size(F.Name == "aligned_alloc" ? 1 : 0),
                    Object::Uninitialised);
}

static void replayMalloc(Operation &Call) {
  Call.give(allocateBlock(Call, Call.size(0)));
}

static void replayAlignedAlloc(Operation &Call) {
  Pointer Block = allocateBlock(Call, Call.size(1));
  if (!Block.isNull())
    Call.Run.Store.slot(Block.Tag).Alignment = Call.size(0);
  Call.give(Block);
}

static constexpr Stub MallocStub{Stub::Wraps, "void *", "__SIZE_TYPE__ size",
                                 AllocatorBody};
static constexpr Stub AlignedAllocStub{Stub::Wraps, "void *",
                                       "__SIZE_TYPE__ unit, __SIZE_TYPE__ size",
                                       AllocatorBody};

/// The product does not wrap, since calloc detects that.
static Node *modelCalloc(LibraryCall &F) {
  Node *Count = F.size(0);
  return F.allocate(F.B.binary(Opcode::Mul, Count, F.size(1)), Object::Zero);
}

static void replayCalloc(Operation &Call) {
  uint64_t Size = SaturatingMultiply(Call.size(0), Call.size(1));
  Pointer Block = allocateBlock(Call, Size);
  if (Block.isNull())
    return Call.give(Block);
  if (!isUIntN(std::min(8 * Call.Run.Program.PointerBytes, 63U), Size))
    return Call.Run.refuse("the size that 'calloc' is asked for overflows");
  Call.Run.Store.slot(Block.Tag).Fill = 0;
  Call.give(Block);
}

static constexpr Stub CallocStub{Stub::Wraps, "void *",
                                 "__SIZE_TYPE__ count, __SIZE_TYPE__ size",
                                 AllocatorBody};

static Node *modelFree(LibraryCall &F) {
  F.B.append(Opcode::Free, Exact, F.pointer(0));
  return nullptr;
}

/// Whether \p At is the start of a live block. If not, the run ends.
static bool mayFree(Machine &Run, Pointer At) {
  const replay::Object &O = Run.Store.slot(At.Tag);
  if (Machine::isFragment(At.Tag) || O.Kind == replay::Object::Argument ||
      Run.mayBeInvented(At))
    Run.refuse("it is not known whether the pointer may be freed");
  else if (O.Tag != At.Tag || !O.Live || O.Kind != replay::Object::Heap ||
           At.Offset != 0)
    failFree(Run, At);
  return Run.running();
}

static void replayFree(Operation &Call) {
  Pointer At = Call.pointer(0);
  if (!At.isNull() && mayFree(Call.Run, At))
    Call.Run.Store.release(Call.Run.Store.slot(At.Tag), &Call.I);
}

/// Freeing first puts the check of the pointer first; the contents stay, as
/// nothing can write them any more.
static Node *moveBlock(LibraryCall &F, Node *Old, Node *Bytes) {
  Builder &B = F.B;
  B.append(Opcode::Free, Exact, Old);
  Node *Had = B.compute(Opcode::SizeOf, Exact, Old);
  Node *New = F.allocateSurely(Bytes, Object::Uninitialised);
  B.append(Opcode::Copy, Exact, {New, Old, B.minimum(Had, Bytes)});
  return New;
}

/// A block that stays in place is a new one too: C forbids access through the
/// old pointer, and under --strict the two may compare equal.
static Node *modelRealloc(LibraryCall &F) {
  Builder &B = F.B;
  Node *Old = F.pointer(0), *Bytes = F.size(1);
  if (!B.C.Spec.Strict) {
    B.assume(Assumed::Allocation, F.Name);
    B.assume(Assumed::Reallocation);
    return moveBlock(F, Old, Bytes);
  }
  Slot *Result = B.C.newSlot(Address);
  Node *Chosen = F.chooseOutcome();
  B.ifElse(
      fails(F, Chosen),
      [&] {
        Node *Frees = F.is(Chosen, Outcome::FreesAndFails);
        B.ifThen(B.binary(Opcode::And, Frees, B.isZero(Bytes)),
                 [&] { B.append(Opcode::Free, Exact, Old); });
        B.set(Result, B.C.zero(Address));
      },
      [&] { B.set(Result, moveBlock(F, Old, Bytes)); });
  return B.get(Result);
}

static void replayRealloc(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer Old = Call.pointer(0);
  if (!Old.isNull() && !mayFree(Run, Old))
    return;
  Outcome Chosen = outcomeOfAllocation(Call);
  if (Chosen == Outcome::FreesAndFails)
    replayFree(Call);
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

static constexpr Stub ReallocStub{Stub::Wraps, "void *",
                                  "void *old, __SIZE_TYPE__ size", R"c(
  __SIZE_TYPE__ malloc_usable_size(void *);
  int outcome = $next;
  void *result = 0;
  if (outcome == 1) {
    errno = ENOMEM;
  } else if (outcome == 3) {
    __builtin_free(old);
  } else if (outcome == 2 && size <= malloc_usable_size(old)) {
    result = old;
  } else if (size == 0) {
    // Unlike glibc's, the counterexample's realloc gives a block of no bytes.
    __builtin_free(old);
    result = $real(0, 0);
  } else {
    result = $real(old, size);
  }
  cardinal_fill($buffers, result);
  return result;
)c"};

/// strdup and strndup.
static Node *modelStrdup(LibraryCall &F) {
  Builder &B = F.B;
  Node *From = F.pointer(0);
  bool IsWhole = F.Name == "strdup";
  Node *Length = IsWhole ? F.lengthOfArgument(0) : F.lengthOf(From, F.size(1));
  Node *Bytes = B.binary(Opcode::Add, Length, B.exact(1));
  return F.allocate(Bytes, Object::Uninitialised, [&](Node *Copy) {
    B.append(Opcode::Copy, Exact, {Copy, From, IsWhole ? Bytes : Length});
    B.store(B.advance(Copy, Length), B.number(8, 0));
  });
}

template <bool Bounded> static void replayStrdup(Operation &Call) {
  auto Text = readString(Call, 0, Bounded ? Call.size(1) : UINT64_MAX);
  if (!Text)
    return;
  Pointer Copy = allocateBlock(Call, Text->size() + 1);
  if (!Copy.isNull())
    writeString(Call.Run, Copy, *Text);
  Call.give(Copy);
}

static constexpr Stub StrdupStub{Stub::Wraps, "void *", "const char *text",
                                 AllocatorBody};
static constexpr Stub StrndupStub{Stub::Wraps, "void *",
                                  "const char *text, __SIZE_TYPE__ size",
                                  AllocatorBody};

static constexpr LibraryFunction HeapRows[] = {
    {"malloc", modelMalloc, replayMalloc, Allocates, &MallocStub},
    {"aligned_alloc", modelMalloc, replayAlignedAlloc, Allocates,
     &AlignedAllocStub},
    {"calloc", modelCalloc, replayCalloc, Allocates, &CallocStub},
    {"free", modelFree, replayFree},
    {"realloc", modelRealloc, replayRealloc, Allocates, &ReallocStub},
    {"strdup", modelStrdup, replayStrdup<false>, Allocates, &StrdupStub},
    {"strndup", modelStrdup, replayStrdup<true>, Allocates, &StrndupStub}};

Family heapFunctions() { return HeapRows; }

} // namespace cardinal::libc
