// Interval arithmetic for divisions, masks and bitwise operations.

#include "cardinal/Ranges/Operations.h"

namespace cardinal::frontend {

static std::optional<Integer> magnitudeOf(const Interval &Values) {
  if (!Values.Low || !Values.High)
    return std::nullopt;
  return std::max(abs(*Values.Low), abs(*Values.High));
}

void boundDivision(Facts &Known, const TruncatingDivision &Done) {
  const Interval &Dividend = Done.Dividend, &Divisor = Done.Divisor;
  if (auto Largest = magnitudeOf(Divisor);
      Largest && !Dividend.atLeast(Integer(0)))
    Known.bound(intMod(Done.X, Done.Y), {Integer(0), *Largest - 1});

  // Neither result is farther from zero than the dividend.
  Interval Toward = Dividend.hull(Interval::only(Integer(0)));
  Interval Quotient =
      Divisor.atLeast(Integer(0)) ? Toward : Toward.hull(Toward * Integer(-1));
  if (Divisor.Low && *Divisor.Low > 1 && Quotient.Low && Quotient.High) {
    Known.guides().noteDivisor(Done.X, Done.Y, *Divisor.Low);
    Quotient = {*Quotient.Low / *Divisor.Low, *Quotient.High / *Divisor.Low};
  }
  Known.bound(Done.Quotient, Quotient);
  Known.bound(Done.Remainder, Toward);
  if (auto Largest = magnitudeOf(Divisor); Largest && *Largest > 0)
    Known.bound(Done.Remainder, {1 - *Largest, *Largest - 1});
  if (!Done.Y.isNum() && Divisor.atLeast(Integer(0)))
    Known.assume(lt(Done.Remainder, Done.Y));
}

Interval rangeOfMasked(const Interval &Operand) {
  return Operand.atLeast(Integer(0)) ? Interval(Integer(0), Operand.High)
                                     : Interval();
}

/// The fewest bits that hold all of \p Values in two's complement.
static Range enclosingType(const Interval &Values, unsigned Bits) {
  bool Signed = !Values.atLeast(Integer(0));
  unsigned Needed = 1;
  while (Needed < Bits && !Values.within(Range::ofType(Needed, Signed)))
    ++Needed;
  return Range::ofType(Needed, Signed);
}

Interval rangeOfBitwise(Op Kind, const Interval &Left, const Interval &Right,
                        unsigned Bits, bool Signed) {
  Interval Values =
      enclosingType(Left.hull(Right).meet(Range::ofType(Bits, Signed)), Bits);
  for (const Interval &Side : {Left, Right})
    if (Kind == Op::BitAnd)
      Values = Values.meet(rangeOfMasked(Side));
  return Values;
}

} // namespace cardinal::frontend
