// The conditions on the form of a Proof under which its obligations suffice.

#ifndef CARDINAL_LIB_CHECK_PROOF_WELLFORMED_H
#define CARDINAL_LIB_CHECK_PROOF_WELLFORMED_H

#include "cardinal/Check/ProofView.h"

#include "llvm/Support/Error.h"

namespace cardinal {

/// Adds the parts of \p Candidate to the empty \p View, as long as they are in
/// order.
llvm::Error admitProof(ProofView &View, const Proof &Candidate);

} // namespace cardinal

#endif
