// Narrows a pointer to what it can be at the place of its use.

#include "PointerValues.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Pointer PointerValues::pointerOf(const Node &N) const {
  Pointer P;
  if (N.isFloating()) {
    (N.is(Opcode::Null)   ? P.Null
     : N.is(Opcode::Wild) ? P.Wild
                          : P.Foreign) = boolean(true);
    return P;
  }
  P = Defined.at(N.Id);
  if (!P.Instance.isNum())
    P.Instance = Math.refine(P.Instance);
  for (Pointer::Pointee &Each : P.Pointees)
    Each.Condition = Ranges.simplify(Each.Condition);
  llvm::erase_if(P.Pointees, [](const Pointer::Pointee &Each) {
    return Each.Condition.isFalse();
  });
  if (llvm::any_of(P.Pointees, [](const Pointer::Pointee &Each) {
        return Each.Condition.isTrue();
      }))
    P.Null = P.Wild = P.Foreign = boolean(false);
  for (Term *Condition : {&P.Null, &P.Wild, &P.Foreign})
    *Condition = Ranges.simplify(*Condition);
  return P;
}

} // namespace cardinal::frontend
