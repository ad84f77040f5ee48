// A Proof as text, for certificates and for other processes.

#ifndef CARDINAL_CHECK_PROOFTEXT_H
#define CARDINAL_CHECK_PROOFTEXT_H

#include "cardinal/Check/Proof.h"

#include "llvm/Support/Error.h"

namespace cardinal {

/// Lines of printable ASCII.
std::string writeProof(const Proof &P);

/// Inverts writeProof. Any other text gives an error, or well-sorted terms that
/// the proof checker has yet to judge.
llvm::Expected<Proof> readProof(llvm::StringRef Text);

} // namespace cardinal

#endif
