// Encodes the nodes that make, end and overwrite blocks.

#include "ObjectEncoder.h"

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

/// In bytes, for the dimensions of one block.
Terms ObjectEncoder::stridesOf(unsigned Id, const Column &Cells) const {
  Terms Strides;
  for (const Column::Dimension &Each : Cells.Dimensions)
    Strides.push_back(num(Each.Stride));
  llvm::ArrayRef<PartId> Extents = Parts.Objects[Id].Extents;
  for (; Extents.size() > 1; Extents = Extents.drop_back())
    Strides.insert(Strides.begin(), Strides[0] * Current[Extents.back()]);
  return Strides;
}

/// New contents for one block of a part, or for all. A pointer is null or wild,
/// or if \p MayBeValid also foreign.
Term ObjectEncoder::arbitraryCells(PartId Id, bool WholePart, bool MayBeValid) {
  Part Like = Parts.Parts[Id];
  const Object &Owner = *Like.Owner;
  const Column &Cells = *Like.Cells;
  Terms Lengths = Current.lengthsOf(Like);
  if (!WholePart && Mem.layoutOf(Owner.Id).Numbered) {
    Like.Type = Like.Type.element();
    Lengths.erase(Lengths.begin());
  }

  InputOrigin Origin;
  Origin.Bits = 8 * Cells.Bytes;
  if (Cells.IsPointer) {
    const auto &Own =
        Parts.Objects[Owner.Id]
            .Columns[&Cells - Mem.layoutOf(Owner.Id).Columns.data()];
    if (!Parts.formOf(Cells.Contents).HasTag || Id != Own[0])
      return fillCells(Like.Type.dimensions(), num(0));
    Like.Values =
        Range{Integer(MayBeValid ? ForeignTag : WildTag), Integer(NullTag)};
  } else if (!WholePart && Owner.Site != NoSite) {
    Origin.Kind = Owner.Kind == Object::Parameter ? InputOrigin::Argument
                                                  : InputOrigin::Memory;
    Origin.Site = Owner.Site;
    Origin.Offset = Cells.Offset;
    Origin.Strides = stridesOf(Owner.Id, Cells);
    if (Origin.Kind == InputOrigin::Argument && Origin.Strides.empty())
      Origin.Kind = InputOrigin::Approximation;
  }
  Term Symbol = Out.newInput(Like, Origin);
  Out.setLengths(Symbol, std::move(Lengths));
  return Symbol;
}

Pointer ObjectEncoder::encodeAlloc(const Node &N) {
  const Object &O = *N.Target;
  const ObjectState &Own = Parts.Objects[O.Id];
  Pointer P;
  P.Pointees.push_back({O.Id, boolean(true)});
  if (Own.Count) {
    P.Instance = Current[*Own.Count] + 1;
    Current.assign(*Own.Count, P.Instance);
  } else if (C.Tracking && O.Kind == Object::Heap &&
             Mem.layoutOf(O.Id).InCycle) {
    // The new block takes the place of the old, which must be gone.
    Checks.check(CheckKind::ValidMemtrack, !Current.isLive(O.Id, P.Instance),
                 "the previous block of " + quoted(O) + " is lost");
    for (PartId Holder : llvm::make_second_range(Own.Holders))
      Current.assign(Holder, num(0));
  }
  if (Own.Size)
    Current.assignSize(O.Id, P.Instance, Scalars.termOf(*N.Ops[0]));
  if (Own.Live)
    Current.assignBlock(O.Id, *Own.Live, P.Instance, num(1));
  for (auto [Position, Extent] : llvm::enumerate(Own.Extents))
    Current.assign(Extent, Scalars.termOf(*N.Ops[Position + 1]));
  if (Parts.Unfreed && O.Kind == Object::Heap)
    Current.assign(*Parts.Unfreed, Current[*Parts.Unfreed] + 1);

  for (const auto &Ids : Own.Columns)
    for (PartId Id : Ids)
      Current.assignBlock(
          O.Id, Id, P.Instance,
          O.Start == Object::Zero
              ? fillCells(Parts.Parts[Id].Type.dimensions() - bool(Own.Count),
                          num(0))
              : arbitraryCells(Id, false, O.Start == Object::External));
  return P;
}

