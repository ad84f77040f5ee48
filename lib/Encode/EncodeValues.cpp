// Encodes the nodes that compute integers, and makes variables and checks.

#include "cardinal/Encode/Encoder.h"
#include "cardinal/IR/DebugInfo.h"

namespace cardinal::frontend {

Term Encoder::termOf(const Node &N) const {
  if (!N.isConst())
    return Scalars[N.Id];
  return N.Bits == 1 ? boolean(N.Value == 1) : num(N.Value);
}

Term Encoder::integerOf(const Node &N) const {
  return N.Bits == 1 ? ite(termOf(N), num(1), num(0)) : termOf(N);
}

Term Encoder::readingOf(const Node &N, bool Signed) {
  if (N.Bits == 1)
    return ite(termOf(N), num(Signed ? -1 : 1), num(0));
  return Math.reading(termOf(N), N.Bits, Signed);
}

void Encoder::assign(PartId Id, Term Value) {
  Overwritten.emplace_back(Id, std::exchange(Current[Id], Value));
}

/// tidy() gives the symbols that remain their names.
Term Encoder::newVariable(const Part &Like) {
  Term Symbol = var("%" + std::to_string(Result.Variables.size()), Like.Type);
  Result.Variables[Symbol] = {Symbol,      Like.Name, Here->Cut,
                              Like.Values, {},        {}};
  if (Like.Values && Like.Type.isInt())
    Known.bound(Symbol, *Like.Values);
  return Symbol;
}

Term Encoder::newInput(const Part &Like, InputOrigin Origin) {
  Term Symbol = newVariable(Like);
  Origin.Path = Here->Path;
  Result.Variables[Symbol].Input = std::move(Origin);
  Result.CutPoints[Here->Cut].Inputs.push_back(Symbol);
  return Symbol;
}

Term Encoder::newChoice() {
  return eq(newInput({Sort::integer(), "", Range::ofType(1, false)}), num(1));
}

/// An assertion stays as it is written, even if it is known to hold.
void Encoder::check(CheckKind Kind, Term Holds, const llvm::Twine &Message) {
  Term Open = Known.simplify(Holds);
  if (Kind == CheckKind::UnreachCall)
    ReachedAssertions.insert(Place);
  else if (Open.isTrue())
    return;
  // The ranges of a loop may still be guesses, which must not hide its exit.
  else if (!Open.isFalse())
    Holds = Open;
  if (!C.Spec.covers(Kind)) {
    assume(Assumed::OtherProperties, Holds, C.Spec.name());
    checkTracking(Holds);
  }
  Result.CutPoints[Here->Cut].Checks.push_back(
      {Kind, Here->Path, Holds, frontend::locate(*Place), Message.str(),
       CheckNames.idOf(*Place, Kind)});
  Known.assume(Holds);
  Ended |= Holds.isFalse();
}

void Encoder::assume(Assumed Kind, Term Unless, llvm::StringRef Subject) {
  if (!Known.proves(Unless))
    Assumptions.add(Kind, frontend::locate(*Place), Subject);
}

void Encoder::checkIfStrict(Assumed Kind, Term Holds,
                            const llvm::Twine &Message) {
  if (C.Spec.Strict)
    check(CheckKind::UndefinedBehaviour, Holds, Message);
  else
    assume(Kind, Holds);
}

Term Encoder::encodeInput(const Node &N) {
  InputOrigin Origin;
  Origin.Kind = N.Origin;
  Origin.Site = N.Site;
  Origin.Bits = N.Bits;
  Origin.Offset = uint64_t(int64_t(N.Value));
  Range Values =
      N.Limits ? *N.Limits : Range::ofType(N.Bits, N.Signed && N.Bits > 1);
  Term Symbol =
      newInput({Sort::integer(), N.Var ? N.Var->Name : "", Values}, Origin);
  return N.Bits == 1 ? eq(Symbol, num(1)) : Symbol;
}

Term Encoder::encodeSelect(const Node &N) {
  Term Condition = termOf(*N.Ops[0]);
  if (Condition.isTrue() || Condition.isFalse() || N.Bits == 1)
    return ite(Condition, termOf(*N.Ops[1]), termOf(*N.Ops[2]));
  auto Arm = [&](Term Taken, const Node &Value) {
    size_t Mark = Known.mark();
    Known.assume(Taken);
    Term T = readingOf(Value, N.Signed);
    Interval Values = Known.rangeOf(T);
    Known.rollBack(Mark);
    return std::pair(T, Values);
  };
  auto [Then, ThenValues] = Arm(Condition, *N.Ops[1]);
  auto [Else, ElseValues] = Arm(!Condition, *N.Ops[2]);
  Term Chosen = N.Bits == Exact
                    ? Math.choose({{Condition, Then}, {!Condition, Else}})
                    : ite(Condition, Then, Else);
  Known.bound(Chosen, ThenValues.hull(ElseValues));
  return Chosen;
}

Term Encoder::encodeScalar(const Node &N) {
  const Node &X = *N.Ops[0], &Y = *N.Ops.back();
  auto AsResult = [&](Term T) {
    return N.Bits == 1 ? eq(Math.reading(T, 1, false), num(1)) : T;
  };
  switch (N.Kind) {
  case Opcode::Select:
    return encodeSelect(N);
  case Opcode::ZExt:
  case Opcode::SExt:
    return readingOf(X, N.is(Opcode::SExt));
  case Opcode::Trunc:
    return AsResult(termOf(X));
  case Opcode::Not:
    return !termOf(X);
  case Opcode::Fits:
    return within(termOf(X), Range::ofType(int64_t(N.Value), true));
  case Opcode::Eq:
    return X.Bits == 1 ? eq(termOf(X), termOf(Y))
                       : Math.equal(termOf(X), termOf(Y), X.Bits);
  case Opcode::ULt:
  case Opcode::SLt: {
    Term Left = readingOf(X, N.is(Opcode::SLt));
    return lt(Left, readingOf(Y, N.is(Opcode::SLt)));
  }
  default:
    break;
  }
  if (N.Bits == 1 && N.is(Opcode::And))
    return termOf(X) && termOf(Y);
  if (N.Bits == 1 && N.is(Opcode::Or))
    return termOf(X) || termOf(Y);
  if (N.Bits == 1 && N.is(Opcode::Xor))
    return !eq(termOf(X), termOf(Y));
  Term Left = integerOf(X);
  return AsResult(Math.binary(N.Kind, Left, integerOf(Y), N.Bits));
}

void Encoder::encode(const Node &N) {
  auto Yield = [&](Pointer P) { Pointers[N.Id] = std::move(P); };
  switch (N.Kind) {
  case Opcode::Input:
    Scalars[N.Id] = encodeInput(N);
    return;
  case Opcode::Advance:
    return Yield(encodeAdvance(N));
  case Opcode::Alloc:
    return Yield(encodeAlloc(N));
  case Opcode::Load:
    if (N.isPointer())
      return Yield(encodePointerLoad(N));
    Scalars[N.Id] = encodeIntegerLoad(N);
    return;
  case Opcode::Covers:
    Scalars[N.Id] = encodeCovers(N);
    return;
  case Opcode::End:
    return encodeEnd(N);
  case Opcode::Free:
    return encodeFree(N);
  case Opcode::UseStream:
  case Opcode::Close:
    return encodeStreamUse(N);
  case Opcode::Assume:
    return assume(N.Assumption, termOf(*N.Ops[0]), N.Message);
  case Opcode::Access:
    return encodeAccess(N);
  case Opcode::Store:
    return encodeStore(N);
  case Opcode::CopyAll:
    return encodeCopyAll(N);
  case Opcode::FillAll:
    return encodeFillAll(N);
  case Opcode::Havoc:
    return encodeHavoc();
  case Opcode::Check:
    return check(N.Failure, termOf(*N.Ops[0]), N.Message);
  case Opcode::Exit:
    if (Parts.Unfreed)
      check(CheckKind::ValidMemcleanup, eq(Current[*Parts.Unfreed], num(0)),
            "memory is still allocated when the program ends");
    return;
  case Opcode::Hold:
    return encodeHold(N);
  case Opcode::Reveal:
  case Opcode::Watch:
    return;
  default:
    break;
  }
  if (N.isPointer())
    return Yield(encodePointerSelect(N));
  Scalars[N.Id] =
      N.Ops[0]->isPointer() ? encodePointerQuery(N) : encodeScalar(N);
}

} // namespace cardinal::frontend
