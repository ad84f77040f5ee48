// Loop invariants that the source suggests, from their text to Facts.

#ifndef CARDINAL_HINTS_HINTS_H
#define CARDINAL_HINTS_HINTS_H

#include "cardinal/Check/Proof.h"

#include "llvm/Support/Error.h"

namespace cardinal {

/// The clauses of \p Suggestion, read against the scope of the cut point \p At.
/// The text of an error is whole: `file:line:column: error: ...`, then the hint
/// with a caret under the fault.
llvm::Expected<std::vector<Fact>> parseHint(const Program &P, CutId At,
                                            const Hint &Suggestion);

/// Those of all hints in \p P, for ScheduleOptions::Hints.
llvm::Expected<std::vector<Fact>> parseHints(const Program &P);

} // namespace cardinal

#endif
