// Terms in a form that other solvers read.

#ifndef CARDINAL_LIB_REPORT_CERTIFICATE_SOLVERTEXT_H
#define CARDINAL_LIB_REPORT_CERTIFICATE_SOLVERTEXT_H

#include "cardinal/Smt/Traverse.h"

#include <map>
#include <set>

namespace cardinal {

/// Whether non-linear operations keep their meaning or become free functions.
enum class Products : uint8_t { Exact, Open };

/// Gives variables and functions names that start with `$`, so that none is a
/// symbol of some solver's theory, whatever the source calls it.
class SolverSymbols {
public:
  /// The bitwise operations always become free functions.
  Term rename(Term T, Products Reading = Products::Exact);
  Terms rename(llvm::ArrayRef<Term> All);
  const std::string &function(llvm::StringRef Name) {
    return nameFor(Name.str(), Name);
  }

private:
  const std::string &nameFor(const std::string &Key, llvm::StringRef Name);

  Term renameRoot(Term T, const Terms &Args, Products Reading);

  /// For each reading.
  TermSet Seen[2];
  TermMap Done[2];
  std::map<std::string, std::string> Given;
  std::set<std::string> Taken;
};

/// With `let` for what is shared.
std::string smtText(Term T);
/// `((x Int) (a (Array Int Int)))`
std::string sortedVariables(llvm::ArrayRef<Term> Variables);
/// A line that is a comment, in ASCII.
std::string smtComment(llvm::StringRef Text);

/// Whether Products::Open makes \p T the application of a free function.
bool mayStayOpen(Term T);

inline bool isBitwise(Term T) {
  return T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor);
}

} // namespace cardinal

#endif
