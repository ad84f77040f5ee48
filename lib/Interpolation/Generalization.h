// Weakens a cube as far as it still contradicts the other side.

#ifndef CARDINAL_LIB_INTERPOLATION_GENERALIZATION_H
#define CARDINAL_LIB_INTERPOLATION_GENERALIZATION_H

#include "Fragment.h"
#include "cardinal/Card/IndexSolver.h"

namespace cardinal {

class Generalizer {
public:
  /// \p Other holds the other side.
  Generalizer(IndexSolver &Other, Fragment Language, llvm::ArrayRef<Term> Avoid,
              const Budget &Work)
      : Other(Other), Language(Language), Avoid(Avoid), Work(Work) {}

  /// Whether \p Cube, which holds in \p Values, is consistent with the other
  /// side. If it is not, it is replaced by a weaker one that still holds there.
  Answer generalize(Terms &Cube, const Model &Values);

private:
  bool refuted(const Terms &Cube);
  void dropDisliked(Terms &Cube);
  void minimize(Terms &Cube);
  void boundDisequalities(Terms &Cube, const Model &Values);
  bool relate(Terms &Cube);
  bool isWorthAdding(const Constraint &P, const Constraint &Q,
                     Constraint &Sum) const;

  IndexSolver &Other;
  Fragment Language;
  llvm::ArrayRef<Term> Avoid;
  const Budget &Work;
  /// Of the last cube that was refuted.
  Terms Core;
};

/// `x < y` for `x + c <= y` with c > 1, which is all that an order can say.
Term withoutGap(Term Literal);

} // namespace cardinal

#endif
