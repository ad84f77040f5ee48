// Reads and writes of nested arrays.

#include "cardinal/Smt/Arrays.h"

#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Cell cellOf(Term Read) {
  Cell Result{Read, {}};
  for (; Result.Array.is(Op::Select); Result.Array = Result.Array.arg(0))
    Result.Indexes.push_back(Result.Array.arg(1));
  std::reverse(Result.Indexes.begin(), Result.Indexes.end());
  return Result;
}

Term selectCell(Term Array, llvm::ArrayRef<Term> Indexes) {
  for (Term Index : Indexes)
    Array = select(Array, Index);
  return Array;
}

Term storeCell(Term Array, llvm::ArrayRef<Term> Indexes, Term Value) {
  if (Indexes.empty())
    return Value;
  Term Row = Indexes.size() == 1 ? Value
                                 : storeCell(select(Array, Indexes[0]),
                                             Indexes.drop_front(), Value);
  return store(Array, Indexes[0], Row);
}

Term fillCells(unsigned Dimensions, Term Value) {
  for (unsigned I = 0; I < Dimensions; ++I)
    Value = fill(Sort::array(Sort::integer(), Value.sort()), Value);
  return Value;
}

/// \p Base with \p Value at \p Place, read at \p Indexes. A row that is built
/// from the old row is taken apart, so that each write stands under one
/// condition.
static Term readWritten(Term Base, Terms Place, Term Value,
                        llvm::ArrayRef<Term> Indexes, TermMap &Done) {
  Term Old = selectCell(Base, Place);
  if (Value == Old && Value.sort().isArray())
    return readCell(Base, Indexes);
  Term Key = storeCell(Base, Place, Value);
  if (Term Cached = Done.lookup(Key); Cached.exists())
    return Cached;
  if (Value.sort().isArray() && Value.is(Op::Ite)) {
    Term Then = readWritten(Base, Place, Value.arg(1), Indexes, Done);
    Term Else = readWritten(Base, Place, Value.arg(2), Indexes, Done);
    return Done[Key] = ite(Value.arg(0), Then, Else);
  }
  if (Value.is(Op::Store) && Place.size() < Indexes.size()) {
    Term Earlier =
        Value.arg(0) == Old ? Base : storeCell(Base, Place, Value.arg(0));
    Place.push_back(Value.arg(1));
    if (Earlier == Base || !Value.arg(2).sort().isArray())
      return Done[Key] =
                 readWritten(Earlier, Place, Value.arg(2), Indexes, Done);
    Place.pop_back();
  }

  Terms Hit;
  for (auto [Written, Read] : llvm::zip_first(Place, Indexes))
    Hit.push_back(eq(Written, Read));
  Term Same = conj(Hit);
  if (Same.isFalse())
    return readCell(Base, Indexes);
  Term Written = readCell(Value, Indexes.drop_front(Place.size()));
  return Same.isTrue() ? Written : ite(Same, Written, readCell(Base, Indexes));
}

static Term readUncached(Term Array, llvm::ArrayRef<Term> Indexes) {
  switch (Array.op()) {
  case Op::Store: {
    TermMap Done;
    return readWritten(Array.arg(0), {Array.arg(1)}, Array.arg(2), Indexes,
                       Done);
  }
  case Op::Fill:
    return readCell(Array.arg(0), Indexes.drop_front());
  case Op::Ite:
    return ite(Array.arg(0), readCell(Array.arg(1), Indexes),
               readCell(Array.arg(2), Indexes));
  case Op::Select: {
    Cell Row = cellOf(Array);
    Row.Indexes.insert(Row.Indexes.end(), Indexes.begin(), Indexes.end());
    return readCell(Row.Array, Row.Indexes);
  }
  default:
    return selectCell(Array, Indexes);
  }
}

Term readCell(Term Array, llvm::ArrayRef<Term> Indexes) {
  if (Indexes.empty())
    return Array;
  static auto &Reads = *new TermMap;
  Term Key = selectCell(Array, Indexes);
  if (Term Cached = Reads.lookup(Key); Cached.exists())
    return Cached;
  Term Result = readUncached(Array, Indexes);
  Reads[Key] = Result;
  return Result;
}

Term expandReads(Term Root) {
  static auto &Expanded = *new TermMap;
  return rewrite(Root, Expanded, [](Term T) {
    if (!isCellRead(T))
      return T;
    Cell Read = cellOf(T);
    return readCell(Read.Array, Read.Indexes);
  });
}

} // namespace cardinal
