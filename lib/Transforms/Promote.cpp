// Turns small objects that are accessed only at constant offsets into slots:
// globals, structs, and locals whose address went only to inlined callees.

#include "cardinal/IR/Builder.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Support/Statistics.h"
#include "cardinal/Transforms/MemberOrigins.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

#include <map>

namespace cardinal::frontend {
namespace {

struct Piece {
  Width Bits = Exact;
  unsigned Bytes = 0;
  Slot *Variable = nullptr;
};

struct Candidate {
  bool Possible = false;
  bool Ends = false;
  int64_t Size = 0;
  /// By offset.
  std::map<int64_t, Piece> Pieces;
  /// Whether the object is within its lifetime, if that ends.
  Slot *Live = nullptr;
};

class Promoter {
public:
  explicit Promoter(Code &C) : C(C), B(C), Candidates(C.Objects.size()) {}

  bool run() {
    findCandidates();
    C.forEachNode([&](Node &N) {
      for (unsigned I = 0; I < N.Ops.size(); ++I)
        if (Candidate *Used = candidateOf(N.Ops[I]))
          Used->Possible = allowsUse(*Used, N, I);
    });
    excludeSharedObjects();
    bool Any = false;
    for (Object &O : C.Objects)
      Any |= makeSlots(O, Candidates[O.Id]);
    if (Any)
      for (Block *Each : C.Order)
        B.rewrite(*Each, [&](Node &N) { return replace(N); });
    return Any;
  }

private:
  static constexpr size_t MostPieces = 32;

  void findCandidates() {
    bool HasHavoc = C.has(Opcode::Havoc);
    C.forEachNode([&](Node &N) {
      if (N.is(Opcode::End))
        Candidates[N.Target->Id].Ends = true;
      if (!N.is(Opcode::Alloc) || !N.Ops[0]->isConst())
        return;
      const Object &O = *N.Target;
      std::optional<int64_t> Size = toInt64(N.Ops[0]->Value);
      Candidates[O.Id].Size = Size.value_or(0);
      Candidates[O.Id].Possible =
          Size && (O.Kind == Object::Static || O.Kind == Object::Stack) &&
          !(O.Exposed && HasHavoc);
    });
  }

  /// A subroutine cannot change a slot of its caller's.
  void excludeSharedObjects() {
    for (const Subroutine &Each : C.Subroutines) {
      std::vector<Block *> Body = bodyOf(Each);
      llvm::DenseSet<const Block *> Inside(Body.begin(), Body.end());
      for (const Block *User : Body)
        for (const Node *N : User->Nodes)
          for (Node *Operand : N->Ops)
            if (Candidate *Used = candidateOf(Operand))
              Used->Possible =
                  Inside.contains(stripConstantOffsets(Operand).Base->Parent);
    }
  }

  Candidate *candidateOf(const Object *O) {
    return O && Candidates[O->Id].Possible ? &Candidates[O->Id] : nullptr;
  }

  Candidate *candidateOf(Node *Pointer) {
    Node *Base = stripConstantOffsets(Pointer).Base;
    return Base->is(Opcode::Alloc) ? candidateOf(Base->Target) : nullptr;
  }

  static bool isInside(const Candidate &Of, Node *Pointer,
                       const Integer &Bytes) {
    Integer Offset = stripConstantOffsets(Pointer).Offset;
    return Offset >= 0 && Offset + Bytes <= Of.Size;
  }

  bool addPiece(Candidate &Of, const Node &N) {
    unsigned Bytes = bytesAccessed(C, N);
    if (!isInside(Of, N.Ops[0], Integer(Bytes)))
      return false;
    Width Bits = N.is(Opcode::Load) ? N.Bits : N.Ops[1]->Bits;
    auto Offset = int64_t(stripConstantOffsets(N.Ops[0]).Offset);
    Piece &Known =
        Of.Pieces.try_emplace(Offset, Piece{Bits, Bytes}).first->second;
    return Known.Bits == Bits &&
           !cutoff("promoted-pieces", Of.Pieces.size() > MostPieces);
  }

  static bool isAligned(const Node &Access) {
    auto [Base, Offset] = stripConstantOffsets(Access.Ops[0]);
    return Access.Value <= int64_t(Base->Target->Alignment) &&
           Offset % Access.Value == 0;
  }

