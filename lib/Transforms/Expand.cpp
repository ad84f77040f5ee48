// Expands memcpy, memmove, memset and memcmp into loads and stores of the cells
// that their objects have: unrolled if they are few, and else as loops.

#include "Patterns.h"
#include "cardinal/IR/Builder.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {
namespace {

[[maybe_unused]] bool tilesItsRange(const Pattern &P) {
  int64_t Covered = 0;
  for (const Chunk &Each : P.Chunks)
    if (Each.Offset != std::exchange(Covered, Covered + Each.Bytes))
      return false;
  return Covered == P.Bytes;
}

class Expander {
public:
  Expander(Code &C, const Memory &Mem) : C(C), Mem(Mem), B(C) {}

  bool run() {
    findObjectsThatAreRead();
    bool Any = false;
    for (Block *Each : C.Order)
      B.rewrite(*Each, [&](Node &N) {
        if (!N.is(Opcode::Copy) && !N.is(Opcode::Fill) &&
            !N.is(Opcode::Compare))
          return false;
        expand(N);
        return Any = true;
      });
    return Any;
  }

private:
  void findObjectsThatAreRead() {
    IsRead.resize(C.Objects.size());
    auto Mark = [&](const Node &Pointer) {
      bool Changed = false;
      for (unsigned Id : Mem.targetsOf(Pointer).Objects) {
        Changed |= !IsRead[Id];
        IsRead[Id] = true;
      }
      return Changed;
    };
    // A pointer in memory matters to leaks and to functions without a body.
    for (const Object &O : C.Objects)
      IsRead[O.Id] =
          llvm::any_of(Mem.layoutOf(O.Id).Columns,
                       [](const Column &Each) { return Each.IsPointer; });
    for (bool Changed = true; std::exchange(Changed, false);)
      C.forEachNode([&](const Node &N) {
        if (N.is(Opcode::Load) || N.is(Opcode::Compare))
          Changed |= Mark(*N.Ops[0]);
        if (N.is(Opcode::Compare) ||
            (N.is(Opcode::Copy) && isEverRead(*N.Ops[0])))
          Changed |= Mark(*N.Ops[1]);
        // A hint may speak of any array.
        if (N.is(Opcode::Watch) && N.Pinned && !N.Target)
          Changed |= Mark(*N.Ops[0]);
        if (N.is(Opcode::Watch) && N.Pinned && N.Target &&
            !IsRead[N.Target->Id])
          IsRead[N.Target->Id] = Changed = true;
      });
  }

  bool isEverRead(const Node &Pointer) const {
    return llvm::any_of(Mem.targetsOf(Pointer).Objects,
                        [&](unsigned Id) { return IsRead[Id]; });
  }

  void store(Node *Pointer, const Chunk &Where, Node *Value) {
    B.append(Opcode::Store, Exact, {B.offset(Pointer, Where.Offset), Value})
        ->Expanded = true;
  }

  void copyChunks(const Pattern &P, Node *To, Node *From) {
    std::vector<Node *> Values;
    Values.reserve(P.Chunks.size());
    for (const Chunk &Each : P.Chunks)
      Values.push_back(B.load(B.offset(From, Each.Offset), Each.Bits));
    for (auto [Each, Value] : llvm::zip(P.Chunks, Values))
      store(To, Each, Value);
  }

  Node *repeated(Node *Byte, const Chunk &Over) {
    if (Over.Bits == Address)
      return B.select(B.isZero(Byte), C.zero(Address),
                      C.newNode(Opcode::Wild, Address));
    if (Over.Bytes == 1)
      return Byte;
    return B.binary(Opcode::Mul, B.resize(Byte, Over.Bits, false),
                    C.constant(Over.Bits, onesInEachByte(Over.Bytes)));
  }

  /// The order of the first bytes in which two different integers differ.
  Node *orderOfBytes(Node *X, Node *Y) {
    Node *Less = nullptr;
    for (Width Shift = X->Bits; Shift > 0; Shift -= 8) {
      auto ByteOf = [&](Node *Whole) {
        return B.resize(
            B.binary(Opcode::LShr, Whole, B.number(X->Bits, Shift - 8)), 8,
            false);
      };
      Node *Left = ByteOf(X), *Right = ByteOf(Y);
      Node *Here = B.test(Opcode::ULt, Left, Right);
      Less =
          Less ? B.select(B.test(Opcode::Eq, Left, Right), Less, Here) : Here;
    }
    return Less;
  }

  void compareChunks(const Pattern &P, Node *First, Node *Second) {
    for (const Chunk &Each : P.Chunks) {
      Node *X = B.load(B.offset(First, Each.Offset), Each.Bits);
      Node *Y = B.load(B.offset(Second, Each.Offset), Each.Bits);
      B.ifThen(B.negate(B.test(Opcode::Eq, X, Y)), [&] {
        Node *Less = X->isPointer() ? B.arbitrary(1) : orderOfBytes(X, Y);
        B.set(Order, B.select(Less, B.exact(-1), B.exact(1)));
        B.jump(Decided);
      });
    }
  }

  /// Does the work of \p N on element \p Index, if that is not null.
  void handle(const Node &N, const Pattern &P, Node *Index) {
    assert(tilesItsRange(P) && "each byte is handled once");
    auto At = [&](Node *Pointer) {
      return Index ? B.advance(Pointer, Index, P.Bytes) : Pointer;
    };
    Node *First = At(N.Ops[0]);
    if (N.is(Opcode::Copy))
      return copyChunks(P, First, At(N.Ops[1]));
    if (N.is(Opcode::Compare))
      return compareChunks(P, First, At(N.Ops[1]));
    for (const Chunk &Each : P.Chunks)
      store(First, Each, repeated(N.Ops[1], Each));
  }

