// A record of the steps of the analysis that a solver for linear arithmetic
// would not find by itself. It becomes the Estimates and Corners of an
// Inference.

#ifndef CARDINAL_RANGES_GUIDES_H
#define CARDINAL_RANGES_GUIDES_H

#include "cardinal/Program/Inference.h"
#include "cardinal/Ranges/Interval.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLFunctionalExtras.h"

namespace cardinal::frontend {

/// Taking a note makes no term.
class Guides {
public:
  void noteBound(Term T, const Interval &Values);
  /// The factors of \p Product before \p Position multiply to \p Before.
  void noteFactor(Term Product, unsigned Position, const Interval &Before,
                  const Interval &Factor);
  /// \p X is divided by a \p Y that is at least \p Least.
  void noteDivisor(Term X, Term Y, const Integer &Least);

  /// \p Rename gives a term as \p Out has it.
  void addTo(Inference &Out, llvm::function_ref<Term(Term)> Rename) const;

private:
  struct Box {
    unsigned Position;
    Interval Before, Factor;
    bool operator==(const Box &) const = default;
  };

  struct Divided {
    Term X, Y;
    Integer Least;
  };

  llvm::MapVector<Term, std::vector<Interval>> Bounds;
  llvm::MapVector<Term, std::vector<Box>> Products;
  std::vector<Divided> Divisions;
};

} // namespace cardinal::frontend

#endif
