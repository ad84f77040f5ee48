// The functions that allocate and free blocks. Under --strict an input decides
// whether an allocation succeeds.

#include "../Family.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::libc {

static Outcome outcomeOfAllocation(Operation &Call,
                                   function_ref<Outcome(Outcome)> Restrict) {
  ++callsOf(Call);
  if (!Call.Run.Program.Spec.Strict)
    return Outcome::Succeeds;
  Outcome Chosen = chooseOutcome(Call, Restrict);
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
  Outcome Chosen = outcomeOfAllocation(Call, [](Outcome Wanted) {
    return Wanted == Outcome::Succeeds || Wanted == Outcome::StaysInPlace
               ? Outcome::Succeeds
               : Outcome::Fails;
  });
  return Chosen == Outcome::Fails ? Pointer() : newBlock(Call, Size);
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
  return F.allocate(F.size(0), Object::Uninitialised);
}

static void replayMalloc(Operation &Call) {
  Call.give(allocateBlock(Call, Call.size(0)));
}

static constexpr Stub MallocStub{Stub::Wraps, "void *", "__SIZE_TYPE__ size",
                                 AllocatorBody};

static Node *modelAlignedAlloc(LibraryCall &F) {
  Node *Alignment = F.size(0);
  return F.allocate(F.size(1), Object::Uninitialised, nullptr, Alignment);
}

/// Operand \p K is the alignment, and the next one the size.
static Pointer allocateAligned(Operation &Call, unsigned K) {
  Pointer Block = allocateBlock(Call, Call.size(K + 1));
  if (!Block.isNull())
    Call.Run.Store.slot(Block.Tag).Alignment = Call.size(K);
  return Block;
}

static void replayAlignedAlloc(Operation &Call) {
  Call.give(allocateAligned(Call, 0));
}

static constexpr Stub AlignedAllocStub{Stub::Wraps, "void *",
                                       "__SIZE_TYPE__ unit, __SIZE_TYPE__ size",
                                       AllocatorBody};

static Node *modelPosixMemalign(LibraryCall &F) {
  Builder &B = F.B;
  Node *To = F.pointer(0), *Alignment = F.size(1), *IsValid = B.truth(false);
  for (uint64_t Each = B.C.PointerBytes; Each <= INT64_MAX; Each *= 2)
    IsValid = B.binary(Opcode::Or, IsValid,
                       B.test(Opcode::Eq, Alignment, B.exact(int64_t(Each))));
  Slot *Block = B.C.newSlot(Address);
  B.set(Block, F.null());
  B.ifThen(IsValid, [&] {
    B.set(Block, F.allocate(
                     F.size(2), Object::Uninitialised,
                     [&](Node *Made) { F.store(To, Made); }, Alignment));
  });
  Node *Fails = B.isZero(B.get(Block));
  // For a size of 0, a null pointer may be a success.
  if (B.C.Spec.Strict) {
    Node *StoresNull = B.binary(Opcode::And, Fails, B.isZero(F.size(2)));
    StoresNull = B.binary(Opcode::And, StoresNull, B.arbitrary(1));
    B.ifThen(StoresNull, [&] { F.store(To, F.null()); });
    Fails = B.binary(Opcode::And, Fails, B.negate(StoresNull));
  }
  Node *Error = F.between(1, INT32_MAX, /*IsInput=*/false);
  return B.select(Fails, Error, B.number(32, 0));
}

static void replayPosixMemalign(Operation &Call) {
  unsigned Bytes = Call.Run.Program.PointerBytes;
  if (!isPowerOf2_64(Call.size(1)) || Call.size(1) < Bytes)
    return Call.give(EINVAL);
  Pointer Block = allocateAligned(Call, 1);
  if (!Block.isNull())
    Call.Run.store(Call.pointer(0), Bytes, Block);
  else if (Call.Run.Program.SeesErrno)
    Call.Run.refuse("it is not known whether 'errno' is set");
  Call.give(Block.isNull() ? ENOMEM : 0);
}

static constexpr Stub PosixMemalignStub{
    Stub::Wraps, "int", "void **to, __SIZE_TYPE__ unit, __SIZE_TYPE__ size",
    R"c(
  int error;
  if (unit < sizeof *to || (unit & (unit - 1)))
    return EINVAL;
  if ($next == 1) {
    cardinal_fill($buffers, 0);
    return ENOMEM;
  }
  error = $real($arguments);
  cardinal_fill($buffers, error ? 0 : *to);
  return error;
)c",
    "\n#include <errno.h>\n"};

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

