// Turns a pointer into the integers that variables and cells hold, and back.

#include "Pointer.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Term Pointer::aimsAt(unsigned Object) const {
  for (const Pointee &Each : Pointees)
    if (Each.Object == Object)
      return Each.Condition;
  return boolean(false);
}

/// Alternatives outside \p PointsTo cannot occur, as the points-to analysis
/// shows.
Terms pack(const State &Parts, const Pointer &P, const Targets &PointsTo) {
  PointerForm Form = Parts.formOf(PointsTo);
  Term Tag;
  auto Offer = [&](bool Allowed, Term Condition, Term Value) {
    if (Allowed && !Condition.isFalse())
      Tag = Tag.isNull() ? Value : ite(Condition, Value, Tag);
  };
  Offer(PointsTo.Foreign, P.Foreign, num(ForeignTag));
  Offer(PointsTo.Wild, P.Wild, num(WildTag));
  Offer(PointsTo.Null, P.Null, num(NullTag));
  for (auto [Position, Id] : llvm::enumerate(PointsTo.Objects))
    Offer(true, P.aimsAt(Id),
          Form.TagIsInstance ? P.Instance : num(int64_t(Position) + 1));
  if (Tag.isNull())
    Tag = num(NullTag);
  else if (P.Tagged && P.Tagged->Objects == PointsTo.Objects && !Tag.isNum())
    Tag = P.Tag;

  Terms Packed;
  if (Form.HasTag)
    Packed.push_back(Tag);
  if (Form.HasInstance)
    Packed.push_back(P.Instance);
  if (Form.HasOffset)
    Packed.push_back(P.Pointees.empty()
                         ? num(0)
                         : intDiv(P.Offset - num(PointsTo.Offset.Rest),
                                  num(PointsTo.Offset.Modulus)));
  return Packed;
}

Pointer unpack(const State &Parts, llvm::ArrayRef<Term> Packed,
               const Targets &PointsTo) {
  PointerForm Form = Parts.formOf(PointsTo);
  Pointer P;
  if (!PointsTo.Objects.empty())
    P.Offset = num(PointsTo.Offset.Rest);
  if (Form.HasOffset)
    P.Offset = P.Offset + num(PointsTo.Offset.Modulus) * Packed.back();
  if (Form.HasInstance || Form.TagIsInstance)
    P.Instance = Packed[Form.TagIsInstance ? 0 : 1];
  if (Form.HasTag) {
    P.Tag = Packed[0];
    P.Tagged = &PointsTo;
  }

  // The alternatives in the order of their tags. The first and the last take
  // all that lies beyond, so that no invariant has to rule that out.
  P.Pointees.resize(PointsTo.Objects.size());
  llvm::SmallVector<std::pair<int64_t, Term *>> Cases;
  if (PointsTo.Foreign)
    Cases.emplace_back(ForeignTag, &P.Foreign);
  if (PointsTo.Wild)
    Cases.emplace_back(WildTag, &P.Wild);
  if (PointsTo.Null)
    Cases.emplace_back(NullTag, &P.Null);
  for (auto [Position, Id] : llvm::enumerate(PointsTo.Objects)) {
    P.Pointees[Position].Object = Id;
    Cases.emplace_back(Position + 1, &P.Pointees[Position].Condition);
  }
  for (auto [Position, Case] : llvm::enumerate(Cases)) {
    auto [Value, Condition] = Case;
    if (Cases.size() == 1)
      *Condition = boolean(true);
    else if (Position == 0)
      *Condition = lt(P.Tag, num(Cases[1].first));
    else if (Position + 1 == Cases.size())
      *Condition = ge(P.Tag, num(Value));
    else if (Cases[Position + 1].first == Value + 1)
      *Condition = eq(P.Tag, num(Value));
    else
      *Condition = within(P.Tag, num(Value), num(Cases[Position + 1].first));
  }
  return P;
}

} // namespace cardinal::frontend
