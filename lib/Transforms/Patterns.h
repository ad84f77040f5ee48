// Chooses the pieces in which a range of bytes is copied, filled or compared.
// Any pieces that tile the range are sound; those that are cells are quick.

#ifndef CARDINAL_LIB_TRANSFORMS_PATTERNS_H
#define CARDINAL_LIB_TRANSFORMS_PATTERNS_H

#include "cardinal/Memory/Memory.h"

namespace cardinal::frontend {

inline constexpr size_t MostChunks = 64;

struct Chunk {
  int64_t Offset;
  unsigned Bytes;
  Width Bits;
};

/// Chunks that cover Bytes bytes, in the order of their offsets.
struct Pattern {
  int64_t Bytes = 1;
  std::vector<Chunk> Chunks{{0, 1, 8}};
};

/// For \p Bytes bytes of the Copy, Fill or Compare \p N, or for one element if
/// that is zero. Nothing if it would take more than MostChunks.
std::optional<Pattern> patternOf(const Memory &Mem, const Node &N,
                                 int64_t Bytes);

} // namespace cardinal::frontend

#endif
