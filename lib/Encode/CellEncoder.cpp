// Finds the cells that an offset falls in, and reads or writes their bytes.

#include "CellEncoder.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

static Term byteScale(unsigned Bytes) { return num(powerOfTwo(8 * Bytes)); }

std::vector<CellEncoder::Site> CellEncoder::sitesOf(const Node &Access,
                                                    const Pointer &P) const {
  std::vector<Site> Sites;
  for (const auto &[Id, Condition] : P.Pointees)
    if (Mem.targetsOf(*Access.Ops[0]).contains(Id))
      Sites.push_back({Id, Condition, P.Instance, Parts.columnsAt(Id, Access)});
  // A check has ended the runs in which the pointer points to nothing.
  if (Sites.size() == 1)
    Sites[0].Condition = boolean(true);
  return Sites;
}

const Column &CellEncoder::columnOf(const Site &At, const Hit &Where) const {
  return Mem.layoutOf(At.Object).Columns[Where.ColumnNumber];
}

/// The byte is inside the block, so exactly one of the hits is the one.
std::vector<CellEncoder::Hit> CellEncoder::locate(const Site &At,
                                                  Term Offset) const {
  const ObjectLayout &Layout = Mem.layoutOf(At.Object);
  llvm::ArrayRef<PartId> Extents = Parts.Objects[At.Object].Extents;
  Offset = Math.refine(Offset);
  Terms Outer;
  if (!Extents.empty()) {
    auto [Row, Inside] =
        Math.divide(Offset, Layout.Period * Current[Extents.back()]);
    for (PartId Extent : llvm::reverse(Extents.drop_front().drop_back())) {
      Division Split = Math.divide(Row, Current[Extent]);
      Outer.push_back(Split.Remainder);
      Row = Split.Quotient;
    }
    Outer.push_back(Row);
    Offset = Inside;
  }
  if (Layout.Numbered)
    Outer.push_back(At.Instance);
  std::reverse(Outer.begin(), Outer.end());

  std::vector<Hit> Hits;
  for (unsigned Number : At.Columns) {
    const Column &Cells = Layout.Columns[Number];
    Hit Found{Number, boolean(true), Outer, Offset - Cells.Offset};
    Terms Conditions{ge(Found.Byte, num(0))};
    if (!Cells.Dimensions.empty() && Cells.Dimensions[0].Count == 0 &&
        Layout.Period != 0)
      Conditions.clear();
    for (auto [Stride, Count] : Cells.Dimensions) {
      auto [Index, Inside] = Math.divide(Found.Byte, num(Stride));
      if (Count != 0)
        Conditions.push_back(lt(Index, num(Count)));
      Found.Indexes.push_back(Index);
      Found.Byte = Inside;
    }
    Conditions.push_back(lt(Found.Byte, num(Cells.Bytes)));
    if (At.Columns.size() > 1)
      Found.Condition = Ranges.simplify(conj(Conditions));
    if (Term Aligned = intMod(Found.Byte, num(Cells.Bytes)); Aligned.isNum())
      Found.Byte = Aligned;
    if (!Found.Condition.isFalse())
      Hits.push_back(std::move(Found));
  }
  if (Hits.size() == 1)
    Hits[0].Condition = boolean(true);
  return Hits;
}

bool CellEncoder::fitInCells(const Site &At, llvm::ArrayRef<Hit> Hits,
                             unsigned Bytes) const {
  return Bytes == 1 || llvm::all_of(Hits, [&](const Hit &Each) {
           return Each.Byte.isNum() &&
                  Each.Byte.value() + Bytes <= columnOf(At, Each).Bytes;
         });
}

/// \p Cell shifted down by \p Position bytes.
static Term byteOf(Arithmetic &Math, Term Cell, unsigned CellBytes,
                   Term Position) {
  llvm::SmallVector<Alternative> Cases;
  for (unsigned K = 0; K < CellBytes; ++K)
    if (Term Taken = eq(Position, num(K)); !Taken.isFalse())
      Cases.push_back({Taken, Math.divide(Cell, byteScale(K)).Quotient});
  return Cases.empty() ? Cell : Math.choose(Cases);
}

Term CellEncoder::readInteger(const Site &At, Term Offset, unsigned Bytes) {
  std::vector<Hit> Hits = locate(At, Offset);
  if (!fitInCells(At, Hits, Bytes)) {
    unsigned Half = Bytes / 2;
    Term Low = Math.reading(readInteger(At, Offset, Half), 8 * Half, false);
    Term High = Math.reading(readInteger(At, Offset + Half, Bytes - Half),
                             8 * (Bytes - Half), false);
    return Low + byteScale(Half) * High;
  }
  llvm::SmallVector<Alternative> Cases;
  for (const Hit &Each : Hits) {
    const Column &Cells = columnOf(At, Each);
    // Addresses are not modelled, so the bytes of a pointer are arbitrary.
    Term Value =
        Cells.IsPointer
            ? Out.newInput(
                  {Sort::integer(), "", Range::ofType(8 * Bytes, true)})
            : byteOf(Math,
                     Current.readCells(
                         Parts.Objects[At.Object].Columns[Each.ColumnNumber][0],
                         Each.Indexes),
                     Cells.Bytes, Each.Byte);
    if (Hits.size() > 1)
      Value = Math.reading(Value, 8 * Bytes, columnOf(At, Hits[0]).Signed);
    Cases.push_back({Each.Condition, Value});
  }
  return Cases.empty() ? num(0) : Math.choose(Cases);
}

