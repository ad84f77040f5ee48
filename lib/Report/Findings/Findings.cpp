// What a report says, whatever its format.

#include "Findings.h"

#include "cardinal/Support/Text.h"

#include "CallPaths.h"
#include "Inputs.h"

#include <set>

namespace cardinal {

llvm::StringRef verdictWord(const Report &R) {
  return R.proof() ? "TRUE" : R.counterexample() ? "FALSE" : "UNKNOWN";
}

std::string verdictText(const Report &R) {
  std::string Text = verdictWord(R).str();
  if (const Counterexample *Run = R.counterexample())
    return Text + "(" + nameOf(Run->Kind).str() + ")";
  if (const Undecided *State = R.undecided())
    return Text + " (" +
           (State->Reason.empty() ? "no proof and no counterexample was found"
                                  : oneLine(State->Reason)) +
           ")";
  return Text;
}

static const char *uncheckedBehaviour(const Property &Spec) {
  switch (Spec.Kind) {
  case Property::UnreachCall:
  case Property::ValidMemcleanup:
    return "invalid memory accesses, signed overflow or division by zero";
  case Property::ValidMemsafety:
    return "signed overflow or division by zero";
  case Property::NoOverflow:
    return "invalid memory accesses or division by zero";
  case Property::Everything:
    break;
  }
  return nullptr;
}

std::string openChecksNote(const Decision &Result) {
  return "there may be further failures (" + Result.OpenReason + ")";
}

llvm::StringRef labelOf(CheckStatus Status) {
  switch (Status) {
  case CheckStatus::Proved:
    return "proved impossible";
  case CheckStatus::Failed:
    return "error";
  case CheckStatus::Open:
    break;
  }
  return "not proved impossible";
}

std::vector<std::string> failureNotes(const Counterexample &Run) {
  std::vector<std::string> Notes = Run.Notes;
  std::vector<InputBlock> Given =
      inputsFrom(Run, [](const InputSource &S) { return !isUninitialised(S); });
  std::vector<InputBlock> Found = inputsFrom(Run, isUninitialised);
  if (!Given.empty())
    Notes.push_back("inputs: " + inputsText(Run, Given));
  else if (Found.empty())
    Notes.emplace_back("inputs: none");
  if (!Found.empty())
    Notes.push_back("inputs from uninitialised memory: " +
                    inputsText(Run, Found));
  return Notes;
}

static std::vector<const Check *>
distinctChecks(const std::vector<const Check *> &Checks,
               std::set<std::string> &Seen) {
  std::vector<const Check *> Result;
  for (const Check *C : Checks)
    if (Seen.insert(C->Loc.str() + C->Message).second)
      Result.push_back(C);
  return Result;
}

/// An invariant need not hold in the other calls of its function.
static void explainCalls(const Report &R, ProofInC &Facts) {
  CallPaths Calls(R);
  std::set<std::string> Said;
  for (const InvariantText &Invariant : Facts.Invariants)
    if (const std::string &Function = Invariant.Loc.Function;
        Calls.to(Function) > 1 && Said.insert(Function).second)
      Facts.Definitions.push_back(
          "'" + Function +
          "' is called in several ways; an invariant in it is for one of them");
}

std::vector<const CheckResult *> Findings::having(CheckStatus Status) const {
  std::vector<const CheckResult *> Found;
  for (const CheckResult &Each : Checks)
    if (Each.Status == Status)
      Found.push_back(&Each);
  return Found;
}

std::string Findings::tally() const {
  auto Part = [&](CheckStatus Status) {
    return std::to_string(having(Status).size()) + " " + nameOf(Status).str();
  };
  return std::to_string(Checks.size()) +
         (Checks.size() == 1 ? " check: " : " checks: ") +
         Part(CheckStatus::Proved) + ", " + Part(CheckStatus::Failed) + ", " +
         Part(CheckStatus::Open);
}

Findings::Findings(const Report &R)
    : Warnings(R.Warnings), Checks(checkResults(R.Prog, R.Result)) {
  if (const CheckedProof *Accepted = R.proof()) {
    if (R.Prog)
      Facts = describeProof(*R.Prog, Accepted->proof(), /*EveryLoop=*/true);
    if (R.Result.Vacuous)
      Warnings.push_back({{},
                          "the proof is vacuous: no assertion can be reached; "
                          "see whether the assumptions contradict each other"});
  }
  if (R.proof() || (R.KeepGoing && !having(CheckStatus::Proved).empty())) {
    Assumptions = R.Assumptions;
    if (const char *Others = uncheckedBehaviour(R.Spec))
      Notes.push_back("only " + R.Spec.name().str() +
                      " was checked; it is assumed that a run ends at any "
                      "other undefined behaviour (" +
                      Others + ")");
  }
  if (!R.Result.OpenReason.empty())
    Notes.push_back(openChecksNote(R.Result));
  if (const Undecided *State = R.undecided(); State && R.Prog) {
    Facts = describeProof(*R.Prog, State->Best, /*EveryLoop=*/false);
    std::set<std::string> Seen;
    Open = distinctChecks(State->Open, Seen);
    Proved = distinctChecks(State->Proved, Seen);
    std::erase_if(Proved, [](const Check *C) {
      return C->Kind == CheckKind::Unsupported;
    });
  }
  explainCalls(R, Facts);
}

} // namespace cardinal
