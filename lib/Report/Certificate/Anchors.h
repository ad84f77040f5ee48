// A proof speaks of cut points by number and of variables by symbol, and both
// are the front end's choice. An anchor says what one stands for in the source,
// so that a stored proof can be carried over to another translation.

#ifndef CARDINAL_LIB_REPORT_CERTIFICATE_ANCHORS_H
#define CARDINAL_LIB_REPORT_CERTIFICATE_ANCHORS_H

#include "cardinal/Check/Proof.h"

#include <map>

namespace cardinal {

/// From a cut point's number, a variable's symbol, or `?procedure` and a
/// number, to its anchor, such as "loop 11:3 #1". Stored certificates rely on
/// these texts to stay as they are.
using Anchors = std::map<std::string, std::string, std::less<>>;

/// For all that \p Facts mentions.
Anchors anchorsOf(const Program &P, Proof Facts);

/// \p Facts with the cut points, variables and procedures of \p P that have the
/// \p Stored anchors, less the facts and summaries that have no place in \p P.
/// It is only a candidate for the proof checker.
Proof reanchored(Proof Facts, const Anchors &Stored, const Program &P);

} // namespace cardinal

#endif
