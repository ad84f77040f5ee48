// Lists the parts of the state, and finds where their values meet.

#include "cardinal/Memory/State.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

State::State(const Code &C, const Memory &Mem)
    : Objects(C.Objects.size()), Meeting(C.Blocks.size()), C(C), Mem(Mem) {
  for (const Object &O : C.Objects)
    if (Mem.layoutOf(O.Id).Allocation)
      addObject(O);
  if (C.Spec.covers(CheckKind::ValidMemcleanup))
    Unfreed = addCounter(0, "unfreed_blocks");
  if (C.Tracking)
    addTracking();

  findChangesOfSubroutines();
  std::vector<llvm::SmallVector<Block *, 2>> Writers(Parts.size());
  std::vector<PartId> Written;
  C.forEachNode([&](const Node &N) {
    Written.clear();
    addWrites(N, Written);
    for (PartId Id : Written)
      if (Writers[Id].empty() || Writers[Id].back() != N.Parent)
        Writers[Id].push_back(N.Parent);
  });
  for (auto [Id, Blocks] : llvm::enumerate(Writers))
    for (Block *B : C.meetingPoints(Blocks))
      Meeting[B->Id].push_back(Id);
}

void State::findChangesOfSubroutines() {
  for (bool Grows = true; std::exchange(Grows, false);)
    for (const Subroutine &Each : C.Subroutines) {
      std::vector<PartId> Changed;
      for (const Block *B : bodyOf(Each))
        for (const Node *N : B->Nodes)
          addWrites(*N, Changed);
      llvm::sort(Changed);
      Changed.erase(llvm::unique(Changed), Changed.end());
      Grows |= std::exchange(Meeting[Each.Exit->Id], Changed) != Changed;
    }
}

PartId State::add(Part New) {
  Parts.push_back(std::move(New));
  return Parts.size() - 1;
}

PartId State::addCounter(unsigned Dimensions, const std::string &Name) {
  return add({Sort::intArray(Dimensions), Name, std::nullopt});
}

PointerForm State::formOf(const Targets &PointsTo) const {
  bool AnyNumbered = llvm::any_of(
      PointsTo.Objects, [&](unsigned Id) { return Mem.layoutOf(Id).Numbered; });
  PointerForm Form;
  Form.TagIsInstance = AnyNumbered && PointsTo.Objects.size() == 1;
  Form.HasTag = Form.TagIsInstance || PointsTo.Objects.size() + PointsTo.Null +
                                              PointsTo.Wild + PointsTo.Foreign >
                                          1;
  Form.HasInstance = AnyNumbered && !Form.TagIsInstance;
  Form.HasOffset = !PointsTo.Objects.empty() && PointsTo.Offset.Modulus != 0;
  return Form;
}

/// `Prefix_a[].x`; nothing if there is no name.
static std::string qualified(const char *Prefix, const std::string &Name) {
  return Name.empty() ? Name : Prefix + Name;
}

llvm::SmallVector<Part, 3> State::describe(const Targets &PointsTo,
                                           unsigned Dimensions,
                                           const std::string &Name) const {
  PointerForm Form = formOf(PointsTo);
  Sort Type = Sort::intArray(Dimensions);
  llvm::SmallVector<Part, 3> Result;
  if (Form.TagIsInstance)
    Result.push_back({Type, qualified("block_of_", Name), std::nullopt});
  else if (Form.HasTag)
    Result.push_back({Type, qualified("target_of_", Name),
                      Range{Integer(ForeignTag),
                            Integer(int64_t(PointsTo.Objects.size()))}});
  if (Form.HasInstance)
    Result.push_back({Type, qualified("block_of_", Name), std::nullopt});
  if (Form.HasOffset)
    Result.push_back({Type, qualified("offset_of_", Name), std::nullopt});
  return Result;
}

unsigned State::dimensionsOf(unsigned Id, const Column &Cells) const {
  const ObjectLayout &Layout = Mem.layoutOf(Id);
  return Layout.Numbered + std::max(Layout.Extents, 1U) - 1 +
         Cells.Dimensions.size();
}

void State::addObject(const Object &O) {
  const ObjectLayout &Layout = Mem.layoutOf(O.Id);
  ObjectState &Own = Objects[O.Id];
  if (!Layout.Allocation->Ops[0]->isConst())
    Own.Size = addCounter(Layout.Numbered, qualified("size_of_", O.Name));
  if (Layout.MayEnd || (C.Tracking && O.Kind == Object::Heap))
    Own.Live = add({Sort::intArray(Layout.Numbered), qualified("live_", O.Name),
                    Range{Integer(0), Integer(1)}});
  if (Layout.Numbered)
    Own.Count = addCounter(0, qualified("blocks_of_", O.Name));
  for (unsigned I = 0; I < Layout.Extents; ++I)
    Own.Extents.push_back(addCounter(0));

  for (const Column &Cells : Layout.Columns) {
    unsigned Dimensions = dimensionsOf(O.Id, Cells);
    llvm::SmallVector<Part, 3> New{
        {Sort::intArray(Dimensions), Cells.Name,
         Range::ofType(8 * Cells.Bytes, Cells.Signed)}};
    if (Cells.IsPointer)
      New = describe(Cells.Contents, Dimensions, Cells.Name);
    auto &Ids = Own.Columns.emplace_back();
    for (Part &Each : New) {
      Each.Owner = &O;
      Each.Cells = &Cells;
      Ids.push_back(add(Each));
    }
  }
}

