// Interval arithmetic.

#include "cardinal/Ranges/Interval.h"

#include <algorithm>

namespace cardinal::frontend {

std::optional<Range> Interval::closed() const {
  return Low && High ? std::optional(Range{*Low, *High}) : std::nullopt;
}

Interval Interval::beyond(const std::optional<Range> &Type) const {
  Interval Rest = *this;
  if (Type && Low && *Low <= Type->Low)
    Rest.Low.reset();
  if (Type && High && *High >= Type->High)
    Rest.High.reset();
  return Rest;
}

Term Interval::holdsOf(Term T) const {
  Term Above = Low ? ge(T, num(*Low)) : boolean(true);
  return High ? Above && le(T, num(*High)) : Above;
}

Interval Interval::hull(const Interval &Other) const {
  Interval Both;
  if (Low && Other.Low)
    Both.Low = std::min(*Low, *Other.Low);
  if (High && Other.High)
    Both.High = std::max(*High, *Other.High);
  return Both;
}

Interval Interval::meet(const Interval &Other) const {
  Interval Common = *this;
  if (Other.Low && !atLeast(*Other.Low))
    Common.Low = Other.Low;
  if (Other.High && !atMost(*Other.High))
    Common.High = Other.High;
  return Common.Low && Common.atMost(*Common.Low - 1) ? *this : Common;
}

Interval Interval::operator+(const Interval &Other) const {
  Interval Sum;
  if (Low && Other.Low)
    Sum.Low = *Low + *Other.Low;
  if (High && Other.High)
    Sum.High = *High + *Other.High;
  return Sum;
}

Interval Interval::operator*(const Integer &Factor) const {
  if (Factor == 0)
    return only(Factor);
  Interval Scaled;
  if (Low)
    Scaled.Low = *Low * Factor;
  if (High)
    Scaled.High = *High * Factor;
  if (Factor < 0)
    std::swap(Scaled.Low, Scaled.High);
  return Scaled;
}

Interval Interval::operator*(const Interval &Other) const {
  if (Other.Low && Other.High)
    return (*this * *Other.Low).hull(*this * *Other.High);
  if (Low && High)
    return (Other * *Low).hull(Other * *High);
  if (Low && Other.Low && *Low >= 0 && *Other.Low >= 0)
    return {*Low * *Other.Low, std::nullopt};
  return {};
}

} // namespace cardinal::frontend
