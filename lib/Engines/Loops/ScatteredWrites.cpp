// Writes at places that inputs choose. If such a write has the same effect each
// time, a cell has one of two values, and cells written together stay in step.

#include "Writes.h"

#include "Summation.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

/// The cells that \p Update may write, as terms in the locals.
static std::vector<Terms> placesOf(const CellUpdate &Update) {
  Terms Indexes = cellOf(anyCell(Update.Array)).Indexes;
  std::vector<Terms> Places;
  for (Term Hit : collect(Update.Changes, [&](Term T) {
         return T.is(Indexes.size() == 1 ? Op::Eq : Op::And);
       })) {
    Terms Place;
    for (Term K : Indexes)
      for (Term Part : conjuncts(Hit))
        for (auto [Atom, Index] : comparisonsOf(Part, Op::Eq, K))
          if (Atom == Part)
            Place.push_back(Index);
    if (Place.size() == Indexes.size() && !llvm::is_contained(Places, Place))
      Places.push_back(Place);
  }
  return Places;
}

/// The values of the locals for which \p Place is anyCell.
static std::optional<TermMap> solveForLocals(const Iteration &It,
                                             const Terms &Place) {
  TermMap Solution;
  for (auto [Dimension, Index] : llvm::enumerate(Place)) {
    Terms Locals = It.localsOf(Index);
    auto Form = Locals.size() == 1 ? linearIn(Index, Locals[0]) : std::nullopt;
    if (!Form || abs(Form->Slope) != 1 || Solution.contains(Locals[0]) ||
        !It.Table.isInvariant(It.L, Form->Rest))
      return std::nullopt;
    Solution[Locals[0]] =
        num(Form->Slope) * (boundIndex(Dimension) - Form->Rest);
  }
  return Solution;
}

/// What \p Update leaves at \p Place when the locals are as in \p Solution.
static Term valueLeft(Iteration &It, const CellUpdate &Update,
                      const Terms &Place, const TermMap &Solution) {
  Term Cell = anyCell(Update.Array);
  Term After = substitute(ite(Update.Changes, Update.Value, Cell),
                          cellOf(Cell).Indexes, Place);
  return withPlainDivision(It.closed(substitute(After, Solution)));
}

void summariseScatteredWrites(Iteration &It) {
  std::vector<std::tuple<Term, Term, Term>> Alternatives;
  for (const CellUpdate &Leading : It.Cells) {
    std::vector<Terms> Places = placesOf(Leading);
    auto Solution =
        Places.empty() ? std::nullopt : solveForLocals(It, Places[0]);
    if (!Solution)
      continue;
    Terms Untouched, Written;
    for (const CellUpdate &Update : It.Cells) {
      for (const Terms &Place : placesOf(Update)) {
        Term Read = substitute(selectCell(Update.Array, Place), *Solution);
        Term Value = valueLeft(It, Update, Place, *Solution);
        if (!It.localsOf(Read).empty() || !It.Table.isInvariant(It.L, Value))
          continue;
        Untouched.push_back(eq(Read, It.closed(Read)));
        Written.push_back(eq(Read, Value));
        if (Read == anyCell(Leading.Array)) {
          Alternatives.emplace_back(Untouched.back() || Written.back(),
                                    Leading.Array, Value);
          It.offer(Untouched.back() || Written.back());
        }
      }
    }
    It.offer(conj(Untouched) || conj(Written));
  }
  It.proveOffered();
  for (auto [Claim, Array, Value] : Alternatives)
    if (It.isProved(Claim))
      It.Table.Alternatives[Array] = {It.closed(anyCell(Array)), Value};
}

} // namespace cardinal
