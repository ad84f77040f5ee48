// Fits polynomial equations and orderings to sampled states.

#include "Candidates.h"

#include "../Cutoff.h"
#include "SampleTable.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

class Fitter {
public:
  Fitter(FactBase &Facts, const Sampler &Runs, const Terms &Live, const Loop &L,
         Candidates &Out)
      : P(Facts.view().program()), Runs(Runs), Live(Live), L(L), Out(Out) {}

  void fitScalars();
  void fitCells(Term Array);

private:
  void offer(Term Formula);
  Terms neighboursOf(Term Array) const;
  Terms regionsOf(Term Array) const;
  void fitRegion(const SampleTable &Table, size_t Plain, Term Region);

  const Program &P;
  const Sampler &Runs;
  const Terms &Live;
  const Loop &L;
  Candidates &Out;
  /// Integer variables of which none is a linear function of the others.
  Terms Scalars;
  TermSet Fitted;
};

} // namespace

/// Some equation fits any small set of samples. A true one tends to be short
/// and to have small coefficients.
static bool isPlausible(Term Equation) {
  constexpr size_t MostMonomials = 7;
  constexpr int64_t LargestCoefficient = 100;
  if (!Equation.is(Op::Eq))
    return false;
  Polynomial Sum = Polynomial::ofAtom(Equation);
  return Sum.monomials().size() <= MostMonomials &&
         llvm::all_of(Sum.monomials(), [](const Polynomial::Monomial &M) {
           return abs(M.Coefficient) <= LargestCoefficient;
         });
}

void Fitter::offer(Term Formula) {
  if (Runs.Size.exists())
    Formula = substitute(Formula, Runs.Size, Runs.Literal);
  if (containsAny(Formula, P.CutPoints[L.Head].Variables))
    Out.push_back({L.Head, Formula, false, {}});
}

void Fitter::fitScalars() {
  constexpr size_t MostColumns = 12, MostNonLinear = 4;
  SampleTable Table{{num(1)}, {}};
  if (Runs.Size.exists())
    Table.Columns.push_back(Runs.Size);
  // Counters come before the loop's other variables, which depend on them.
  for (int Rank : {0, 1, 2})
    for (Term X : Live)
      if (X.sort().isInt() &&
          Rank == (P.find(X)->Owner != L.Head ? 0
                   : L.Counters.contains(X)   ? 1
                                              : 2) &&
          !cutoff("guess-scalars", Table.Columns.size() >= MostColumns))
        Table.Columns.push_back(X);
  Table = tabulate(Runs, L.Head, nullptr, Table.Columns);
  Scalars.assign(Table.Columns.begin() + 1, Table.Columns.end());
  for (const auto &[Column, Equation] : Table.equations()) {
    llvm::erase(Scalars, Table.Columns[Column]);
    offer(Equation);
  }
  SampleTable Higher =
      Table.withProducts(Table.Columns.size(), Scalars.size() <= 4 ? 3 : 2);
  size_t Offered = 0;
  for (const auto &[Column, Equation] : Higher.equations())
    if (isPlausible(Equation) &&
        !cutoff("guess-equations", Offered++ >= MostNonLinear))
      offer(Equation);
}

/// The cells that anyCell(Array) may be related to, and last that cell itself.
Terms Fitter::neighboursOf(Term Array) const {
  constexpr size_t MostCells = 12;
  const Terms &Lengths = P.find(Array)->Lengths;
  Terms Here = boundIndexes(Lengths.size()), Cells;
  std::vector<Terms> Places{Here};
  for (auto [Dimension, Length] : llvm::enumerate(Lengths))
    Places.emplace_back(Here)[Dimension] =
        Runs.shrunk(Length) - 1 - Here[Dimension];
  Places.push_back(Here.size() == 1 ? Terms{Here[0] - 1}
                                    : Terms{Here[1], Here[0]});
  for (Term Other : Live)
    if (Other.sort() == Array.sort() &&
        !cutoff("guess-reads", Cells.size() >= MostCells))
      for (const Terms &Place : Places)
        Cells.push_back(selectCell(Other, Place));
  llvm::erase(Cells, anyCell(Array));
  Cells.push_back(anyCell(Array));
  return Cells;
}

