// Liveness by following each use back to its owner.

#include "cardinal/Program/Liveness.h"

#include "cardinal/Program/FlowGraph.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Liveness::Liveness(const Program &P) : Live(P.CutPoints.size()) {
  FlowGraph Graph(P);
  std::vector<TermSet> Seen(P.CutPoints.size());
  std::vector<std::pair<CutId, Term>> Pending;
  auto Use = [&](CutId At, Term T) {
    walk(T, Seen[At], [&](Term Part) {
      const Variable *V = Part.isVar() ? P.find(Part) : nullptr;
      if (V && !(V->Owner == At && V->Input))
        Pending.emplace_back(At, Part);
    });
  };

  for (CutId At = 0; At < P.CutPoints.size(); ++At) {
    for (const Check &C : P.CutPoints[At].Checks)
      Use(At, C.passes());
    for (const Transition &Edge : P.CutPoints[At].Out)
      Use(At, Edge.Guard);
  }
  while (!Pending.empty()) {
    auto [At, Symbol] = Pending.back();
    Pending.pop_back();
    Live[At].push_back(Symbol);
    const Terms &Own = P.CutPoints[At].Variables;
    size_t Position = llvm::find(Own, Symbol) - Own.begin();
    for (const Transition *Edge : Graph.incoming(At))
      Use(Edge->From, Position < Own.size() ? Edge->Values[Position] : Symbol);
  }
  for (Terms &Symbols : Live)
    llvm::sort(Symbols);
}

} // namespace cardinal
