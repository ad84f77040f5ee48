// Pairs the two ways on from each call.

#include "ProcedureTable.h"

namespace cardinal::frontend {

void ProcedureTable::noteEdge(const Block &From, const Block &To,
                              const Terms &Values) {
  if (To.Enters)
    Arguments[&From] = Values;
}

void ProcedureTable::noteCutPoint(const Block &B, CutId At, Terms Results) {
  CutPoints[&B] = At;
  if (B.Resumes)
    Returns.emplace_back(&B, std::move(Results));
}

void ProcedureTable::addTo(Program &P, const Code &C) const {
  llvm::DenseMap<const Subroutine *, unsigned> Numbers;
  for (const Subroutine &Each : C.Subroutines) {
    if (!CutPoints.contains(Each.Entry))
      continue;
    Numbers[&Each] = P.Procedures.size();
    P.Procedures.push_back({Each.Name, CutPoints.at(Each.Entry), std::nullopt});
    if (CutPoints.contains(Each.Exit))
      P.Procedures.back().Exit = CutPoints.at(Each.Exit);
  }
  for (const auto &[Return, Results] : Returns) {
    unsigned Callee = Numbers.at(Return->Resumes);
    P.Calls.push_back({Callee, CutPoints.at(Return),
                       Arguments.at(Return->Preds.front()),
                       P.Procedures[Callee].Exit ? Results : Terms()});
  }
}

} // namespace cardinal::frontend
