// Reads and writes of nested arrays.

#include "cardinal/Smt/Arrays.h"

#include "cardinal/Smt/Traverse.h"

#include <algorithm>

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

static Term readWritten(Term Array, llvm::ArrayRef<Term> Indexes) {
  // The shape that storeCell builds is one write under one condition.
  Terms Hit{eq(Array.arg(1), Indexes[0])};
  Term Value = Array.arg(2);
  for (Term Outer = Array; Hit.size() < Indexes.size() && Value.is(Op::Store) &&
                           Value.arg(0) == select(Outer.arg(0), Outer.arg(1));
       Outer = Value, Value = Value.arg(2))
    Hit.push_back(eq(Value.arg(1), Indexes[Hit.size()]));

  Term Same = conj(Hit);
  if (Same.isFalse())
    return readCell(Array.arg(0), Indexes);
  Term Written = readCell(Value, Indexes.drop_front(Hit.size()));
  return Same.isTrue() ? Written
                       : ite(Same, Written, readCell(Array.arg(0), Indexes));
}

static Term readUncached(Term Array, llvm::ArrayRef<Term> Indexes) {
  switch (Array.op()) {
  case Op::Store:
    return readWritten(Array, Indexes);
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
  if (Term Known = Reads.lookup(Key); Known.exists())
    return Known;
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
