// Case splits, distribution, and the elimination of bound indexes.

#include "Clauses.h"

#include "../Loops/Loop.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

Term quantify(Term Formula, llvm::ArrayRef<Term> Symbols) {
  for (Term Symbol : Symbols)
    if (Symbol.sort().isInt() && contains(Formula, Symbol))
      Formula = substitute(Formula, Symbol, unusedIndex(Formula));
  return Formula;
}

/// `k != t || P(k)` is `P(t)`. The remaining indexes are numbered from 0.
static Term tidyClause(Term Clause) {
  for (Term K : boundIndexesOf(Clause)) {
    for (Term Part : disjuncts(Clause)) {
      if (!Part.is(Op::Not) || !Part.arg(0).is(Op::Eq) ||
          !Part.arg(0).arg(0).sort().isInt())
        continue;
      auto Form = linearIn(Polynomial::ofAtom(Part.arg(0)).term(), K);
      if (Form && abs(Form->Slope) == 1) {
        Clause = substitute(Clause, K, num(-Form->Slope) * Form->Rest);
        break;
      }
    }
  }
  // An index that no cell depends on can make its own literals false.
  Terms Parts = disjuncts(Clause);
  for (Term K : boundIndexesOf(Clause)) {
    auto IsAlone = [&](Term Part) { return variablesOf(Part) == Terms{K}; };
    if (llvm::all_of(Parts, [&](Term Part) {
          return IsAlone(Part) || !contains(Part, K);
        }))
      llvm::erase_if(Parts, IsAlone);
  }
  Clause = disj(Parts);
  Terms Bound = boundIndexesOf(Clause);
  return substitute(Clause, Bound, boundIndexes(Bound.size()));
}

static Terms distribute(Term Formula) {
  constexpr size_t MostClauses = 8, LargestFormula = 200;
  bool Negated = Formula.is(Op::Not);
  if (Term Atom = Negated ? Formula.arg(0) : Formula;
      Atom.is(Op::Eq) && Atom.arg(0).sort().isBool()) {
    Term A = Atom.arg(0), B = Negated ? !Atom.arg(1) : Atom.arg(1);
    return distribute(implies(A, B) && implies(B, A));
  }
  if (!Formula.is(Op::And) && !Formula.is(Op::Or))
    return conjuncts(Formula);
  if (cutoff("guess-formula-size", sizeOf(Formula) > LargestFormula))
    return conjuncts(Formula);
  Terms Result;
  if (Formula.is(Op::And)) {
    for (Term Part : Formula.args())
      llvm::append_range(Result, distribute(Part));
    return Result;
  }
  Result = {boolean(false)};
  for (Term Part : Formula.args()) {
    Terms Factors = distribute(Part), Next;
    if (cutoff("guess-clauses", Factors.size() * Result.size() > MostClauses))
      Factors = {Part};
    for (Term Left : Result)
      for (Term Right : Factors)
        Next.push_back(Left || Right);
    Result = Next;
  }
  return Result;
}

static void splitCases(Term Formula, unsigned Depth, Terms &Out) {
  Terms Choices = collect(Formula, [](Term T) { return T.is(Op::Ite); });
  if (Choices.empty() || cutoff("guess-case-splits", Depth == 0)) {
    for (Term Clause : distribute(Formula))
      if (Term Tidy = tidyClause(Clause);
          !Tidy.isTrue() && !llvm::is_contained(Out, Tidy))
        Out.push_back(Tidy);
    return;
  }
  Term Condition = Choices.front().arg(0);
  for (bool Value : {true, false}) {
    Term Case = deciding(Formula, Condition, Value);
    splitCases(tidyClause((Value ? !Condition : Condition) || Case), Depth - 1,
               Out);
  }
}

Terms splitIntoClauses(Term Formula) {
  constexpr unsigned DeepestSplit = 4;
  Terms Result;
  splitCases(expandReads(Formula), DeepestSplit, Result);
  return Result;
}

} // namespace cardinal
