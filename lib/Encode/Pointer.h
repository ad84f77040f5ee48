// Pointers as an object, a block and an offset.

#ifndef CARDINAL_LIB_ENCODE_POINTER_H
#define CARDINAL_LIB_ENCODE_POINTER_H

#include "cardinal/Memory/State.h"

namespace cardinal::frontend {

/// Exactly one of the conditions holds.
struct Pointer {
  struct Pointee {
    unsigned Object;
    Term Condition;
  };

  llvm::SmallVector<Pointee, 1> Pointees;
  Term Null = boolean(false), Wild = boolean(false), Foreign = boolean(false);
  /// The number of the block, and the offset into it in bytes.
  Term Instance = num(1), Offset = num(0);
  /// The tag that the conditions were read from, if any, and its targets.
  Term Tag;
  const Targets *Tagged = nullptr;

  Term aimsAt(unsigned Object) const;
};

/// The integers of the PointerForm of \p PointsTo.
Terms pack(const State &Parts, const Pointer &P, const Targets &PointsTo);
Pointer unpack(const State &Parts, llvm::ArrayRef<Term> Packed,
               const Targets &PointsTo);

} // namespace cardinal::frontend

#endif
