// Parts of the JSON result that the HTML page and the SARIF log carry too.

#ifndef CARDINAL_LIB_REPORT_FORMATS_JSON_H
#define CARDINAL_LIB_REPORT_FORMATS_JSON_H

#include "cardinal/Engines/CheckResults.h"

#include "llvm/Support/JSON.h"

namespace cardinal {

/// The `trace` array of the JSON result, on one line.
std::string traceAsJson(const Counterexample &Run);

/// Writes the attribute `checks` of the JSON result.
void checksField(llvm::json::OStream &Out, llvm::ArrayRef<CheckResult> Checks);

} // namespace cardinal

#endif
