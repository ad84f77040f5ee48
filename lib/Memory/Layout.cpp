// Chooses the element type of each object, and splits it into columns.

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"
#include "cardinal/Memory/Memory.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/IR/DerivedTypes.h"
#include "llvm/IR/Instruction.h"

using namespace llvm;

namespace cardinal::frontend {

struct Memory::Usage {
  /// The largest aggregate as whose start a pointer to the object is indexed.
  llvm::Type *Indexed = nullptr;
  bool HoldsPointers = false;
  /// In bytes; zero if there is none.
  unsigned Widest = 0, NarrowestWalkingStore = 0;
  /// The objects that it is copied to or from.
  SmallVector<unsigned, 2> Partners;
};

Congruence Column::offsets() const {
  Integer Modulus(0);
  for (const Dimension &Each : Dimensions)
    Modulus = gcd(Modulus, Integer(Each.Stride));
  return {Modulus, Integer(Offset)};
}

static int64_t bytesIn(const DataLayout &Layout, Type *T) {
  return int64_t(Layout.getTypeAllocSize(T).getFixedValue());
}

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

std::vector<Memory::Usage> Memory::observeUses() const {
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
    const Targets &PointsTo = targetsOf(*N.Ops[0]);
    for (unsigned Id : PointsTo.Objects) {
      Usage &Of = Uses[Id];
      if (N.is(Opcode::Advance) && N.Shape)
        ObserveShape(Of, N.Shape, PointsTo.Offset);
      if (N.is(Opcode::Copy) || N.is(Opcode::CopyAll) || N.is(Opcode::Compare))
        for (unsigned Other : targetsOf(*N.Ops[1]).Objects) {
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
Type *Memory::chooseElement(const Object &O, const Usage &Uses) const {
  LLVMContext &Context = Layouts[O.Id].Allocation->Place->getContext();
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

/// Covers \p Bytes from \p Place with integers.
static void addPadding(Column Place, int64_t Bytes, std::vector<Column> &Out) {
  constexpr int64_t LongestGap = 16;
  if (Bytes > LongestGap) {
    Place.Bytes = 1;
    Place.Dimensions.push_back({1, Bytes});
    Out.push_back(Place);
    return;
  }
  for (; Bytes > 0; Bytes -= Place.Bytes, Place.Offset += Place.Bytes) {
    Place.Bytes = 8;
    while (Place.Bytes > Bytes || Place.Offset % Place.Bytes != 0)
      Place.Bytes /= 2;
    Out.push_back(Place);
  }
}

/// Older C declares a flexible member with one element.
static bool endsInFlexibleArray(Type *T, bool HasRoom) {
  auto *Record = dyn_cast<StructType>(T);
  if (!Record || Record->getNumElements() == 0)
    return false;
  Type *Last = Record->elements().back();
  return Last->isArrayTy() && Last->getArrayNumElements() <= HasRoom &&
         !Last->getArrayElementType()->isEmptyTy();
}

/// Returns false if there are too many.
bool Memory::addColumns(Type *T, const Column &Place,
                        std::vector<Column> &Out) const {
  constexpr size_t MostColumns = 512, MostDimensions = 8;
  int64_t Size = bytesIn(Layout, T), Covered = 0;
  Column Inner = Place;
  if (Out.size() > MostColumns || Place.Dimensions.size() > MostDimensions)
    return false;
  if (Size == 0)
    return true;
  if (T->isArrayTy()) {
    if (auto Count = int64_t(T->getArrayNumElements()); Count > 1)
      Inner.Dimensions.push_back({Size / Count, Count});
    return addColumns(T->getArrayElementType(), Inner, Out);
  }
  if (auto *Record = dyn_cast<StructType>(T)) {
    for (auto [Number, Member] : enumerate(Record->elements())) {
      auto Start =
          int64_t(Layout.getStructLayout(Record)->getElementOffset(Number));
      Inner.Offset = Place.Offset + Covered;
      addPadding(Inner, Start - Covered, Out);
      Inner.Offset = Place.Offset + Start;
      if (!addColumns(Member, Inner, Out))
        return false;
      Covered = Start + bytesIn(Layout, Member);
    }
  } else if (Layout.getTypeStoreSize(T) <= WidestInteger / 8) {
    Covered = Inner.Bytes = Layout.getTypeStoreSize(T);
    Inner.IsPointer = T->isPointerTy();
    Out.push_back(Inner);
  }
  Inner = Place;
  Inner.Offset += Covered;
  addPadding(Inner, Size - Covered, Out);
  return true;
}

void Memory::layOut(const Object &O, Type *Element) {
  ObjectLayout &Own = Layouts[O.Id];
  const Node &Bytes = *Own.Allocation->Ops[0];
  Own.Extents = Own.Allocation->Ops.size() - 1;
  Own.Period = bytesIn(Layout, Element);
  if (Own.Period != O.ElementBytes || Own.Numbered)
    Own.Extents = 0;

  Column Start;
  bool Fits = Own.Period > 0;
  bool Repeats = !Bytes.isConst() || Bytes.Value > Own.Period ||
                 Own.Extents > 0 || O.Kind == Object::Parameter;
  if (Fits && Own.Extents == 0 &&
      endsInFlexibleArray(Element, Repeats && O.Kind == Object::Heap)) {
    auto *Record = cast<StructType>(Element);
    unsigned Last = Record->getNumElements() - 1;
    Type *Item = Record->getElementType(Last)->getArrayElementType();
    Fits = addColumns(Record, Start, Own.Columns);
    Start.Offset =
        int64_t(Layout.getStructLayout(Record)->getElementOffset(Last));
    erase_if(Own.Columns,
             [&](const Column &Tail) { return Tail.Offset >= Start.Offset; });
    Start.Dimensions.push_back({bytesIn(Layout, Item), 0});
    Fits = Fits && addColumns(Item, Start, Own.Columns);
    Own.Period = 0;
    Repeats = false;
  } else if (Fits) {
    if (Repeats)
      Start.Dimensions.push_back({Own.Period, 0});
    Fits = addColumns(Element, Start, Own.Columns);
  }
  if (!Fits) {
    Own.Columns.clear();
    return layOut(O, Type::getInt8Ty(Element->getContext()));
  }

  for (Column &Each : Own.Columns) {
    Member Found = memberAt(O, Each.Offset, /*Concrete=*/false, Repeats);
    Each.Name = Found.Name;
    // A lone cell is no array, whatever the source declares.
    if (Each.Dimensions.empty())
      Each.Name = memberAt(O, Each.Offset, !O.NamedByPointer, Repeats).Name;
    Each.Declared = signOf(Found.Type);
    if (Each.IsPointer)
      Each.Contents = contentsAt(O.Id, Each.offsets());
  }
}

void Memory::chooseLayouts() {
  std::vector<Usage> Uses = observeUses();
  std::vector<Type *> Elements(C.Objects.size());
  for (const Object &O : C.Objects)
    if (Layouts[O.Id].Allocation)
      Elements[O.Id] = chooseElement(O, Uses[O.Id]);
  // An object that is only copied is like the others.
  for (bool Changed = true; std::exchange(Changed, false);)
    for (const Object &O : C.Objects)
      for (unsigned Partner : Uses[O.Id].Partners)
        if (!Elements[O.Id] && Elements[Partner]) {
          Elements[O.Id] = innermostElement(Elements[Partner]);
          Changed = true;
        }
  for (const Object &O : C.Objects)
    if (const Node *Allocation = Layouts[O.Id].Allocation)
      layOut(O, Elements[O.Id]
                    ? Elements[O.Id]
                    : Type::getInt8Ty(Allocation->Place->getContext()));
}

} // namespace cardinal::frontend
