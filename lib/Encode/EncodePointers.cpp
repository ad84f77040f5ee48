// Pointers as an object, a block and an offset.

#include "cardinal/Encode/Encoder.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Source/Target.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Term Pointer::aimsAt(unsigned Object) const {
  for (const Pointee &Each : Pointees)
    if (Each.Object == Object)
      return Each.Condition;
  return boolean(false);
}

Pointer Encoder::pointerOf(const Node &N) const {
  Pointer P;
  if (N.isFloating()) {
    (N.is(Opcode::Null)   ? P.Null
     : N.is(Opcode::Wild) ? P.Wild
                          : P.Foreign) = boolean(true);
    return P;
  }
  P = Pointers.lookup(N.Id);
  if (!P.Instance.isNum())
    P.Instance = Math.refine(P.Instance);
  for (Pointer::Pointee &Each : P.Pointees)
    Each.Condition = Known.simplify(Each.Condition);
  llvm::erase_if(P.Pointees, [](const Pointer::Pointee &Each) {
    return Each.Condition.isFalse();
  });
  if (llvm::any_of(P.Pointees, [](const Pointer::Pointee &Each) {
        return Each.Condition.isTrue();
      }))
    P.Null = P.Wild = P.Foreign = boolean(false);
  for (Term *Condition : {&P.Null, &P.Wild, &P.Foreign})
    *Condition = Known.simplify(*Condition);
  return P;
}

/// Alternatives outside \p PointsTo cannot occur, as the points-to analysis
/// shows.
Terms Encoder::pack(const Pointer &P, const Targets &PointsTo) const {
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

Pointer Encoder::unpack(llvm::ArrayRef<Term> Packed,
                        const Targets &PointsTo) const {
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

Pointer Encoder::encodeAdvance(const Node &N) {
  Pointer P = pointerOf(*N.Ops[0]);
  const Node &Index = *N.Ops[1];
  // The IR does not say whether an index is signed. From the start of an object
  // a negative one is invalid anyway, so it may as well be large.
  bool MayBeLarge = N.Subscript && P.Offset == num(0) && !Index.isConst() &&
                    Index.Bits != Exact &&
                    !Known.fits(termOf(Index), Range::ofType(Index.Bits, true));
  Term Bytes = num(N.Value) * readingOf(Index, !MayBeLarge);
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
void Encoder::checkArithmetic(const Pointer &Result) {
  Term Offset = Math.refine(Result.Offset);
  for (const auto &[Id, Condition] : Result.Pointees) {
    const Object &O = C.Objects[Id];
    if (!O.isData())
      continue;
    Term Size = sizeOf(Id, Result.Instance);
    auto IsWithin = [&, &Condition = Condition](int64_t Below, int64_t Above) {
      return implies(Condition,
                     ge(Offset, num(-Below)) && le(Offset, Size + Above));
    };
    checkIfStrict(Assumed::PointerArithmetic, IsWithin(0, 0),
                  "pointer arithmetic leaves " + quoted(O));
    if (!Mem.layoutOf(Id).Compared || !C.Spec.covers(CheckKind::ValidDeref))
      continue;
    check(C.Spec.covers(CheckKind::UndefinedBehaviour)
              ? CheckKind::UndefinedBehaviour
              : CheckKind::Unsupported,
          IsWithin(source::GuardBytes, source::roomAboveObject(C.PointerBytes)),
          "a pointer goes so far outside " + quoted(O) +
              " that its address may wrap around");
  }
}

Pointer Encoder::encodePointerSelect(const Node &N) {
  Term Condition = termOf(*N.Ops[0]);
  const Targets &PointsTo = Mem.targetsOf(N);
  Terms Packed = pack(pointerOf(*N.Ops[1]), PointsTo);
  Terms Else = pack(pointerOf(*N.Ops[2]), PointsTo);
  for (auto [Value, Other] : llvm::zip_equal(Packed, Else))
    Value = ite(Condition, Value, Other);
  return unpack(Packed, PointsTo);
}

Term Encoder::sameBlock(const Pointer &P, const Pointer &Q) const {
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
Term Encoder::mayShareAddress(const Pointer &P, const Pointer &Q) const {
  struct Standing {
    Term InData, Dead, Outside, Mergeable;
  };
  auto StandingOf = [&](const Pointer &Of) {
    Terms InData, Dead, Outside, Mergeable;
    for (const auto &[Id, Condition] : Of.Pointees) {
      if (!C.Objects[Id].isData())
        continue;
      InData.push_back(Condition);
      Dead.push_back(Condition && !isLive(Id, Of.Instance));
      Outside.push_back(Condition &&
                        !within(Of.Offset, num(0), sizeOf(Id, Of.Instance)));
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

/// Eq, SameBlock, Distance and SizeOf.
Term Encoder::encodePointerQuery(const Node &N) {
  Pointer P = pointerOf(*N.Ops[0]), Q = pointerOf(*N.Ops.back());
  Term BothNull = P.Null && Q.Null;
  if (N.is(Opcode::SameBlock))
    return sameBlock(P, Q) || BothNull;
  if (N.is(Opcode::Distance))
    return ite(BothNull, num(0), P.Offset - Q.Offset);
  if (N.is(Opcode::SizeOf)) {
    llvm::SmallVector<Alternative> Sizes;
    for (const auto &[Id, Condition] : P.Pointees)
      Sizes.push_back({Condition, sizeOf(Id, P.Instance)});
    if (Sizes.empty() || !P.Null.isFalse())
      Sizes.push_back({P.Null, num(0)});
    Term Size = Math.choose(Sizes);
    Known.bound(Size, {Integer(0), std::nullopt});
    return Size;
  }
  Term Equal = (sameBlock(P, Q) && eq(P.Offset, Q.Offset)) || BothNull;
  Term Vague =
      ((P.Wild || P.Foreign) && !Q.Null) || ((Q.Wild || Q.Foreign) && !P.Null);
  if (C.Spec.Strict)
    Vague = Vague || Known.simplify(mayShareAddress(P, Q));
  else
    assume(Assumed::DistinctAddresses, !mayShareAddress(P, Q));
  return Vague.isFalse() ? Equal : Equal || (Vague && newChoice());
}

} // namespace cardinal::frontend