bool mayFree(Machine &Run, Pointer At) {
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
template <bool OfArray> static Node *modelRealloc(LibraryCall &F) {
  Builder &B = F.B;
  Node *Old = F.pointer(0), *Bytes = F.size(1);
  if (OfArray)
    Bytes = B.binary(Opcode::Mul, Bytes, F.size(2));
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

template <bool OfArray> static void replayRealloc(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer Old = Call.pointer(0);
  if (!Old.isNull() && !mayFree(Run, Old))
    return;
  uint64_t Size = SaturatingMultiply(Call.size(1), OfArray ? Call.size(2) : 1);
  if (OfArray && !isUIntN(8 * Run.Program.PointerBytes - 1, Size))
    return Run.refuse("the size that 'reallocarray' is asked for overflows");
  Outcome Chosen = outcomeOfAllocation(Call, [&](Outcome Wanted) {
    if (Wanted == Outcome::StaysInPlace && Old.isNull())
      return Outcome::Succeeds;
    return Wanted == Outcome::FreesAndFails && Size != 0 ? Outcome::Fails
                                                         : Wanted;
  });
  if (Chosen == Outcome::FreesAndFails)
    replayFree(Call);
  if (Chosen == Outcome::Fails || Chosen == Outcome::FreesAndFails)
    return Call.give(Pointer());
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

static constexpr StringLiteral ResizeHelper = R"c(
__SIZE_TYPE__ malloc_usable_size(void *);

// Returns whether the outcome leaves anything to allocate.
static int cardinal_resize(int outcome, void **block, __SIZE_TYPE__ size) {
  if (outcome == 2 && size <= malloc_usable_size(*block))
    return 0;
  // Unlike glibc's, the counterexample's realloc gives a block of no bytes.
  if (outcome != 1 && size == 0)
    __builtin_free(*block);
  if (outcome == 1 || size == 0)
    *block = 0;
  return outcome != 1 && outcome != 3;
}
)c";

static constexpr Stub ReallocStub{Stub::Wraps, "void *",
                                  "void *block, __SIZE_TYPE__ size", R"c(
  int outcome = $next;
  if (cardinal_resize(outcome, &block, size))
    block = $real($arguments);
  if (outcome == 1)
    errno = ENOMEM;
  cardinal_fill($buffers, block);
  return block;
)c",
                                  ResizeHelper};

static constexpr Stub ReallocarrayStub{
    Stub::Wraps, "void *",
    "void *block, __SIZE_TYPE__ count, __SIZE_TYPE__ size", R"c(
  int outcome = $next;
  if (cardinal_resize(outcome, &block, count * size))
    block = $real($arguments);
  if (outcome == 1)
    errno = ENOMEM;
  cardinal_fill($buffers, block);
  return block;
)c",
    ResizeHelper};

template <bool Bounded> static Node *modelStrdup(LibraryCall &F) {
  Builder &B = F.B;
  Node *From = F.pointer(0);
  Node *Length = Bounded ? F.lengthOf(From, F.size(1)) : F.lengthOfArgument(0);
  Node *Bytes = F.bytesOf(F.plusOne(Length));
  return F.allocate(Bytes, Object::Uninitialised, [&](Node *Copy) {
    B.append(Opcode::Copy, Exact,
             {Copy, From, Bounded ? F.bytesOf(Length) : Bytes});
    B.store(F.at(Copy, Length), F.terminator());
  });
}

template <bool Bounded> static void replayStrdup(Operation &Call) {
  TextOperand From(Call, 0);
  auto Text = From.readString(Bounded ? Call.size(1) : UINT64_MAX);
  if (!Text)
    return;
  Pointer Copy = allocateBlock(Call, From.bytesOf(Text->size() + 1));
  if (!Copy.isNull())
    TextOperand(Call, NoOperand, Copy).write(0, *Text + U'\0');
  Call.give(Copy);
}

static constexpr Stub StrdupStub{Stub::Wraps, "void *", "const void *text",
                                 AllocatorBody};
static constexpr Stub StrndupStub{Stub::Wraps, "void *",
                                  "const char *text, __SIZE_TYPE__ size",
                                  AllocatorBody};

static constexpr LibraryFunction HeapRows[] = {
    {"malloc", modelMalloc, replayMalloc, Allocates, &MallocStub},
    {"aligned_alloc", modelAlignedAlloc, replayAlignedAlloc, Allocates,
     &AlignedAllocStub},
    {"posix_memalign", modelPosixMemalign, replayPosixMemalign, Allocates,
     &PosixMemalignStub},
    {"calloc", modelCalloc, replayCalloc, Allocates, &CallocStub},
    {"free", modelFree, replayFree},
    {"realloc", modelRealloc<false>, replayRealloc<false>, Allocates,
     &ReallocStub},
    {"reallocarray", modelRealloc<true>, replayRealloc<true>, Allocates,
     &ReallocarrayStub},
    {"strdup", modelStrdup<false>, replayStrdup<false>, Allocates, &StrdupStub},
    {"wcsdup", modelStrdup<false>, replayStrdup<false>, Allocates | Wide,
     &StrdupStub},
    {"strndup", modelStrdup<true>, replayStrdup<true>, Allocates,
     &StrndupStub}};

Family heapFunctions() { return HeapRows; }

} // namespace cardinal::libc
