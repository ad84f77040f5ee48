// One SMT-LIB term, read by Z3, for callers that interpret commands themselves.

#ifndef CARDINAL_SMT_TERMPARSER_H
#define CARDINAL_SMT_TERMPARSER_H

#include "cardinal/Smt/Term.h"

namespace cardinal {

struct ParsedTerm {
  /// Null on failure.
  Term Value;
  std::string Message;
  /// Where Z3 noticed the failure, from 1; 0 if that is not in the term.
  unsigned Line = 0;
  /// The symbol to blame, if Z3 read the term but a Term cannot express it.
  std::string Unsupported;
};

/// \p Declarations holds commands. With \p Coerce, integers may stand for
/// reals.
ParsedTerm parseTerm(llvm::StringRef Declarations, llvm::StringRef Text,
                     bool Coerce);

} // namespace cardinal

#endif
