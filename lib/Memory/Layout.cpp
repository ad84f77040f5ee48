// Splits an object into columns that cover each of its bytes once.

#include "Layout.h"

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/IR/DataLayout.h"
#include "llvm/IR/DerivedTypes.h"

using namespace llvm;

namespace cardinal::frontend {

Congruence Column::offsets() const {
  Integer Modulus(0);
  for (const Dimension &Each : Dimensions)
    Modulus = gcd(Modulus, Integer(Each.Stride));
  return {Modulus, Integer(Offset)};
}

int64_t bytesIn(const DataLayout &Layout, Type *T) {
  return int64_t(Layout.getTypeAllocSize(T).getFixedValue());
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
static bool addColumns(const DataLayout &Layout, Type *T, const Column &Place,
                       std::vector<Column> &Out) {
  constexpr size_t MostColumns = 512, MostDimensions = 8;
  int64_t Size = bytesIn(Layout, T), Covered = 0;
  Column Inner = Place;
  if (cutoff("columns", Out.size() > MostColumns ||
                            Place.Dimensions.size() > MostDimensions))
    return false;
  if (Size == 0)
    return true;
  if (T->isArrayTy()) {
    if (auto Count = int64_t(T->getArrayNumElements()); Count > 1)
      Inner.Dimensions.push_back({Size / Count, Count});
    return addColumns(Layout, T->getArrayElementType(), Inner, Out);
  }
  if (auto *Record = dyn_cast<StructType>(T)) {
    for (auto [Number, Member] : enumerate(Record->elements())) {
      auto Start =
          int64_t(Layout.getStructLayout(Record)->getElementOffset(Number));
      Inner.Offset = Place.Offset + Covered;
      addPadding(Inner, Start - Covered, Out);
      Inner.Offset = Place.Offset + Start;
      if (!addColumns(Layout, Member, Inner, Out))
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

void layOut(const DataLayout &Layout, const Object &O, Type *Element,
            ObjectLayout &Own) {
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
    Fits = addColumns(Layout, Record, Start, Own.Columns);
    Start.Offset =
        int64_t(Layout.getStructLayout(Record)->getElementOffset(Last));
    erase_if(Own.Columns,
             [&](const Column &Tail) { return Tail.Offset >= Start.Offset; });
    Start.Dimensions.push_back({bytesIn(Layout, Item), 0});
    Fits = Fits && addColumns(Layout, Item, Start, Own.Columns);
    Own.Period = 0;
    Repeats = false;
  } else if (Fits) {
    if (Repeats)
      Start.Dimensions.push_back({Own.Period, 0});
    Fits = addColumns(Layout, Element, Start, Own.Columns);
  }
  if (!Fits) {
    Own.Columns.clear();
    return layOut(Layout, O, Type::getInt8Ty(Element->getContext()), Own);
  }

  for (Column &Each : Own.Columns) {
    Member Found = memberAt(O, Each.Offset, /*Concrete=*/false, Repeats);
    Each.Name = Found.Name;
    // A lone cell is no array, whatever the source declares.
    if (Each.Dimensions.empty())
      Each.Name = memberAt(O, Each.Offset, !O.NamedByPointer, Repeats).Name;
    Each.Declared = signOf(Found.Type);
  }
}

} // namespace cardinal::frontend