Term CellEncoder::encodeIntegerLoad(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  std::vector<Site> Sites = sitesOf(N, P);
  llvm::SmallVector<Alternative> Cases;
  for (const Site &At : Sites) {
    Term Value = readInteger(At, P.Offset, N.Bits / 8);
    Cases.push_back({At.Condition, Sites.size() > 1
                                       ? Math.reading(Value, N.Bits, N.Signed)
                                       : Value});
  }
  return Cases.empty() ? num(0) : Math.choose(Cases);
}

static Term replaceBytes(Arithmetic &Math, Term Cell, unsigned CellBytes,
                         Term Position, unsigned Bytes, Term Value) {
  Value = Math.reading(Value, 8 * Bytes, false);
  llvm::SmallVector<Alternative> Cases;
  for (unsigned K = 0; K + Bytes <= CellBytes; ++K) {
    Term Taken = eq(Position, num(K));
    if (Taken.isFalse())
      continue;
    Term Below = Math.divide(Cell, byteScale(K)).Remainder;
    Term Above = Math.divide(Cell, byteScale(K + Bytes)).Quotient;
    Cases.push_back(
        {Taken,
         Below + byteScale(K) * Value +
             (K + Bytes == CellBytes ? num(0) : byteScale(K + Bytes) * Above)});
  }
  return Cases.empty() ? Cell : Math.choose(Cases);
}

void CellEncoder::writeInteger(const Site &At, Term Offset, unsigned Bytes,
                               Term Value) {
  std::vector<Hit> Hits = locate(At, Offset);
  if (!fitInCells(At, Hits, Bytes)) {
    unsigned Half = Bytes / 2;
    auto [High, Low] = Math.divide(Value, byteScale(Half));
    writeInteger(At, Offset, Half, Low);
    return writeInteger(At, Offset + Half, Bytes - Half, High);
  }
  for (const Hit &Each : Hits) {
    const Column &Cells = columnOf(At, Each);
    PartId Id = Parts.Objects[At.Object].Columns[Each.ColumnNumber][0];
    Term Condition = At.Condition && Each.Condition, New = Value;
    if (Cells.IsPointer) {
      Term IsNull = Bytes == Cells.Bytes ? Math.equal(Value, num(0), 8 * Bytes)
                                         : boolean(false);
      Checks.check(CheckKind::Unsupported, implies(Condition, IsNull),
                   "writing an integer over a pointer is not supported");
      New = num(NullTag);
    } else {
      if (Bytes < Cells.Bytes)
        New = replaceBytes(Math, Current.readCells(Id, Each.Indexes),
                           Cells.Bytes, Each.Byte, Bytes, Value);
      New = Math.reading(New, 8 * Cells.Bytes, Cells.Signed);
    }
    Current.writeCells(Id, Each.Indexes, New, Condition);
  }
}

bool CellEncoder::holdsPointer(const Site &At, const Hit &Where) const {
  return columnOf(At, Where).IsPointer && Where.Byte == num(0);
}

Pointer CellEncoder::encodePointerLoad(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  const Targets &PointsTo = Mem.targetsOf(N);
  Terms Packed;
  bool IsFirst = true;
  for (const Site &At : sitesOf(N, P))
    for (const Hit &Each : locate(At, P.Offset)) {
      Term Condition = At.Condition && Each.Condition;
      if (!holdsPointer(At, Each)) {
        Checks.check(CheckKind::Unsupported, !Condition,
                     "reading an integer as a pointer is not supported");
        continue;
      }
      Terms Here =
          pack(Parts,
               Current.readPointer(At.Object, Each.ColumnNumber, Each.Indexes),
               PointsTo);
      if (!std::exchange(IsFirst, false))
        for (auto [Value, Other] : llvm::zip_equal(Here, Packed))
          Value = ite(Condition, Value, Other);
      Packed = Here;
    }
  Packed.resize(Parts.formOf(PointsTo).size(), num(0));
  return unpack(Parts, Packed, PointsTo);
}

void CellEncoder::writePointer(const Site &At, Term Offset,
                               const Pointer &Value) {
  std::vector<Hit> Hits = locate(At, Offset);
  if (Value.Null.isTrue() && !llvm::all_of(Hits, [&](const Hit &Each) {
        return holdsPointer(At, Each);
      }))
    return writeInteger(At, Offset, C.PointerBytes, num(0));
  for (const Hit &Each : Hits) {
    Term Condition = At.Condition && Each.Condition;
    if (!holdsPointer(At, Each)) {
      Checks.check(CheckKind::Unsupported, !Condition,
                   "writing a pointer over an integer is not supported");
      continue;
    }
    for (auto [Id, New] :
         llvm::zip_equal(Parts.Objects[At.Object].Columns[Each.ColumnNumber],
                         pack(Parts, Value, columnOf(At, Each).Contents)))
      Current.writeCells(Id, Each.Indexes, New, Condition);
    Leaks.recordHome({At.Object, Each.ColumnNumber, Each.Indexes}, Value,
                     Condition);
  }
}

void CellEncoder::encodeStore(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  const Node &Value = *N.Ops[1];
  for (const Site &At : sitesOf(N, P)) {
    if (!Value.isPointer()) {
      writeInteger(At, P.Offset, Value.Bits / 8, Scalars.termOf(Value));
      continue;
    }
    Pointer Stored = Pointers.pointerOf(Value);
    llvm::erase_if(Stored.Pointees, [&](const Pointer::Pointee &Each) {
      return !Mem.targetsOf(Value).contains(Each.Object);
    });
    writePointer(At, P.Offset, Stored);
  }
}

} // namespace cardinal::frontend
