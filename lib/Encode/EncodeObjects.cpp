// Encodes what concerns whole blocks: allocation, lifetime and bounds.

#include "cardinal/Encode/Encoder.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

/// A divisor of every value of the size \p Bytes, in whose units it is kept.
static Integer unitOf(const Node &Bytes) {
  if (Bytes.is(Opcode::ZExt))
    return gcd(unitOf(*Bytes.Ops[0]), powerOfTwo(Bytes.Ops[0]->Bits));
  for (const Node *Factor : Bytes.Ops)
    if (Bytes.is(Opcode::Mul) && Factor->isConst() && Factor->Value > 0)
      return Factor->Value;
  return Integer(1);
}

Term Encoder::blockValue(unsigned Id, PartId Of, Term Instance) const {
  Term All = Current[Of];
  if (!Mem.layoutOf(Id).Numbered)
    return All;
  return All.is(Op::Store) && All.arg(1) == Instance ? All.arg(2)
                                                     : select(All, Instance);
}

void Encoder::assignBlock(unsigned Id, PartId Of, Term Instance, Term Value,
                          Term Condition) {
  Term Old = Current[Of];
  assign(Of,
         ite(Condition,
             Mem.layoutOf(Id).Numbered ? store(Old, Instance, Value) : Value,
             Old));
}

Term Encoder::sizeOf(unsigned Id, Term Instance) const {
  const Node &Bytes = *Mem.layoutOf(Id).Allocation->Ops[0];
  if (std::optional<PartId> Size = Parts.Objects[Id].Size)
    return num(unitOf(Bytes)) * Math.refine(blockValue(Id, *Size, Instance));
  return num(Bytes.Value);
}

Term Encoder::isLive(unsigned Id, Term Instance) const {
  std::optional<PartId> Live = Parts.Objects[Id].Live;
  return Live ? ge(blockValue(Id, *Live, Instance), num(1)) : boolean(true);
}

/// In bytes, for the dimensions of one block.
Terms Encoder::stridesOf(unsigned Id, const Column &Cells) const {
  Terms Strides;
  for (const Column::Dimension &Each : Cells.Dimensions)
    Strides.push_back(num(Each.Stride));
  llvm::ArrayRef<PartId> Extents = Parts.Objects[Id].Extents;
  for (; Extents.size() > 1; Extents = Extents.drop_back())
    Strides.insert(Strides.begin(), Strides[0] * Current[Extents.back()]);
  return Strides;
}

Terms Encoder::lengthsOf(const Part &Of) const {
  if (!Of.Cells || !Of.Type.isArray())
    return {};
  unsigned Id = Of.Owner->Id;
  const ObjectState &Own = Parts.Objects[Id];
  bool SizeIsOneTerm = Of.Owner->Kind != Object::Spill &&
                       (!Own.Size || !Mem.layoutOf(Id).Numbered);
  Terms Lengths;
  if (Mem.layoutOf(Id).Numbered)
    Lengths.emplace_back();
  for (PartId Extent : Own.Extents)
    Lengths.push_back(Current[Extent]);
  for (auto [Stride, Count] :
       llvm::drop_begin(Of.Cells->Dimensions, !Own.Extents.empty())) {
    Term Length = Count != 0 ? num(Count) : Term();
    if (Count == 0 && SizeIsOneTerm)
      Length = intDiv(sizeOf(Id, num(1)) - Of.Cells->Offset + (Stride - 1),
                      num(Stride));
    Lengths.push_back(Length);
  }
  return Lengths;
}

/// New contents for one block of a part, or for all. A pointer is null or wild,
/// or if \p MayBeValid also foreign.
Term Encoder::arbitraryCells(PartId Id, bool WholePart, bool MayBeValid) {
  Part Like = Parts.Parts[Id];
  const Object &Owner = *Like.Owner;
  const Column &Cells = *Like.Cells;
  Terms Lengths = lengthsOf(Like);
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
  Term Symbol = newInput(Like, Origin);
  Result.Variables[Symbol].Lengths = Lengths;
  return Symbol;
}

