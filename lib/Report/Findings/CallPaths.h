// What a report needs to know of the calls in the IR.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_CALLPATHS_H
#define CARDINAL_LIB_REPORT_FINDINGS_CALLPATHS_H

#include "cardinal/Report/Report.h"

namespace cardinal {

/// In how many ways the entry function can call each other function. The front
/// end makes a copy of a function for each.
class CallPaths {
public:
  /// For recursion, calls through pointers, and any larger number.
  static constexpr unsigned Countless = 1U << 30;

  explicit CallPaths(const Report &R);

  /// By the name in the source. 0 if the IR has no such function.
  unsigned to(const std::string &Function);

private:
  unsigned count(const llvm::Function &F);

  const Report &R;
  std::multimap<std::string, const llvm::Function *> ByName;
  llvm::DenseMap<const llvm::Function *, unsigned> Counts;
};

/// Replay places a failed assertion at the call of its wrapper, such as
/// `__VERIFIER_assert`. These are the calls that lead on from \p Assertion to
/// the error function, innermost first; none if it calls that function itself.
std::vector<SourceLoc> callsBehind(const Report &R, const SourceLoc &Assertion);

} // namespace cardinal

#endif