  bool allowsUse(Candidate &Of, Node &User, unsigned Operand) {
    switch (User.Kind) {
    case Opcode::Advance:
      return User.Ops[1]->isConst() &&
             (!User.Written || isInside(Of, &User, Integer(0)));
    case Opcode::Load:
    case Opcode::Store:
      return Operand == 0 && addPiece(Of, User);
    case Opcode::Access:
      return User.Ops[1]->isConst() &&
             isInside(Of, User.Ops[0], User.Ops[1]->Value) && isAligned(User) &&
             !leavesMember(User) &&
             !(User.Writes &&
               stripConstantOffsets(User.Ops[0]).Base->Target->ReadOnly);
    case Opcode::FillAll:
      return User.Ops[1]->isConst();
    case Opcode::End:
    case Opcode::Hold:
      return true;
    case Opcode::Watch:
      return !User.Pinned;
    default:
      return false;
    }
  }

  bool makeSlots(const Object &O, Candidate &Of) {
    int64_t Free = 0;
    for (auto &[Offset, Part] : Of.Pieces) {
      Of.Possible &= Offset >= Free;
      Free = Offset + Part.Bytes;
    }
    if (!Of.Possible)
      return false;
    for (auto &[Offset, Part] : Of.Pieces) {
      Member Found = memberAt(O, Offset, /*Concrete=*/true, /*Repeats=*/false);
      Part.Variable = C.newSlot(Part.Bits, Found.Name);
      Part.Variable->Declared = signOf(Found.Type);
      Part.Variable->SourceType = Found.Type;
      Part.Variable->KeepsAlive = true;
    }
    if (Of.Ends)
      Of.Live = C.newSlot(1);
    return true;
  }

  Node *initialValue(const Object &O, int64_t Offset, Width Bits) {
    if (O.Start == Object::Zero)
      return C.zero(Bits);
    if (O.Start == Object::External && Bits == Address)
      return B.arbitrary(Address);
    return B.uninitialised(Bits, O.Site, Offset);
  }

  Node *filledWith(const Piece &Part, const Integer &Byte) {
    if (Part.Bits == Address)
      return C.newNode(Byte == 0 ? Opcode::Null : Opcode::Wild, Address);
    return C.constant(Part.Bits,
                      mod(Byte, Integer(256)) * onesInEachByte(Part.Bytes));
  }

  /// For the nodes that name the object itself.
  void replaceMention(const Node &N, const Candidate &Of) {
    for (const auto &[Offset, Part] : Of.Pieces) {
      if (N.is(Opcode::Alloc)) {
        B.set(Part.Variable, initialValue(*N.Target, Offset, Part.Bits));
      } else if (N.is(Opcode::End)) {
        B.set(Part.Variable, C.zero(Part.Bits));
      } else if (!Part.Variable->Name.empty()) {
        Node *Watch = B.append(Opcode::Watch);
        Watch->Var = Part.Variable;
        Watch->Pinned = N.Pinned;
      }
    }
    if (Of.Live && !N.is(Opcode::Watch))
      B.set(Of.Live, B.truth(N.is(Opcode::Alloc)));
  }

  /// For the nodes whose first operand points into the object.
  void replaceUse(Node &N, const Candidate &Of) {
    auto [Base, Offset] = stripConstantOffsets(N.Ops[0]);
    if (N.is(Opcode::Load))
      N.Forward = B.get(Of.Pieces.at(int64_t(Offset)).Variable);
    else if (N.is(Opcode::Store))
      B.set(Of.Pieces.at(int64_t(Offset)).Variable, N.Ops[1]);
    else if (N.is(Opcode::Hold))
      B.append(Opcode::Hold, Exact, C.zero(Address))->Var = N.Var;
    else if (N.is(Opcode::Access) && Of.Live)
      B.check(CheckKind::ValidDeref, B.get(Of.Live),
              "use of " + quoted(*Base->Target) + " after its scope has ended");
    else if (N.is(Opcode::FillAll))
      for (const auto &[Where, Part] : Of.Pieces)
        B.set(Part.Variable, filledWith(Part, N.Ops[1]->Value));
  }

  bool replace(Node &N) {
    if (Candidate *Of = candidateOf(N.Target)) {
      replaceMention(N, *Of);
      return true;
    }
    Candidate *Of = N.Ops.empty() ? nullptr : candidateOf(N.Ops[0]);
    if (Of)
      replaceUse(N, *Of);
    return Of;
  }

  Code &C;
  Builder B;
  std::vector<Candidate> Candidates;
};

} // namespace

bool promoteObjects(Code &C) { return Promoter(C).run(); }

} // namespace cardinal::frontend
