// Solves the index of each write for the iteration.

#include "Writes.h"

#include "Summation.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

std::vector<std::pair<Term, Term>> comparisonsOf(Term Formula, Op Kind,
                                                 Term K) {
  std::vector<std::pair<Term, Term>> Found;
  for (Term Atom : collect(Formula, [&](Term T) {
         return T.is(Kind) && T.arg(0).sort().isInt();
       })) {
    auto Form = linearIn(Atom.arg(0) - Atom.arg(1), K);
    if (Form && boundIndexesOf(Form->Rest).empty() &&
        (Form->Slope == -1 || (Form->Slope == 1 && Kind == Op::Eq)))
      Found.emplace_back(Atom, num(-Form->Slope) * Form->Rest);
  }
  return Found;
}

ArraySummary::ArraySummary(Iteration &It, const CellUpdate &Update)
    : It(It), Update(Update), Cell(anyCell(Update.Array)),
      Indexes(cellOf(Cell).Indexes) {
  findWritesAtEquations();
  if (Writes.empty())
    findWritesOfBlocks();
}

void ArraySummary::findWritesAtEquations() {
  for (Term K : Indexes) {
    for (auto [Atom, Index] : comparisonsOf(Update.Changes, Op::Eq, K)) {
      auto Form = linearIn(Index, tau());
      if (!Form || Form->Slope == 0 || !It.Table.isInvariant(It.L, Form->Rest))
        continue;
      Term Offset = K - Form->Rest, Stride = num(Form->Slope);
      Term Changes = substitute(Update.Changes, K, Index);
      if (!Changes.isFalse())
        Writes.push_back({intDiv(Offset, Stride),
                          eq(intMod(Offset, Stride), num(0)), Changes,
                          substitute(Update.Value, K, Index), K, Index});
    }
  }
}

/// An inner loop fills a block, and the blocks follow each other.
void ArraySummary::findWritesOfBlocks() {
  for (auto [Atom, Start] : comparisonsOf(Update.Changes, Op::Le, Indexes[0])) {
    auto Form = linearIn(Start, tau());
    if (!Form || Form->Slope == 0 || !It.Table.isInvariant(It.L, Form->Rest))
      continue;
    Writes.push_back({intDiv(Indexes[0] - Form->Rest, num(Form->Slope)),
                      boolean(true),
                      Update.Changes,
                      Update.Value,
                      {},
                      {}});
    ByBlocks = true;
  }
}

void ArraySummary::findRecords() {
  for (const Write &W : Writes)
    if (!ByBlocks && Indexes.size() == 1 && W.Changes.isTrue() &&
        W.Value.isVar() && !It.localsOf(W.Value).empty())
      It.Records.try_emplace(W.Value, select(Update.Array, W.Index));
  // In a nest, the other indexes are those of the outer loops.
  if (Writes.size() != 1 || ByBlocks || !Writes[0].Value.isVar() ||
      It.localsOf(Writes[0].Value).empty())
    return;
  Terms Place;
  for (Term K : Indexes)
    for (auto [Atom, Index] : comparisonsOf(Update.Changes, Op::Eq, K))
      Place.push_back(Index);
  if (Place.size() == Indexes.size() &&
      substitute(Update.Changes, Indexes, Place).isTrue())
    It.Records.try_emplace(Writes[0].Value, selectCell(Update.Array, Place));
}

Terms ArraySummary::localsThatMatter() const {
  Terms Roots;
  for (const Write &W : Writes) {
    Roots.push_back(W.Changes);
    if (!W.Value.isVar() && !W.Value.is(Op::Select))
      Roots.push_back(W.Value);
  }
  return It.localsOf(Roots);
}

/// That some completed iteration may have written the cell by \p W.
Term ArraySummary::hits(const Write &W) const {
  Term Changes = withPlainDivision(It.weakened(It.closed(W.Changes)));
  return conj({W.Reaches, within(W.When, num(0), It.L.Clock),
               substitute(Changes, tau(), W.When)});
}

void ArraySummary::addCase(Term Region, Term Value) {
  if (Region.isFalse())
    return;
  Cases.push_back(
      {Region, Value, implies(Region, withoutDenominators(eq, Cell, Value))});
  It.offer(Cases.back().Claim);
}

/// Whether reading \p T goes through a long chain of earlier closed forms.
static bool isDeeplyDefined(const LoopTable &Table, Term T, unsigned Depth) {
  Terms Level{T};
  TermSet Seen;
  for (; Depth > 0 && !Level.empty(); --Depth)
    for (Term Symbol : variablesOf(std::exchange(Level, {})))
      if (Term Value = Table.Definitions.lookup(Symbol);
          Value.exists() && Symbol.sort().isArray() &&
          Seen.insert(Symbol).second)
        Level.push_back(Value);
  return !Level.empty();
}