Terms Fitter::regionsOf(Term Array) const {
  constexpr size_t MostParts = 10;
  Term K = boundIndex(0);
  Terms Parts{boolean(true)}, Regions, Centre;
  // A relation between a[k] and a[n - 1 - k] may not hold of the centre cell.
  for (auto [Dimension, Length] : llvm::enumerate(P.find(Array)->Lengths))
    Centre.push_back(eq(2 * boundIndex(Dimension) + 1, Runs.shrunk(Length)));
  Parts.push_back(!conj(Centre));
  for (Term X : P.CutPoints[L.Head].Variables)
    if (X.sort().isInt() && !cutoff("guess-cursors", Parts.size() >= MostParts))
      Parts.insert(Parts.end(), {lt(K, X), gt(K, X), ge(K, X)});
  Term Even = eq(intMod(K, num(2)), num(0));
  for (Term Refinement : {boolean(true), gt(K, num(0)), Even, !Even})
    for (Term Part : Parts)
      if (Array.sort().dimensions() == 1 || Refinement.isTrue())
        Regions.push_back(Part && Refinement);
  return Regions;
}

void Fitter::fitRegion(const SampleTable &Table, size_t Plain, Term Region) {
  constexpr size_t FewestRows = 12;
  if (Table.Rows.size() < FewestRows)
    return;
  Term Cell = Table.Columns.back();
  // What holds in a wide region need not be said again of a part of it.
  auto Offer = [&](Term Claim) {
    if (contains(Claim, Cell) && Fitted.insert(Claim).second)
      offer(implies(Region, Claim));
  };
  bool Determined = false;
  for (const SampleTable &Each : {Table, Table.withProducts(Plain, 3)})
    for (const auto &[Column, Equation] : Each.equations())
      if (!Determined && Each.Columns[Column] == Cell &&
          isPlausible(Equation)) {
        Offer(Equation);
        Determined = true;
      }
  for (size_t I = 0; I + 1 < Table.Columns.size() && !Determined; ++I) {
    auto Of = [&](const Row &R) { return I == 0 ? Integer(0) : R[I]; };
    Term Other = I == 0 ? num(0) : Table.Columns[I];
    if (llvm::all_of(Table.Rows,
                     [&](const Row &R) { return R.back() <= Of(R); }))
      Offer(le(Cell, Other));
    if (llvm::all_of(Table.Rows,
                     [&](const Row &R) { return R.back() >= Of(R); }))
      Offer(ge(Cell, Other));
  }
}

void Fitter::fitCells(Term Array) {
  constexpr size_t MostScalars = 4;
  const Variable &V = *P.find(Array);
  if (!hasShape(V))
    return;
  Terms Columns{num(1)}, InBounds, Regions = regionsOf(Array);
  for (auto [Dimension, Length] : llvm::enumerate(V.Lengths)) {
    Columns.push_back(boundIndex(Dimension));
    InBounds.push_back(within(Columns.back(), num(0), Length));
  }
  llvm::append_range(Columns, firstFew("guess-scalars", Scalars, MostScalars));
  size_t Plain = Columns.size();
  llvm::append_range(Columns, neighboursOf(Array));
  auto Width = ptrdiff_t(Columns.size());
  llvm::append_range(Columns, Regions);

  SampleTable All = tabulate(Runs, L.Head, &V, Columns);
  Columns.resize(Width);
  for (auto [Number, Region] : llvm::enumerate(Regions)) {
    SampleTable Part{Columns, {}};
    for (const Row &R : All.Rows)
      if (R[Width + Number] != 0)
        Part.Rows.emplace_back(R.begin(), R.begin() + Width);
    fitRegion(Part, Plain, conj(InBounds) && Region);
    // The samples may well have missed the centre.
    if (Number == 0)
      Fitted = {};
  }
}

void guessEquations(FactBase &Facts, const Sampler &Runs, const Terms &Live,
                    const Loop &L, Candidates &Out) {
  Fitter Fit(Facts, Runs, Live, L, Out);
  Fit.fitScalars();
  for (Term X : Facts.view().program().CutPoints[L.Head].Variables)
    if (X.sort().isArray())
      Fit.fitCells(X);
}

} // namespace cardinal
