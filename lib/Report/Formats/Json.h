// Parts of the JSON result that the HTML page carries too.

#ifndef CARDINAL_LIB_REPORT_FORMATS_JSON_H
#define CARDINAL_LIB_REPORT_FORMATS_JSON_H

#include "cardinal/Check/Counterexample.h"

namespace cardinal {

/// The `trace` array of the JSON result, on one line.
std::string traceAsJson(const Counterexample &Run);

} // namespace cardinal

#endif