Pointer Encoder::encodeAlloc(const Node &N) {
  const Object &O = *N.Target;
  const ObjectState &Own = Parts.Objects[O.Id];
  Pointer P;
  P.Pointees.push_back({O.Id, boolean(true)});
  if (Own.Count) {
    P.Instance = Current[*Own.Count] + 1;
    assign(*Own.Count, P.Instance);
  } else if (C.Tracking && O.Kind == Object::Heap &&
             Mem.layoutOf(O.Id).InCycle) {
    // The new block takes the place of the old, which must be gone.
    check(CheckKind::ValidMemtrack, !isLive(O.Id, P.Instance),
          "the previous block of " + quoted(O) + " is lost");
    for (PartId Holder : llvm::make_second_range(Own.Holders))
      assign(Holder, num(0));
  }
  if (Own.Size)
    assignBlock(O.Id, *Own.Size, P.Instance,
                intDiv(termOf(*N.Ops[0]), num(unitOf(*N.Ops[0]))));
  if (Own.Live)
    assignBlock(O.Id, *Own.Live, P.Instance, num(1));
  for (auto [Position, Extent] : llvm::enumerate(Own.Extents))
    assign(Extent, termOf(*N.Ops[Position + 1]));
  if (Parts.Unfreed && O.Kind == Object::Heap)
    assign(*Parts.Unfreed, Current[*Parts.Unfreed] + 1);

  for (const auto &Ids : Own.Columns)
    for (PartId Id : Ids)
      assignBlock(
          O.Id, Id, P.Instance,
          O.Start == Object::Zero
              ? fillCells(Parts.Parts[Id].Type.dimensions() - bool(Own.Count),
                          num(0))
              : arbitraryCells(Id, false, O.Start == Object::External));
  return P;
}

void Encoder::encodeEnd(const Node &N) {
  unsigned Id = N.Target->Id;
  std::optional<PartId> Live = Parts.Objects[Id].Live;
  if (!Live)
    return;
  if (N.Ops.empty())
    return assign(*Live, fillCells(Mem.layoutOf(Id).Numbered, num(0)));
  Pointer P = pointerOf(*N.Ops[0]);
  assignBlock(Id, *Live, P.Instance, num(0), P.aimsAt(Id));
}

void Encoder::encodeFree(const Node &N) {
  Pointer P = pointerOf(*N.Ops[0]);
  Terms Unknown{P.Foreign}, OnHeap, Alive;
  for (const auto &[Id, Condition] : P.Pointees)
    if (C.Objects[Id].Kind == Object::Parameter) {
      Unknown.push_back(Condition);
    } else if (C.Objects[Id].Kind == Object::Heap) {
      OnHeap.push_back(Condition);
      Alive.push_back(implies(Condition, isLive(Id, P.Instance)));
    }
  check(CheckKind::Unsupported, !disj(Unknown),
        "freeing memory that the program did not allocate is not supported");
  check(CheckKind::ValidFree, P.Null || disj(OnHeap),
        "free of a pointer that malloc did not return");
  check(CheckKind::ValidFree, P.Null || eq(P.Offset, num(0)),
        "free of a pointer that is not the start of its block");
  check(CheckKind::ValidFree, conj(Alive), "free of a block that is freed");
  for (const auto &[Id, Condition] : P.Pointees)
    if (std::optional<PartId> Live = Parts.Objects[Id].Live;
        Live && C.Objects[Id].Kind == Object::Heap)
      assignBlock(Id, *Live, P.Instance, num(0), Condition);
  if (Parts.Unfreed)
    assign(*Parts.Unfreed,
           Current[*Parts.Unfreed] - ite(P.Null, num(0), num(1)));
}

