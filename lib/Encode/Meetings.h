// The values that meet at a block: its phis, then the parts of the State that
// differ between its edges. A pointer counts as the integers of its form.

#ifndef CARDINAL_LIB_ENCODE_MEETINGS_H
#define CARDINAL_LIB_ENCODE_MEETINGS_H

#include "PointerValues.h"
#include "ScalarValues.h"
#include "Store.h"

namespace cardinal::frontend {

class Meetings {
public:
  Meetings(const Memory &Mem, const State &Parts, ScalarValues &Scalars,
           PointerValues &Pointers, Store &Current)
      : Mem(Mem), Parts(Parts), Scalars(Scalars), Pointers(Pointers),
        Current(Current) {}

  std::vector<Part> partsAt(const Block &B) const;
  Terms valuesOn(const Block &From, const Block &To) const;
  void assign(const Block &B, llvm::ArrayRef<Term> Values);
  /// \p Values stand for those that meet at the exit of the callee.
  void assignResults(const Block &Return, llvm::ArrayRef<Term> Values);

private:
  /// Gives \p N the first values, which have the form of \p Phi, and drops
  /// them.
  void take(const Node &N, const Node &Phi, llvm::ArrayRef<Term> &Values);
  void assignParts(const Block &B, llvm::ArrayRef<Term> Values);

  const Memory &Mem;
  const State &Parts;
  ScalarValues &Scalars;
  PointerValues &Pointers;
  Store &Current;
};

} // namespace cardinal::frontend

#endif
