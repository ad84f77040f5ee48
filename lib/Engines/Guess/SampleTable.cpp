// Tabulates samples, and finds the linear equations among the columns.

#include "SampleTable.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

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
          !cutoff("guess-products", Products.size() >= MostProducts)) {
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

bool hasShape(const Variable &V) {
  return !V.Lengths.empty() && V.Lengths.size() <= 2 &&
         V.Lengths.size() == V.Symbol.sort().dimensions() &&
         llvm::all_of(V.Lengths, [](Term T) { return T.exists(); });
}

SampleTable tabulate(const Sampler &Runs, CutId At, const Variable *Array,
                     const Terms &Columns) {
  constexpr size_t MostRows = 400;
  constexpr int64_t MostCells = 20;
  Terms Lengths = Array ? Array->Lengths : Terms{};
  llvm::ArrayRef<Sampler::State> States = Runs.statesAt(At);
  std::vector<std::pair<size_t, Terms>> Points;
  for (auto [Number, S] : llvm::enumerate(States)) {
    std::vector<Terms> Cells{{}};
    for (Term Length : Lengths) {
      Integer Count = Runs.valueOf(Runs.shrunk(Length), S).value_or(Integer(0));
      for (const Terms &Prefix : std::exchange(Cells, {}))
        for (int64_t K = 0; K < Count && K < MostCells; ++K)
          Cells.emplace_back(Prefix).push_back(num(K));
    }
    for (const Terms &Indexes : Cells)
      Points.emplace_back(Number, Indexes);
  }

  cutoff("guess-sample-rows", Points.size() > MostRows);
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

} // namespace cardinal
