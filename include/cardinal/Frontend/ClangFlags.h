// How clang must compile C for the front end to see all that it checks.

#ifndef CARDINAL_FRONTEND_CLANGFLAGS_H
#define CARDINAL_FRONTEND_CLANGFLAGS_H

#include "cardinal/Support/Property.h"

#include <string>
#include <vector>

namespace cardinal {

/// The flags that shape the IR. The caller adds those for the target, the
/// dialect, diagnostics and the output.
std::vector<std::string> clangFlagsFor(const Property &Spec);

} // namespace cardinal

#endif
