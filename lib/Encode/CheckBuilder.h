// Adds the checks, and lists the assumptions, that the ranges do not settle.

#ifndef CARDINAL_LIB_ENCODE_CHECKBUILDER_H
#define CARDINAL_LIB_ENCODE_CHECKBUILDER_H

#include "ProgramBuilder.h"
#include "SourceChecks.h"

#include "llvm/ADT/Twine.h"

#include <functional>

namespace cardinal::frontend {

class CheckBuilder {
public:
  CheckBuilder(const Property &Spec, source::CheckIds &Ids, ProgramBuilder &Out,
               Oracle &Ranges)
      : Spec(Spec), Ids(Ids), Out(Out), Ranges(Ranges) {}

  /// A run ends quietly where it fails a check that the property does not
  /// cover. \p Action is given the condition of each such check, before it.
  void beforeQuietEnd(std::function<void(Term)> Action) {
    BeforeQuietEnd = std::move(Action);
  }

  void check(CheckKind Kind, Term Holds, const llvm::Twine &Message);
  void assume(Assumed Kind, Term Unless, llvm::StringRef Subject = {});
  void checkIfStrict(Assumed Kind, Term Holds, const llvm::Twine &Message);
  /// Whether a check has failed for certain since the last call.
  bool takeCertainFailure() { return std::exchange(HasFailed, false); }
  /// Gives each of \p Assertions that has no check one that no run reaches.
  void addDeadAssertions(llvm::ArrayRef<const llvm::Instruction *> Assertions);

  /// Those that a run may rely on.
  const AssumptionList &assumptions() const { return Assumptions; }
  const SettledChecks &settled() const { return Settled; }

private:
  const Property &Spec;
  source::CheckIds &Ids;
  ProgramBuilder &Out;
  Oracle &Ranges;
  std::function<void(Term)> BeforeQuietEnd;
  AssumptionList Assumptions;
  SettledChecks Settled;
  llvm::DenseSet<const llvm::Instruction *> ReachedAssertions;
  bool HasFailed = false;
};

} // namespace cardinal::frontend

#endif
