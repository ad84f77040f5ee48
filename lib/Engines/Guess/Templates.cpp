// Candidates of fixed shapes, over the terms that a loop and its setting use.

#include "Candidates.h"

#include "../Cutoff.h"
#include "../Loops/Counters.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace cardinal {

Terms termsOfBody(FactBase &Facts, const Loop &L) {
  Terms Roots;
  for (std::vector<CutId> Work{L.Head}; !Work.empty();) {
    CutId At = Work.back();
    Work.pop_back();
    llvm::append_range(Work, Facts.loops().insideOf(At));
    const CutPoint &Cut = Facts.view().program().CutPoints[At];
    for (const Check &C : Cut.Checks)
      Roots.push_back(C.passes());
    for (const Transition &Edge : Cut.Out) {
      Roots.push_back(Edge.Guard);
      if (Facts.view().graph().inLoop(Edge.To, L.Head))
        llvm::append_range(Roots, Edge.Values);
    }
  }
  return Roots;
}

static Terms integersOf(const ProofView &View, CutId At) {
  Terms Found;
  for (Term X : View.program().CutPoints[At].Variables)
    if (X.sort().isInt())
      Found.push_back(X);
  return Found;
}

/// Linear, over variables in scope, and not about the limits of a type.
static bool isThreshold(const ProofView &View, CutId At, Term T) {
  constexpr size_t LargestTerm = 29;
  return T.sort().isInt() && sizeOf(T) <= LargestTerm &&
         abs(Polynomial(T).constant()) < LeastTypeLimit &&
         !anySubterm(
             T,
             [&](Term Part) {
               return Part.sort().isArray() ||
                      (Part.isVar() && !View.inScope(Part, At));
             });
}

/// Terms at which a cursor may stop: what the loops of this nest compare their
/// variables with, the ends of arrays, and cells that were set before.
static Terms thresholdsOf(FactBase &Facts, const Loop &L) {
  const ProofView &View = Facts.view();
  constexpr size_t MostRoots = 200, MostThresholds = 16;
  const Loop *Outermost = &L;
  llvm::SetVector<Term> Found;
  while (auto Outer = View.graph().enclosingLoop(Outermost->Head)) {
    if (!Facts.loops().loopAt(*Outer))
      break;
    Outermost = Facts.loops().loopAt(*Outer);
    for (Term X : integersOf(View, *Outer))
      Found.insert(X);
  }
  Terms Roots = termsOfBody(Facts, *Outermost);
  for (const Loop *Each : {&L, Outermost})
    for (Term X : View.program().CutPoints[Each->Head].Variables)
      Roots.push_back(Each->Initial.lookup(X));
  for (CheckId Open : Facts.openChecks())
    if (View.graph().dominates(L.Head, Open.At) &&
        !cutoff("guess-checks", Roots.size() >= MostRoots))
      Roots.push_back(
          View.program().CutPoints[Open.At].Checks[Open.Index].Holds);

  Found.insert(num(0));
  for (Term T : collect(Roots, [](Term) { return true; })) {
    if (T.is(Op::Store))
      Found.insert(T.arg(1));
    if (!(T.is(Op::Le) || T.is(Op::Eq)) || !T.arg(0).sort().isInt())
      continue;
    Polynomial Sum =
        Polynomial::ofAtom(ignoringWraps(T).is(T.op()) ? ignoringWraps(T) : T);
    for (const auto &[Base, Coefficient] : Sum.monomials()) {
      // A value that ends the loop marks a position if cells hold their
      // indexes.
      bool Marks =
          T.is(Op::Eq) && isCellRead(Base) && Sum.monomials().size() == 1;
      if (abs(Coefficient) != 1 ||
          !(Marks || Facts.loops().variesIn(*Outermost, Base)))
        continue;
      Term Other = Base - num(Coefficient) * Sum.term();
      Found.insert(T.is(Op::Le) && Coefficient > 0 ? Other + 1 : Other);
    }
  }
  Terms Result;
  for (Term T : Found)
    if (isThreshold(View, L.Head, T) &&
        !cutoff("guess-thresholds", Result.size() >= MostThresholds))
      Result.push_back(T);
  return Result;
}

