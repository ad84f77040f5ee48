// Follows each access of a model back to the argument that it starts from.

#include "cardinal/Import/MemberBounds.h"

#include "cardinal/Import/Lowering.h"

using namespace llvm;

namespace cardinal::frontend {

MemberBounds::MemberBounds(Lowering &L, const CallBase &Call, StringRef Name)
    : L(L), B(L.B), Call(Call), Name(Name) {}

Node *MemberBounds::argument(unsigned Number) {
  Node *Given = L.scalar(Call.getArgOperand(Number));
  std::optional<source::MemberArray> Array;
  if (B.C.Spec.covers(CheckKind::ValidDeref) && !L.inOptimisedCode())
    Array = source::memberArrayOf(Call, Number, L.Models.worksOnBytes(Name));
  if (!Array)
    return Given;
  Node *Offset = B.exact(0);
  for (auto [Index, Stride] : Array->Steps) {
    Node *Count = B.resize(L.scalar(Index), Exact, true);
    Offset = B.binary(Opcode::Add, Offset,
                      B.binary(Opcode::Mul, Count, B.exact(Stride)));
  }
  Node *Own = B.copyOf(Given);
  Own->MemberBytes = 0;
  Bounds[Own] = {*Array, Offset};
  return Own;
}

/// \p Reach is the number of bytes from the argument to the end of the access.
void MemberBounds::confine(const Bound &By, Node *Reach, bool Writes) {
  const source::MemberArray &Array = By.Array;
  Node *Size = B.exact(int64_t(Array.Bytes));
  // A pointer that starts outside the array has been moved there on purpose.
  Node *StartsInside = B.isIndex(By.Offset, Size);
  Node *Leaves =
      B.test(Opcode::SLt, Size, B.binary(Opcode::Add, By.Offset, Reach));
  Leaves = B.binary(Opcode::And, StartsInside, Leaves);
  if (Array.StructBytes != 0) {
    Node *Whole = B.exact(int64_t(Array.StructBytes));
    Leaves = B.binary(Opcode::And, Leaves,
                      B.negate(B.isZero(B.binary(Opcode::URem, Reach, Whole))));
  }
  std::string Message = ("'" + Name + "' " + (Writes ? "writes" : "reads") +
                         " past the end of an array that is a row or a member "
                         "of an object")
                            .str();
  if (Array.AlwaysBinds || B.C.Spec.Strict)
    B.check(Array.InDoubt ? CheckKind::Unsupported : CheckKind::ValidDeref,
            B.negate(Leaves), Message);
  else
    B.assume(Assumed::MemberBounds, {}, B.negate(Leaves));
}

void MemberBounds::access(Node *Pointer, Node *Bytes, bool Writes) {
  B.access(Pointer, Bytes, Writes);
  SmallVector<const Node *, 2> Steps;
  for (; Pointer->is(Opcode::Advance) && !Bounds.contains(Pointer);
       Pointer = Pointer->Ops[0])
    Steps.push_back(Pointer);
  auto Found = Bounds.find(Pointer);
  if (Found == Bounds.end())
    return;
  Node *Reach = Bytes;
  for (const Node *Step : Steps)
    Reach = B.binary(
        Opcode::Add, Reach,
        B.binary(Opcode::Mul, Step->Ops[1], B.C.constant(Exact, Step->Value)));
  confine(Found->second, Reach, Writes);
}

void MemberBounds::accessRange(Node *Pointer, Node *Bytes, bool Writes) {
  access(Pointer, Bytes, Writes);
  if (!Bytes->isConst() || Bytes->Value == 0)
    B.checkIfStrict(Assumed::NullArgument, B.negate(B.isZero(Pointer)),
                    "'" + Name + "' is given a null pointer", Name);
}

} // namespace cardinal::frontend
