// Functions such as `__VERIFIER_assert`, whose caller is to blame for a
// failure.

#ifndef CARDINAL_SOURCE_ASSERTIONWRAPPERS_H
#define CARDINAL_SOURCE_ASSERTIONWRAPPERS_H

namespace llvm {
class Function;
} // namespace llvm

namespace cardinal::source {

/// Whether \p F does no more than test its argument and fail or abort. The
/// front end and replay both ask this, so that they give a failed assertion the
/// same id.
bool isAssertionWrapper(const llvm::Function &F);

} // namespace cardinal::source

#endif
