// What changes whole blocks of memory: allocation, the end of a lifetime, and
// filling, copying or overwriting all cells.

#ifndef CARDINAL_LIB_ENCODE_OBJECTENCODER_H
#define CARDINAL_LIB_ENCODE_OBJECTENCODER_H

#include "CheckBuilder.h"
#include "PointerValues.h"
#include "ScalarValues.h"
#include "Store.h"

namespace cardinal::frontend {

class ObjectEncoder {
public:
  ObjectEncoder(const Code &C, const Memory &Mem, const State &Parts,
                const ScalarValues &Scalars, const PointerValues &Pointers,
                Store &Current, Arithmetic &Math, ProgramBuilder &Out,
                CheckBuilder &Checks)
      : C(C), Mem(Mem), Parts(Parts), Scalars(Scalars), Pointers(Pointers),
        Current(Current), Math(Math), Out(Out), Checks(Checks) {}

  Pointer encodeAlloc(const Node &N);
  void encodeEnd(const Node &N);
  void encodeFree(const Node &N);
  void encodeStreamUse(const Node &N);
  void encodeExit();
  Term encodeCovers(const Node &N);
  void encodeFillAll(const Node &N);
  void encodeCopyAll(const Node &N);
  void encodeHavoc();

private:
  Terms stridesOf(unsigned Id, const Column &Cells) const;
  Term arbitraryCells(PartId Id, bool WholePart, bool MayBeValid);

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  const ScalarValues &Scalars;
  const PointerValues &Pointers;
  Store &Current;
  Arithmetic &Math;
  ProgramBuilder &Out;
  CheckBuilder &Checks;
};

} // namespace cardinal::frontend

#endif
