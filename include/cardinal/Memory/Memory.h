// What each pointer may point to, and how each object is split into arrays.
//
// A layout is a guess at how an object is used. Every access is encoded exactly
// on any layout; a good one makes it a single read or write.

#ifndef CARDINAL_MEMORY_MEMORY_H
#define CARDINAL_MEMORY_MEMORY_H

#include "cardinal/IR/Code.h"

namespace llvm {
class DataLayout;
} // namespace llvm

namespace cardinal::frontend {

/// The integers Rest + k * Modulus. With a Modulus of 0, Rest alone.
struct Congruence {
  Integer Modulus, Rest;

  Congruence() = default;
  Congruence(const Integer &Modulus, const Integer &Rest);
  static Congruence any() { return {Integer(1), Integer(0)}; }
  Congruence join(const Congruence &Other) const;
  /// Whether \p Bytes at one of these may overlap \p OtherBytes at \p Other.
  bool mayOverlap(int64_t Bytes, const Congruence &Other,
                  int64_t OtherBytes) const;
  /// The one remainder that all have by \p Divisor, if there is one.
  std::optional<int64_t> remainderBy(int64_t Divisor) const;
  bool operator==(const Congruence &) const = default;
};

struct Targets {
  /// Their ids, ascending.
  llvm::SmallVector<unsigned, 2> Objects;
  bool Null = false, Wild = false, Foreign = false;
  /// In bytes; of no meaning without Objects.
  Congruence Offset;

  /// Returns whether that adds anything.
  bool add(const Targets &Other);
  bool contains(unsigned Id) const;
};

/// One scalar member in all elements of an object. Cell [k1]...[kn] is at
/// Offset + the sum of ki * Dimensions[i].Stride.
struct Column {
  struct Dimension {
    int64_t Stride;
    /// Zero if the size of the block decides.
    int64_t Count;
    bool operator==(const Dimension &) const = default;
  };

  int64_t Offset = 0;
  unsigned Bytes = 0;
  llvm::SmallVector<Dimension, 2> Dimensions;
  bool IsPointer = false;
  Sign Declared = Sign::Unknown;
  bool Signed = true;
  std::string Name;
  /// What its cells may hold, if they are pointers.
  Targets Contents;

  Congruence offsets() const;
};

struct ObjectLayout {
  /// Null if the object is never allocated.
  const Node *Allocation = nullptr;
  /// They cover every byte of a row, padding too.
  std::vector<Column> Columns;
  /// The size of an element, after which the columns repeat. Zero for a
  /// struct with a flexible member.
  int64_t Period = 1;
  /// The number of extents of a variable-length array that has several. The
  /// first dimension of each column is the last of them.
  unsigned Extents = 0;
  /// Several of its blocks may be in use at once, so they are numbered.
  bool Numbered = false;
  bool InCycle = false;
  bool MayEnd = false;
  /// A function without a body may reach it.
  bool Escapes = false;
  /// The program compares or subtracts two pointers into it.
  bool Compared = false;
};

class Memory {
public:
  Memory(const Code &C, const llvm::DataLayout &Layout);

  const Targets &targetsOf(const Node &Pointer) const;
  const ObjectLayout &layoutOf(unsigned Id) const { return Layouts[Id]; }
  /// Whether a function without a body may be given one that has.
  bool functionEscapes() const;

private:
  struct Stored {
    Congruence Where;
    Targets What;
    /// Whether a load may take the address as an integer.
    bool Revealed = false;
  };
  struct Usage;

  // PointsTo.cpp
  void findTargets();
  bool transfer(const Node &N);
  Targets advanced(const Node &N) const;
  Targets contentsAt(unsigned Id, const Congruence &Where) const;
  bool store(unsigned Id, const Congruence &Where, const Targets &What);
  bool copy(const Node &N);
  bool reveal(const Node &Load);
  bool escape(const Node &N);
  void findInstances();

  // Layout.cpp
  void chooseLayouts();
  std::vector<Usage> observeUses() const;
  llvm::Type *chooseElement(const Object &O, const Usage &Uses) const;
  void layOut(const Object &O, llvm::Type *Element);
  bool addColumns(llvm::Type *T, const Column &Place,
                  std::vector<Column> &Out) const;

  const Code &C;
  const llvm::DataLayout &Layout;
  /// By node.
  std::vector<Targets> Pointees;
  /// By object.
  std::vector<std::vector<Stored>> Contents;
  std::vector<ObjectLayout> Layouts;

  friend void chooseSigns(Code &C, Memory &Mem);
};

/// Sets Node::Signed and Column::Signed.
void chooseSigns(Code &C, Memory &Mem);

} // namespace cardinal::frontend

#endif
