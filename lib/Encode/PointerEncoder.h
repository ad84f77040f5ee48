// Arithmetic on pointers, and their comparison.

#ifndef CARDINAL_LIB_ENCODE_POINTERENCODER_H
#define CARDINAL_LIB_ENCODE_POINTERENCODER_H

#include "CheckBuilder.h"
#include "PointerValues.h"
#include "ScalarValues.h"
#include "Store.h"

namespace cardinal::frontend {

class PointerEncoder {
public:
  PointerEncoder(const Code &C, const Memory &Mem, const State &Parts,
                 const ScalarValues &Scalars, const PointerValues &Pointers,
                 const Store &Current, Arithmetic &Math, Oracle &Ranges,
                 ProgramBuilder &Out, CheckBuilder &Checks)
      : C(C), Mem(Mem), Parts(Parts), Scalars(Scalars), Pointers(Pointers),
        Current(Current), Math(Math), Ranges(Ranges), Out(Out), Checks(Checks) {
  }

  Pointer encodeAdvance(const Node &N);
  Pointer encodeSelect(const Node &N);
  /// Eq, SameBlock, Distance and SizeOf.
  Term encodeQuery(const Node &N);

private:
  void checkArithmetic(const Pointer &Result);
  Term sameBlock(const Pointer &P, const Pointer &Q) const;
  Term mayShareAddress(const Pointer &P, const Pointer &Q) const;

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  const ScalarValues &Scalars;
  const PointerValues &Pointers;
  const Store &Current;
  Arithmetic &Math;
  Oracle &Ranges;
  ProgramBuilder &Out;
  CheckBuilder &Checks;
};

} // namespace cardinal::frontend

#endif