void ObjectEncoder::encodeEnd(const Node &N) {
  unsigned Id = N.Target->Id;
  std::optional<PartId> Live = Parts.Objects[Id].Live;
  if (!Live)
    return;
  if (N.Ops.empty())
    return Current.assign(*Live, fillCells(Mem.layoutOf(Id).Numbered, num(0)));
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  Current.assignBlock(Id, *Live, P.Instance, num(0), P.aimsAt(Id));
}

void ObjectEncoder::encodeFree(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  Terms Unknown{P.Foreign}, OnHeap, Alive;
  for (const auto &[Id, Condition] : P.Pointees)
    if (C.Objects[Id].Kind == Object::Parameter) {
      Unknown.push_back(Condition);
    } else if (C.Objects[Id].Kind == Object::Heap) {
      OnHeap.push_back(Condition);
      Alive.push_back(implies(Condition, Current.isLive(Id, P.Instance)));
    }
  Checks.check(
      CheckKind::Unsupported, !disj(Unknown),
      "freeing memory that the program did not allocate is not supported");
  Checks.check(CheckKind::ValidFree, P.Null || disj(OnHeap),
               "free of a pointer that malloc did not return");
  Checks.check(CheckKind::ValidFree, P.Null || eq(P.Offset, num(0)),
               "free of a pointer that is not the start of its block");
  Checks.check(CheckKind::ValidFree, conj(Alive),
               "free of a block that is freed");
  for (const auto &[Id, Condition] : P.Pointees)
    if (std::optional<PartId> Live = Parts.Objects[Id].Live;
        Live && C.Objects[Id].Kind == Object::Heap)
      Current.assignBlock(Id, *Live, P.Instance, num(0), Condition);
  if (Parts.Unfreed)
    Current.assign(*Parts.Unfreed,
                   Current[*Parts.Unfreed] - ite(P.Null, num(0), num(1)));
}

/// A pointer of unknown origin may be a stream; LibraryState sees to its end.
void ObjectEncoder::encodeStreamUse(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  Terms IsOther, IsOpen;
  for (const auto &[Id, Condition] : P.Pointees)
    if (C.Objects[Id].Kind != Object::Stream)
      IsOther.push_back(Condition);
    else
      IsOpen.push_back(implies(Condition, Current.isLive(Id, P.Instance)));
  Checks.check(CheckKind::ValidDeref, !P.Null && !P.Wild,
               "'" + N.Message + "' is given a null stream");
  Checks.check(CheckKind::Unsupported, !disj(IsOther),
               "a stream that the library did not open is not supported");
  Checks.check(CheckKind::ValidDeref, conj(IsOpen),
               "'" + N.Message + "' is given a stream that is closed");
  for (const auto &[Id, Condition] : P.Pointees)
    if (N.is(Opcode::Close) && C.Objects[Id].Kind == Object::Stream)
      Current.assignBlock(Id, *Parts.Objects[Id].Live, P.Instance, num(0),
                          Condition);
}

void ObjectEncoder::encodeExit() {
  if (Parts.Unfreed)
    Checks.check(CheckKind::ValidMemcleanup,
                 eq(Current[*Parts.Unfreed], num(0)),
                 "memory is still allocated when the program ends");
}

static bool areAlike(const Column &A, const Column &B) {
  auto SameStride = [](Column::Dimension X, Column::Dimension Y) {
    return X.Stride == Y.Stride;
  };
  const Targets &X = A.Contents, &Y = B.Contents;
  return A.Offset == B.Offset && A.Bytes == B.Bytes &&
         A.IsPointer == B.IsPointer && A.Signed == B.Signed &&
         X.Objects == Y.Objects && X.Offset == Y.Offset &&
         X.Foreign == Y.Foreign &&
         std::equal(A.Dimensions.begin(), A.Dimensions.end(),
                    B.Dimensions.begin(), B.Dimensions.end(), SameStride);
}

