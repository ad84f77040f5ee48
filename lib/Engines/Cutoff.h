// Shortening a list of work, so that it shows in `--stats`.

#ifndef CARDINAL_LIB_ENGINES_CUTOFF_H
#define CARDINAL_LIB_ENGINES_CUTOFF_H

#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/ArrayRef.h"

namespace cardinal {

/// The first \p Most of \p All. If that drops any, it counts the cut-off \p
/// Name.
template <typename List>
auto firstFew(llvm::StringRef Name, const List &All, size_t Most) {
  cutoff(Name, All.size() > Most);
  return llvm::ArrayRef(All).take_front(Most);
}

} // namespace cardinal

#endif
