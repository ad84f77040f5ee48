// The mutable state of a program apart from its SSA values: the arrays of each
// object, and the bookkeeping for sizes, lifetimes and leaks.

#ifndef CARDINAL_MEMORY_STATE_H
#define CARDINAL_MEMORY_STATE_H

#include "cardinal/Memory/Memory.h"

#include <map>

namespace cardinal::frontend {

/// An index into State::Parts.
using PartId = unsigned;

/// What may become a Variable where control flow meets.
struct Part {
  Sort Type;
  std::string Name;
  std::optional<Range> Values;
  /// For the cells of an object.
  const Object *Owner = nullptr;
  const Column *Cells = nullptr;
};

/// The integers that stand for a pointer with given targets, in this order.
struct PointerForm {
  /// NullTag, WildTag, ForeignTag, or the position of the object from 1. With
  /// one object that is Numbered, the number of its block instead.
  bool HasTag = false;
  /// The number of the block, unless the tag gives it.
  bool HasInstance = false;
  /// In units of the Modulus of the targets' offset.
  bool HasOffset = false;
  bool TagIsInstance = false;

  unsigned size() const { return HasTag + HasInstance + HasOffset; }
};

inline constexpr int64_t NullTag = 0, WildTag = -1, ForeignTag = -2;

struct ObjectState {
  /// For each column one part, or those of its PointerForm.
  std::vector<llvm::SmallVector<PartId, 1>> Columns;
  /// Absent if constant. For a Numbered object, arrays over its blocks.
  std::optional<PartId> Size, Live;
  /// How many blocks a Numbered object has had.
  std::optional<PartId> Count;
  llvm::SmallVector<PartId, 2> Extents;

  /// A column that may point to this heap object, and for each block the
  /// indexes at which a pointer to it was last stored there.
  struct Home {
    unsigned Container, ColumnNumber;
    llvm::SmallVector<PartId, 2> Indexes;
  };
  std::vector<Home> Homes;
  /// By Slot: the number of the block that the variable points to, or 0.
  std::map<unsigned, PartId> Holders;
};

class State {
public:
  State(const Code &C, const Memory &Mem);

  std::vector<Part> Parts;
  std::vector<ObjectState> Objects;
  /// The number of heap blocks that are not freed, for valid-memcleanup.
  std::optional<PartId> Unfreed;
  /// By block: the parts whose values meet there. For the exit of a subroutine,
  /// those that a call of it may change.
  std::vector<std::vector<PartId>> Meeting;
  /// By Slot: the heap objects that it may hold.
  std::map<unsigned, std::vector<unsigned>> Held;

  PointerForm formOf(const Targets &PointsTo) const;
  /// The parts of a pointer, for cells under \p Dimensions indexes.
  llvm::SmallVector<Part, 3> describe(const Targets &PointsTo,
                                      unsigned Dimensions,
                                      const std::string &Name) const;
  unsigned dimensionsOf(unsigned Id, const Column &Cells) const;
  /// The numbers of the columns that a Load or a Store may touch.
  llvm::SmallVector<unsigned, 2> columnsAt(unsigned Id,
                                           const Node &Access) const;

private:
  PartId add(Part New);
  PartId addCounter(unsigned Dimensions, const std::string &Name = {});
  void addObject(const Object &O);
  void addTracking();
  bool reaches(unsigned From, unsigned To) const;
  void findChangesOfSubroutines();
  void addWrites(const Node &N, std::vector<PartId> &Out) const;
  void addStoreWrites(const Node &N, std::vector<PartId> &Out) const;
  void addContents(unsigned Id, std::vector<PartId> &Out) const;

  const Code &C;
  const Memory &Mem;
};

} // namespace cardinal::frontend

#endif
