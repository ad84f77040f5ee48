// Makes the Inference of a Program from what the Oracle has recorded.

#ifndef CARDINAL_LIB_ENCODE_CLAIMS_H
#define CARDINAL_LIB_ENCODE_CLAIMS_H

#include "Oracle.h"
#include "cardinal/Program/Inference.h"

namespace cardinal::frontend {

/// \p Walked is the Program as the walk has left it. Of the variables that are
/// narrowed, the main Program relies on the Values of those in \p Used. Null if
/// nothing has to be proved.
std::shared_ptr<const Inference>
inferenceOf(Program Walked, const Oracle &Ranges, const TermSet &Used);

} // namespace cardinal::frontend

#endif
