// Hands each node to the part that encodes it, and keeps its value.

#ifndef CARDINAL_LIB_ENCODE_NODEENCODER_H
#define CARDINAL_LIB_ENCODE_NODEENCODER_H

#include "AccessEncoder.h"
#include "CellEncoder.h"
#include "ObjectEncoder.h"
#include "PointerEncoder.h"

namespace cardinal::frontend {

class NodeEncoder {
public:
  NodeEncoder(const Code &C, const Memory &Mem, const State &Parts,
              ScalarValues &Scalars, PointerValues &Pointers, Store &Current,
              Arithmetic &Math, Oracle &Ranges, ProgramBuilder &Out,
              CheckBuilder &Checks, LeakTracker &Leaks);

  void encode(const Node &N);

private:
  const State &Parts;
  ScalarValues &Scalars;
  PointerValues &Pointers;
  ProgramBuilder &Out;
  CheckBuilder &Checks;
  LeakTracker &Leaks;
  PointerEncoder Addresses;
  AccessEncoder Accesses;
  CellEncoder Cells;
  ObjectEncoder Objects;
};

} // namespace cardinal::frontend

#endif
