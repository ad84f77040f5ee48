// Floating point, as far as --strict needs it to show that a conversion to an
// integer fits. A value is its bit pattern, whose magnitude grows with that of
// the number and is within 0.09 of a multiple of its logarithm. So comparisons
// are exact, and each operation has a linear bound on its result's magnitude.

#ifndef CARDINAL_IMPORT_FLOATS_H
#define CARDINAL_IMPORT_FLOATS_H

#include "cardinal/IR/Builder.h"

namespace llvm {
class Instruction;
} // namespace llvm

namespace cardinal::frontend {

class FloatBounds {
public:
  FloatBounds(Builder &B, bool ConvertsFloats);

  /// Whether the floating-point operation \p I has a result that is bounded.
  bool tracks(const llvm::Instruction &I) const;
  Node *resultOf(const llvm::Instruction &I, llvm::ArrayRef<Node *> Operands);
  /// A condition under which the conversion \p I of \p Operand fits its
  /// integer.
  Node *fits(const llvm::Instruction &I, Node *Operand);

private:
  /// A `float` or a `double`, taken apart.
  struct Real {
    Width Bits;
    /// The Exact value of the bits below the sign.
    Node *Magnitude;
    Node *Negative;

    /// The step in magnitude from a power of two to the next.
    int64_t octave() const { return int64_t(1) << (Bits == 32 ? 23 : 52); }
    /// The magnitude of 2 to the power of \p Exponent.
    int64_t power(int64_t Exponent) const {
      return ((Bits == 32 ? 127 : 1023) + Exponent) * octave();
    }
    int64_t infinity() const { return power(Bits == 32 ? 128 : 1024); }
  };

  Real split(Node *Value);
  Node *join(const Real &Value);
  Node *isBelow(const Real &Value, int64_t Magnitude);
  Node *isFinite(const Real &Value) { return isBelow(Value, Value.infinity()); }
  Node *plus(Node *Magnitude, int64_t Step);
  /// Any value; but if \p Applies, none past \p Most, and with \p Negative as
  /// its sign if there is one.
  Real bounded(Width Bits, Node *Applies, Node *Most, Node *Negative);

  Real sum(const Real &X, const Real &Y);
  Real product(const Real &X, const Real &Y, bool Divides);
  Real fromInteger(Node *Value, bool Signed, Width Bits);
  Real widened(const Real &X);
  Real narrowed(const Real &X);
  Node *compare(unsigned Predicate, const Real &X, const Real &Y);

  Builder &B;
  /// Without a conversion to check, arbitrary results make proofs easier.
  bool Enabled;
};

} // namespace cardinal::frontend

#endif
