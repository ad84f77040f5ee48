// Checks the validity, lifetime, bounds and alignment of an access.

#include "AccessEncoder.h"

#include "cardinal/IR/DebugInfo.h"

namespace cardinal::frontend {

/// That the range starts and ends inside the block. Where it is within one row,
/// these speak of the index of the row alone.
std::pair<Term, Term> AccessEncoder::boundsOf(unsigned Id, const Pointer &P,
                                              Term Bytes) {
  const ObjectLayout &Layout = Mem.layoutOf(Id);
  llvm::ArrayRef<PartId> Extents = Parts.Objects[Id].Extents;
  Term Size = Current.sizeOf(Id, P.Instance), Offset = Math.refine(P.Offset);
  std::pair InBytes(ge(Offset, num(0)), le(Offset + Bytes, Size));
  if (Layout.Period == 0 || Layout.Columns[0].Dimensions.empty())
    return InBytes;

  Term Row = num(Layout.Columns[0].Dimensions[0].Stride);
  if (!Extents.empty())
    Row = Row * Current[Extents.back()];
  else if (intMod(Size, Row) != num(0))
    return InBytes;
  std::optional<Division> Split = Math.takeApart(Offset, Row);
  if (!Split || !Ranges.proves(le(Split->Remainder + Bytes, Math.refine(Row))))
    return InBytes;
  for (size_t I = Extents.size(); Split && I > 2; --I)
    Split = Math.takeApart(Split->Quotient, Current[Extents[I - 2]]);
  // An empty range may also start at the very end.
  if (!Split || !Ranges.proves(gt(Bytes, num(0))))
    return InBytes;
  Term Rows =
      Extents.empty() ? intDiv(Size, Row) : Math.refine(Current[Extents[0]]);
  return {ge(Split->Quotient, num(0)), lt(Split->Quotient, Rows)};
}

void AccessEncoder::encodeAccess(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  Term Bytes = Math.refine(Scalars.termOf(*N.Ops[1]));
  Term Empty = Ranges.simplify(le(Bytes, num(0)));
  llvm::StringRef Verb = N.Writes ? "write" : "read";
  Terms Unknown{P.Foreign};
  for (const auto &[Id, Condition] : P.Pointees)
    if (C.Objects[Id].Kind == Object::Stream ||
        C.Objects[Id].Kind == Object::Device)
      Unknown.push_back(Condition);
  Checks.check(CheckKind::Unsupported, Empty || !disj(Unknown),
               "a " + Verb +
                   " through a pointer to memory of unknown size is not " +
                   "supported");
  Terms Valid{Empty};
  for (const Pointer::Pointee &Each : P.Pointees)
    Valid.push_back(Each.Condition);
  if (!(P.Null || P.Wild).isFalse())
    Checks.check(CheckKind::ValidDeref, disj(Valid),
                 Verb + " through a null or invalid pointer");

  for (const auto &[Id, Condition] : Pointers.pointerOf(*N.Ops[0]).Pointees) {
    const Object &O = C.Objects[Id];
    auto Require = [&, &Condition = Condition](Term Holds,
                                               const llvm::Twine &Message) {
      if (!Holds.isTrue())
        Checks.check(CheckKind::ValidDeref, Empty || implies(Condition, Holds),
                     Verb + " " + Message);
    };
    Require(Current.isLive(Id, P.Instance),
            (N.Writes ? "to " : "of ") + quoted(O) +
                (O.Kind == Object::Heap ? " after it is freed"
                                        : " after its scope has ended"));
    Require(boolean(!N.Writes || !O.ReadOnly),
            "to " + quoted(O) + ", which is constant");
    auto [FromStart, ToEnd] = boundsOf(Id, P, Bytes);
    Require(FromStart, "before the start of " + quoted(O));
    Require(ToEnd, "past the end of " + quoted(O));
    if (N.Value == 1)
      continue;
    Term IsAligned = boolean(N.Value <= int64_t(O.Alignment)) &&
                     eq(intMod(P.Offset, num(N.Value)), num(0));
    Checks.checkIfStrict(Assumed::Alignment, implies(Condition, IsAligned),
                         "misaligned " + Verb + (N.Writes ? " to " : " of ") +
                             quoted(O));
  }
  if (N.Member)
    confineToMember(*N.Member, P, Bytes);
}

/// Replay does not know where a pointer was taken from, so it cannot confirm a
/// fault of this kind.
void AccessEncoder::confineToMember(const Node &Member, const Pointer &P,
                                    Term Bytes) {
  Term Offset = Math.refine(P.Offset - Pointers.pointerOf(Member).Offset);
  Term Stays =
      le(Bytes, num(0)) ||
      (ge(Offset, num(0)) && le(Offset + Bytes, num(*Member.MemberBytes)));
  if (C.Spec.Strict)
    Checks.check(
        CheckKind::Unsupported, Stays,
        "under --strict, a pointer that may leave the member array that it "
        "was taken from is not supported");
  else
    Checks.assume(Assumed::MemberBounds, Stays);
}

} // namespace cardinal::frontend
