// Finds what the program does with each object, and lays the object out.

#include "cardinal/Memory/Memory.h"

#include "Layout.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Memory::Memory(const Code &C, const llvm::DataLayout &Layout)
    : C(C), Pointers(C), Layouts(C.Objects.size()) {
  findUses();
  findInstances();
  std::vector<llvm::Type *> Elements =
      chooseElements(C, Layout, Pointers, Layouts);
  for (const Object &O : C.Objects) {
    ObjectLayout &Own = Layouts[O.Id];
    Own.Escapes = Pointers.escapes(O.Id);
    if (Own.Allocation)
      layOut(Layout, O, Elements[O.Id], Own);
    for (Column &Each : Own.Columns)
      if (Each.IsPointer)
        Each.Contents = Pointers.contentsAt(O.Id, Each.offsets());
  }
}

bool Memory::functionEscapes() const {
  return llvm::any_of(C.Objects, [&](const Object &O) {
    return O.Kind == Object::Function && Layouts[O.Id].Escapes;
  });
}

void Memory::findUses() {
  C.forEachNode([&](const Node &N) {
    if (N.is(Opcode::Alloc)) {
      assert(!Layouts[N.Target->Id].Allocation &&
             "one node allocates an object");
      Layouts[N.Target->Id].Allocation = &N;
    }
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
  });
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
    if (!N.is(Opcode::Phi))
      return;
    for (unsigned Id : targetsOf(N).Objects) {
      const Block &Birth = *Layouts[Id].Allocation->Parent;
      bool IsLatest =
          &Birth != N.Parent && !N.Parent->Leaves && Birth.dominates(*N.Parent);
      Layouts[Id].Numbered |= Layouts[Id].InCycle && !IsLatest;
    }
  });
  for (const Object &O : C.Objects)
    for (const PointsToAnalysis::Stored &Entry : Pointers.storedIn(O.Id))
      for (unsigned Id : Entry.What.Objects)
        Layouts[Id].Numbered |= Layouts[Id].InCycle;
}

} // namespace cardinal::frontend
