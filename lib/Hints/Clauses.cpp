// Splits formulas into clauses.

#include "cardinal/Hints/Clauses.h"

#include "cardinal/Check/Proof.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

static Term numberedFromZero(Term Clause) {
  Terms Indexes = boundIndexesOf(Clause), Numbered;
  for (unsigned N = 0; N < Indexes.size(); ++N)
    Numbered.push_back(boundIndex(N));
  return substitute(Clause, Indexes, Numbered);
}

/// Distributes a disjunction over the one conjunction in it, if it has one.
static void splitClauses(Term Formula, Terms &Clauses) {
  for (Term Clause : conjuncts(Formula)) {
    Terms Literals = disjuncts(Clause);
    auto IsAnd = [](Term T) { return T.is(Op::And); };
    if (boundIndexesOf(Clause).empty() ||
        llvm::count_if(Literals, IsAnd) != 1) {
      Clauses.push_back(numberedFromZero(Clause));
      continue;
    }
    Term &Place = *llvm::find_if(Literals, IsAnd);
    for (Term Part : conjuncts(Place)) {
      Place = Part;
      splitClauses(disj(Literals), Clauses);
    }
  }
}

Terms numberedClauses(Term Formula) {
  Terms Clauses;
  splitClauses(Formula, Clauses);
  TermSet Seen;
  llvm::erase_if(Clauses, [&](Term T) { return !Seen.insert(T).second; });
  return Clauses;
}

} // namespace cardinal
