// Slots, pages and the account of their size.

#include "cardinal/Replay/Memory.h"

#include <algorithm>
#include <cstring>

namespace cardinal::replay {

static constexpr uint64_t LargestWholeObject = uint64_t(8) << 20;
static constexpr uint64_t PageBytes = uint64_t(16) << 10;
static constexpr size_t QuarantineSlots = 512;
/// What the allocator adds to each page.
static constexpr uint64_t PageOverhead = 32;
static constexpr uint64_t NextGeneration = uint64_t(1) << 32;

static uint64_t pageSize(const Object &O) {
  return O.Size <= LargestWholeObject ? O.Size : PageBytes;
}

static uint64_t pageStart(const Object &O, uint64_t Offset) {
  return O.Size <= LargestWholeObject ? 0 : Offset & ~(PageBytes - 1);
}

static uint8_t *sharedStates() {
  static std::vector<uint8_t> States(PageBytes, Plain);
  return States.data();
}

static uint8_t *allocateZeros(uint64_t Size) {
  return static_cast<uint8_t *>(std::calloc(1, Size));
}

/// Gives \p P states of its own; false if memory has run out.
static bool separateStates(Page &P) {
  if (P.States != sharedStates())
    return true;
  P.OwnStates.reset(allocateZeros(PageBytes));
  if (!P.OwnStates)
    return false;
  P.States = P.OwnStates.get();
  std::memset(P.States, Plain, PageBytes);
  return true;
}

static Span spanOf(const Object &O, const Page &P, uint64_t Offset) {
  if (!P.Bytes)
    return {};
  uint64_t Start = pageStart(O, Offset), Skip = Offset - Start;
  uint64_t Size = std::min(pageSize(O), O.Size - Start);
  auto *Tags = const_cast<uint64_t *>(P.Tags.data());
  return {P.Bytes.get() + Skip, P.States + Skip,
          P.Tags.empty() ? nullptr : Tags + Skip, Size - Skip};
}

Memory::Memory(uint64_t Limit) : Objects(1), Limit(Limit) {
  Objects[0].Live = false;
}

Object &Memory::allocate(Object::Kinds Kind, uint64_t Size,
                         const llvm::Value *Origin) {
  uint64_t Tag = Objects.size();
  if (Released.size() > QuarantineSlots) {
    Tag = Objects[Released.front()].Tag + NextGeneration;
    Released.pop_front();
    slot(Tag) = Object();
  } else {
    Objects.emplace_back();
    Used += 2 * sizeof(Object);
  }
  Object &O = slot(Tag);
  O.Tag = Tag;
  O.Kind = Kind;
  O.Size = Size;
  O.Origin = O.Supplier = Origin;
  LiveBlocks += Kind == Object::Heap;
  return O;
}

void Memory::clear(Object &O) {
  forEachPage(O, [&](Span Bytes) {
    Used -= PageOverhead + Bytes.Size * (Bytes.Tags ? 10 : 2);
  });
  O.Whole = Page();
  O.Pages.reset();
  O.Fill.reset();
  O.Readable = O.Writable = 0;
}

void Memory::kill(Object &O, const llvm::Instruction *Cause) {
  if (!O.Live)
    return;
  clear(O);
  O.Live = false;
  O.End = Cause;
  LiveBlocks -= O.Kind == Object::Heap;
}

void Memory::revive(Object &O, bool NewTag) {
  clear(O);
  O.Live = true;
  O.Supplier = O.Origin;
  O.Handed = {};
  if (NewTag)
    O.Tag += NextGeneration;
}

void Memory::release(Object &O, const llvm::Instruction *Cause) {
  kill(O, Cause);
  Released.push_back(uint32_t(O.Tag));
}

void Memory::replace(Object &Old, Object &New) {
  std::swap(Old, New);
  std::swap(Old.Tag, New.Tag);
  release(New, nullptr);
}

std::optional<uint64_t> Memory::unwrite(Object &O) {
  O.Fill.reset();
  O.Readable = O.Writable = 0;
  if (O.Pages)
    for (auto &Entry : *O.Pages)
      if (!separateStates(Entry.second))
        return std::nullopt;
  uint64_t Count = 0;
  forEachPage(O, [&](Span Bytes) {
    std::replace(Bytes.States, Bytes.States + Bytes.Size, Plain, Unwritten);
    Count += Bytes.Size;
  });
  return Count;
}

void Memory::shareStates() {
  for (auto [Slot, Number] : std::exchange(NewPages, {})) {
    Object &O = Objects[Slot];
    Span Bytes = O.Pages ? peek(O, Number * PageBytes) : Span();
    if (Bytes.Size == 0 || Bytes.Tags ||
        std::memchr(Bytes.States, Unwritten, Bytes.Size))
      continue;
    Page &P = (*O.Pages)[Number];
    P.OwnStates.reset();
    P.States = sharedStates();
    O.Readable = O.Writable = 0;
  }
}

bool Memory::makePage(const Object &O, Page &P, uint64_t Size) {
  if (!reserve(PageOverhead + 2 * Size))
    return false;
  if (O.Pages) {
    P.OwnStates.reset(allocateZeros(Size));
    if (!P.OwnStates)
      return false;
  }
  P.Bytes.reset(allocateZeros(O.Pages ? Size : 2 * Size));
  if (!P.Bytes)
    return false;
  P.States = O.Pages ? P.OwnStates.get() : P.Bytes.get() + Size;
  Turnover += Size;
  if (O.Fill && *O.Fill != 0)
    std::memset(P.Bytes.get(), *O.Fill, Size);
  if (O.Fill)
    std::memset(P.States, Plain, Size);
  return true;
}

Span Memory::span(Object &O, uint64_t Offset, bool WithTags) {
  uint64_t Start = pageStart(O, Offset);
  uint64_t Size = std::min(pageSize(O), O.Size - Start);
  if (O.Size > LargestWholeObject && !O.Pages)
    O.Pages = std::make_unique<llvm::DenseMap<uint64_t, Page>>();
  Page &P = O.Pages ? (*O.Pages)[Start / PageBytes] : O.Whole;
  if (!P.Bytes) {
    if (!makePage(O, P, Size))
      return {};
    if (O.Pages)
      NewPages.emplace_back(uint32_t(O.Tag), Start / PageBytes);
  }
  if (WithTags && P.Tags.empty()) {
    if (!reserve(8 * Size) || !separateStates(P))
      return {};
    P.Tags.resize(Size);
    Turnover += 4 * Size;
  }
  O.Start = Start;
  O.Data = P.Bytes.get();
  O.States = P.States;
  O.Readable = Size;
  O.Writable = O.ReadOnly ? 0 : Size;
  return spanOf(O, P, Offset);
}

Span Memory::peek(const Object &O, uint64_t Offset) const {
  if (!O.Pages)
    return spanOf(O, O.Whole, Offset);
  auto Found = O.Pages->find(Offset / PageBytes);
  return Found == O.Pages->end() ? Span() : spanOf(O, Found->second, Offset);
}

void Memory::forEachPage(const Object &O,
                         llvm::function_ref<void(Span)> Visit) const {
  if (O.Whole.Bytes)
    Visit(spanOf(O, O.Whole, 0));
  if (O.Pages)
    for (const auto &[Number, P] : *O.Pages)
      if (P.Bytes)
        Visit(spanOf(O, P, Number * PageBytes));
}

} // namespace cardinal::replay
