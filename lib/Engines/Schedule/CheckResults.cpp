// Joins the checks of a Program with the proofs and failures of a Decision.

#include "cardinal/Engines/CheckResults.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace cardinal {

llvm::StringRef nameOf(CheckStatus Status) {
  switch (Status) {
  case CheckStatus::Proved:
    return "proved";
  case CheckStatus::Failed:
    return "failed";
  case CheckStatus::Open:
    break;
  }
  return "open";
}

std::string idOf(const Check &C) {
  return C.Id.empty() ? nameOf(C.Kind).str() + ":" + C.Loc.str() : C.Id;
}

std::vector<SourceCheck> sourceChecksOf(const Program &P) {
  std::vector<SourceCheck> Listed = P.SourceChecks;
  llvm::StringSet<> Ids;
  for (const SourceCheck &Each : Listed)
    Ids.insert(Each.Id);
  assert(Ids.size() == Listed.size() && "two checks have one id");
  for (const CutPoint &Cut : P.CutPoints)
    for (const Check &C : Cut.Checks)
      if (P.covers(C) && Ids.insert(idOf(C)).second)
        Listed.push_back({idOf(C), C.Kind, C.Loc, C.Message});
  return Listed;
}

std::vector<const Counterexample *> failuresOf(const Decision &Result) {
  std::vector<const Counterexample *> Failures;
  if (const auto *First = std::get_if<Counterexample>(&Result.Outcome))
    Failures.push_back(First);
  assert((!Failures.empty() || Result.FurtherFailures.empty()) &&
         "the first failure is the outcome");
  for (const Counterexample &Run : Result.FurtherFailures)
    Failures.push_back(&Run);
  return Failures;
}

/// The checks of \p P, each as proved or open.
static std::vector<CheckResult> listedResults(const Program &P,
                                              const Decision &Result) {
  llvm::StringSet<> Waived;
  for (const CutPoint &Cut : P.CutPoints)
    for (const Check &C : Cut.Checks)
      if (C.Waived)
        Waived.insert(idOf(C));
  bool HasProof = std::holds_alternative<CheckedProof>(Result.Outcome);
  std::vector<CheckResult> Results;
  for (const SourceCheck &Each : sourceChecksOf(P)) {
    bool Proved = !Waived.contains(Each.Id) &&
                  (HasProof || Result.ProvedIds.contains(Each.Id));
    Results.push_back({Each, Proved ? CheckStatus::Proved : CheckStatus::Open});
  }
  return Results;
}

std::vector<CheckResult> checkResults(const Program *P,
                                      const Decision &Result) {
  std::vector<CheckResult> Results;
  if (P)
    Results = listedResults(*P, Result);
  llvm::StringMap<size_t> Positions;
  for (auto [Position, Each] : llvm::enumerate(Results))
    Positions[Each.Id] = Position;
  for (const Counterexample *Run : failuresOf(Result)) {
    CheckResult Failed{{Run->CheckId, Run->Kind, Run->Loc, Run->Message},
                       CheckStatus::Failed,
                       Run};
    if (auto Found = Positions.find(Run->CheckId); Found != Positions.end())
      Results[Found->second] = std::move(Failed);
    else
      Results.push_back(std::move(Failed));
  }
  llvm::sort(Results, [](const CheckResult &A, const CheckResult &B) {
    return std::tie(A.Loc.File, A.Loc.Line, A.Loc.Column, A.Id) <
           std::tie(B.Loc.File, B.Loc.Line, B.Loc.Column, B.Id);
  });
  return Results;
}

} // namespace cardinal
