// Terms in a form that other solvers read.

#ifndef CARDINAL_LIB_REPORT_SOLVERTEXT_H
#define CARDINAL_LIB_REPORT_SOLVERTEXT_H

#include "cardinal/Smt/Traverse.h"

#include <map>
#include <set>

namespace cardinal {

/// Gives variables and functions names that start with `$`, so that none is a
/// symbol of some solver's theory, whatever the source calls it.
class SolverSymbols {
public:
  Term rename(Term T);
  Terms rename(llvm::ArrayRef<Term> All);
  /// Keeps the applications of this function as they are.
  void keep(const std::string &Function) { Given[Function] = Function; }

private:
  const std::string &nameFor(const std::string &Key, llvm::StringRef Name);

  TermMap Done;
  std::map<std::string, std::string> Given;
  std::set<std::string> Taken;
};

/// With `let` for what is shared.
std::string smtText(Term T);
/// `((x Int) (a (Array Int Int)))`
std::string sortedVariables(llvm::ArrayRef<Term> Variables);
/// A line that is a comment, in ASCII.
std::string smtComment(llvm::StringRef Text);

inline bool isBitwise(Term T) {
  return T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor);
}

} // namespace cardinal

#endif
