// Candidates of the form "each cell between these cursors passes this test", as
// in partitions and searches (Flanagan and Qadeer, POPL 2002). There are many
// such pairs, so samples pick the widest regions for each test.

#include "Candidates.h"

#include "../Cutoff.h"
#include "SampleTable.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace cardinal {
namespace {

class RegionFinder {
public:
  RegionFinder(FactBase &Facts, const Sampler &Runs, const Terms &Live,
               const Loop &L);

  void fit(const Variable &Array, Candidates &Out);

private:
  bool isState(Term T) const;
  Term inBounds(Term Read) const;
  Terms regionsOf(unsigned Dimensions) const;
  Terms testsOf(Term Array) const;
  void tabulateFor(const Variable &Array, llvm::ArrayRef<Term> Formulas);
  llvm::BitVector rowsWhere(Term Formula);

  const Program &P;
  const ProofView &View;
  const Sampler &Runs;
  const Loop &L;
  /// The integer variables of the nest, and all that are live.
  Terms Cursors, Scalars;
  /// The comparisons with cells that the loop and the open checks make, and the
  /// cells that the loop reads.
  Terms Comparisons, Reads;
  SampleTable Table;
  llvm::DenseMap<Term, llvm::BitVector> Rows;
};

} // namespace

static bool isComparison(Term T) {
  return (T.is(Op::Le) || T.is(Op::Eq)) && T.arg(0).sort().isInt();
}

RegionFinder::RegionFinder(FactBase &Facts, const Sampler &Runs,
                           const Terms &Live, const Loop &L)
    : P(Facts.view().program()), View(Facts.view()), Runs(Runs), L(L) {
  constexpr size_t MostCursors = 5, MostScalars = 8, MostChecks = 8;
  for (Term X : llvm::reverse(Live)) {
    if (!X.sort().isInt())
      continue;
    if (!cutoff("guess-scalars", Scalars.size() >= MostScalars))
      Scalars.push_back(X);
    if (!P.find(X)->Input && View.graph().inLoop(L.Head, P.find(X)->Owner) &&
        !cutoff("guess-cursors", Cursors.size() >= MostCursors))
      Cursors.push_back(X);
  }
  Terms Roots = termsOfBody(Facts, L);
  llvm::transform(Roots, Roots.begin(), expandReads);
  Reads = collect(Roots, [&](Term T) { return isCellRead(T) && isState(T); });
  for (CheckId Open : firstFew("guess-checks", Facts.openChecks(), MostChecks))
    Roots.push_back(expandReads(P.CutPoints[Open.At].Checks[Open.Index].Holds));
  Comparisons = collect(Roots, [](Term T) {
    return isComparison(T) && anySubterm(T, isCellRead) &&
           !anySubterm(T, [](Term Part) { return Part.is(Op::Ite); }) &&
           abs(T.arg(1).value()) < LeastTypeLimit;
  });
}

/// Whether \p T has a value on each arrival at the loop's head.
bool RegionFinder::isState(Term T) const {
  return llvm::all_of(variablesOf(T), [&](Term Symbol) {
    const Variable *V = P.find(Symbol);
    return V ? View.inScope(Symbol, L.Head) &&
                   View.graph().dominates(V->Owner, L.Head)
             : !boundIndexesOf(Symbol).empty();
  });
}

Term RegionFinder::inBounds(Term Read) const {
  auto [Array, Indexes] = cellOf(Read);
  Terms Parts;
  if (const Variable *V = P.find(Array); V && hasShape(*V))
    for (auto [Index, Length] : llvm::zip_equal(Indexes, V->Lengths))
      Parts.push_back(within(Index, num(0), Length));
  return conj(Parts);
}

/// Ranges of the first index, simplest first, and in a table the part of a row
/// up to a cursor.
Terms RegionFinder::regionsOf(unsigned Dimensions) const {
  Term K = boundIndex(0), Column = boundIndex(1);
  Terms Regions{boolean(true)};
  for (Term X : Cursors)
    Regions.insert(Regions.end(), {lt(K, X), le(K, X), ge(K, X), gt(K, X)});
  for (Term X : Cursors) {
    for (Term Y : Cursors) {
      if (X == Y)
        continue;
      if (Dimensions > 1) {
        Regions.push_back(eq(K, X) && lt(Column, Y));
        continue;
      }
      for (Term From : {ge(K, X), gt(K, X)})
        Regions.insert(Regions.end(), {From && lt(K, Y), From && le(K, Y)});
    }
  }
  return Regions;
}

