// What is left of a check or an assumption after the ranges.

#include "CheckBuilder.h"

#include "cardinal/IR/DebugInfo.h"

namespace cardinal::frontend {

void CheckBuilder::check(CheckKind Kind, Term Holds,
                         const llvm::Twine &Message) {
  const llvm::Instruction &Place = *Out.here().Place;
  Holds = Ranges.simplifyCheck(Kind, Holds);
  if (Kind == CheckKind::UnreachCall) {
    ReachedAssertions.insert(&Place);
  } else if (Holds.isTrue()) {
    if (!Settled.contains({&Place, Kind}))
      Settled[{&Place, Kind}] = Message.str();
    return;
  }
  if (!Spec.covers(Kind)) {
    assume(Assumed::OtherProperties, Holds, Spec.name());
    BeforeQuietEnd(Holds);
  }
  Out.addCheck({Kind, Out.here().Path, Holds, locate(Place), Message.str(),
                Ids.idOf(Place, Kind)});
  Ranges.hint(Holds);
  HasFailed |= Holds.isFalse();
}

void CheckBuilder::assume(Assumed Kind, Term Unless, llvm::StringRef Subject) {
  if (!Ranges.proves(Unless))
    Assumptions.add(Kind, locate(*Out.here().Place), Subject);
}

void CheckBuilder::checkIfStrict(Assumed Kind, Term Holds,
                                 const llvm::Twine &Message) {
  if (Spec.Strict)
    check(CheckKind::UndefinedBehaviour, Holds, Message);
  else
    assume(Kind, Holds);
}

void CheckBuilder::addDeadAssertions(
    llvm::ArrayRef<const llvm::Instruction *> Assertions) {
  Out.moveTo(0, boolean(false));
  for (const llvm::Instruction *Assertion : Assertions)
    if (ReachedAssertions.insert(Assertion).second)
      Out.addCheck({CheckKind::UnreachCall, boolean(false), boolean(false),
                    locate(*Assertion), "assertion fails",
                    Ids.idOf(*Assertion, CheckKind::UnreachCall)});
}

} // namespace cardinal::frontend
