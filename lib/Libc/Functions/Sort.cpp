// qsort and bsearch, which call the program's comparison.

#include "../Family.h"

#include <numeric>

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

namespace {

/// A merge sort of the positions of elements, which stops for each comparison.
/// It is stable, as glibc's is.
class MergeSort {
public:
  explicit MergeSort(uint64_t Count) : Order(Count), Right(1) {
    assert(Count > 1);
    std::iota(Order.begin(), Order.end(), 0);
  }

  bool isDone() const { return RunLength >= Order.size(); }
  /// The two positions to compare next.
  uint64_t left() const { return Order[Left]; }
  uint64_t right() const { return Order[Right]; }
  void goOn(bool LeftIsGreater);
  ArrayRef<uint64_t> order() const { return Order; }

private:
  uint64_t endOfRuns(unsigned Count) const {
    return std::min<uint64_t>(Start + Count * RunLength, Order.size());
  }

  std::vector<uint64_t> Order, Merged;
  /// The two runs from Start on are being merged.
  uint64_t RunLength = 1, Start = 0, Left = 0, Right;
};

/// The calls that wait for a comparison, the innermost last.
struct PendingCalls {
  std::vector<MergeSort> Sorts;
  /// The first element that is left, and the one after the last.
  std::vector<std::pair<uint64_t, uint64_t>> Searches;
};

} // namespace

void MergeSort::goOn(bool LeftIsGreater) {
  Merged.push_back(Order[LeftIsGreater ? Right++ : Left++]);
  while (!isDone() && (Left == endOfRuns(1) || Right == endOfRuns(2))) {
    append_range(Merged, order().slice(Left, endOfRuns(1) - Left));
    append_range(Merged, order().slice(Right, endOfRuns(2) - Right));
    Start = Merged.size();
    if (Start == Order.size()) {
      Order = std::exchange(Merged, {});
      RunLength *= 2;
      Start = 0;
    }
    Left = Start;
    Right = endOfRuns(1);
  }
}

static void permute(Operation &Call, ArrayRef<uint64_t> Order) {
  Machine &Run = Call.Run;
  Pointer Start = Call.pointer(0);
  uint64_t Size = Call.size(2), Bytes = Order.size() * Size;
  Pointer Spare{0, Run.allocate(replay::Object::Global, Bytes, Call.I).Tag};
  Run.copy(Spare, Start, Bytes);
  for (auto [To, From] : enumerate(Order))
    Run.copy(Start + To * Size, Spare + From * Size, Size);
  Run.Store.release(Run.Store.slot(Spare.Tag), &Call.I);
}

static void replayQsort(Operation &Call) {
  constexpr uint64_t MostElements = 1 << 20;
  Machine &Run = Call.Run;
  std::vector<MergeSort> &Sorts = Run.state<PendingCalls>().Sorts;
  Pointer Start = Call.pointer(0);
  uint64_t Count = Call.size(1), Size = Call.size(2),
           Bytes = SaturatingMultiply(Count, Size);
  if (std::optional<int64_t> Order = Call.takeCallbackResult())
    Sorts.back().goOn(*Order > 0);
  else if (Count < 2 || !Run.access(Start, Bytes, true) ||
           !Call.staysInMember(0, Bytes, true))
    return;
  else if (Count > MostElements || Size == 0)
    return Run.refuse("this call of 'qsort' cannot be run");
  else
    Sorts.emplace_back(Count);
  const MergeSort &Sort = Sorts.back();
  if (!Sort.isDone())
    return Call.callBack(
        3, {Start + Sort.left() * Size, Start + Sort.right() * Size});
  permute(Call, Sort.order());
  Sorts.pop_back();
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

static void replayBsearch(Operation &Call) {
  auto &Searches = Call.Run.state<PendingCalls>().Searches;
  std::optional<int64_t> Order = Call.takeCallbackResult();
  if (!Order)
    Searches.emplace_back(0, Call.size(2));
  auto &[Low, High] = Searches.back();
  auto Element = [&](uint64_t Index) {
    return Call.pointer(1) + Index * Call.size(3);
  };
  uint64_t Compared = std::midpoint(Low, High);
  if (Order && *Order < 0)
    High = Compared;
  else if (Order && *Order > 0)
    Low = Compared + 1;
  if (Order != 0 && Low < High)
    return Call.callBack(4,
                         {Call.pointer(0), Element(std::midpoint(Low, High))});
  Call.give(Order == 0 ? Element(Compared) : Pointer());
  Searches.pop_back();
}

static constexpr LibraryFunction SortRows[] = {
    {"qsort", modelQsort, replayQsort, OnBytes},
    {"bsearch", modelBsearch, replayBsearch, OnBytes}};

Family sortFunctions() { return SortRows; }

} // namespace cardinal::libc
