// Turns the Watch nodes of a loop head into the Scope of its cut point.

#include "ScopeBinder.h"

#include "cardinal/IR/DebugInfo.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

void ScopeBinder::bind(std::string Name, Term Value, bool Pin,
                       std::string Base) {
  if (!Name.empty())
    Out.addBinding({std::move(Name), Value, std::move(Base)}, Pin);
}

/// Whether the object is an array of what a pointer to \p Pointee points to.
static bool stepsOver(const ObjectLayout &Layout, const llvm::DIType *Pointee) {
  // The size of a variable-length row is given as zero.
  int64_t Bytes = bytesOf(Pointee);
  return Layout.Period != 0 &&
         llvm::all_of(Layout.Columns, [&](const Column &Cells) {
           return !Cells.Dimensions.empty() &&
                  (Layout.Extents > 0 ? Bytes == 0
                                      : Cells.Dimensions[0].Stride == Bytes);
         });
}

/// \p As is an object, or a copy of one under the name of a pointer to it.
void ScopeBinder::bindObject(const Object &As, bool Pin) {
  const ObjectLayout &Layout = Mem.layoutOf(As.Id);
  if (Layout.Numbered)
    return;
  for (auto [Cells, Ids] :
       llvm::zip_equal(Layout.Columns, Parts.Objects[As.Id].Columns)) {
    if (Cells.IsPointer)
      continue;
    bool Repeats = As.NamedByPointer && stepsOver(Layout, As.SourceType);
    bool IsLone = Cells.Dimensions.empty() && !As.NamedByPointer;
    bind(memberAt(As, Cells.Offset, IsLone, Repeats).Name, Current[Ids[0]],
         Pin);
  }
}

void ScopeBinder::bindPointer(const Node &Watch) {
  Pointer P = Pointers.pointerOf(*Watch.Ops[0]);
  if (P.Pointees.size() != 1 || !P.Pointees[0].Condition.isTrue())
    return;
  Object Target = C.Objects[P.Pointees[0].Object];
  const ObjectLayout &Layout = Mem.layoutOf(Target.Id);
  if (P.Offset == num(0)) {
    Target.Name = Watch.Var->Name;
    const llvm::DIType *Pointee = pointeeOf(Watch.Var->SourceType);
    if (Pointee && !stepsOver(Layout, Pointee) && Layout.Period != 0 &&
        Layout.Period != bytesOf(Pointee))
      return;
    Target.SourceType = Pointee;
    Target.NamedByPointer = Watch.Var->Depth;
    return bindObject(Target, Watch.Pinned);
  }

  const Column &Cells = Layout.Columns[0];
  if (Layout.Columns.size() != 1 || Cells.IsPointer ||
      Parts.dimensionsOf(Target.Id, Cells) != 1 || Layout.Numbered)
    return;
  const std::vector<Binding> &Scope = Out.cutPoint().Scope;
  Term Array = Current[Parts.Objects[Target.Id].Columns[0][0]];
  auto Named =
      llvm::find_if(Scope, [&](const Binding &B) { return B.Value == Array; });
  std::string Base = Named != Scope.end() ? Named->Name : Target.Name;
  if (Named == Scope.end()) {
    auto IsTaken = [&](const Binding &B) { return B.Name == Base; };
    while (Base.empty() || Base == Watch.Var->Name ||
           llvm::any_of(Scope, IsTaken))
      Base = "start_of_" + (Base.empty() ? Watch.Var->Name : Base);
    bind(Base, Array, Watch.Pinned);
  }
  bind(Watch.Var->Name, intDiv(P.Offset, num(Cells.Bytes)), Watch.Pinned, Base);
}

void ScopeBinder::addScope(const Block &Head) {
  // A pointer into an array is named after that array, so it comes last.
  std::vector<const Node *> Cursors;
  for (const Node *N : Head.Nodes) {
    if (!N->is(Opcode::Watch))
      continue;
    if (N->Target) {
      bindObject(*N->Target, N->Pinned);
      continue;
    }
    const Node &Value = *N->Ops[0];
    bool Signed = N->Var->Declared == Sign::Unknown
                      ? Value.Signed
                      : N->Var->Declared == Sign::Signed;
    if (!Value.isPointer())
      bind(N->Var->Name, Scalars.readingOf(Value, Signed && Value.Bits > 1),
           N->Pinned);
    else if (Pointers.pointerOf(Value).Offset == num(0))
      bindPointer(*N);
    else
      Cursors.push_back(N);
  }
  for (const Node *N : Cursors)
    bindPointer(*N);
}

} // namespace cardinal::frontend
