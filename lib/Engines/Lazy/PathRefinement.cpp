// Builds the formula of a path, and turns its interpolants into clauses.

#include "PathRefinement.h"

#include "Cube.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::lazy {

ErrorPath::ErrorPath(const ProofView &View, const Tree &Nodes, NodeId Last,
                     size_t Check)
    : View(View), P(View.program()), Path(Nodes.pathTo(Last)) {
  for (NodeId Id : Path)
    Cuts.push_back(Nodes[Id].At);
  for (size_t Step = 0; Step + 1 < Path.size(); ++Step) {
    const Transition *Edge = Nodes[Path[Step + 1]].Edge;
    addStep(Step, View.enabled(*Edge), Edge);
  }
  const CutPoint &Cut = P.CutPoints[Cuts.back()];
  addStep(Path.size() - 1, violation(Cut, Check), nullptr);
  for (Term Read : readsOf(!Cut.Checks[Check].passes()))
    for (Term Index : cellOf(Read).Indexes)
      if (Term Copy = atStep(Path.size() - 1, Index);
          !Copy.isNum() && !llvm::is_contained(FailingIndexes, Copy))
        FailingIndexes.push_back(Copy);
}

Term ErrorPath::atStep(size_t Step, Term T) const {
  return rewrite(T, [&](Term Part) {
    const Variable *V = Part.isVar() ? P.find(Part) : nullptr;
    if (!V)
      return Part;
    size_t Visit = Step;
    while (Visit > 0 && Cuts[Visit] != V->Owner)
      --Visit;
    Term Copy =
        var(Part.name().str() + "?" + std::to_string(Visit), Part.sort());
    Originals[Copy] = Part;
    return Copy;
  });
}

/// The known facts that the interpolator can use as they are.
Terms ErrorPath::seedsAt(CutId At) const {
  auto IsForeign = [&](Term T) {
    if (!T.isVar())
      return T.is(Op::Apply) || T.is(Op::Diff);
    const Variable *V = P.find(T);
    return !V || !View.graph().dominates(V->Owner, At);
  };
  Terms Seeds;
  for (unsigned Index : View.factsAt(At))
    if (Term Seed = View.proof().Facts[Index].Formula;
        !anySubterm(Seed, IsForeign))
      Seeds.push_back(Seed);
  return Seeds;
}

void ErrorPath::addStep(size_t Step, Term Stretch, const Transition *Edge) {
  Terms Before = seedsAt(Cuts[Step]), Assignments;
  Before.push_back(expandReads(Stretch));
  Terms Mentioned = Before;
  if (Edge)
    for (auto [X, Value] :
         llvm::zip_equal(P.CutPoints[Edge->To].Variables, Edge->Values)) {
      Mentioned.push_back(expandReads(Value));
      Assignments.push_back(
          eq(atStep(Step + 1, X), atStep(Step, Mentioned.back())));
    }
  for (Term T :
       collect(Mentioned, [](Term T) { return T.isVar() || isCellRead(T); }))
    Before.push_back(P.typeBounds(T));
  Parts.push_back(atStep(Step, conj(Before)) && conj(Assignments));
}

/// Each of \p Indexes is named by a constant that all parts share. Only the
/// last part constrains it, so each interpolant holds for all its values.
InterpolationResult ErrorPath::interpolateOver(const Terms &Indexes,
                                               Budget Limit) const {
  InterpolationOptions Options;
  Options.TotalArrays = true;
  Options.Work = Limit;
  Terms Named = Parts;
  for (Term Index : Indexes) {
    Options.Global.push_back(boundIndex(Options.Global.size()));
    Named.back() = Named.back() && eq(Options.Global.back(), Index);
  }
  Options.Backward = !Indexes.empty();
  InterpolationResult Result = interpolateSequence(Named, Options);
  for (Term &Interpolant : Result.Interpolants)
    Interpolant = substitute(Interpolant, Originals);
  count("lazy.interpolants", Result.Interpolants.size());
  return Result;
}

InterpolationResult ErrorPath::interpolate(Budget Limit) const {
  InterpolationResult Result = interpolateOver({}, Limit);
  if (Result.Status == Answer::Unknown && Result.Refuted &&
      !FailingIndexes.empty())
    return interpolateOver(FailingIndexes, Limit);
  return Result;
}

} // namespace cardinal::lazy
