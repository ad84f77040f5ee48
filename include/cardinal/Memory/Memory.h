// What each pointer may point to, and how each object is split into arrays.
//
// A layout is a guess at how an object is used. Every access is encoded exactly
// on any layout; a good one makes it a single read or write.

#ifndef CARDINAL_MEMORY_MEMORY_H
#define CARDINAL_MEMORY_MEMORY_H

#include "cardinal/Memory/PointsTo.h"

namespace llvm {
class DataLayout;
} // namespace llvm

namespace cardinal::frontend {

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

  const Targets &targetsOf(const Node &Pointer) const {
    return Pointers.targetsOf(Pointer);
  }
  const ObjectLayout &layoutOf(unsigned Id) const { return Layouts[Id]; }
  /// Either reading of the cells is sound.
  void setSigned(unsigned Id, unsigned ColumnNumber, bool Signed) {
    Layouts[Id].Columns[ColumnNumber].Signed = Signed;
  }
  /// Whether a function without a body may be given one that has.
  bool functionEscapes() const;

private:
  void findUses();
  void findInstances();

  const Code &C;
  PointsToAnalysis Pointers;
  /// By object.
  std::vector<ObjectLayout> Layouts;
};

} // namespace cardinal::frontend

#endif
