// Reads and writes the parts of the State, with a log to undo the writes.

#include "Store.h"

#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Store::Store(const Memory &Mem, const State &Parts, Arithmetic &Math,
             Oracle &Ranges)
    : Mem(Mem), Parts(Parts), Math(Math), Ranges(Ranges) {
  for (const Part &Each : Parts.Parts)
    Values.push_back(fillCells(Each.Type.dimensions(), num(0)));
}

void Store::assign(PartId Id, Term Value) {
  assert(Value.sort() == Values[Id].sort() && "a part keeps its sort");
  Overwritten.emplace_back(Id, std::exchange(Values[Id], Value));
}

void Store::rollBack(size_t Mark) {
  for (; Overwritten.size() > Mark; Overwritten.pop_back())
    Values[Overwritten.back().first] = Overwritten.back().second;
}

Term Store::blockValue(unsigned Id, PartId Of, Term Instance) const {
  Term All = Values[Of];
  if (!Mem.layoutOf(Id).Numbered)
    return All;
  return All.is(Op::Store) && All.arg(1) == Instance ? All.arg(2)
                                                     : select(All, Instance);
}

void Store::assignBlock(unsigned Id, PartId Of, Term Instance, Term Value,
                        Term Condition) {
  Term Old = Values[Of];
  assign(Of,
         ite(Condition,
             Mem.layoutOf(Id).Numbered ? store(Old, Instance, Value) : Value,
             Old));
}

/// A divisor of every value of the size \p Bytes, in whose units it is kept.
static Integer unitOf(const Node &Bytes) {
  if (Bytes.is(Opcode::ZExt))
    return gcd(unitOf(*Bytes.Ops[0]), powerOfTwo(Bytes.Ops[0]->Bits));
  for (const Node *Factor : Bytes.Ops)
    if (Bytes.is(Opcode::Mul) && Factor->isConst() && Factor->Value > 0)
      return Factor->Value;
  return Integer(1);
}

Term Store::sizeOf(unsigned Id, Term Instance) const {
  const Node &Bytes = *Mem.layoutOf(Id).Allocation->Ops[0];
  if (std::optional<PartId> Size = Parts.Objects[Id].Size)
    return num(unitOf(Bytes)) * Math.refine(blockValue(Id, *Size, Instance));
  return num(Bytes.Value);
}

void Store::assignSize(unsigned Id, Term Instance, Term Bytes) {
  const Node &Given = *Mem.layoutOf(Id).Allocation->Ops[0];
  if (std::optional<PartId> Size = Parts.Objects[Id].Size)
    assignBlock(Id, *Size, Instance, intDiv(Bytes, num(unitOf(Given))));
}

Term Store::isLive(unsigned Id, Term Instance) const {
  std::optional<PartId> Live = Parts.Objects[Id].Live;
  return Live ? ge(blockValue(Id, *Live, Instance), num(1)) : boolean(true);
}

Terms Store::lengthsOf(const Part &Of) const {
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
    Lengths.push_back(Values[Extent]);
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

/// Looks past the writes that are certain to be to this index or to another.
static Term selectPastStores(Term Array, Term Index) {
  while (true) {
    if (Array.is(Op::Fill))
      return Array.arg(0);
    if (Array.is(Op::Select)) {
      Term Row = selectPastStores(Array.arg(0), Array.arg(1));
      if (std::exchange(Array, Row) != Row)
        continue;
    }
    Term Same = Array.is(Op::Store) ? eq(Array.arg(1), Index) : Term();
    if (Same == boolean(true))
      return Array.arg(2);
    if (Same != boolean(false))
      return select(Array, Index);
    Array = Array.arg(0);
  }
}

Term Store::readCells(PartId Id, llvm::ArrayRef<Term> Indexes) const {
  Term Value = Values[Id];
  for (Term Index : Indexes)
    Value = selectPastStores(Value, Index);
  if (const std::optional<Range> &Type = Parts.Parts[Id].Values)
    Ranges.hintBound(Value, *Type);
  return Value;
}

void Store::writeCells(PartId Id, llvm::ArrayRef<Term> Indexes, Term Value,
                       Term Condition) {
  Term Old = Values[Id], Under = Old;
  if (Indexes.size() == 1 && Old.is(Op::Store) && Old.arg(1) == Indexes[0])
    Under = Old.arg(0);
  assign(Id, ite(Condition, storeCell(Under, Indexes, Value), Old));
}

Pointer Store::readPointer(unsigned Id, unsigned ColumnNumber,
                           llvm::ArrayRef<Term> Indexes) const {
  Terms Packed;
  for (PartId Each : Parts.Objects[Id].Columns[ColumnNumber])
    Packed.push_back(readCells(Each, Indexes));
  return unpack(Parts, Packed, Mem.layoutOf(Id).Columns[ColumnNumber].Contents);
}

} // namespace cardinal::frontend
