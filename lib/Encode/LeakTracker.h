// valid-memtrack: each live heap block has a pointer to it, in a variable or in
// the cell to which one was last stored.
//
// A lost block stays lost, so it is enough to look where a run ends and at the
// heads of the loops in which it might stay.

#ifndef CARDINAL_LIB_ENCODE_LEAKTRACKER_H
#define CARDINAL_LIB_ENCODE_LEAKTRACKER_H

#include "CheckBuilder.h"
#include "Store.h"

namespace cardinal::frontend {

/// A cell of an object.
struct CellAddress {
  unsigned Object, ColumnNumber;
  llvm::ArrayRef<Term> Indexes;
};

class LeakTracker {
public:
  LeakTracker(const Code &C, const Memory &Mem, const State &Parts,
              Store &Current, ProgramBuilder &Out, CheckBuilder &Checks)
      : C(C), Mem(Mem), Parts(Parts), Current(Current), Out(Out),
        Checks(Checks) {}

  /// The variable \p Holder, which is one of State::Held, now has the value \p
  /// P.
  void recordHolder(const Slot &Holder, const Pointer &P);
  /// \p Value is stored in \p Cell if \p Condition holds.
  void recordHome(const CellAddress &Cell, const Pointer &Value,
                  Term Condition);
  /// Checks that no block is lost, unless \p Excused.
  void checkTracking(Term Excused = boolean(false));

private:
  Term isHeld(unsigned Id, Term Instance) const;

  const Code &C;
  const Memory &Mem;
  const State &Parts;
  Store &Current;
  ProgramBuilder &Out;
  CheckBuilder &Checks;
};

} // namespace cardinal::frontend

#endif