/// A pointer of unknown origin may be a stream; LibraryState sees to its end.
void Encoder::encodeStreamUse(const Node &N) {
  Pointer P = pointerOf(*N.Ops[0]);
  Terms IsOther, IsOpen;
  for (const auto &[Id, Condition] : P.Pointees)
    if (C.Objects[Id].Kind != Object::Stream)
      IsOther.push_back(Condition);
    else
      IsOpen.push_back(implies(Condition, isLive(Id, P.Instance)));
  check(CheckKind::ValidDeref, !P.Null && !P.Wild,
        "'" + N.Message + "' is given a null stream");
  check(CheckKind::Unsupported, !disj(IsOther),
        "a stream that the library did not open is not supported");
  check(CheckKind::ValidDeref, conj(IsOpen),
        "'" + N.Message + "' is given a stream that is closed");
  for (const auto &[Id, Condition] : P.Pointees)
    if (N.is(Opcode::Close) && C.Objects[Id].Kind == Object::Stream)
      assignBlock(Id, *Parts.Objects[Id].Live, P.Instance, num(0), Condition);
}

/// That the range starts and ends inside the block. Where it is within one row,
/// these speak of the index of the row alone.
std::pair<Term, Term> Encoder::boundsOf(unsigned Id, const Pointer &P,
                                        Term Bytes) {
  const ObjectLayout &Layout = Mem.layoutOf(Id);
  llvm::ArrayRef<PartId> Extents = Parts.Objects[Id].Extents;
  Term Size = sizeOf(Id, P.Instance), Offset = Math.refine(P.Offset);
  std::pair InBytes(ge(Offset, num(0)), le(Offset + Bytes, Size));
  if (Layout.Period == 0 || Layout.Columns[0].Dimensions.empty())
    return InBytes;

  Term Row = num(Layout.Columns[0].Dimensions[0].Stride);
  if (!Extents.empty())
    Row = Row * Current[Extents.back()];
  else if (intMod(Size, Row) != num(0))
    return InBytes;
  std::optional<Division> Split = Math.takeApart(Offset, Row);
  if (!Split || !Known.proves(le(Split->Remainder + Bytes, Math.refine(Row))))
    return InBytes;
  for (size_t I = Extents.size(); Split && I > 2; --I)
    Split = Math.takeApart(Split->Quotient, Current[Extents[I - 2]]);
  // An empty range may also start at the very end.
  if (!Split || !Known.proves(gt(Bytes, num(0))))
    return InBytes;
  Term Rows =
      Extents.empty() ? intDiv(Size, Row) : Math.refine(Current[Extents[0]]);
  return {ge(Split->Quotient, num(0)), lt(Split->Quotient, Rows)};
}

void Encoder::encodeAccess(const Node &N) {
  Pointer P = pointerOf(*N.Ops[0]);
  Term Bytes = Math.refine(termOf(*N.Ops[1]));
  Term Empty = Known.simplify(le(Bytes, num(0)));
  llvm::StringRef Verb = N.Writes ? "write" : "read";
  Terms Unknown{P.Foreign};
  for (const auto &[Id, Condition] : P.Pointees)
    if (C.Objects[Id].Kind == Object::Stream ||
        C.Objects[Id].Kind == Object::Device)
      Unknown.push_back(Condition);
  check(CheckKind::Unsupported, Empty || !disj(Unknown),
        "a " + Verb + " through a pointer to memory of unknown size is not " +
            "supported");
  Terms Valid{Empty};
  for (const Pointer::Pointee &Each : P.Pointees)
    Valid.push_back(Each.Condition);
  if (!(P.Null || P.Wild).isFalse())
    check(CheckKind::ValidDeref, disj(Valid),
          Verb + " through a null or invalid pointer");

  for (const auto &[Id, Condition] : pointerOf(*N.Ops[0]).Pointees) {
    const Object &O = C.Objects[Id];
    auto Require = [&, &Condition = Condition](Term Holds,
                                               const llvm::Twine &Message) {
      if (!Holds.isTrue())
        check(CheckKind::ValidDeref, Empty || implies(Condition, Holds),
              Verb + " " + Message);
    };
    Require(isLive(Id, P.Instance),
            (N.Writes ? "to " : "of ") + quoted(O) +
                (O.Kind == Object::Heap ? " after it is freed"
                                        : " after its scope has ended"));
    Require(boolean(!N.Writes || !O.ReadOnly),
            "to " + quoted(O) + ", which is constant");
    auto [FromStart, ToEnd] = boundsOf(Id, P, Bytes);
    Require(FromStart, "before the start of " + quoted(O));
    Require(ToEnd, "past the end of " + quoted(O));
    if (N.Value == 1)
      continue;
    Term IsAligned = boolean(N.Value <= int64_t(O.Alignment)) &&
                     eq(intMod(P.Offset, num(N.Value)), num(0));
    checkIfStrict(Assumed::Alignment, implies(Condition, IsAligned),
                  "misaligned " + Verb + (N.Writes ? " to " : " of ") +
                      quoted(O));
  }
  if (N.Member)
    confineToMember(*N.Member, P, Bytes);
}