/// The largest number with which facts compare the cells that the step of \p X
/// reads, the limits of types aside; null if there is none.
static Term largestCell(FactBase &Facts, const Loop &L, Term X) {
  const ProofView &View = Facts.view();
  Terms Formulas;
  for (Term Read : collect(Facts.loops().step(L, X), isCellRead))
    for (unsigned Index :
         View.factsAt(View.owner(cellOf(Read).Array).value_or(0)))
      Formulas.push_back(View.proof().Facts[Index].Formula);
  Integer Most(0);
  for (Term Atom : collect(Formulas, [](Term T) { return T.is(Op::Le); }))
    if (Integer Size = abs(Atom.arg(1).value());
        anySubterm(Atom, isCellRead) && Size < LeastTypeLimit)
      Most = std::max(Most, Size);
  return Most == 0 ? Term() : num(Most);
}

void guessScalarBounds(FactBase &Facts, const Loop &L, Candidates &Out) {
  auto Offer = [&](Term Formula) {
    Out.push_back({L.Head, Formula, false, {}});
  };
  auto Progress = [&](Term X) {
    return X == L.Clock ? X : X - L.Initial.lookup(X);
  };
  Terms Own = integersOf(Facts.view(), L.Head),
        Thresholds = thresholdsOf(Facts, L);
  constexpr size_t MostScalars = 12;
  if (cutoff("guess-scalars", Own.size() > MostScalars))
    Own.resize(MostScalars);
  for (Term X : Own) {
    Offer(ge(Progress(X), num(0)));
    Offer(le(Progress(X), num(0)));
    // A variable that only moves one way needs a bound on that side alone.
    bool Rises = Facts.knows(L.Head, ge(Progress(X), num(0)));
    bool Falls = Facts.knows(L.Head, le(Progress(X), num(0)));
    for (Term T : Thresholds) {
      bool Nested = !L.Initial.lookup(X).isNum() && T.isNum();
      if (!Falls || !L.Initial.lookup(X).isNum()) {
        Offer(le(X, T));
        Offer(lt(X, T));
      }
      if (!Rises || Nested || Facts.view().graph().enclosingLoop(L.Head)) {
        Offer(ge(X, T));
        Offer(gt(X, T));
      }
    }
    if (L.Counters.contains(X))
      continue;
    Offer(le(X, num(1)));
    // These bound a sum of cells, even one that the loop sometimes resets.
    if (Term Most = largestCell(Facts, L, X); Most.exists()) {
      Offer(le(X, Most * (L.Clock + 1)));
      Offer(ge(X, -Most * (L.Clock + 1)));
    }
    Offer(le(Progress(X), L.Clock));
    Offer(ge(Progress(X), -L.Clock));
    for (Term Y : Own) {
      if (X == Y)
        continue;
      for (Term Gap :
           {X - Y, Progress(X) - Progress(Y), Progress(X) + Progress(Y)}) {
        Offer(le(Gap, num(0)));
        Offer(ge(Gap, num(0)));
      }
      Offer(lt(X, Y));
      Offer(le(X, Y + 1));
      // Each iteration may advance one of the two, as in a partition.
      if (!L.Counters.contains(Y))
        Offer(eq(Progress(X) + Progress(Y), L.Clock));
      // X may keep its initial value until it records an earlier Y.
      if (L.Counters.contains(Y))
        Offer(eq(X, L.Initial.lookup(X)) || lt(X, Y));
    }
  }
}

namespace {

/// A write in a loop, with the conditions of the branches around it.
struct GuardedWrite {
  Term Index, Value, Condition;
};

} // namespace

