// An inclusion-based points-to analysis, with offsets as congruences.

#include "cardinal/Memory/PointsTo.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

PointsToAnalysis::PointsToAnalysis(const Code &C)
    : C(C), Pointees(C.Nodes.size()), Contents(C.Objects.size()),
      Escaped(C.Objects.size()) {
  for (const Node &N : C.Nodes) {
    Pointees[N.Id].Null = N.is(Opcode::Null);
    Pointees[N.Id].Wild = N.is(Opcode::Wild);
    Pointees[N.Id].Foreign = N.is(Opcode::Foreign);
  }
  for (bool Changed = true; Changed;) {
    Changed = false;
    C.forEachNode([&](const Node &N) { Changed |= transfer(N); });
  }
}

/// Moving the null pointer makes it wild.
Targets PointsToAnalysis::advanced(const Node &N) const {
  Targets Moved = targetsOf(*N.Ops[0]);
  const Node &Index = *N.Ops[1];
  const Congruence &Old = Moved.Offset;
  Moved.Offset = Index.isConst()
                     ? Congruence(Old.Modulus, Old.Rest + Index.Value * N.Value)
                     : Congruence(gcd(Old.Modulus, N.Value), Old.Rest);
  Moved.Wild |= Moved.Null && !(Index.isConst() && Index.Value == 0);
  return Moved;
}

/// Any cell may also be zero or unwritten.
Targets PointsToAnalysis::contentsAt(unsigned Id,
                                     const Congruence &Where) const {
  Targets Found;
  const Object &O = C.Objects[Id];
  Found.Null = Found.Wild = O.Kind != Object::Spill;
  Found.Foreign = O.Start == Object::External || (Escaped[Id] && !O.ReadOnly);
  for (const Stored &Entry : Contents[Id])
    if (Entry.Where.mayOverlap(C.PointerBytes, Where, C.PointerBytes))
      Found.add(Entry.What);
  return Found;
}

bool PointsToAnalysis::store(unsigned Id, const Congruence &Where,
                             const Targets &What) {
  for (Stored &Entry : Contents[Id])
    if (Entry.Where == Where)
      return Entry.What.add(What);
  Contents[Id].push_back({Where, What});
  return true;
}

bool PointsToAnalysis::copy(const Node &N) {
  bool Changed = false;
  for (unsigned From : targetsOf(*N.Ops[1]).Objects) {
    std::vector<Stored> Copied = Contents[From];
    Targets Unwritten;
    Unwritten.Foreign = contentsAt(From, Congruence::any()).Foreign;
    if (Unwritten.Foreign)
      Copied.push_back({Congruence::any(), Unwritten});
    for (unsigned To : targetsOf(*N.Ops[0]).Objects)
      for (const Stored &Entry : Copied)
        Changed |=
            store(To, N.is(Opcode::CopyAll) ? Entry.Where : Congruence::any(),
                  Entry.What);
  }
  return Changed;
}

bool PointsToAnalysis::reveal(const Node &Load) {
  bool Changed = false;
  const Targets &From = targetsOf(*Load.Ops[0]);
  for (unsigned Id : From.Objects)
    for (Stored &Entry : Contents[Id])
      if (Entry.Where.mayOverlap(C.PointerBytes, From.Offset,
                                 bytesAccessed(C, Load)))
        Changed |= !std::exchange(Entry.Revealed, true);
  return Changed;
}

/// A function without a body may keep a pointer for a later call.
bool PointsToAnalysis::escape(const Node &N) {
  bool Changed = false;
  auto Reach = [&](llvm::ArrayRef<unsigned> Ids) {
    for (unsigned Id : Ids) {
      Changed |= !Escaped[Id];
      Escaped[Id] = true;
    }
  };
  for (const Node *Argument : N.Ops)
    Reach(targetsOf(*Argument).Objects);
  for (const Object &O : C.Objects) {
    if (O.Exposed)
      Reach(O.Id);
    for (const Stored &Entry : Contents[O.Id])
      if (Escaped[O.Id] || Entry.Revealed)
        Reach(Entry.What.Objects);
  }
  return Changed;
}

bool PointsToAnalysis::transfer(const Node &N) {
  Targets &Own = Pointees[N.Id];
  bool Changed = false;
  switch (N.Kind) {
  case Opcode::Alloc:
    Changed = Own.Objects.empty();
    Own.Objects = {N.Target->Id};
    return Changed;
  case Opcode::Advance:
    return Own.add(advanced(N));
  case Opcode::Phi:
  case Opcode::Select:
    for (const Node *Operand : N.Ops)
      Changed |= Operand->isPointer() && Own.add(targetsOf(*Operand));
    return Changed;
  case Opcode::Result:
    return returnedAs(N) && Own.add(targetsOf(*returnedAs(N)));
  case Opcode::Load:
    if (!N.isPointer())
      return reveal(N);
    for (unsigned Id : Targets(targetsOf(*N.Ops[0])).Objects)
      Changed |= Own.add(contentsAt(Id, targetsOf(*N.Ops[0]).Offset));
    return Changed;
  case Opcode::Store:
    if (N.Ops[1]->isPointer())
      for (unsigned Id : targetsOf(*N.Ops[0]).Objects)
        Changed |= store(Id, targetsOf(*N.Ops[0]).Offset, targetsOf(*N.Ops[1]));
    return Changed;
  case Opcode::Copy:
  case Opcode::CopyAll:
    return copy(N);
  case Opcode::Havoc:
  case Opcode::Reveal:
    return escape(N);
  default:
    return false;
  }
}

} // namespace cardinal::frontend
