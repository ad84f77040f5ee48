// Simplifies terms under all that is known at a cut point.

#ifndef CARDINAL_LIB_ENGINES_LOOPS_SIMPLIFIER_H
#define CARDINAL_LIB_ENGINES_LOOPS_SIMPLIFIER_H

#include "Loop.h"

namespace cardinal {

class Simplifier {
public:
  Simplifier(FactBase &Facts, CutId At);

  /// Adds to what is taken for granted in the iteration.
  void assume(Term Formula);
  /// With the closed forms of the loops inside this one.
  Term withInnerLoops(Term T);
  /// With the closed forms of all other loops, and where \p Given holds.
  Term fully(Term T, Term Given = boolean(true));
  bool implied(Term Formula, Term Given = boolean(true));

private:
  Term start(Term T, Term Given, bool All);
  Term visit(Term T, Term Given);
  Term visitNode(Term T, Term Given);
  Term visitJunction(Term T, Term Given);
  Term decide(Term Atom, Term Given);
  bool isExpanded(Term Symbol) const;
  Term expand(Term Variable, llvm::ArrayRef<Term> Indexes, Term Given);

  FactBase &Facts;
  LoopTable &Table;
  CutId At;
  /// The loop that At heads, if any.
  const Loop *L;
  Terms Context, Focus;
  std::optional<Prover> Logic;
  bool ExpandAll = false;
  /// Reads that are being expanded, and so stand for themselves.
  TermSet Active;
  llvm::DenseMap<std::pair<Term, Term>, Term> Done;
  llvm::DenseMap<Term, bool> Refuted;
  Budget Limit = Budget(0);
};

} // namespace cardinal

#endif
