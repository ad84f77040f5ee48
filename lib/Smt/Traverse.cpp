// Searching and rewriting terms.

#include "cardinal/Smt/Traverse.h"

#include "cardinal/Support/Budget.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallVector.h"

namespace cardinal {

void walk(Term Root, TermSet &Seen, llvm::function_ref<void(Term)> Visit) {
  if (!Seen.insert(Root).second)
    return;
  for (Term Arg : Root.args())
    walk(Arg, Seen, Visit);
  Visit(Root);
}

Terms collect(llvm::ArrayRef<Term> Roots, TermPredicate Wanted) {
  Terms Found;
  TermSet Seen;
  for (Term Root : Roots)
    walk(Root, Seen, [&](Term T) {
      if (Wanted(T))
        Found.push_back(T);
    });
  return Found;
}

/// A term is younger than its subterms, so those older than \p Oldest hold
/// nothing that is wanted.
static bool occursSince(Term Root, uint32_t Oldest, TermPredicate Wanted) {
  llvm::SmallDenseSet<Term, 32> Seen;
  llvm::SmallVector<Term, 32> Work{Root};
  while (!Work.empty()) {
    Term T = Work.pop_back_val();
    if (T.id() < Oldest)
      continue;
    if (Wanted(T))
      return true;
    if (!T.args().empty() && Seen.insert(T).second)
      llvm::append_range(Work, T.args());
  }
  return false;
}

bool anySubterm(Term Root, TermPredicate Wanted) {
  return occursSince(Root, 0, Wanted);
}

bool contains(Term Root, Term Part) {
  return occursSince(Root, Part.id(), [&](Term T) { return T == Part; });
}

bool containsAny(Term Root, llvm::ArrayRef<Term> Parts) {
  return !Parts.empty() &&
         occursSince(Root, llvm::min_element(Parts)->id(),
                     [&](Term T) { return llvm::is_contained(Parts, T); });
}

Terms variablesOf(llvm::ArrayRef<Term> Roots) {
  return collect(Roots, [](Term T) { return T.isVar(); });
}

size_t sizeOf(Term Root) {
  TermSet Seen;
  walk(Root, Seen, [](Term) {});
  return Seen.size();
}

Terms conjuncts(Term Formula) {
  if (Formula.is(Op::And))
    return Formula.args().vec();
  return Formula.isTrue() ? Terms{} : Terms{Formula};
}

Terms disjuncts(Term Formula) {
  if (Formula.is(Op::Or))
    return Formula.args().vec();
  return Formula.isFalse() ? Terms{} : Terms{Formula};
}

Term rewrite(Term Root, TermMap &Done, llvm::function_ref<Term(Term)> Rule) {
  if (Term Cached = Done.lookup(Root); Cached.exists())
    return Cached;
  llvm::SmallVector<Term> Args;
  for (Term Arg : Root.args())
    Args.push_back(rewrite(Arg, Done, Rule));
  bool Same = Root.args() == llvm::ArrayRef(Args);
  if (!Same)
    spendWork(2);
  Term Result = Rule(Same ? Root : rebuild(Root, Args));
  Done[Root] = Result;
  return Result;
}

Term rewrite(Term Root, llvm::function_ref<Term(Term)> Rule) {
  TermMap Done;
  return rewrite(Root, Done, Rule);
}

Term substitute(Term Root, const TermMap &Replacements) {
  TermMap Done = Replacements;
  return rewrite(Root, Done, [](Term T) { return T; });
}

Term substitute(Term Root, llvm::ArrayRef<Term> From, llvm::ArrayRef<Term> To) {
  TermMap Done;
  for (auto [Old, New] : llvm::zip_equal(From, To)) {
    assert(New.exists() && Old.sort() == New.sort() &&
           "a substitution must keep sorts");
    Done[Old] = New;
  }
  return rewrite(Root, Done, [](Term T) { return T; });
}

} // namespace cardinal
