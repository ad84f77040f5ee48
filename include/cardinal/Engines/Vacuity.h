// Tells a proof that holds only because no run comes to an assertion.

#ifndef CARDINAL_ENGINES_VACUITY_H
#define CARDINAL_ENGINES_VACUITY_H

#include "cardinal/Check/Proof.h"

namespace llvm {
class Module;
} // namespace llvm

namespace cardinal {

class ProofView;

/// Whether \p IR, of which \p P is the translation, has assertions, and the
/// facts of \p Proved show that no run reaches any.
bool isVacuous(const llvm::Module &IR, const Program &P, const Proof &Proved);
/// The same, for a caller that has a view of the facts.
bool isVacuous(const llvm::Module &IR, const ProofView &View);

} // namespace cardinal

#endif
