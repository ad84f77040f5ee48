// Hashes by which a certificate knows its program.

#ifndef CARDINAL_LIB_REPORT_CERTIFICATE_DIGESTS_H
#define CARDINAL_LIB_REPORT_CERTIFICATE_DIGESTS_H

#include "cardinal/Report/Report.h"

namespace cardinal {

/// Of what a Program means, and so not of its positions and messages. It
/// changes with the front end.
std::string programDigest(const Program &P);

/// Of what the user gave: the files, their headers and the compiler's flags,
/// without paths and line ends. Stored certificates rely on it to stay as it
/// is.
std::string sourceDigest(const Report &R);

} // namespace cardinal

#endif
