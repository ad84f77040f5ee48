// Where in the Program the encoding is.

#ifndef CARDINAL_LIB_ENCODE_POSITION_H
#define CARDINAL_LIB_ENCODE_POSITION_H

#include "cardinal/IR/Code.h"

namespace cardinal::frontend {

struct Position {
  CutId Cut = 0;
  /// The condition for getting here from the cut point.
  Term Path;
  /// How many checks the stretch has so far.
  size_t Checks = 0;
  const llvm::Instruction *Place = nullptr;
};

} // namespace cardinal::frontend

#endif
