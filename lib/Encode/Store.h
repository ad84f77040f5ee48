// The value that each part of the State has where the walk is.

#ifndef CARDINAL_LIB_ENCODE_STORE_H
#define CARDINAL_LIB_ENCODE_STORE_H

#include "Arithmetic.h"
#include "Pointer.h"

namespace cardinal::frontend {

class Store {
public:
  Store(const Memory &Mem, const State &Parts, Arithmetic &Math,
        Oracle &Ranges);

  Term operator[](PartId Id) const { return Values[Id]; }
  void assign(PartId Id, Term Value);
  size_t mark() const { return Overwritten.size(); }
  /// Undoes the assignments since the mark.
  void rollBack(size_t Mark);

  // The share of block number Instance of object Id in a part.
  Term blockValue(unsigned Id, PartId Of, Term Instance) const;
  void assignBlock(unsigned Id, PartId Of, Term Instance, Term Value,
                   Term Condition = boolean(true));
  /// In bytes.
  Term sizeOf(unsigned Id, Term Instance) const;
  void assignSize(unsigned Id, Term Instance, Term Bytes);
  Term isLive(unsigned Id, Term Instance) const;
  /// See Variable::Lengths.
  Terms lengthsOf(const Part &Of) const;

  // Single cells.
  Term readCells(PartId Id, llvm::ArrayRef<Term> Indexes) const;
  void writeCells(PartId Id, llvm::ArrayRef<Term> Indexes, Term Value,
                  Term Condition);
  Pointer readPointer(unsigned Id, unsigned ColumnNumber,
                      llvm::ArrayRef<Term> Indexes) const;

private:
  const Memory &Mem;
  const State &Parts;
  Arithmetic &Math;
  Oracle &Ranges;
  /// By part.
  Terms Values;
  std::vector<std::pair<PartId, Term>> Overwritten;
};

} // namespace cardinal::frontend

#endif
