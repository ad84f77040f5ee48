// Lowers the blocks of a function.

#ifndef CARDINAL_LIB_IMPORT_FLOW_H
#define CARDINAL_LIB_IMPORT_FLOW_H

#include "Entry.h"

namespace cardinal::frontend {

/// \p Entry is null unless a run starts with this function.
void lowerBlocks(Lowering &L, EntryArguments *Entry);

} // namespace cardinal::frontend

#endif
