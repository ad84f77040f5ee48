// Bits that cannot overlap are added, since a sum is linear and an `or` is not.

#include "Bits.h"

namespace cardinal::frontend {

/// The Exact value of the \p Length bits of \p X from bit \p Low up.
static Node *bitField(Builder &B, Node *X, Width Low, Width Length) {
  Node *Shifted = B.binary(Opcode::LShr, X, B.number(X->Bits, Low));
  return B.resize(B.resize(Shifted, Length, false), Exact, false);
}

Node *countLeadingZeros(Builder &B, Node *X) {
  Node *Count = B.C.zero(X->Bits);
  for (Width Used = X->Bits; Used-- > 0;)
    Count = B.select(
        B.test(Opcode::ULt, X, B.C.constant(X->Bits, powerOfTwo(Used))),
        B.number(X->Bits, X->Bits - Used), Count);
  return Count;
}

Node *countTrailingZeros(Builder &B, Node *X) {
  Node *Count = B.C.zero(X->Bits);
  for (Width Low = 1; Low <= X->Bits; ++Low)
    Count = B.select(B.isZero(B.resize(X, Low, false)), B.number(X->Bits, Low),
                     Count);
  return Count;
}

Node *countOnes(Builder &B, Node *X) {
  Node *Count = B.exact(0);
  for (Width Low = 0; Low < X->Bits; ++Low)
    Count = B.binary(Opcode::Add, Count, bitField(B, X, Low, 1));
  return B.resize(Count, X->Bits, false);
}

Node *reverseGroups(Builder &B, Node *X, Width Group) {
  assert(X->Bits % Group == 0 && "the groups make up the value");
  Node *Sum = B.exact(0), *Scale = B.C.constant(Exact, powerOfTwo(Group));
  for (Width Low = 0; Low < X->Bits; Low += Group)
    Sum = B.binary(Opcode::Add, B.binary(Opcode::Mul, Sum, Scale),
                   bitField(B, X, Low, Group));
  return B.resize(Sum, X->Bits, false);
}

Node *funnelShift(Builder &B, Node *High, Node *Low, Node *Count, bool Left) {
  Node *Whole = B.number(High->Bits, High->Bits);
  Node *By = B.binary(Opcode::URem, Count, Whole);
  Node *Rest = B.binary(Opcode::Sub, Whole, By);
  Node *Up = B.binary(Opcode::Shl, High, Left ? By : Rest);
  Node *Down = B.binary(Opcode::LShr, Low, Left ? Rest : By);
  return B.select(B.isZero(By), Left ? High : Low,
                  B.binary(Opcode::Add, Up, Down));
}

} // namespace cardinal::frontend
