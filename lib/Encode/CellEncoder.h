// Loads and stores. Most touch one whole cell; the others are put together from
// the cells that they overlap.

#ifndef CARDINAL_LIB_ENCODE_CELLENCODER_H
#define CARDINAL_LIB_ENCODE_CELLENCODER_H

#include "LeakTracker.h"
#include "PointerValues.h"
#include "ScalarValues.h"

namespace cardinal::frontend {

class CellEncoder {
public:
  CellEncoder(const Code &C, const Memory &Mem, const State &Parts,
              const ScalarValues &Scalars, const PointerValues &Pointers,
              Store &Current, Arithmetic &Math, Oracle &Ranges,
              ProgramBuilder &Out, CheckBuilder &Checks, LeakTracker &Leaks)
      : C(C), Mem(Mem), Parts(Parts), Scalars(Scalars), Pointers(Pointers),
        Current(Current), Math(Math), Ranges(Ranges), Out(Out), Checks(Checks),
        Leaks(Leaks) {}

  Term encodeIntegerLoad(const Node &N);
  Pointer encodePointerLoad(const Node &N);
  void encodeStore(const Node &N);

private:
  /// A cell that a byte may lie in, and where in it.
  struct Hit {
    unsigned ColumnNumber;
    Term Condition;
    Terms Indexes;
    Term Byte;
  };

  /// One of the objects that a Load or a Store may touch.
  struct Site {
    unsigned Object;
    Term Condition, Instance;
    llvm::SmallVector<unsigned, 2> Columns;
  };

  std::vector<Site> sitesOf(const Node &Access, const Pointer &P) const;
  std::vector<Hit> locate(const Site &At, Term Offset) const;
  const Column &columnOf(const Site &At, const Hit &Where) const;
  bool fitInCells(const Site &At, llvm::ArrayRef<Hit> Hits,
                  unsigned Bytes) const;
  bool holdsPointer(const Site &At, const Hit &Where) const;
  Term readInteger(const Site &At, Term Offset, unsigned Bytes);
  void writeInteger(const Site &At, Term Offset, unsigned Bytes, Term Value);
  void writePointer(const Site &At, Term Offset, const Pointer &Value);

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  const ScalarValues &Scalars;
  const PointerValues &Pointers;
  Store &Current;
  Arithmetic &Math;
  Oracle &Ranges;
  ProgramBuilder &Out;
  CheckBuilder &Checks;
  LeakTracker &Leaks;
};

} // namespace cardinal::frontend

#endif