Terms RegionFinder::testsOf(Term Array) const {
  constexpr size_t MostProgramTests = 16, MostReads = 4;
  Term Cell = anyCell(Array);
  llvm::SetVector<Term> Tests;
  for (Term Comparison : Comparisons) {
    for (Term Read : collect(Comparison, isCellRead)) {
      Term Test = substitute(Comparison, Read, Cell);
      if (isComparison(Test) && collect(Test, isCellRead).size() == 1 &&
          isState(Test) &&
          !cutoff("guess-tests", Tests.size() >= MostProgramTests)) {
        Tests.insert(Test);
        Tests.insert(!Test);
      }
    }
  }
  for (Term Read : firstFew("guess-reads", Reads, MostReads))
    if (Array.sort().dimensions() == 1 && Read.arg(0).isVar())
      for (Term Test : {le(Cell, Read), ge(Cell, Read)})
        Tests.insert(implies(inBounds(Read), Test));
  if (Term Initial = L.Initial.lookup(Array); Initial.exists()) {
    if (Term Same = eq(Cell, expandReads(anyCell(Initial))); isState(Same))
      Tests.insert(Same);
    Tests.insert(ge(Cell, num(0)));
    for (Term K : boundIndexesOf(Cell))
      Tests.insert(le(Cell, K));
    for (Term X : Scalars)
      Tests.insert(lt(Cell, X));
  }
  return {Tests.begin(), Tests.end()};
}

/// Only what comparisons add up is evaluated as a term; the rest is arithmetic.
void RegionFinder::tabulateFor(const Variable &Array,
                               llvm::ArrayRef<Term> Formulas) {
  llvm::SetVector<Term> Columns;
  for (Term Atom : collect(Formulas, isComparison)) {
    Polynomial Sum(Runs.shrunk(Atom.arg(0) - Atom.arg(1)));
    for (const Polynomial::Monomial &Part : Sum.monomials())
      Columns.insert(Part.Base);
  }
  Table = tabulate(Runs, L.Head, &Array, {Columns.begin(), Columns.end()});
  Rows.clear();
}

llvm::BitVector RegionFinder::rowsWhere(Term Formula) {
  if (auto Found = Rows.find(Formula); Found != Rows.end())
    return Found->second;
  llvm::BitVector Result(Table.Rows.size(),
                         Formula.isTrue() || Formula.is(Op::And));
  if (Formula.is(Op::Not)) {
    Result = rowsWhere(Formula.arg(0)).flip();
  } else if (Formula.is(Op::And) || Formula.is(Op::Or)) {
    for (Term Part : Formula.args())
      Formula.is(Op::And) ? Result &= rowsWhere(Part)
                          : Result |= rowsWhere(Part);
  } else if (isComparison(Formula)) {
    Polynomial Sum(Runs.shrunk(Formula.arg(0) - Formula.arg(1)));
    Row Values(Table.Rows.size(), Sum.constant());
    for (auto [Column, Base] : llvm::enumerate(Table.Columns))
      if (Integer Factor = Sum.coefficient(Base); Factor != 0)
        for (auto [Value, Sample] : llvm::zip_equal(Values, Table.Rows))
          Value += Factor * Sample[Column];
    for (auto [Number, Value] : llvm::enumerate(Values))
      Result[Number] = Formula.is(Op::Eq) ? Value == 0 : Value <= 0;
  }
  return Rows[Formula] = Result;
}

void RegionFinder::fit(const Variable &Array, Candidates &Out) {
  constexpr size_t FewestRows = 8;
  Terms Regions = regionsOf(Array.Lengths.size());
  Terms Tests = testsOf(Array.Symbol), Both = Regions;
  llvm::append_range(Both, Tests);
  tabulateFor(Array, Both);
  // The widest first, and of those the simplest.
  std::set<std::pair<size_t, size_t>> Order;
  for (auto [Number, Region] : llvm::enumerate(Regions))
    Order.emplace(Table.Rows.size() - rowsWhere(Region).count(), Number);
  for (Term Test : Tests) {
    llvm::BitVector Passing = rowsWhere(Test), Covered(Passing.size());
    for (auto [Outside, Number] : Order) {
      Term Region = Regions[Number];
      llvm::BitVector Inside = rowsWhere(Region);
      // `A.test(B)` is whether A has a row that B lacks.
      if (Inside.count() < FewestRows || Inside.test(Passing) ||
          !Inside.test(Covered))
        continue;
      Covered |= Inside;
      Term Claim = implies(inBounds(anyCell(Array.Symbol)) && Region, Test);
      if (containsAny(Claim, P.CutPoints[L.Head].Variables))
        Out.push_back({L.Head, Claim, false, {}});
    }
  }
}

/// Whether a closed form in the program's own terms tells all of \p Array.
static bool isExplained(FactBase &Facts, Term Array) {
  Term Content = Facts.loops().Definitions.lookup(Array);
  return Content.exists() && !anySubterm(Content, [&](Term T) {
           return T == Array || T.is(Op::Apply) ||
                  (T.sort().isArray() && T.isVar() &&
                   !Facts.view().program().find(T));
         });
}

void guessRegions(FactBase &Facts, const Sampler &Runs, const Terms &Live,
                  const Loop &L, Candidates &Out) {
  RegionFinder Finder(Facts, Runs, Live, L);
  Terms Used = variablesOf(termsOfBody(Facts, L));
  for (Term X : Live) {
    const Variable &V = *Facts.view().program().find(X);
    if (hasShape(V) && (V.Owner == L.Head ? !isExplained(Facts, X)
                                          : llvm::is_contained(Used, X)))
      Finder.fit(V, Out);
  }
}

} // namespace cardinal
