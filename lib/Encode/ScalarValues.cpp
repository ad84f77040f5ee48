// Encodes the nodes that compute integers.

#include "ScalarValues.h"

namespace cardinal::frontend {

void ScalarValues::define(const Node &N, Term Value) {
  assert(!N.isPointer() && Value.sort().isBool() == (N.Bits == 1) &&
         "just the values of one bit are formulas");
  if (N.Id >= Defined.size())
    Defined.resize(N.Id + 1);
  Defined[N.Id] = Value;
}

Term ScalarValues::termOf(const Node &N) const {
  if (N.isConst())
    return N.Bits == 1 ? boolean(N.Value == 1) : num(N.Value);
  assert(N.Id < Defined.size() && Defined[N.Id].exists() &&
         "a definition dominates its uses");
  return Defined[N.Id];
}

Term ScalarValues::integerOf(const Node &N) const {
  return N.Bits == 1 ? ite(termOf(N), num(1), num(0)) : termOf(N);
}

Term ScalarValues::readingOf(const Node &N, bool Signed) const {
  if (N.Bits == 1)
    return ite(termOf(N), num(Signed ? -1 : 1), num(0));
  return Math.reading(termOf(N), N.Bits, Signed);
}

Term ScalarValues::computeSelect(const Node &N) const {
  Term Condition = termOf(*N.Ops[0]);
  if (Condition.isTrue() || Condition.isFalse() || N.Bits == 1)
    return ite(Condition, termOf(*N.Ops[1]), termOf(*N.Ops[2]));
  auto Arm = [&](Term Taken, const Node &Value) {
    Ranges.enter(Taken);
    Term T = readingOf(Value, N.Signed);
    Interval Values = Ranges.estimate(T);
    Ranges.leave();
    return std::pair(T, Values);
  };
  auto [Then, ThenValues] = Arm(Condition, *N.Ops[1]);
  auto [Else, ElseValues] = Arm(!Condition, *N.Ops[2]);
  Term Chosen = N.Bits == Exact
                    ? Math.choose({{Condition, Then}, {!Condition, Else}})
                    : ite(Condition, Then, Else);
  Ranges.hintBound(Chosen, ThenValues.hull(ElseValues));
  return Chosen;
}

Term ScalarValues::compute(const Node &N) const {
  const Node &X = *N.Ops[0], &Y = *N.Ops.back();
  auto AsResult = [&](Term T) {
    return N.Bits == 1 ? eq(Math.reading(T, 1, false), num(1)) : T;
  };
  switch (N.Kind) {
  case Opcode::Select:
    return computeSelect(N);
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

} // namespace cardinal::frontend
