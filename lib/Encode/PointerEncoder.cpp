// Encodes the nodes that compute with pointers and touch no cell.

#include "PointerEncoder.h"

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Source/Target.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Pointer PointerEncoder::encodeAdvance(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]);
  const Node &Index = *N.Ops[1];
  // The IR does not say whether an index is signed. From the start of an object
  // a negative one is invalid anyway, so it may as well be large.
  bool MayBeLarge = N.Subscript && P.Offset == num(0) && !Index.isConst() &&
                    Index.Bits != Exact &&
                    !Ranges.seemsToFit(Scalars.termOf(Index),
                                       Range::ofType(Index.Bits, true));
  Term Bytes = num(N.Value) * Scalars.readingOf(Index, !MayBeLarge);
  P.Offset = P.Offset + Bytes;
  if (!P.Null.isFalse() && Bytes != num(0)) {
    P.Wild = P.Wild || (P.Null && ne(Bytes, num(0)));
    P.Null = P.Null && eq(Bytes, num(0));
    P.Tagged = nullptr;
  }
  if (N.Written && Bytes != num(0))
    checkArithmetic(P);
  return P;
}

/// Offsets are integers that never wrap. That is true to the machine as long as
/// a pointer stays near its object, and matters only if it is then compared.
void PointerEncoder::checkArithmetic(const Pointer &Result) {
  Term Offset = Math.refine(Result.Offset);
  for (const auto &[Id, Condition] : Result.Pointees) {
    const Object &O = C.Objects[Id];
    if (!O.isData())
      continue;
    Term Size = Current.sizeOf(Id, Result.Instance);
    auto IsWithin = [&, &Condition = Condition](int64_t Below, int64_t Above) {
      return implies(Condition,
                     ge(Offset, num(-Below)) && le(Offset, Size + Above));
    };
    Checks.checkIfStrict(Assumed::PointerArithmetic, IsWithin(0, 0),
                         "pointer arithmetic leaves " + quoted(O));
    if (!Mem.layoutOf(Id).Compared || !C.Spec.covers(CheckKind::ValidDeref))
      continue;
    Checks.check(
        C.Spec.covers(CheckKind::UndefinedBehaviour)
            ? CheckKind::UndefinedBehaviour
            : CheckKind::Unsupported,
        IsWithin(source::GuardBytes, source::roomAboveObject(C.PointerBytes)),
        "a pointer goes so far outside " + quoted(O) +
            " that its address may wrap around");
  }
}

Pointer PointerEncoder::encodeSelect(const Node &N) {
  Term Condition = Scalars.termOf(*N.Ops[0]);
  const Targets &PointsTo = Mem.targetsOf(N);
  Terms Packed = pack(Parts, Pointers.pointerOf(*N.Ops[1]), PointsTo);
  Terms Else = pack(Parts, Pointers.pointerOf(*N.Ops[2]), PointsTo);
  for (auto [Value, Other] : llvm::zip_equal(Packed, Else))
    Value = ite(Condition, Value, Other);
  return unpack(Parts, Packed, PointsTo);
}

Term PointerEncoder::sameBlock(const Pointer &P, const Pointer &Q) const {
  Terms Cases;
  for (const auto &[Id, Condition] : P.Pointees)
    Cases.push_back(conj({Condition, Q.aimsAt(Id),
                          Mem.layoutOf(Id).Numbered ? eq(P.Instance, Q.Instance)
                                                    : boolean(true)}));
  return disj(Cases);
}

/// Whether two pointers may be equal although their blocks differ. The address
/// of a dead block may be used again, one block may start where another ends,
/// and string literals may be merged.
Term PointerEncoder::mayShareAddress(const Pointer &P, const Pointer &Q) const {
  struct Standing {
    Term InData, Dead, Outside, Mergeable;
  };
  auto StandingOf = [&](const Pointer &Of) {
    Terms InData, Dead, Outside, Mergeable;
    for (const auto &[Id, Condition] : Of.Pointees) {
      if (!C.Objects[Id].isData())
        continue;
      InData.push_back(Condition);
      Dead.push_back(Condition && !Current.isLive(Id, Of.Instance));
      Outside.push_back(Condition && !within(Of.Offset, num(0),
                                             Current.sizeOf(Id, Of.Instance)));
      Mergeable.push_back(Condition && boolean(C.Objects[Id].Mergeable));
    }
    return Standing{disj(InData), disj(Dead), disj(Outside), disj(Mergeable)};
  };
  Term Apart = !sameBlock(P, Q);
  if (Apart.isFalse() || P.Pointees.empty() || Q.Pointees.empty())
    return boolean(false);
  Standing X = StandingOf(P), Y = StandingOf(Q);
  return conj({Apart, X.InData, Y.InData,
               disj({X.Dead, Y.Dead, X.Mergeable && Y.Mergeable,
                     X.Outside && eq(Q.Offset, num(0)),
                     Y.Outside && eq(P.Offset, num(0))})});
}

Term PointerEncoder::encodeQuery(const Node &N) {
  Pointer P = Pointers.pointerOf(*N.Ops[0]),
          Q = Pointers.pointerOf(*N.Ops.back());
  Term BothNull = P.Null && Q.Null;
  if (N.is(Opcode::SameBlock))
    return sameBlock(P, Q) || BothNull;
  if (N.is(Opcode::Distance))
    return ite(BothNull, num(0), P.Offset - Q.Offset);
  if (N.is(Opcode::SizeOf)) {
    llvm::SmallVector<Alternative> Sizes;
    for (const auto &[Id, Condition] : P.Pointees)
      Sizes.push_back({Condition, Current.sizeOf(Id, P.Instance)});
    if (Sizes.empty() || !P.Null.isFalse())
      Sizes.push_back({P.Null, num(0)});
    Term Size = Math.choose(Sizes);
    Ranges.hintBound(Size, {Integer(0), std::nullopt});
    return Size;
  }
  Term Equal = (sameBlock(P, Q) && eq(P.Offset, Q.Offset)) || BothNull;
  Term Vague =
      ((P.Wild || P.Foreign) && !Q.Null) || ((Q.Wild || Q.Foreign) && !P.Null);
  if (C.Spec.Strict)
    Vague = Vague || Ranges.simplify(mayShareAddress(P, Q));
  else
    Checks.assume(Assumed::DistinctAddresses, !mayShareAddress(P, Q));
  return Vague.isFalse() ? Equal : Equal || (Vague && Out.newChoice());
}

} // namespace cardinal::frontend
