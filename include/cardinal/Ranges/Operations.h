// Bounds on the results of operations, where their terms do not show them.

#ifndef CARDINAL_RANGES_OPERATIONS_H
#define CARDINAL_RANGES_OPERATIONS_H

#include "cardinal/Ranges/Facts.h"

namespace cardinal::frontend {

/// C's division of X by Y, and the intervals of the two.
struct TruncatingDivision {
  Term X, Y, Quotient, Remainder;
  Interval Dividend, Divisor;
};

/// The bounds hold even if the divisor is zero: a check ends such a run first.
void boundDivision(Facts &Known, const TruncatingDivision &Done);

/// The values of `x & mask`, for a mask that is not negative.
Interval rangeOfMasked(const Interval &Operand);

/// The values of BitAnd, BitOr or BitXor on operands of a type of \p Bits.
Interval rangeOfBitwise(Op Kind, const Interval &Left, const Interval &Right,
                        unsigned Bits, bool Signed);

} // namespace cardinal::frontend

#endif