/// Whether a chain of pointers may lead from one object to the other.
bool State::reaches(unsigned From, unsigned To) const {
  std::vector<bool> Seen(Objects.size());
  for (std::vector<unsigned> Work{From}; !Work.empty();) {
    unsigned Next = Work.back();
    Work.pop_back();
    if (Next == To)
      return true;
    for (const Column &Cells : Mem.layoutOf(Next).Columns)
      for (unsigned Id : Cells.Contents.Objects)
        if (!Seen[Id]) {
          Seen[Id] = true;
          Work.push_back(Id);
        }
  }
  return false;
}

/// Heap blocks that point to each other may be lost together, so a pointer in
/// such a cycle holds nothing.
void State::addTracking() {
  auto IsHeap = [&](unsigned Id) { return C.Objects[Id].Kind == Object::Heap; };
  C.forEachNode([&](const Node &N) {
    if (!N.is(Opcode::Hold))
      return;
    for (unsigned Id : Mem.targetsOf(*N.Ops[0]).Objects)
      if (IsHeap(Id) && !Objects[Id].Holders.contains(N.Var->Id)) {
        Objects[Id].Holders[N.Var->Id] =
            addCounter(0, qualified("held_by_", N.Var->Name));
        Held[N.Var->Id].push_back(Id);
      }
  });
  for (const Object &Container : C.Objects)
    for (auto [Number, Cells] :
         llvm::enumerate(Mem.layoutOf(Container.Id).Columns))
      for (unsigned Id : Cells.Contents.Objects) {
        if (!IsHeap(Id) || Container.Kind == Object::Spill ||
            (IsHeap(Container.Id) && reaches(Id, Container.Id)))
          continue;
        ObjectState::Home New{Container.Id, unsigned(Number), {}};
        for (unsigned I = dimensionsOf(Container.Id, Cells); I > 0; --I)
          New.Indexes.push_back(
              addCounter(Mem.layoutOf(Id).Numbered,
                         qualified("index_of_", C.Objects[Id].Name)));
        Objects[Id].Homes.push_back(New);
      }
}

llvm::SmallVector<unsigned, 2> State::columnsAt(unsigned Id,
                                                const Node &Access) const {
  const Congruence &Where = Mem.targetsOf(*Access.Ops[0]).Offset;
  llvm::SmallVector<unsigned, 2> Found;
  for (auto [Number, Cells] : llvm::enumerate(Mem.layoutOf(Id).Columns))
    if (Where.mayOverlap(bytesAccessed(C, Access), Cells.offsets(),
                         Cells.Bytes))
      Found.push_back(Number);
  return Found;
}

void State::addContents(unsigned Id, std::vector<PartId> &Out) const {
  for (const auto &Ids : Objects[Id].Columns)
    llvm::append_range(Out, Ids);
}

void State::addStoreWrites(const Node &N, std::vector<PartId> &Out) const {
  const Targets &PointsTo = Mem.targetsOf(*N.Ops[0]);
  for (unsigned Id : PointsTo.Objects)
    for (unsigned Number : columnsAt(Id, N))
      llvm::append_range(Out, Objects[Id].Columns[Number]);
  for (unsigned Id : Mem.targetsOf(*N.Ops[1]).Objects)
    for (const ObjectState::Home &Each : Objects[Id].Homes)
      if (PointsTo.contains(Each.Container))
        llvm::append_range(Out, Each.Indexes);
}

/// Must list all that the encoding of \p N may assign.
void State::addWrites(const Node &N, std::vector<PartId> &Out) const {
  auto Add = [&](std::optional<PartId> Id) {
    if (Id)
      Out.push_back(*Id);
  };
  switch (N.Kind) {
  case Opcode::Alloc: {
    const ObjectState &Own = Objects[N.Target->Id];
    addContents(N.Target->Id, Out);
    llvm::append_range(Out, Own.Extents);
    llvm::append_range(Out, llvm::make_second_range(Own.Holders));
    llvm::for_each(std::array{Own.Size, Own.Live, Own.Count}, Add);
    return Add(N.Target->Kind == Object::Heap ? Unfreed : std::nullopt);
  }
  case Opcode::Call:
    return llvm::append_range(Out, Meeting[N.Parent->Resumes->Exit->Id]);
  case Opcode::End:
    return Add(Objects[N.Target->Id].Live);
  case Opcode::Free:
  case Opcode::Close:
    for (unsigned Id : Mem.targetsOf(*N.Ops[0]).Objects)
      Add(Objects[Id].Live);
    return Add(N.is(Opcode::Free) ? Unfreed : std::nullopt);
  case Opcode::Store:
    return addStoreWrites(N, Out);
  case Opcode::CopyAll:
  case Opcode::FillAll:
    for (unsigned Id : Mem.targetsOf(*N.Ops[0]).Objects)
      addContents(Id, Out);
    return;
  case Opcode::Havoc:
    for (const Object &O : C.Objects)
      if (Mem.layoutOf(O.Id).Escapes && !O.ReadOnly)
        addContents(O.Id, Out);
    return;
  case Opcode::Hold:
    if (auto Found = Held.find(N.Var->Id); Found != Held.end())
      for (unsigned Id : Found->second)
        Out.push_back(Objects[Id].Holders.at(N.Var->Id));
    return;
  default:
    return;
  }
}

} // namespace cardinal::frontend