static void findWrites(Term Array, Term Condition, TermSet &Seen,
                       std::vector<GuardedWrite> &Found) {
  if (!Seen.insert(Array).second)
    return;
  if (Array.is(Op::Store)) {
    Found.push_back({ignoringWraps(Array.arg(1)), Array.arg(2), Condition});
    findWrites(Array.arg(0), Condition, Seen, Found);
  } else if (Array.is(Op::Ite)) {
    findWrites(Array.arg(1), Condition && Array.arg(0), Seen, Found);
    findWrites(Array.arg(2), Condition && !Array.arg(0), Seen, Found);
  }
}

/// What was known of an array on entry may survive the loop, as bounds on the
/// cells survive sorting.
static void guessPreserved(FactBase &Facts, const Loop &L, Term Array,
                           Candidates &Out) {
  constexpr size_t MostFacts = 8;
  Term Before = L.Initial.lookup(Array);
  while (Before.is(Op::Store))
    Before = Before.arg(0);
  std::optional<CutId> Owner = Facts.view().owner(Before);
  Terms Formulas;
  for (unsigned Index : Facts.view().factsAt(Owner.value_or(0)))
    Formulas.push_back(Facts.proof().Facts[Index].Formula);
  for (const Fact &F : Out)
    if (F.At == Owner)
      Formulas.push_back(F.Formula);
  llvm::erase_if(Formulas, [&](Term Formula) {
    Terms Arrays = collect(
        Formula, [](Term T) { return T.isVar() && T.sort().isArray(); });
    return Arrays != Terms{Before} ||
           (Facts.view().graph().inLoop(L.Head, *Owner) &&
            containsAny(Formula, integersOf(Facts.view(), *Owner)));
  });
  for (Term Formula : firstFew("guess-preserved-facts", Formulas, MostFacts))
    Out.push_back({L.Head, substitute(Formula, Before, Array), false, {}});
}

void guessCellBounds(FactBase &Facts, const Loop &L, Candidates &Out) {
  auto Offer = [&](Term Formula) {
    Out.push_back({L.Head, Formula, false, {}});
  };
  const ProofView &View = Facts.view();
  Terms Own = integersOf(View, L.Head);
  for (Term Array : View.program().CutPoints[L.Head].Variables) {
    if (Array.sort().isArray())
      guessPreserved(Facts, L, Array, Out);
    if (Array.sort() != Sort::intArray(1))
      continue;
    std::vector<GuardedWrite> Writes;
    TermSet Seen;
    findWrites(Facts.loops().step(L, Array), L.Continues, Seen, Writes);
    Term K = boundIndex(0), Cell = select(Array, K);
    constexpr size_t MostWrites = 6;
    for (const GuardedWrite &W : firstFew("guess-writes", Writes, MostWrites)) {
      if (!isThreshold(View, L.Head, W.Index) || !containsAny(W.Index, Own))
        continue;
      Term First = substitute(W.Index, L.Initial);
      bool Falls = llvm::any_of(Own, [&](Term X) {
        return contains(W.Index, X) &&
               Facts.knows(L.Head, le(X, L.Initial.lookup(X)));
      });
      auto Form = linearIn(substitute(W.Index, L.Counters), tau());
      Term Written = (Form && Form->Slope != 0 ? Form->Slope < 0 : Falls)
                         ? within(K, W.Index + 1, First + 1)
                         : within(K, First, W.Index);
      Offer(Written ||
            eq(Cell, expandReads(select(L.Initial.lookup(Array), K))));
      for (Term Part : conjuncts(expandReads(W.Condition)))
        if (Term Value = expandReads(W.Value);
            contains(Part, Value) && !Value.isNum())
          Offer(implies(Written, substitute(Part, Value, Cell)));
      Offer(implies(Written, ge(Cell, num(0))));
      for (Term X : Own) {
        if (!contains(W.Value, X))
          continue;
        Term Start = L.Initial.lookup(X);
        for (Term Bound : {le(Cell, X), lt(Cell, X), ge(Cell, X),
                           ge(Cell, Start), le(Cell, Start)})
          Offer(implies(Written, Bound));
      }
    }
  }
}

} // namespace cardinal
