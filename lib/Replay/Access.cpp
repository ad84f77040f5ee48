// Checked reads and writes of memory, byte by byte and in bulk.

#include "cardinal/Replay/Machine.h"
#include "cardinal/Replay/Names.h"

#include <cstring>

using namespace llvm;

namespace cardinal::replay {

/// Bytes that are copied or set in the time of one step.
static constexpr uint64_t BytesPerStep = 8;

Span Machine::span(Object &O, uint64_t Offset, bool WithTags) {
  Span Bytes = Store.span(O, Offset, WithTags);
  if (Bytes.Size == 0)
    refuse("the run needs too much memory");
  Steps += (Store.turnover() - ChargedTurnover) / 4;
  ChargedTurnover = Store.turnover();
  return Bytes;
}

/// Ends a run whose library call goes through too much memory cell by cell,
/// since nothing else gets a turn meanwhile.
bool Machine::mayGoOn() {
  if (Steps - OperationStart > MemoryLimit / 8)
    refuse("a call of the library takes too long");
  return running();
}

Object *Machine::access(Pointer At, uint64_t Size, bool Writes) {
  if (Store.slot(At.Tag).Pending && Store.slot(At.Tag).Tag == At.Tag)
    settle(Store.slot(At.Tag));
  Object &O = Store.slot(At.Tag);
  if (!running())
    return nullptr;
  bool Exists = O.Tag == At.Tag && O.Live;
  if (Exists && At.Offset >= 0 && uint64_t(At.Offset) <= O.Size &&
      Size <= O.Size - uint64_t(At.Offset) && !(Writes && O.ReadOnly))
    return &O;
  // In the upper half of a very large block, a valid index looks negative.
  bool MayWrap = At.Offset < 0 && O.Size >> (8 * Program.PointerBytes - 1) != 0;
  if (isFragment(At.Tag))
    refuse("a pointer is made of the bytes of others");
  else if (Exists && (O.Unbounded || MayWrap || O.Kind == Object::Code))
    refuse("the bounds of " + describe(*this, O) + " are not known");
  else if (mayBeInvented(At))
    refuse("it is not known what a pointer aims at");
  else
    failAccess(*this, At, Size, Writes);
  return nullptr;
}

/// Gives the unwritten ones of up to eight bytes their values, as one input.
bool Machine::supplyUnwritten(Object &O, uint64_t Offset, unsigned Bytes,
                              bool Floating) {
  bool OfArgument = isa<Argument>(O.Supplier);
  Supply From{OfArgument ? InputRequest::ArgumentMemory : InputRequest::Memory,
              O.Supplier, 8 * Bytes};
  From.Floating = Floating;
  From.Detail = O.Origin;
  From.Role = O.Handed.Supplier ? InputSource::Content : InputSource::Plain;
  // An allocator supplies the bytes of its own blocks, and a declaration those
  // of its variable. All else was written by code that the run cannot see.
  HasOutsideInput |= O.Supplier != O.Origin || O.Kind == Object::Argument ||
                     O.Kind == Object::Global;
  unsigned Unset = 0;
  auto Value = uint64_t(Inputs.value(
      {From.Kind, siteNumber(From), O.Instance, Offset, From.Bits, Floating}));
  for (unsigned K = 0; K < Bytes;) {
    Span Part = span(O, Offset + K);
    if (Part.Size == 0)
      return false;
    for (uint64_t J = 0; J < Part.Size && K < Bytes; ++J, ++K) {
      if (Part.States[J] != Unwritten)
        continue;
      Part.Data[J] = Value >> 8 * K;
      Part.States[J] = Plain;
      Unset |= 1U << K;
      if (OfArgument)
        ArgumentBytes[siteNumber(From)][Offset + K] = Part.Data[J];
    }
  }
  // A cell that was partly written is logged byte by byte.
  unsigned Cell = popcount(Unset) == int(Bytes) ? Bytes : 1;
  for (unsigned K = 0; K < Bytes && O.Handed.Supplier; K += Cell)
    if (Unset >> K & 1)
      Store.reserve(
          Contents.add(O.Handed, int64_t(Offset + K), Cell,
                       zeroExtend(int64_t(Value >> 8 * K), 64 - 8 * Cell)));
  constexpr uint64_t BytesPerMapEntry = 48;
  Store.reserve(OfArgument ? Bytes * BytesPerMapEntry : 0);
  record(From, int64_t(Value));
  return mayGoOn();
}

bool Machine::supplyRange(Object &O, uint64_t Offset, uint64_t Size) {
  uint64_t Cell = 0;
  for (uint64_t Last = Offset + Size; Offset < Last;) {
    Span Part = span(O, Offset);
    if (Part.Size == 0)
      return false;
    uint64_t Count = std::min(Part.Size, Last - Offset);
    const auto *Gap =
        static_cast<uint8_t *>(std::memchr(Part.States, Unwritten, Count));
    Offset += Gap ? Gap - Part.States : Count;
    if (!Gap)
      continue;
    if (Cell == 0)
      Cell = Program.names().cellsOf(*O.Origin).Bytes;
    if (Cell > 8 || !isPowerOf2_64(Cell))
      Cell = 4;
    if (!supplyUnwritten(O, Offset,
                         std::min(Cell - Offset % Cell, Last - Offset), false))
      return false;
  }
  return true;
}

std::optional<Pointer> Machine::load(Pointer At, unsigned Bytes,
                                     bool Floating) {
  Object *O = access(At, Bytes, false);
  if (!O)
    return std::nullopt;
  uint64_t Value = 0;
  Fragment Parts{};
  bool AllPlain = true, IsWhole = Bytes == Program.PointerBytes;
  for (unsigned K = 0; K < Bytes;) {
    Span Part = span(*O, At.Offset + K);
    if (Part.Size == 0)
      return std::nullopt;
    for (uint64_t J = 0; J < Part.Size && K < Bytes; ++J, ++K) {
      if (Part.States[J] == Unwritten &&
          !supplyUnwritten(*O, At.Offset, Bytes, Floating))
        return std::nullopt;
      Value |= uint64_t(Part.Data[J]) << 8 * K;
      Parts.States[K] = Part.States[J];
      Parts.Tags[K] = Part.States[J] == Plain ? 0 : Part.Tags[J];
      AllPlain &= Part.States[J] == Plain;
      IsWhole &=
          Part.States[J] == PointerByte + K && Parts.Tags[K] == Parts.Tags[0];
    }
  }
  if (AllPlain || IsWhole)
    return Pointer{int64_t(Value), Parts.Tags[0]};
  Fragments.push_back(Parts);
  if (!Store.reserve(2 * sizeof(Fragment)))
    refuse("the run needs too much memory");
  return Pointer{int64_t(Value), Fragments.size() << 32};
}

std::optional<int64_t> Machine::loadPlain(Pointer At, unsigned Bytes) {
  std::optional<Pointer> Value = load(At, Bytes);
  Steps += SlowSteps;
  if (Value && Value->Tag != 0)
    refuse("the run depends on the bytes of an address");
  return Value && mayGoOn() ? std::optional(Value->Offset) : std::nullopt;
}

bool Machine::store(Pointer At, unsigned Bytes, Pointer Value) {
  Object *O = access(At, Bytes, true);
  if (!O)
    return false;
  Fragment Parts{};
  for (unsigned K = 0; K < Bytes; ++K) {
    Parts.States[K] = Value.Tag == 0 ? unsigned(Plain) : PointerByte + K;
    Parts.Tags[K] = Value.Tag;
  }
  if (isFragment(Value.Tag)) {
    Parts = Fragments[(Value.Tag >> 32) - 1];
  } else if (Value.Tag != 0 && !isIntN(8 * Bytes, Value.Offset)) {
    refuse("a pointer that is stored lies beyond the address space");
    return false;
  }
  for (unsigned K = 0; K < Bytes;) {
    Span Part = span(*O, At.Offset + K, Value.Tag != 0);
    if (Part.Size == 0)
      return false;
    for (uint64_t J = 0; J < Part.Size && K < Bytes; ++J, ++K) {
      Part.Data[J] = uint64_t(Value.Offset) >> 8 * K;
      Part.States[J] = Parts.States[K];
      if (Part.Tags)
        Part.Tags[J] = Parts.Tags[K];
    }
  }
  return true;
}

bool Machine::fill(Pointer At, uint64_t Size, uint8_t Byte) {
  if (Size == 0)
    return true;
  Object *O = access(At, Size, true);
  if (O && Size == O->Size) {
    Store.clear(*O);
    O->Fill = Byte;
    return true;
  }
  for (uint64_t Done = 0; O && Done < Size;) {
    Span Part = span(*O, At.Offset + Done);
    if (Part.Size == 0)
      return false;
    uint64_t Count = std::min(Part.Size, Size - Done);
    std::memset(Part.Data, Byte, Count);
    std::memset(Part.States, Plain, Count);
    Done += Count;
    Steps += Count / BytesPerStep;
  }
  return O != nullptr;
}

bool Machine::copy(Pointer To, Pointer From, uint64_t Size, bool Moves) {
  if (Size == 0)
    return true;
  if (!access(From, Size, false) || !access(To, Size, true))
    return false;
  Object &Source = Store.slot(From.Tag), &Target = Store.slot(To.Tag);
  if (!Moves && !supplyRange(Source, From.Offset, Size))
    return false;
  // The pieces lie in one page each; their order matters if the ranges overlap.
  SmallVector<std::pair<uint64_t, uint64_t>, 2> Pieces;
  for (uint64_t Done = 0; Done < Size; Done += Pieces.back().second) {
    uint64_t Count =
        std::min({Size - Done, span(Source, From.Offset + Done).Size,
                  span(Target, To.Offset + Done).Size});
    if (Count == 0)
      return false;
    Pieces.emplace_back(Done, Count);
  }
  if (To.Offset > From.Offset)
    std::reverse(Pieces.begin(), Pieces.end());
  for (auto [Done, Count] : Pieces) {
    Span In = span(Source, From.Offset + Done);
    Span Out = span(Target, To.Offset + Done, In.Tags != nullptr);
    if (Out.Size == 0)
      return false;
    std::memmove(Out.Data, In.Data, Count);
    std::memmove(Out.States, In.States, Count);
    if (In.Tags)
      std::memmove(Out.Tags, In.Tags, 8 * Count);
  }
  Steps += Size / BytesPerStep;
  return true;
}

} // namespace cardinal::replay
