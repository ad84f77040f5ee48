// The objects of one run, as bytes that know whether they have been written and
// which pointer they are part of. Pages come into being when first touched.

#ifndef CARDINAL_REPLAY_MEMORY_H
#define CARDINAL_REPLAY_MEMORY_H

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLFunctionalExtras.h"

#include <deque>
#include <memory>
#include <optional>
#include <vector>

namespace llvm {
class Instruction;
class Value;
} // namespace llvm

namespace cardinal::replay {

struct Pointer {
  /// From the start of the object; with no object, the address itself.
  int64_t Offset = 0;
  /// The object's slot in the low half, and how often that slot has been reused
  /// in the high half. Zero for no object.
  uint64_t Tag = 0;

  bool isNull() const { return Tag == 0 && Offset == 0; }
  Pointer operator+(uint64_t Bytes) const {
    return {int64_t(uint64_t(Offset) + Bytes), Tag};
  }
};

/// Byte k of a pointer has the state PointerByte + k, and a byte of the offset
/// as its data.
enum ByteState : uint8_t { Unwritten, Plain, PointerByte };

struct Page {
  struct Release {
    void operator()(uint8_t *Bytes) const { std::free(Bytes); }
  };
  /// The data; for a small object, as many states follow it.
  std::unique_ptr<uint8_t, Release> Bytes;
  std::unique_ptr<uint8_t, Release> OwnStates;
  /// Pages of large objects whose bytes are all Plain share their states, to
  /// which nothing but Plain may be written.
  uint8_t *States = nullptr;
  /// For each byte of a pointer, its tag. Empty until one is stored.
  std::vector<uint64_t> Tags;
};

/// Where a harness gets hold of a buffer; see BufferContent.
struct Handover {
  /// A function or a global. Null if a harness cannot set the buffer.
  const llvm::Value *Supplier = nullptr;
  int Parameter = -1;
  uint64_t Call = 0;
  /// The offset of the pointer that it is given.
  int64_t Base = 0;
};

struct Object {
  enum Kinds : uint8_t { Stack, Heap, Global, Code, Argument, Stream };

  uint64_t Tag = 0;
  /// The page that was used last: its offset, its size, and its size again if
  /// it may be written. The sizes are zero when an access needs a closer look.
  uint64_t Start = 0, Readable = 0, Writable = 0;
  uint8_t *Data = nullptr, *States = nullptr;

  uint64_t Size = 0;
  Kinds Kind = Stack;
  bool Live = true, ReadOnly = false;
  /// The true size is not known, so no access can be called invalid.
  bool Unbounded = false;
  /// Its first content, or its size, is settled at the first access.
  bool Pending = false;
  /// Code that replay cannot see may hold a pointer to it.
  bool Escaped = false;
  /// The value of every byte of a new page, if they count as written.
  std::optional<uint8_t> Fill;
  /// What allocated it, and what ended its life.
  const llvm::Value *Origin = nullptr;
  const llvm::Instruction *End = nullptr;
  /// What supplies its unwritten bytes, and which of that site's objects it is.
  const llvm::Value *Supplier = nullptr;
  uint64_t Instance = 0;
  Handover Handed;
  /// What `aligned_alloc` was asked for.
  uint64_t Alignment = 0;
  /// A small object is one page.
  Page Whole;
  std::unique_ptr<llvm::DenseMap<uint64_t, Page>> Pages;
};

/// The bytes from some offset to the end of their page.
struct Span {
  uint8_t *Data = nullptr, *States = nullptr;
  /// Null if the page holds no pointer.
  uint64_t *Tags = nullptr;
  uint64_t Size = 0;
};

class Memory {
public:
  explicit Memory(uint64_t Limit);

  /// Moves all other objects.
  Object &allocate(Object::Kinds Kind, uint64_t Size,
                   const llvm::Value *Origin);
  /// Ends the life of \p O, but keeps its slot for revive.
  void kill(Object &O, const llvm::Instruction *Cause);
  /// Starts a new life. With \p NewTag, older pointers stay invalid.
  void revive(Object &O, bool NewTag);
  /// Ends the life of \p O and gives up its slot.
  void release(Object &O, const llvm::Instruction *Cause);
  /// Gives \p Old the size and the content of \p New, which is given up.
  void replace(Object &Old, Object &New);
  /// Forgets the content of \p O.
  void clear(Object &O);
  /// Makes the plain bytes of \p O unwritten, and returns the size of its
  /// pages; nothing if memory has run out.
  std::optional<uint64_t> unwrite(Object &O);
  /// Now and then lets new pages share their states. This invalidates spans.
  void compact() {
    if (NewPages.size() >= 64)
      shareStates();
  }

  /// The slot of \p Tag, which a later object may have taken.
  Object &slot(uint64_t Tag) { return Objects[uint32_t(Tag)]; }
  std::vector<Object> &objects() { return Objects; }
  /// \p Offset is inside the live \p O. Empty if memory has run out.
  Span span(Object &O, uint64_t Offset, bool WithTags = false);
  /// Empty if the page has not been touched.
  Span peek(const Object &O, uint64_t Offset) const;
  /// Visits each page of \p O that has been touched, in no particular order.
  void forEachPage(const Object &O, llvm::function_ref<void(Span)> Visit) const;

  /// Counts other memory against the limit; false if that is exceeded. States
  /// count whether or not they are shared.
  bool reserve(uint64_t Bytes) { return (Used += Bytes) <= Limit; }
  uint64_t used() const { return Used; }
  uint64_t liveBlocks() const { return LiveBlocks; }
  /// The bytes of all pages that have ever been made, a measure of time.
  uint64_t turnover() const { return Turnover; }

private:
  bool makePage(const Object &O, Page &P, uint64_t Size);
  void shareStates();

  std::vector<Object> Objects;
  /// Slots wait here for a while, so that messages can name a dead object.
  std::deque<uint32_t> Released;
  /// The slots and numbers of the pages made since states were last shared.
  std::vector<std::pair<uint32_t, uint64_t>> NewPages;
  uint64_t Limit, Used = 0, LiveBlocks = 0, Turnover = 0;
};

} // namespace cardinal::replay

#endif
