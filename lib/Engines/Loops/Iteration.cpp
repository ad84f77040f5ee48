// Puts the step of a loop in terms of tau, and finds the cells that it carries.

#include "Iteration.h"

#include "Summation.h"
#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

using SplitTrees = llvm::DenseMap<Term, std::pair<Term, Term>>;

static std::pair<Term, Term> splitTree(Term Tree, Term Same, SplitTrees &Done) {
  if (!Tree.is(Op::Ite))
    return {boolean(Tree != Same), Tree};
  if (auto Found = Done.find(Tree); Found != Done.end())
    return Found->second;
  auto [IfThen, Then] = splitTree(Tree.arg(1), Same, Done);
  auto [IfElse, Else] = splitTree(Tree.arg(2), Same, Done);
  Term Value = ite(Tree.arg(0), Then, Else);
  if (IfThen.isFalse() || IfElse.isFalse())
    Value = IfThen.isFalse() ? Else : Then;
  return Done[Tree] = {ite(Tree.arg(0), IfThen, IfElse), Value};
}

std::pair<Term, Term> splitUnchanged(Term Tree, Term Same) {
  SplitTrees Done;
  return splitTree(Tree, Same, Done);
}

Iteration::Iteration(FactBase &Facts, Loop &L)
    : Facts(Facts), Table(Facts.loops()), L(L), Logic(Facts, L.Head) {
  const CutPoint &Head = Facts.view().program().CutPoints[L.Head];
  Logic.assume(eq(tau(), L.Clock) && Head.checksPass());
  Logic.assume(L.Continues);
  Guard = inTau(L.Continues);
  for (Term X : Head.Variables) {
    if (L.Counters.contains(X))
      continue;
    Term Step = inTau(Table.step(L, anyCell(X)));
    if (!X.sort().isArray()) {
      Scalars.push_back({X, X, expandReads(L.Initial[X]), Step, {}});
      continue;
    }
    // An index that comes from a table may have a closed form.
    if (anySubterm(Table.step(L, X), [](Term T) {
          return T.is(Op::Store) && anySubterm(T.arg(1), isCellRead);
        }))
      Step = substitute(Logic.fully(Step), L.Counters);
    CellSteps[X] = Step;
    auto [Changes, Value] = splitUnchanged(Step, anyCell(X));
    Cells.push_back({X, Changes, Value});
  }
  findCarriedCells();
}

bool Iteration::isOwnRead(Term T) const {
  return isCellRead(T) && CellSteps.contains(cellOf(T).Array);
}

void Iteration::findCarriedCells() {
  Terms Roots{Guard};
  for (const Carried &X : Scalars)
    Roots.push_back(X.Step);
  for (const CellUpdate &Update : Cells)
    Roots.insert(Roots.end(), {Update.Changes, Update.Value});

  for (Term Read : collect(Roots, [&](Term T) { return isOwnRead(T); })) {
    auto [Array, Indexes] = cellOf(Read);
    if (!boundIndexesOf(Read).empty() || !isKnown(Read, Array))
      continue;
    Term Next = substitute(Read, tau(), tau() + 1);
    Term Step = substitute(CellSteps[Array], boundIndexes(Indexes.size()),
                           cellOf(Next).Indexes);
    if (Next != Read && Step != Next &&
        !splitUnchanged(Step, Next).first.isTrue())
      Step = substitute(Logic.fully(Step), L.Counters);
    if (Next != Read && !splitUnchanged(Step, Next).first.isTrue())
      continue;
    Term First = substitute(Read, {tau(), Array}, {num(0), L.Initial[Array]});
    Scalars.push_back({fresh("?cell"), Read, expandReads(First), Step, {}});
    Logic.assume(eq(Scalars.back().Symbol, Read));
  }
}

Term Iteration::withForms(Term T, bool Current, Term Kept) const {
  TermMap Done = Records;
  for (const Carried &X : Scalars)
    if (!Current || X.Place == X.Symbol)
      Done[X.Place] = Done[X.Symbol] =
          X.Form.exists() && X.Symbol != Kept ? X.Form : X.Symbol;
  return rewrite(T, Done, [&](Term Part) {
    if (Current || !isOwnRead(Part))
      return Part;
    Cell Read = cellOf(Part);
    return expandReads(readCell(L.Initial.lookup(Read.Array), Read.Indexes));
  });
}

Term Iteration::closed(Term T) const { return withForms(T, false); }
Term Iteration::closedOverCurrent(Term T) const { return withForms(T, true); }

Term Iteration::ownStep(const Carried &X) const {
  return withForms(X.Step, false, X.Symbol);
}

bool Iteration::isKnown(Term T, llvm::ArrayRef<Term> Except) const {
  return !anySubterm(T, [&](Term Part) {
    if (!Part.isVar() || llvm::is_contained(Except, Part))
      return false;
    // The loop's own arrays are left only where they serve as records.
    if (Part.sort().isArray() && Facts.view().inScope(Part, L.Head))
      return false;
    return Table.variesIn(L, Part) || Part.name().starts_with("?cell");
  });
}

Term Iteration::weakened(Term Formula, Term Also) const {
  TermMap Done;
  std::function<Term(Term)> Weaken = [&](Term T) {
    if (Term Earlier = Done.lookup(T); Earlier.exists())
      return Earlier;
    if (!T.is(Op::And) && !T.is(Op::Or))
      return isKnown(T) && (Also.isNull() || !contains(T, Also))
                 ? T
                 : boolean(true);
    Terms Parts;
    for (Term Part : T.args())
      Parts.push_back(Weaken(Part));
    return Done[T] = rebuild(T, Parts);
  };
  return Weaken(Formula);
}

Terms Iteration::localsOf(llvm::ArrayRef<Term> Roots) const {
  return collect(Roots, [&](Term T) {
    return T.isVar() && Table.variesIn(L, T) &&
           !Facts.view().inScope(T, L.Head);
  });
}

Term Iteration::always(Term Formula) const {
  Term Earlier = L.iterationOf(unusedIndex(Formula));
  return implies(within(Earlier, num(0), L.Clock),
                 withPlainDivision(substitute(Formula, tau(), Earlier)));
}

void Iteration::offer(Term Formula) {
  Offered.push_back({L.Head, Formula, false, {}});
}

void Iteration::proveOffered() {
  bool AnyNew = false;
  for (const Fact &F : Offered)
    AnyNew |= !isProved(F.Formula) && L.Tried.insert(F.Formula).second;
  if (AnyNew)
    Facts.keepInductive(Offered, Budget::ofMs(1500));
  Offered.clear();
}

} // namespace cardinal
