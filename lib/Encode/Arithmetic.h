// Machine arithmetic on mathematical integers.
//
// The term of a value of w bits need only be congruent to it modulo 2^w. It is
// reduced where its reading matters, and only if the facts there do not show
// that it is in range already.

#ifndef CARDINAL_LIB_ENCODE_ARITHMETIC_H
#define CARDINAL_LIB_ENCODE_ARITHMETIC_H

#include "Oracle.h"

namespace cardinal::frontend {

struct Division {
  Term Quotient, Remainder;
};

/// A value, and the condition under which it is the one.
struct Alternative {
  Term Condition, Value;
};

class Arithmetic {
public:
  explicit Arithmetic(Oracle &Ranges) : Ranges(Ranges) {}

  /// The signed or the unsigned reading of \p T.
  Term reading(Term T, Width Bits, bool Signed);
  /// Resolves the conversions in \p T that the facts here decide.
  Term refine(Term T) const;
  /// An operation from Add to Xor.
  Term binary(Opcode Kind, Term X, Term Y, Width Bits);
  Term equal(Term X, Term Y, Width Bits);
  /// One of the conditions must hold.
  Term choose(llvm::ArrayRef<Alternative> Cases);

  /// Euclidean division by a \p Divisor that is positive.
  Division divide(Term T, Term Divisor) const;
  /// The same, if it takes no div and mod: that is how `i * n + j` gives back i
  /// and j.
  std::optional<Division> takeApart(Term T, Term Divisor) const;

private:
  Term multiply(Term X, Term Y, Width Bits);
  Division truncating(Term X, Term Y);
  Division ofNatural(Term X, Term Y);
  Term shift(Opcode Kind, Term X, Term Count, Width Bits);
  std::optional<Term> masked(Term X, const Integer &Mask, Width Bits);
  Term logical(Opcode Kind, Term X, Term Y, Width Bits);
  Term bounded(Term T, const Interval &Values);

  Oracle &Ranges;
  // These two are never rolled back, so what they say must hold everywhere.
  /// For a reading, the term that it was made from, and for how many bits.
  llvm::DenseMap<Term, std::pair<Term, Width>> Sources;
  /// For a truncating remainder, one that is zero just when it is.
  TermMap Residues;
};

} // namespace cardinal::frontend

#endif
