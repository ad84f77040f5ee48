// Guesses the element type of each object from its declaration and its uses.

#include "Layout.h"

#include "llvm/IR/DerivedTypes.h"
#include "llvm/IR/Instruction.h"

using namespace llvm;

namespace cardinal::frontend {

namespace {

struct Usage {
  /// The largest aggregate as whose start a pointer to the object is indexed.
  llvm::Type *Indexed = nullptr;
  bool HoldsPointers = false;
  /// In bytes; zero if there is none.
  unsigned Widest = 0, NarrowestWalkingStore = 0;
  /// The objects that it is copied to or from.
  SmallVector<unsigned, 2> Partners;
};

} // namespace

static Type *innermostElement(Type *T) {
  while (T->isArrayTy())
    T = T->getArrayElementType();
  return T;
}

/// Clang makes up a struct without a name for an initialiser or for a call.
static bool isMadeUp(Type *T) {
  auto *Record = dyn_cast<StructType>(innermostElement(T));
  return Record && Record->isLiteral();
}

static std::vector<Usage> observeUses(const Code &C, const DataLayout &Layout,
                                      const PointsToAnalysis &Pointers) {
  std::vector<Usage> Uses(C.Objects.size());
  auto ObserveShape = [&](Usage &Of, Type *Shape, const Congruence &Where) {
    int64_t Size = bytesIn(Layout, Shape);
    bool IsAtStart = Size > 0 && Where.remainderBy(Size) == 0;
    if (IsAtStart && Shape->isAggregateType() && !isMadeUp(Shape) &&
        (!Of.Indexed || bytesIn(Layout, Of.Indexed) < Size))
      Of.Indexed = Shape;
  };
  C.forEachNode([&](const Node &N) {
    if (N.Ops.empty())
      return;
    const Targets &PointsTo = Pointers.targetsOf(*N.Ops[0]);
    for (unsigned Id : PointsTo.Objects) {
      Usage &Of = Uses[Id];
      if (N.is(Opcode::Advance) && N.Shape)
        ObserveShape(Of, N.Shape, PointsTo.Offset);
      if (N.is(Opcode::Copy) || N.is(Opcode::CopyAll) || N.is(Opcode::Compare))
        for (unsigned Other : Pointers.targetsOf(*N.Ops[1]).Objects) {
          Of.Partners.push_back(Other);
          Uses[Other].Partners.push_back(Id);
        }
      if (!N.is(Opcode::Load) && !N.is(Opcode::Store))
        continue;
      unsigned Bytes = bytesAccessed(C, N);
      Of.HoldsPointers |= (N.is(Opcode::Load) ? &N : N.Ops[1])->isPointer();
      Of.Widest = std::max(Of.Widest, Bytes);
      if (N.is(Opcode::Store) && PointsTo.Offset.Modulus != 0 && !N.Expanded &&
          (Of.NarrowestWalkingStore == 0 || Bytes < Of.NarrowestWalkingStore))
        Of.NarrowestWalkingStore = Bytes;
    }
  });
  return Uses;
}

/// Null if nothing shows.
static Type *chooseElement(LLVMContext &Context, const Object &O,
                           const Usage &Uses) {
  bool IsDeclared = O.Shape && O.Shape->isSized() && !isMadeUp(O.Shape);
  bool IsBuffer = IsDeclared && innermostElement(O.Shape)->isIntegerTy(8) &&
                  (Uses.Widest > 1 || Uses.Widest == 0);
  Type *Element = IsDeclared && !IsBuffer ? O.Shape : Uses.Indexed;
  if (IsBuffer && Element && innermostElement(Element)->isIntegerTy(8))
    Element = nullptr;
  if (!Element && Uses.HoldsPointers)
    return PointerType::get(Context, 0);
  if (!Element && Uses.Widest != 0)
    Element = Type::getIntNTy(Context, 8 * Uses.Widest);
  if (!Element)
    return nullptr;
  // A loop that writes parts of cells is easier to follow on those parts.
  Type *Cell = innermostElement(Element);
  if (Uses.NarrowestWalkingStore != 0 && Cell->isIntegerTy() &&
      8 * Uses.NarrowestWalkingStore < Cell->getIntegerBitWidth())
    return Type::getIntNTy(Context, 8 * Uses.NarrowestWalkingStore);
  return Element;
}

std::vector<Type *> chooseElements(const Code &C, const DataLayout &Layout,
                                   const PointsToAnalysis &Pointers,
                                   ArrayRef<ObjectLayout> Layouts) {
  LLVMContext &Context = C.Place->getContext();
  std::vector<Usage> Uses = observeUses(C, Layout, Pointers);
  std::vector<Type *> Elements(C.Objects.size());
  for (const Object &O : C.Objects)
    if (Layouts[O.Id].Allocation)
      Elements[O.Id] = chooseElement(Context, O, Uses[O.Id]);
  // An object that is only copied is like the others.
  for (bool Changed = true; std::exchange(Changed, false);)
    for (const Object &O : C.Objects)
      for (unsigned Partner : Uses[O.Id].Partners)
        if (!Elements[O.Id] && Elements[Partner]) {
          Elements[O.Id] = innermostElement(Elements[Partner]);
          Changed = true;
        }
  for (const Object &O : C.Objects)
    if (Layouts[O.Id].Allocation && !Elements[O.Id])
      Elements[O.Id] = Type::getInt8Ty(Context);
  return Elements;
}

} // namespace cardinal::frontend
