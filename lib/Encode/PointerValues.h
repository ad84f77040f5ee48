// The values of the nodes that are pointers.

#ifndef CARDINAL_LIB_ENCODE_POINTERVALUES_H
#define CARDINAL_LIB_ENCODE_POINTERVALUES_H

#include "Arithmetic.h"
#include "Pointer.h"

namespace cardinal::frontend {

class PointerValues {
public:
  PointerValues(Arithmetic &Math, Oracle &Ranges)
      : Math(Math), Ranges(Ranges) {}

  void define(const Node &N, Pointer Value) {
    Defined[N.Id] = std::move(Value);
  }
  /// Without the alternatives that the ranges rule out here.
  Pointer pointerOf(const Node &N) const;

private:
  Arithmetic &Math;
  Oracle &Ranges;
  /// By node.
  llvm::DenseMap<unsigned, Pointer> Defined;
};

} // namespace cardinal::frontend

#endif
