// From Code to a Program.

#ifndef CARDINAL_ENCODE_ENCODE_H
#define CARDINAL_ENCODE_ENCODE_H

#include "cardinal/Memory/Memory.h"

namespace cardinal::frontend {

struct Encoding {
  Program Result;
  /// Those that a run may rely on.
  std::vector<Assumption> Assumptions;
};

/// \p C is in SSA form, with its signs chosen and its block operations
/// expanded.
Encoding encode(const Code &C, const Memory &Mem);

} // namespace cardinal::frontend

#endif