void ArraySummary::offerWrite(const Write &W, Term Elsewhere) {
  Terms Last{hits(W), !Elsewhere};
  for (const Write &Other : Writes)
    Last.push_back(!(hits(Other) && gt(Other.When, W.When)));
  Term Region = conj(Last);

  for (const Carried &X : It.Scalars) {
    Term Next = substitute(X.Place, tau(), tau() + 1);
    if (X.Form.exists() && W.Bound.exists() &&
        Next == substitute(Cell, W.Bound, W.Index))
      return addCase(Region, substitute(X.Form, tau(), W.When + 1));
  }
  Term Value = It.closed(W.Value);
  if (It.isKnown(Value) && It.isKnown(It.closed(W.Changes))) {
    if (isDeeplyDefined(It.Table, Value, 4))
      Value = It.Logic.fully(Value, It.closed(W.Changes));
    Value = substitute(Value, tau(), W.When);
    if (Value != Cell)
      addCase(Region, Value);
  }
  // A recurrence without a solution still relates the cells to each other.
  Term Current = It.closedOverCurrent(W.Value);
  Term Related = substitute(Current, tau(), W.When);
  if (Current != It.closed(W.Value) && It.isKnown(Current) &&
      !contains(Related, Cell))
    It.offer(implies(Region, withoutDenominators(eq, Cell, Related)));
}

void ArraySummary::offerFixedCells() {
  for (const Carried &X : It.Scalars) {
    auto [Array, Place] = cellOf(X.Place);
    if (Array != Update.Array || X.Form.isNull() || contains(X.Place, tau()))
      continue;
    Terms Same;
    for (auto [K, Index] : llvm::zip_equal(Indexes, Place))
      Same.push_back(eq(K, Index));
    addCase(conj(Same), It.L.now(X.Form));
  }
}

/// For a flattened `a[i * n + j]`, whose index has no linear inverse.
void ArraySummary::offerRows() {
  for (auto [Atom, Start] : comparisonsOf(Update.Changes, Op::Le, Indexes[0])) {
    Term Index = Start + Indexes[0];
    Term Claim = It.closed(
        substitute(implies(Update.Changes, eq(var("?new"), Update.Value)),
                   Indexes[0], Index));
    if (Indexes.size() == 1 && contains(Start, tau()) && It.isKnown(Claim))
      It.offer(It.always(
          substitute(Claim, var("?new"), select(Update.Array, Index))));
  }
}

/// Where every iteration adds to the same cells, each cell is a sum.
void ArraySummary::offerAccumulation() {
  Term Old = var("?old");
  Term Step = substitute(ite(Update.Changes, Update.Value, Cell), Cell, Old);
  if (!contains(Update.Value, Cell) || contains(Step, Update.Array) ||
      !It.isKnown(Step))
    return;
  Term Increment =
      incrementOf(substitute(It.Logic.fully(Step), It.L.Counters), Old);
  Term Total = Increment.isNull()
                   ? Increment
                   : antidifference(Increment, [](Term) { return Term(); });
  if (Total.exists())
    addCase(boolean(true), It.closed(Cell) + It.L.now(Total) -
                               substitute(Total, tau(), num(0)));
}

void ArraySummary::offerFacts() {
  // Changes that no Write accounts for.
  Term Rest = ByBlocks ? boolean(false) : Update.Changes;
  for (const Write &W : ByBlocks ? std::vector<Write>{} : Writes) {
    Term Here = eq(W.Bound, W.Index);
    Rest = substitute(Rest, Here, boolean(false)) && !Here;
  }
  Term Elsewhere = It.weakened(It.closed(Rest), tau());
  if (!Elsewhere.isFalse() && !Writes.empty() && It.Logic.implied(!Rest))
    Elsewhere = boolean(false);

  Terms Touched{Elsewhere};
  for (const Write &W : Writes) {
    offerWrite(W, Elsewhere);
    Touched.push_back(hits(W));
  }
  Exact = Elsewhere.isFalse() && Cases.size() == Writes.size();
  offerFixedCells();
  if (Writes.empty() || ByBlocks)
    offerAccumulation();
  if (Writes.empty())
    offerRows();
  addCase(!disj(Touched),
          expandReads(readCell(It.L.Initial[Update.Array], Indexes)));
}

void ArraySummary::define() {
  // The frame is the last case: it is the default where no write can have hit.
  auto Usable = [&](const Case &Each) {
    return It.isProved(Each.Claim) && !contains(Each.Value, Update.Array);
  };
  Term Content = Cell;
  llvm::ArrayRef<Case> Written(Cases);
  if (Exact && !Written.empty() && llvm::all_of(Written, Usable)) {
    Content = Written.back().Value;
    Written = Written.drop_back();
  }
  for (const Case &Each : llvm::reverse(Written))
    if (Usable(Each))
      Content = ite(Each.Region, Each.Value, Content);
  if (Content != Cell)
    It.Table.Definitions[Update.Array] = Content;
}

} // namespace cardinal
