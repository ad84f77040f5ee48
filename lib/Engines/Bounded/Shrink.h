// A copy of a Program in which large sizes and loop bounds are small, so that a
// few unrolled iterations reach its end.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_SHRINK_H
#define CARDINAL_LIB_ENGINES_BOUNDED_SHRINK_H

#include "Script.h"

namespace cardinal::bounded {

/// Gives the large bounds of \p P small stand-ins, the first of which is
/// \p Smallest. There are no anchors if it has none, or too many.
Scale chooseScale(const Program &P, int64_t Smallest);
Program shrink(const Program &P, const Scale &Sizes);

} // namespace cardinal::bounded

#endif