  /// Over the elements [\p From, \p From + \p Count).
  void loop(const Node &N, const Pattern &P, Node *From, Node *Count,
            bool Downward) {
    CountingLoop Loop(B);
    Loop.leaveAt(Count);
    Node *Step = Loop.index();
    if (Downward)
      Step =
          B.binary(Opcode::Sub, B.binary(Opcode::Sub, Count, B.exact(1)), Step);
    handle(N, P, B.binary(Opcode::Add, From, Step));
    Loop.close();
  }

  /// Whole elements, and the bytes that are left over.
  void loops(const Node &N, const Pattern &P, bool Downward) {
    Node *Bytes = N.Ops[2], *Size = B.exact(P.Bytes);
    Node *Left =
        P.Bytes == 1 ? B.exact(0) : B.binary(Opcode::URem, Bytes, Size);
    auto Tail = [&] {
      B.ifThen(B.negate(B.isZero(Left)), [&] {
        loop(N, Pattern(), B.binary(Opcode::Sub, Bytes, Left), Left, Downward);
      });
    };
    if (Downward)
      Tail();
    loop(N, P, B.exact(0), B.binary(Opcode::UDiv, Bytes, Size), Downward);
    if (!Downward)
      Tail();
  }

  bool mayOverlap(const Node &Copy) const {
    const Targets &To = Mem.targetsOf(*Copy.Ops[0]);
    const Targets &From = Mem.targetsOf(*Copy.Ops[1]);
    // Elements of one array are the same or apart.
    Congruence Both = To.Offset.join(From.Offset);
    if (Copy.Ops[2]->isConst() &&
        (Both.Modulus == 0 || Both.Modulus >= Copy.Ops[2]->Value))
      return false;
    return llvm::any_of(To.Objects,
                        [&](unsigned Id) { return From.contains(Id); });
  }

  /// That \p To lies above \p From by less than \p Bytes.
  Node *startsWithin(Node *To, Node *From, Node *Bytes) {
    Node *Gap = B.compute(Opcode::Distance, Exact, {To, From});
    Node *Above = B.test(Opcode::SLt, B.exact(0), Gap);
    Above = B.binary(Opcode::And, Above, B.test(Opcode::SameBlock, To, From));
    return Bytes ? B.binary(Opcode::And, Above, B.test(Opcode::SLt, Gap, Bytes))
                 : Above;
  }

  void transfer(const Node &N) {
    constexpr int64_t MostUnrolledBytes = 8 * MostChunks;
    Node *Bytes = N.Ops[2];
    if ((Bytes->isConst() && Bytes->Value <= 0) || !isEverRead(*N.Ops[0]))
      return;
    Pattern Element = patternOf(Mem, N, 0).value_or(Pattern());
    if (Bytes->isConst() && Bytes->Value <= MostUnrolledBytes)
      if (std::optional<Pattern> All = patternOf(Mem, N, int64_t(Bytes->Value)))
        return handle(N, *All, nullptr);

    auto ByLoops = [&] {
      if (!N.is(Opcode::Copy) || !N.MayOverlap || !mayOverlap(N))
        return loops(N, Element, false);
      B.ifElse(
          startsWithin(N.Ops[0], N.Ops[1], nullptr),
          [&] { loops(N, Element, true); }, [&] { loops(N, Element, false); });
    };
    if (N.is(Opcode::Compare))
      return ByLoops();
    llvm::SmallVector<Node *, 3> Ranges{N.Ops[0], Bytes};
    if (N.is(Opcode::Copy))
      Ranges.push_back(N.Ops[1]);
    B.ifElse(
        B.compute(Opcode::Covers, 1, Ranges),
        [&] {
          B.append(N.is(Opcode::Copy) ? Opcode::CopyAll : Opcode::FillAll,
                   Exact, {N.Ops[0], N.Ops[1]});
        },
        ByLoops);
  }

  void expand(Node &N) {
    if (N.is(Opcode::Copy) && !N.MayOverlap && mayOverlap(N)) {
      Node *Up = startsWithin(N.Ops[0], N.Ops[1], N.Ops[2]);
      Node *Down = startsWithin(N.Ops[1], N.Ops[0], N.Ops[2]);
      B.check(CheckKind::ValidDeref, B.negate(B.binary(Opcode::Or, Up, Down)),
              "the two ranges of memcpy overlap");
    }
    if (!N.is(Opcode::Compare))
      return transfer(N);
    Order = C.newSlot(Exact);
    Decided = B.newBlock();
    transfer(N);
    B.set(Order, B.exact(0));
    B.jump(Decided);
    B.At = Decided;
    N.Forward = B.get(Order);
  }

  Code &C;
  const Memory &Mem;
  Builder B;
  /// By object. Copying to one that is never read takes no loop.
  std::vector<bool> IsRead;
  /// The result of the Compare at hand, and where it is known.
  Slot *Order = nullptr;
  Block *Decided = nullptr;
};

} // namespace

bool expandBlockOperations(Code &C, const Memory &Mem) {
  return Expander(C, Mem).run();
}

} // namespace cardinal::frontend
