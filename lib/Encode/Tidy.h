// The last step of the encoding.

#ifndef CARDINAL_LIB_ENCODE_TIDY_H
#define CARDINAL_LIB_ENCODE_TIDY_H

#include "cardinal/Program/Program.h"

namespace cardinal::frontend {

/// Drops the variables and cut points that no check depends on, and puts the
/// rest in reverse postorder. \p Pinned variables stay.
void tidy(Program &P, Terms Pinned);

} // namespace cardinal::frontend

#endif
