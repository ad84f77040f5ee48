// Keeps track of where the pointers to each heap block are.

#include "LeakTracker.h"

#include "cardinal/IR/DebugInfo.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

void LeakTracker::recordHolder(const Slot &Holder, const Pointer &P) {
  for (unsigned Id : Parts.Held.at(Holder.Id))
    Current.assign(Parts.Objects[Id].Holders.at(Holder.Id),
                   ite(P.aimsAt(Id),
                       Mem.layoutOf(Id).Numbered ? P.Instance : num(1),
                       num(0)));
}

void LeakTracker::recordHome(const CellAddress &Cell, const Pointer &Value,
                             Term Condition) {
  for (const auto &[Id, Pointees] : Value.Pointees)
    for (const ObjectState::Home &Each : Parts.Objects[Id].Homes)
      if (Each.Container == Cell.Object &&
          Each.ColumnNumber == Cell.ColumnNumber)
        for (auto [Of, Index] : llvm::zip_equal(Each.Indexes, Cell.Indexes))
          Current.assignBlock(Id, Of, Value.Instance, Index,
                              Pointees && Condition);
}

Term LeakTracker::isHeld(unsigned Id, Term Instance) const {
  const ObjectState &Own = Parts.Objects[Id];
  Terms Ways;
  for (PartId Holder : llvm::make_second_range(Own.Holders))
    Ways.push_back(eq(Current[Holder], Instance));
  for (const ObjectState::Home &Each : Own.Homes) {
    Terms Indexes;
    for (PartId Of : Each.Indexes)
      Indexes.push_back(Current.blockValue(Id, Of, Instance));
    Pointer Cell =
        Current.readPointer(Each.Container, Each.ColumnNumber, Indexes);
    Ways.push_back(conj(
        {Current.isLive(Each.Container, Indexes.empty() ? num(1) : Indexes[0]),
         Cell.aimsAt(Id),
         Own.Count ? eq(Cell.Instance, Instance) : boolean(true)}));
  }
  return disj(Ways);
}

void LeakTracker::checkTracking(Term Excused) {
  if (!C.Tracking)
    return;
  for (const Object &O : C.Objects) {
    const ObjectState &Own = Parts.Objects[O.Id];
    if (O.Kind != Object::Heap || !Own.Live ||
        (Own.Count && Current[*Own.Count] == num(0)))
      continue;
    // An arbitrary number stands for all blocks.
    Term Instance =
        Own.Count ? Out.newInput({Sort::integer(), "", std::nullopt}) : num(1);
    Term Exists = Own.Count ? within(Instance, num(1), Current[*Own.Count] + 1)
                            : boolean(true);
    Term Live = Exists && Current.isLive(O.Id, Instance);
    if (!Live.isFalse())
      Checks.check(CheckKind::ValidMemtrack,
                   disj({Excused, !Live, isHeld(O.Id, Instance)}),
                   "the last pointer to " + quoted(O) + " is lost");
  }
}

} // namespace cardinal::frontend
