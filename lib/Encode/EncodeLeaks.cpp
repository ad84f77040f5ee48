// valid-memtrack: each live heap block has a pointer to it, in a variable or in
// the cell to which one was last stored.
//
// A lost block stays lost, so it is enough to look where a run ends and at the
// heads of the loops in which it might stay.

#include "cardinal/Encode/Encoder.h"
#include "cardinal/IR/DebugInfo.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

void Encoder::encodeHold(const Node &N) {
  auto Found = Parts.Held.find(N.Var->Id);
  if (Found == Parts.Held.end())
    return;
  Pointer P = pointerOf(*N.Ops[0]);
  for (unsigned Id : Found->second)
    assign(Parts.Objects[Id].Holders.at(N.Var->Id),
           ite(P.aimsAt(Id), Mem.layoutOf(Id).Numbered ? P.Instance : num(1),
               num(0)));
}

void Encoder::recordHome(const Site &At, const Hit &Where,
                         const Pointer &Value) {
  for (const auto &[Id, Pointees] : Value.Pointees)
    for (const ObjectState::Home &Each : Parts.Objects[Id].Homes)
      if (Each.Container == At.Object &&
          Each.ColumnNumber == Where.ColumnNumber)
        for (auto [Of, Index] : llvm::zip_equal(Each.Indexes, Where.Indexes))
          assignBlock(Id, Of, Value.Instance, Index,
                      conj({Pointees, At.Condition, Where.Condition}));
}

Term Encoder::isHeld(unsigned Id, Term Instance) {
  const ObjectState &Own = Parts.Objects[Id];
  Terms Ways;
  for (PartId Holder : llvm::make_second_range(Own.Holders))
    Ways.push_back(eq(Current[Holder], Instance));
  for (const ObjectState::Home &Each : Own.Homes) {
    Terms Indexes;
    for (PartId Of : Each.Indexes)
      Indexes.push_back(blockValue(Id, Of, Instance));
    Pointer Cell = readPointer(Each.Container, Each.ColumnNumber, Indexes);
    Ways.push_back(
        conj({isLive(Each.Container, Indexes.empty() ? num(1) : Indexes[0]),
              Cell.aimsAt(Id),
              Own.Count ? eq(Cell.Instance, Instance) : boolean(true)}));
  }
  return disj(Ways);
}

void Encoder::checkTracking(Term Excused) {
  if (!C.Tracking)
    return;
  for (const Object &O : C.Objects) {
    const ObjectState &Own = Parts.Objects[O.Id];
    if (O.Kind != Object::Heap || !Own.Live ||
        (Own.Count && Current[*Own.Count] == num(0)))
      continue;
    // An arbitrary number stands for all blocks.
    Term Instance =
        Own.Count ? newInput({Sort::integer(), "", std::nullopt}) : num(1);
    Term Exists = Own.Count ? within(Instance, num(1), Current[*Own.Count] + 1)
                            : boolean(true);
    Term Live = Exists && isLive(O.Id, Instance);
    if (!Live.isFalse())
      check(CheckKind::ValidMemtrack,
            disj({Excused, !Live, isHeld(O.Id, Instance)}),
            "the last pointer to " + quoted(O) + " is lost");
  }
}

} // namespace cardinal::frontend
