// qsort and bsearch, which call the program's comparison.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

namespace {

/// The arguments that qsort and bsearch share, from number \p First on.
class ComparedArray {
public:
  ComparedArray(LibraryCall &F, unsigned First)
      : F(F), B(F.B), Start(F.pointer(First)), Count(F.size(First + 1)),
        Size(F.size(First + 2)) {
    if (First + 3 < F.Call.arg_size())
      Comparison = dyn_cast<Function>(F.Call.getOperand(First + 3));
  }

  /// Ends the run if the call is not one that is modelled.
  bool isModelled() const {
    auto IsPointer = [](const Argument &Each) {
      return Each.getType()->isPointerTy();
    };
    if (Comparison && !Comparison->isDeclaration() &&
        Comparison->arg_size() == 2 && all_of(Comparison->args(), IsPointer) &&
        Comparison->getReturnType()->isIntegerTy() && Size->isConst() &&
        toInt64(Size->Value))
      return true;
    F.L.unsupported("a call of '" + F.Name +
                    "' without a constant element size and the name of a "
                    "function that has a body");
    return false;
  }

  Node *count() const { return Count; }
  Node *elementBytes() const { return Size; }
  void access() const {
    F.Bounds.access(Start, B.binary(Opcode::Mul, Count, Size), true);
  }

  /// Any element; or \p Loop ends.
  Node *pick(CountingLoop &Loop) const {
    Node *Index = B.natural();
    Loop.leaveIf(B.negate(B.test(Opcode::SLt, Index, Count)));
    return B.advance(Start, Index, int64_t(Size->Value));
  }

  Node *areEqual(Node *Left, Node *Right) const {
    Scalars Order = F.L.callBack(F.Call, *Comparison, {{Left}, {Right}});
    return Order.empty() ? B.truth(false) : B.isZero(Order[0]);
  }

private:
  LibraryCall &F;
  Builder &B;
  Node *Start, *Count, *Size;
  const Function *Comparison = nullptr;
};

} // namespace

static void swapBytes(Builder &B, Node *Left, Node *Right, Node *Bytes) {
  Object *Spare = B.C.newObject(Object::Stack, Object::Uninitialised);
  Node *Kept = B.allocate(Spare, Bytes);
  B.append(Opcode::Copy, Exact, {Kept, Left, Bytes});
  B.append(Opcode::Copy, Exact, {Left, Right, Bytes});
  B.append(Opcode::Copy, Exact, {Right, Kept, Bytes});
  B.append(Opcode::End)->Target = Spare;
}

/// Any number of comparisons and swaps. That the result is sorted would hold
/// only for a comparison that is an order.
static Node *modelQsort(LibraryCall &F) {
  Builder &B = F.B;
  ComparedArray Array(F, 0);
  if (!Array.isModelled())
    return nullptr;
  B.ifThen(B.test(Opcode::SLt, B.exact(1), Array.count()), [&] {
    Array.access();
    CountingLoop Loop(B);
    Node *Left = Array.pick(Loop), *Right = Array.pick(Loop);
    B.ifElse(
        B.arbitrary(1), [&] { Array.areEqual(Left, Right); },
        [&] { swapBytes(B, Left, Right, Array.elementBytes()); });
    Loop.close();
  });
  return nullptr;
}

/// Compares the key with any elements, until one is equal.
static Node *modelBsearch(LibraryCall &F) {
  Builder &B = F.B;
  ComparedArray Array(F, 1);
  if (!Array.isModelled())
    return nullptr;
  Node *Key = F.pointer(0);
  Slot *Found = B.C.newSlot(Address);
  CountingLoop Loop(B);
  B.set(Found, B.C.zero(Address));
  Node *Element = Array.pick(Loop), *Matches = Array.areEqual(Key, Element);
  B.set(Found, Element);
  Loop.leaveIf(Matches);
  Loop.close();
  return B.get(Found);
}

static constexpr LibraryFunction SortRows[] = {
    {"qsort", modelQsort, nullptr, OnBytes},
    {"bsearch", modelBsearch, nullptr, OnBytes}};

Family sortFunctions() { return SortRows; }

} // namespace cardinal::libc
