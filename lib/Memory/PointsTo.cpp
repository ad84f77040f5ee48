// An inclusion-based points-to analysis, with offsets as congruences.

#include "cardinal/Memory/Memory.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Congruence::Congruence(const Integer &Modulus, const Integer &Rest)
    : Modulus(Modulus), Rest(Modulus == 0 ? Rest : mod(Rest, Modulus)) {}

Congruence Congruence::join(const Congruence &Other) const {
  return {gcd(gcd(Modulus, Other.Modulus), abs(Rest - Other.Rest)), Rest};
}

bool Congruence::mayOverlap(int64_t Bytes, const Congruence &Other,
                            int64_t OtherBytes) const {
  Congruence Gap(gcd(Modulus, Other.Modulus), Other.Rest - Rest);
  if (Gap.Modulus == 0)
    return Gap.Rest < Bytes && -Gap.Rest < OtherBytes;
  return Gap.Rest < Bytes || Gap.Modulus - Gap.Rest < OtherBytes;
}

std::optional<int64_t> Congruence::remainderBy(int64_t Divisor) const {
  if (Modulus % Divisor != 0)
    return std::nullopt;
  return int64_t(mod(Rest, Integer(Divisor)));
}

bool Targets::contains(unsigned Id) const {
  return llvm::binary_search(Objects, Id);
}

bool Targets::add(const Targets &Other) {
  bool Grows = (Other.Null && !Null) || (Other.Wild && !Wild) ||
               (Other.Foreign && !Foreign);
  Null |= Other.Null;
  Wild |= Other.Wild;
  Foreign |= Other.Foreign;
  if (Other.Objects.empty())
    return Grows;
  Congruence Both = Objects.empty() ? Other.Offset : Offset.join(Other.Offset);
  Grows |= std::exchange(Offset, Both) != Both;
  llvm::SmallVector<unsigned, 2> Union;
  std::set_union(Objects.begin(), Objects.end(), Other.Objects.begin(),
                 Other.Objects.end(), std::back_inserter(Union));
  Grows |= Union.size() != Objects.size();
  Objects = std::move(Union);
  return Grows;
}

Memory::Memory(const Code &C, const llvm::DataLayout &Layout)
    : C(C), Layout(Layout), Pointees(C.Nodes.size()),
      Contents(C.Objects.size()), Layouts(C.Objects.size()) {
  findTargets();
  findInstances();
  chooseLayouts();
}

const Targets &Memory::targetsOf(const Node &Pointer) const {
  return Pointees[Pointer.Id];
}

bool Memory::functionEscapes() const {
  return llvm::any_of(C.Objects, [&](const Object &O) {
    return O.Kind == Object::Function && Layouts[O.Id].Escapes;
  });
}

void Memory::findTargets() {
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
Targets Memory::advanced(const Node &N) const {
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
Targets Memory::contentsAt(unsigned Id, const Congruence &Where) const {
  Targets Found;
  const Object &O = C.Objects[Id];
  Found.Null = Found.Wild = O.Kind != Object::Spill;
  Found.Foreign =
      O.Start == Object::External || (Layouts[Id].Escapes && !O.ReadOnly);
  for (const Stored &Entry : Contents[Id])
    if (Entry.Where.mayOverlap(C.PointerBytes, Where, C.PointerBytes))
      Found.add(Entry.What);
  return Found;
}

bool Memory::store(unsigned Id, const Congruence &Where, const Targets &What) {
  for (Stored &Entry : Contents[Id])
    if (Entry.Where == Where)
      return Entry.What.add(What);
  Contents[Id].push_back({Where, What});
  return true;
}

bool Memory::copy(const Node &N) {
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

bool Memory::reveal(const Node &Load) {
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
bool Memory::escape(const Node &N) {
  bool Changed = false;
  auto Reach = [&](llvm::ArrayRef<unsigned> Ids) {
    for (unsigned Id : Ids)
      Changed |= !std::exchange(Layouts[Id].Escapes, true);
  };
  for (const Node *Argument : N.Ops)
    Reach(targetsOf(*Argument).Objects);
  for (const Object &O : C.Objects) {
    if (O.Exposed)
      Reach(O.Id);
    for (const Stored &Entry : Contents[O.Id])
      if (Layouts[O.Id].Escapes || Entry.Revealed)
        Reach(Entry.What.Objects);
  }
  return Changed;
}

bool Memory::transfer(const Node &N) {
  Targets &Own = Pointees[N.Id];
  bool Changed = false;
  switch (N.Kind) {
  case Opcode::Alloc:
    Layouts[N.Target->Id].Allocation = &N;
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

/// Kosaraju: in reverse postorder, each backward search finds one component.
static std::vector<bool> blocksInCycles(const Code &C) {
  std::vector<bool> InCycle(C.Blocks.size());
  std::vector<bool> Seen(C.Blocks.size());
  for (Block *Root : C.Order) {
    if (Seen[Root->Id])
      continue;
    Seen[Root->Id] = true;
    InCycle[Root->Id] = Root->isLoopHead();
    for (std::vector<Block *> Work{Root}; !Work.empty();) {
      Block *Next = Work.back();
      Work.pop_back();
      for (Block *Pred : Next->Preds)
        if (!Seen[Pred->Id]) {
          Seen[Pred->Id] = InCycle[Pred->Id] = true;
          Work.push_back(Pred);
        }
    }
  }
  return InCycle;
}

/// A pointer that comes straight from an allocation, or through phis that it
/// dominates, points to its latest block. If all do, one block stands for all.
void Memory::findInstances() {
  std::vector<bool> InCycle = blocksInCycles(C), Reentered(C.Blocks.size());
  for (const Subroutine &Each : C.Subroutines)
    for (const Block *B : bodyOf(Each)) {
      InCycle[B->Id] = true;
      Reentered[B->Id] = Each.IsRecursive;
    }
  for (ObjectLayout &Each : Layouts) {
    Each.InCycle = Each.Allocation && InCycle[Each.Allocation->Parent->Id];
    Each.Numbered = Each.Allocation && Reentered[Each.Allocation->Parent->Id];
  }
  C.forEachNode([&](const Node &N) {
    if (N.is(Opcode::End))
      Layouts[N.Target->Id].MayEnd = true;
    if (N.is(Opcode::Free))
      for (unsigned Id : targetsOf(*N.Ops[0]).Objects)
        Layouts[Id].MayEnd |= C.Objects[Id].Kind == Object::Heap;
    if (N.is(Opcode::Close))
      for (unsigned Id : targetsOf(*N.Ops[0]).Objects)
        Layouts[Id].MayEnd |= C.Objects[Id].Kind == Object::Stream;
    if (N.Written && !N.is(Opcode::Advance))
      for (unsigned Id : targetsOf(*N.Ops[0]).Objects)
        Layouts[Id].Compared |= targetsOf(*N.Ops[1]).contains(Id);
    if (!N.is(Opcode::Phi))
      return;
    for (unsigned Id : targetsOf(N).Objects) {
      const Block &Birth = *Layouts[Id].Allocation->Parent;
      bool IsLatest =
          &Birth != N.Parent && !N.Parent->Leaves && Birth.dominates(*N.Parent);
      Layouts[Id].Numbered |= Layouts[Id].InCycle && !IsLatest;
    }
  });
  for (const std::vector<Stored> &Entries : Contents)
    for (const Stored &Entry : Entries)
      for (unsigned Id : Entry.What.Objects)
        Layouts[Id].Numbered |= Layouts[Id].InCycle;
}

} // namespace cardinal::frontend
