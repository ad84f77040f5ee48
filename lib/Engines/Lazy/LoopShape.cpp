// Reads the shape of a loop off its transitions. All of it is heuristic.

#include "LoopShape.h"

#include "../Loops/Counters.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::lazy {

/// The variable that \p Array is a row or an update of; null for a constant.
static Term underlyingArray(Term Array) {
  while (!Array.isVar() && !Array.is(Op::Fill))
    Array = Array.arg(Array.is(Op::Ite) ? 1 : 0);
  return Array.isVar() ? Array : Term();
}

LoopShapes::LoopShapes(const ProofView &View)
    : View(View), P(View.program()), Shapes(P.CutPoints.size()) {
  for (const CutPoint &Cut : P.CutPoints)
    for (const Transition &Edge : Cut.Out)
      for (auto [New, Value] :
           llvm::zip_equal(P.CutPoints[Edge.To].Variables, Edge.Values))
        if (Term Old = New.sort().isArray() ? underlyingArray(Value) : Term();
            Old.exists() && objectOf(Old) != objectOf(New)) {
          auto [Older, Newer] = std::minmax({objectOf(Old), objectOf(New)});
          OlderVersion[Newer] = Older;
        }
}

Term LoopShapes::objectOf(Term Array) const {
  while (OlderVersion.contains(Array))
    Array = OlderVersion.lookup(Array);
  return Array;
}

const LoopShape &LoopShapes::at(CutId Head) {
  std::optional<LoopShape> &Shape = Shapes[Head];
  if (!Shape) {
    Shape.emplace();
    findCounters(Head, *Shape);
    findGuards(Head, *Shape);
    findFrontiers(Head, *Shape);
  }
  return *Shape;
}

/// The values that \p T takes on the branches of the loop, if they are few.
bool LoopShapes::collectBranches(CutId Head, Term T, Terms &Branches) const {
  constexpr size_t MostBranches = 32;
  Terms Choices = collect(
      T, [&](Term Part) { return Part.is(Op::Ite) && changesIn(Head, Part); });
  if (Choices.empty()) {
    Branches.push_back(T);
    return !cutoff("lazy-branches", Branches.size() > MostBranches);
  }
  Term Outermost = Choices.back();
  return collectBranches(Head, substitute(T, Outermost, Outermost.arg(1)),
                         Branches) &&
         collectBranches(Head, substitute(T, Outermost, Outermost.arg(2)),
                         Branches);
}

bool LoopShapes::changesIn(CutId Head, Term T) const {
  return anySubterm(T, [&](Term Part) {
    std::optional<CutId> Owner = Part.isVar() ? View.owner(Part) : std::nullopt;
    return Owner && View.graph().dominates(Head, *Owner);
  });
}

void LoopShapes::findCounters(CutId Head, LoopShape &Shape) const {
  for (Term X : P.CutPoints[Head].Variables) {
    Terms Steps;
    bool Counts = X.sort().isInt();
    for (const Transition *Edge : View.graph().incoming(Head))
      if (Counts && View.graph().isBackEdge(*Edge))
        Counts =
            collectBranches(Head, ignoringWraps(P.before(*Edge, X)) - X, Steps);
    llvm::erase(Steps, num(0));
    auto LikeFirst = [&](Term Step) {
      return Step.isNum() && Steps[0].isNum()
                 ? (Step.value() > 0) == (Steps[0].value() > 0)
                 : Step == Steps[0] && !changesIn(Head, Step);
    };
    if (Counts && !Steps.empty() && llvm::all_of(Steps, LikeFirst)) {
      Shape.Counters.push_back(X);
      Shape.Steps.push_back(Steps[0]);
    }
  }
}

void LoopShapes::findGuards(CutId Head, LoopShape &Shape) const {
  for (const Transition &Edge : P.CutPoints[Head].Out)
    if (View.graph().inLoop(Edge.To, Head))
      for (Term Part : conjuncts(ignoringWraps(Edge.Guard)))
        if (Part.is(Op::Le) && containsAny(Part, Shape.Counters) &&
            !anySubterm(Part, isCellRead) &&
            !llvm::is_contained(Shape.Guards, Part))
          Shape.Guards.push_back(Part);
}

/// \p Index with the variables of inner loops at their first values; null if it
/// still depends on more than the state at \p Head.
Term LoopShapes::atStartOfBody(CutId Head, Term Index) const {
  for (CutId Cut = P.CutPoints.size() - 1; Cut > Head; --Cut)
    if (View.graph().inLoop(Cut, Head))
      if (const Transition *Entry = View.onlyEntry(Cut))
        Index = P.before(*Entry, Index);
  bool Plain = !anySubterm(Index, [&](Term T) {
    return isCellRead(T) || (T.isVar() && !View.inScope(T, Head));
  });
  return Plain ? Index : Term();
}

/// \p Access is a Select or a Store of one cell.
void LoopShapes::addFrontiers(CutId Head, Term Access, LoopShape &Shape) const {
  constexpr size_t MostFrontiers = 64;
  Term Array = underlyingArray(Access.arg(0));
  Terms Indexes = cellOf(Access.arg(0)).Indexes, Fixed, Advanced;
  Indexes.push_back(Access.arg(1));
  if (Array.isNull() || Array.sort().dimensions() != Indexes.size())
    return;
  for (Term Index : Indexes)
    Fixed.push_back(changesIn(Head, Index) ? Term() : Index);
  for (auto [Counter, Step] : llvm::zip_equal(Shape.Counters, Shape.Steps))
    Advanced.push_back(Counter + Step);

  for (unsigned Dimension = 0; Dimension < Indexes.size(); ++Dimension) {
    Terms Branches;
    collectBranches(Head, ignoringWraps(Indexes[Dimension]), Branches);
    for (Term Branch : Branches) {
      Term Index = atStartOfBody(Head, Branch);
      if (Index.isNull() || !containsAny(Index, Shape.Counters))
        continue;
      Term Next = substitute(Index, Shape.Counters, Advanced);
      Frontier New{objectOf(Array), Dimension, Access.is(Op::Store),
                   Index,           Next,      Fixed};
      if (!llvm::is_contained(Shape.Frontiers, New) &&
          !cutoff("lazy-frontiers", Shape.Frontiers.size() >= MostFrontiers))
        Shape.Frontiers.push_back(New);
    }
  }
}

void LoopShapes::findFrontiers(CutId Head, LoopShape &Shape) const {
  Terms Body;
  for (CutId Cut = Head; Cut < P.CutPoints.size(); ++Cut) {
    if (!View.graph().inLoop(Cut, Head))
      continue;
    for (const Transition &Edge : P.CutPoints[Cut].Out) {
      if (!View.graph().inLoop(Edge.To, Head))
        continue;
      Body.push_back(Edge.Guard);
      llvm::append_range(Body, Edge.Values);
    }
  }
  auto IsAccess = [](Term T) {
    return isCellRead(T) || (T.is(Op::Store) && !T.arg(2).sort().isArray());
  };
  for (Term Access : collect(Body, IsAccess))
    addFrontiers(Head, Access, Shape);
}

} // namespace cardinal::lazy
