// The obligations of a checked proof as SMT-LIB queries.

#ifndef CARDINAL_LIB_REPORT_CERTIFICATE_QUERIES_H
#define CARDINAL_LIB_REPORT_CERTIFICATE_QUERIES_H

#include "cardinal/Check/ProofChecker.h"

namespace cardinal {

/// One or more scripts with `(reset)` between them. Each stands alone, has no
/// quantifier, and is unsatisfiable.
std::string proofQueries(const Program &P, const CheckedProof &Accepted);

} // namespace cardinal

#endif
