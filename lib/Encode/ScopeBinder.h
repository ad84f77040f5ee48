// Binds the names of the source to their values at the head of a loop.

#ifndef CARDINAL_LIB_ENCODE_SCOPEBINDER_H
#define CARDINAL_LIB_ENCODE_SCOPEBINDER_H

#include "PointerValues.h"
#include "ProgramBuilder.h"
#include "ScalarValues.h"
#include "Store.h"

namespace cardinal::frontend {

class ScopeBinder {
public:
  ScopeBinder(const Code &C, const Memory &Mem, const State &Parts,
              const ScalarValues &Scalars, const PointerValues &Pointers,
              const Store &Current, ProgramBuilder &Out)
      : C(C), Mem(Mem), Parts(Parts), Scalars(Scalars), Pointers(Pointers),
        Current(Current), Out(Out) {}

  void addScope(const Block &Head);

private:
  void bind(std::string Name, Term Value, bool Pin, std::string Base = {});
  void bindObject(const Object &As, bool Pin);
  void bindPointer(const Node &Watch);

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  const ScalarValues &Scalars;
  const PointerValues &Pointers;
  const Store &Current;
  ProgramBuilder &Out;
};

} // namespace cardinal::frontend

#endif
