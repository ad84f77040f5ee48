// Fits polynomial equations and orderings to sampled states.

#include "Candidates.h"

#include "Sampler.h"
#include "cardinal/Program/Liveness.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {
namespace {

using Row = std::vector<Integer>;

/// The values of some terms, one row for each sample.
struct SampleTable {
  Terms Columns;
  std::vector<Row> Rows;

  /// Linear equations that all rows satisfy, each with the column that it
  /// determines by those before it.
  std::vector<std::pair<size_t, Term>> equations() const;
  /// With the products, up to \p Degree, of the \p Count first columns that no
  /// equation determines. They go in front of the other columns.
  SampleTable withProducts(size_t Count, unsigned Degree) const;
};

class Fitter {
public:
  Fitter(FactBase &Known, const Sampler &Runs, const Terms &Live, const Loop &L,
         Candidates &Out)
      : P(Known.view().program()), Runs(Runs), Live(Live), L(L), Out(Out) {}

  void fitScalars();
  void fitCells(Term Array);

private:
  void offer(Term Formula);
  Terms neighboursOf(Term Array) const;
  Terms regionsOf(Term Array) const;
  SampleTable tabulate(Term Array, const Terms &Columns) const;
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

/// Keeps a basis of the vectors that are orthogonal to the rows seen so far.
std::vector<std::pair<size_t, Term>> SampleTable::equations() const {
  size_t Width = Columns.size();
  std::map<size_t, Row> Basis;
  for (size_t I = 0; I < Width; ++I)
    (Basis[I] = Row(Width))[I] = 1;
  for (const Row &Sample : Rows) {
    Row Pivot;
    Integer PivotValue;
    spendWork(1 + Basis.size() * Width / 32);
    for (auto &[Leading, Vector] : llvm::make_early_inc_range(Basis)) {
      Integer Value(0), Common(0);
      for (size_t I = 0; I <= Leading; ++I)
        Value += Vector[I] * Sample[I];
      if (Value == 0)
        continue;
      if (Pivot.empty()) {
        Pivot = Vector;
        PivotValue = Value;
        Basis.erase(size_t(Leading));
        continue;
      }
      for (size_t I = 0; I < Width; ++I) {
        Vector[I] = Vector[I] * PivotValue - Pivot[I] * Value;
        Common = gcd(Common, abs(Vector[I]));
      }
      for (Integer &Entry : Vector)
        Entry /= Common;
    }
  }
  std::vector<std::pair<size_t, Term>> Result;
  for (const auto &[Leading, Vector] : Basis) {
    Polynomial Sum;
    for (size_t I = 0; I < Width; ++I)
      Sum.add(Columns[I], Vector[I]);
    Result.emplace_back(Leading, eq(Sum.term(), num(0)));
  }
  return Result;
}

SampleTable SampleTable::withProducts(size_t Count, unsigned Degree) const {
  constexpr size_t MostProducts = 36;
  std::vector<size_t> Free;
  for (size_t I = 1; I < Count; ++I)
    Free.push_back(I);
  for (const auto &Equation : equations())
    llvm::erase(Free, Equation.first);

  std::vector<std::vector<size_t>> Products{{0}};
  for (size_t Next = 0; Next < Products.size(); ++Next)
    for (size_t Column : Free)
      if (Products[Next].size() <= Degree && Column >= Products[Next].back() &&
          Products.size() < MostProducts) {
        Products.push_back(Products[Next]);
        Products.back().push_back(Column);
      }
  for (size_t I = Count; I < Columns.size(); ++I)
    Products.push_back({I});

  SampleTable Result{{}, std::vector<Row>(Rows.size())};
  for (const std::vector<size_t> &Factors : Products) {
    Result.Columns.push_back(num(1));
    for (size_t Column : Factors)
      Result.Columns.back() = Result.Columns.back() * Columns[Column];
    for (auto [Old, New] : llvm::zip_equal(Rows, Result.Rows)) {
      New.emplace_back(1);
      for (size_t Column : Factors)
        New.back() *= Old[Column];
    }
  }
  return Result;
}

/// Few samples fit anything; what is true is short and has small coefficients.
static bool isPlausible(Term Equation) {
  if (!Equation.is(Op::Eq))
    return false;
  Polynomial Sum = Polynomial::ofAtom(Equation);
  return Sum.monomials().size() <= 7 &&
         llvm::all_of(Sum.monomials(),
                      [](const auto &M) { return abs(M.Coefficient) <= 100; });
}

void Fitter::offer(Term Formula) {
  if (Runs.Size.exists())
    Formula = substitute(Formula, Runs.Size, Runs.Literal);
  if (containsAny(Formula, P.CutPoints[L.Head].Variables))
    Out.push_back({L.Head, Formula, false, {}});
}

void Fitter::fitScalars() {
  SampleTable Table{{num(1)}, {}};
  if (Runs.Size.exists())
    Table.Columns.push_back(Runs.Size);
  // Counters come before the loop's other variables, which depend on them.
  for (int Rank : {0, 1, 2})
    for (Term X : Live)
      if (X.sort().isInt() && Table.Columns.size() < 12 &&
          Rank == (P.find(X)->Owner != L.Head ? 0
                   : L.Counters.contains(X)   ? 1
                                              : 2))
        Table.Columns.push_back(X);
  Table = tabulate(Term(), Table.Columns);
  Scalars.assign(Table.Columns.begin() + 1, Table.Columns.end());
  for (const auto &[Column, Equation] : Table.equations()) {
    llvm::erase(Scalars, Table.Columns[Column]);
    offer(Equation);
  }
  SampleTable Higher =
      Table.withProducts(Table.Columns.size(), Scalars.size() <= 4 ? 3 : 2);
  unsigned Left = 4;
  for (const auto &[Column, Equation] : Higher.equations())
    if (Left > 0 && isPlausible(Equation)) {
      offer(Equation);
      --Left;
    }
}

/// One row for each state and, if \p Array is not null, each of its cells.
SampleTable Fitter::tabulate(Term Array, const Terms &Columns) const {
  constexpr size_t MostRows = 400;
  Terms Lengths = Array.exists() ? P.find(Array)->Lengths : Terms{};
  llvm::ArrayRef<Sampler::State> States = Runs.statesAt(L.Head);
  std::vector<std::pair<size_t, Terms>> Points;
  for (auto [Number, S] : llvm::enumerate(States)) {
    std::vector<Terms> Cells{{}};
    for (Term Length : Lengths) {
      Integer Count = Runs.valueOf(Runs.shrunk(Length), S).value_or(Integer(0));
      for (const Terms &Prefix : std::exchange(Cells, {}))
        for (int64_t K = 0; K < Count && K < 20; ++K)
          Cells.emplace_back(Prefix).push_back(num(K));
    }
    for (const Terms &Indexes : Cells)
      Points.emplace_back(Number, Indexes);
  }

  SampleTable Table{Columns, {}};
  std::minstd_rand Random(Points.size());
  for (const auto &[Number, Indexes] : Points) {
    if (Random() % Points.size() >= MostRows)
      continue;
    Sampler::State S = States[Number];
    for (auto [Dimension, Index] : llvm::enumerate(Indexes))
      S[boundIndex(Dimension)] = Index;
    Row Values;
    for (Term Column : Columns)
      if (std::optional<Integer> Value = Runs.valueOf(Column, S))
        Values.push_back(*Value);
    if (Values.size() == Columns.size())
      Table.Rows.push_back(std::move(Values));
  }
  return Table;
}

static bool hasShape(const Variable &V) {
  return !V.Lengths.empty() && V.Lengths.size() <= 2 &&
         V.Lengths.size() == V.Symbol.sort().dimensions() &&
         llvm::all_of(V.Lengths, [](Term T) { return T.exists(); });
}

/// The cells that anyCell(Array) may be related to, and last that cell itself.
Terms Fitter::neighboursOf(Term Array) const {
  const Terms &Lengths = P.find(Array)->Lengths;
  Terms Here = boundIndexes(Lengths.size()), Cells;
  std::vector<Terms> Places{Here};
  for (auto [Dimension, Length] : llvm::enumerate(Lengths))
    Places.emplace_back(Here)[Dimension] =
        Runs.shrunk(Length) - 1 - Here[Dimension];
  Places.push_back(Here.size() == 1 ? Terms{Here[0] - 1}
                                    : Terms{Here[1], Here[0]});
  for (Term Other : Live)
    if (Other.sort() == Array.sort() && Cells.size() < 12)
      for (const Terms &Place : Places)
        Cells.push_back(selectCell(Other, Place));
  llvm::erase(Cells, anyCell(Array));
  Cells.push_back(anyCell(Array));
  return Cells;
}

Terms Fitter::regionsOf(Term Array) const {
  Term K = boundIndex(0);
  Terms Parts{boolean(true)}, Regions, Centre;
  // A mirror law has its exception at the cell that is its own image.
  for (auto [Dimension, Length] : llvm::enumerate(P.find(Array)->Lengths))
    Centre.push_back(eq(2 * boundIndex(Dimension) + 1, Runs.shrunk(Length)));
  Parts.push_back(!conj(Centre));
  for (Term X : P.CutPoints[L.Head].Variables)
    if (X.sort().isInt() && Parts.size() < 10)
      Parts.insert(Parts.end(), {lt(K, X), gt(K, X), ge(K, X)});
  Term Even = eq(intMod(K, num(2)), num(0));
  for (Term Refinement : {boolean(true), gt(K, num(0)), Even, !Even})
    for (Term Part : Parts)
      if (Array.sort().dimensions() == 1 || Refinement.isTrue())
        Regions.push_back(Part && Refinement);
  return Regions;
}

void Fitter::fitRegion(const SampleTable &Table, size_t Plain, Term Region) {
  if (Table.Rows.size() < 12)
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
  const Variable &V = *P.find(Array);
  if (!hasShape(V))
    return;
  Terms Columns{num(1)}, InBounds, Regions = regionsOf(Array);
  for (auto [Dimension, Length] : llvm::enumerate(V.Lengths)) {
    Columns.push_back(boundIndex(Dimension));
    InBounds.push_back(within(Columns.back(), num(0), Length));
  }
  llvm::append_range(Columns, llvm::ArrayRef(Scalars).take_front(4));
  size_t Plain = Columns.size();
  llvm::append_range(Columns, neighboursOf(Array));
  auto Width = ptrdiff_t(Columns.size());
  llvm::append_range(Columns, Regions);

  SampleTable All = tabulate(Array, Columns);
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

void guessFromSamples(FactBase &Known, llvm::ArrayRef<const Loop *> Loops,
                      Candidates &Out) {
  const Program &P = Known.view().program();
  Sampler Runs(Known, Budget::ofMs(300));
  Liveness Live(P);
  Budget Limit = Budget::ofMs(600);
  for (const Loop *L : Loops) {
    if (Runs.statesAt(L->Head).size() < 8 || Limit.exhausted())
      continue;
    Fitter Fit(Known, Runs, Live.liveAt(L->Head), *L, Out);
    Fit.fitScalars();
    for (Term X : P.CutPoints[L->Head].Variables)
      if (X.sort().isArray())
        Fit.fitCells(X);
  }
}

} // namespace cardinal
