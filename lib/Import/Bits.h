// The intrinsics that count, reverse and rotate bits, by shifts and
// comparisons.

#ifndef CARDINAL_LIB_IMPORT_BITS_H
#define CARDINAL_LIB_IMPORT_BITS_H

#include "cardinal/IR/Builder.h"

namespace cardinal::frontend {

/// For zero, both give the width of \p X.
Node *countLeadingZeros(Builder &B, Node *X);
Node *countTrailingZeros(Builder &B, Node *X);
Node *countOnes(Builder &B, Node *X);
/// Reverses the order of the groups of \p Group bits.
Node *reverseGroups(Builder &B, Node *X, Width Group);
/// LLVM's `fshl` and `fshr`, which rotate if \p High is \p Low.
Node *funnelShift(Builder &B, Node *High, Node *Low, Node *Count, bool Left);

} // namespace cardinal::frontend

#endif
