// The checks that guard a range of memory before it is read or written.

#ifndef CARDINAL_LIB_ENCODE_ACCESSENCODER_H
#define CARDINAL_LIB_ENCODE_ACCESSENCODER_H

#include "CheckBuilder.h"
#include "PointerValues.h"
#include "ScalarValues.h"
#include "Store.h"

namespace cardinal::frontend {

class AccessEncoder {
public:
  AccessEncoder(const Code &C, const Memory &Mem, const State &Parts,
                const ScalarValues &Scalars, const PointerValues &Pointers,
                const Store &Current, Arithmetic &Math, Oracle &Ranges,
                CheckBuilder &Checks)
      : C(C), Mem(Mem), Parts(Parts), Scalars(Scalars), Pointers(Pointers),
        Current(Current), Math(Math), Ranges(Ranges), Checks(Checks) {}

  void encodeAccess(const Node &N);

private:
  std::pair<Term, Term> boundsOf(unsigned Id, const Pointer &P, Term Bytes);
  void confineToMember(const Node &Member, const Pointer &P, Term Bytes);

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  const ScalarValues &Scalars;
  const PointerValues &Pointers;
  const Store &Current;
  Arithmetic &Math;
  Oracle &Ranges;
  CheckBuilder &Checks;
};

} // namespace cardinal::frontend

#endif
