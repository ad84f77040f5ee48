// Sampled states as tables of numbers.

#ifndef CARDINAL_LIB_ENGINES_GUESS_SAMPLETABLE_H
#define CARDINAL_LIB_ENGINES_GUESS_SAMPLETABLE_H

#include "Sampler.h"

namespace cardinal {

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

/// Whether \p V is an array whose cells tabulate can list.
bool hasShape(const Variable &V);

/// One row for each state at \p At and, if \p Array is not null, for each of
/// its cells, whose place the bound indexes give. Of many rows, some are drawn.
SampleTable tabulate(const Sampler &Runs, CutId At, const Variable *Array,
                     const Terms &Columns);

} // namespace cardinal

#endif