Term ObjectEncoder::encodeCovers(const Node &N) {
  Term Bytes = Math.refine(Scalars.termOf(*N.Ops[1]));
  auto WholeObject = [&](const Node &Start) -> std::optional<unsigned> {
    Pointer P = Pointers.pointerOf(Start);
    if (P.Pointees.size() != 1 || P.Offset != num(0) ||
        Current.sizeOf(P.Pointees[0].Object, P.Instance) != Bytes)
      return std::nullopt;
    return P.Pointees[0].Object;
  };
  std::optional<unsigned> To = WholeObject(*N.Ops[0]);
  if (!To || N.Ops.size() == 2)
    return boolean(To.has_value());
  std::optional<unsigned> From = WholeObject(*N.Ops[2]);
  if (!From)
    return boolean(false);
  const auto &Ours = Mem.layoutOf(*To).Columns;
  const auto &Theirs = Mem.layoutOf(*From).Columns;
  const auto &Rows = Parts.Objects[*To].Extents;
  const auto &TheirRows = Parts.Objects[*From].Extents;
  return boolean(
      std::equal(Ours.begin(), Ours.end(), Theirs.begin(), Theirs.end(),
                 areAlike) &&
      std::equal(Rows.begin(), Rows.end(), TheirRows.begin(), TheirRows.end(),
                 [&](PartId A, PartId B) { return Current[A] == Current[B]; }));
}

void ObjectEncoder::encodeFillAll(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  Term Byte = Scalars.readingOf(*N.Ops[1], false);
  for (const auto &[Id, Condition] : P.Pointees) {
    const ObjectLayout &Layout = Mem.layoutOf(Id);
    for (auto [Cells, Ids] :
         llvm::zip_equal(Layout.Columns, Parts.Objects[Id].Columns)) {
      Term Value = Cells.IsPointer
                       ? ite(eq(Byte, num(0)), num(NullTag), num(WildTag))
                       : Math.reading(num(onesInEachByte(Cells.Bytes)) * Byte,
                                      8 * Cells.Bytes, Cells.Signed);
      unsigned Dimensions = Parts.dimensionsOf(Id, Cells) - Layout.Numbered;
      Current.assignBlock(Id, Ids[0], P.Instance, fillCells(Dimensions, Value),
                          Condition);
    }
  }
}

/// Covers has shown that each pointer points to one object, if at any.
void ObjectEncoder::encodeCopyAll(const Node &N) {
  Pointer To = Pointers.pointerOf(*N.Ops[0]),
          From = Pointers.pointerOf(*N.Ops[1]);
  if (To.Pointees.empty() || From.Pointees.empty())
    return;
  auto [Id, Condition] = To.Pointees[0];
  unsigned Source = From.Pointees[0].Object;
  for (auto [Ours, Theirs] : llvm::zip_equal(Parts.Objects[Id].Columns,
                                             Parts.Objects[Source].Columns))
    for (auto [Our, Their] : llvm::zip_equal(Ours, Theirs))
      Current.assignBlock(Id, Our, To.Instance,
                          Current.blockValue(Source, Their, From.Instance),
                          Condition);
}

void ObjectEncoder::encodeHavoc() {
  Checks.check(CheckKind::Unsupported, boolean(!Mem.functionEscapes()),
               "passing a function to one that has no body is not supported");
  auto IsAtRisk = [&](const Object &O) {
    return Mem.layoutOf(O.Id).Escapes && O.Kind == Object::Heap;
  };
  if (C.Spec.Strict)
    Checks.check(
        CheckKind::Unsupported, boolean(llvm::none_of(C.Objects, IsAtRisk)),
        "under --strict, a function without a body that can reach the heap "
        "is not supported");
  for (const Object &O : C.Objects)
    if (Mem.layoutOf(O.Id).Escapes && !O.ReadOnly)
      for (const auto &Ids : Parts.Objects[O.Id].Columns)
        for (PartId Id : Ids)
          Current.assign(Id, arbitraryCells(Id, true, true));
}

} // namespace cardinal::frontend
