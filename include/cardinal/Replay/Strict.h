// The operations that replay adds under --strict, and those on volatile memory.

#ifndef CARDINAL_REPLAY_STRICT_H
#define CARDINAL_REPLAY_STRICT_H

#include "cardinal/Replay/Machine.h"

namespace cardinal::replay {

/// Undefined behaviour that is a violation only under --strict.
void failIfStrict(Machine &Run, const llvm::Twine &Message);

void checkAlignment(Machine &Run, Pointer At, uint64_t Alignment);
/// For the result of pointer arithmetic.
void checkInBounds(Machine &Run, Pointer At);
/// Fails if \p At, which is compared or subtracted, is so far from its object
/// that its address may have wrapped around.
void checkComparable(Machine &Run, Pointer At);

/// Does the work of the volatile load or store that \p O comes before, if it is
/// at a fixed address or reads an input. Returns whether it has.
bool accessVolatile(Machine &Run, const Op &O, int64_t *R);

} // namespace cardinal::replay

#endif
