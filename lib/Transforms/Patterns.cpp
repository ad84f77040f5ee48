// Reads the pieces off the layout of an object that the operation may touch.

#include "Patterns.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

/// Adds the cells of \p Of, from dimension \p Level on, that lie in
/// [\p From, \p To).
static void addCells(const Column &Of, unsigned Level, int64_t Offset,
                     int64_t From, int64_t To, std::vector<Chunk> &Out) {
  if (Level == Of.Dimensions.size()) {
    if (Offset >= From && Offset + Of.Bytes <= To)
      Out.push_back(
          {Offset - From, Of.Bytes, Of.IsPointer ? Address : 8 * Of.Bytes});
    return;
  }
  auto [Stride, Count] = Of.Dimensions[Level];
  for (int64_t K = std::max<int64_t>((From - Offset) / Stride, 0);
       (Count == 0 || K < Count) && Offset + K * Stride < To &&
       Out.size() <= MostChunks;
       ++K)
    addCells(Of, Level + 1, Offset + K * Stride, From, To, Out);
}

/// The cells in \p Bytes bytes at \p From, and single bytes for the rest.
static std::optional<Pattern> cellsOf(const ObjectLayout &Of, int64_t From,
                                      int64_t Bytes) {
  std::vector<Chunk> Cells;
  for (const Column &Each : Of.Columns)
    addCells(Each, 0, Each.Offset, From, From + Bytes, Cells);
  llvm::sort(Cells, [](const Chunk &X, const Chunk &Y) {
    return X.Offset < Y.Offset;
  });
  Cells.push_back({Bytes, 0, 0});
  Pattern Result{Bytes, {}};
  int64_t Covered = 0;
  for (const Chunk &Cell : Cells) {
    for (; Covered < Cell.Offset && Result.Chunks.size() <= MostChunks;
         ++Covered)
      Result.Chunks.push_back({Covered, 1, 8});
    Result.Chunks.push_back(Cell);
    Covered += Cell.Bytes;
  }
  Result.Chunks.pop_back();
  return Result.Chunks.size() <= MostChunks ? std::optional(Result)
                                            : std::nullopt;
}

/// The cells of \p Bytes bytes at \p Pointer, or of one element if that is
/// zero, going by the first object at which it may aim.
static std::optional<Pattern> patternAt(const Memory &Mem, const Node &Pointer,
                                        int64_t Bytes) {
  constexpr int64_t Farthest = int64_t(1) << 40;
  const Targets &PointsTo = Mem.targetsOf(Pointer);
  if (PointsTo.Objects.empty() || PointsTo.Offset.Rest < 0 ||
      PointsTo.Offset.Rest > Farthest)
    return std::nullopt;
  const ObjectLayout &Of = Mem.layoutOf(PointsTo.Objects[0]);
  auto From = int64_t(PointsTo.Offset.Rest);
  // The innermost array that the pointer is in gives the size of an element.
  for (const Column &Each : Of.Columns)
    if (Bytes == 0 && !Each.Dimensions.empty() && From >= Each.Offset) {
      const Column::Dimension &Outer = Each.Dimensions[0];
      if (Outer.Count == 0 || From < Each.Offset + Outer.Count * Outer.Stride)
        Bytes = Of.Columns.size() == 1 || Outer.Count != 0
                    ? Each.Dimensions.back().Stride
                    : Outer.Stride;
    }
  if (Bytes == 0 || Bytes > Farthest)
    return std::nullopt;
  return cellsOf(Of, From, Bytes);
}

std::optional<Pattern> patternOf(const Memory &Mem, const Node &N,
                                 int64_t Bytes) {
  std::optional<Pattern> First = patternAt(Mem, *N.Ops[0], Bytes);
  if (N.is(Opcode::Fill))
    return First;
  // Pointers survive only if they are moved whole.
  std::optional<Pattern> Second = patternAt(Mem, *N.Ops[1], Bytes);
  auto HasPointer = [](const std::optional<Pattern> &P) {
    return P && llvm::any_of(P->Chunks, [](const Chunk &Each) {
             return Each.Bits == Address;
           });
  };
  return !First || (HasPointer(Second) && !HasPointer(First)) ? Second : First;
}

} // namespace cardinal::frontend