/// Replay does not know where a pointer was taken from, so it cannot confirm a
/// fault of this kind.
void Encoder::confineToMember(const Node &Member, const Pointer &P,
                              Term Bytes) {
  Term Offset = Math.refine(P.Offset - pointerOf(Member).Offset);
  Term Stays =
      le(Bytes, num(0)) ||
      (ge(Offset, num(0)) && le(Offset + Bytes, num(*Member.MemberBytes)));
  if (C.Spec.Strict)
    check(CheckKind::Unsupported, Stays,
          "under --strict, a pointer that may leave the member array that it "
          "was taken from is not supported");
  else
    assume(Assumed::MemberBounds, Stays);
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

Term Encoder::encodeCovers(const Node &N) {
  Term Bytes = Math.refine(termOf(*N.Ops[1]));
  auto WholeObject = [&](const Node &Start) -> std::optional<unsigned> {
    Pointer P = pointerOf(Start);
    if (P.Pointees.size() != 1 || P.Offset != num(0) ||
        sizeOf(P.Pointees[0].Object, P.Instance) != Bytes)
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

void Encoder::encodeFillAll(const Node &N) {
  Pointer P = pointerOf(*N.Ops[0]);
  Term Byte = readingOf(*N.Ops[1], false);
  for (const auto &[Id, Condition] : P.Pointees) {
    const ObjectLayout &Layout = Mem.layoutOf(Id);
    for (auto [Cells, Ids] :
         llvm::zip_equal(Layout.Columns, Parts.Objects[Id].Columns)) {
      Term Value = Cells.IsPointer
                       ? ite(eq(Byte, num(0)), num(NullTag), num(WildTag))
                       : Math.reading(num(onesInEachByte(Cells.Bytes)) * Byte,
                                      8 * Cells.Bytes, Cells.Signed);
      unsigned Dimensions = Parts.dimensionsOf(Id, Cells) - Layout.Numbered;
      assignBlock(Id, Ids[0], P.Instance, fillCells(Dimensions, Value),
                  Condition);
    }
  }
}

/// Covers has shown that each pointer points to one object, if at any.
void Encoder::encodeCopyAll(const Node &N) {
  Pointer To = pointerOf(*N.Ops[0]), From = pointerOf(*N.Ops[1]);
  if (To.Pointees.empty() || From.Pointees.empty())
    return;
  auto [Id, Condition] = To.Pointees[0];
  unsigned Source = From.Pointees[0].Object;
  for (auto [Ours, Theirs] : llvm::zip_equal(Parts.Objects[Id].Columns,
                                             Parts.Objects[Source].Columns))
    for (auto [Our, Their] : llvm::zip_equal(Ours, Theirs))
      assignBlock(Id, Our, To.Instance,
                  blockValue(Source, Their, From.Instance), Condition);
}

void Encoder::encodeHavoc() {
  check(CheckKind::Unsupported, boolean(!Mem.functionEscapes()),
        "passing a function to one that has no body is not supported");
  auto IsAtRisk = [&](const Object &O) {
    return Mem.layoutOf(O.Id).Escapes && O.Kind == Object::Heap;
  };
  if (C.Spec.Strict)
    check(CheckKind::Unsupported, boolean(llvm::none_of(C.Objects, IsAtRisk)),
          "under --strict, a function without a body that can reach the heap "
          "is not supported");
  for (const Object &O : C.Objects)
    if (Mem.layoutOf(O.Id).Escapes && !O.ReadOnly)
      for (const auto &Ids : Parts.Objects[O.Id].Columns)
        for (PartId Id : Ids)
          assign(Id, arbitraryCells(Id, true, true));
}

} // namespace cardinal::frontend
