// Bound indexes, and the meaning of `diff` in a fact.

#include "cardinal/Check/Proof.h"

#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Traverse.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace cardinal {

static constexpr llvm::StringLiteral BoundPrefix = "?k";

Term boundIndex(unsigned N) {
  return var(BoundPrefix.str() + std::to_string(N));
}

/// Only digits may follow the prefix. With other endings, atAnyIndex could give
/// a name that the checker uses for something else.
static bool isBoundIndex(Term T) {
  llvm::StringRef Number = T.name();
  return T.isVar() && T.sort().isInt() && Number.consume_front(BoundPrefix) &&
         !Number.empty() && llvm::all_of(Number, llvm::isDigit);
}

Terms boundIndexesOf(Term Formula) {
  Terms Found = collect(Formula, isBoundIndex);
  llvm::sort(Found, [](Term A, Term B) {
    return std::pair(A.name().size(), A.name()) <
           std::pair(B.name().size(), B.name());
  });
  return Found;
}

static Term onlyLength(const Program &P, Term Array) {
  const Variable *V = P.find(Array);
  return V && V->Lengths.size() == 1 ? V->Lengths[0] : Term();
}

/// Goes through And and Or only: elsewhere a bound index would not be
/// universal.
static Term spellOutDiffs(const Program &P, Term Formula, TermMap &Done,
                          llvm::function_ref<Term()> NextIndex) {
  if (Term Cached = Done.lookup(Formula); Cached.exists())
    return Cached;
  if (Formula.is(Op::And) || Formula.is(Op::Or)) {
    Terms Parts;
    for (Term Part : Formula.args())
      Parts.push_back(spellOutDiffs(P, Part, Done, NextIndex));
    return Done[Formula] = rebuild(Formula, Parts);
  }
  Terms Diffs = collect(Formula, [](Term T) { return T.is(Op::Diff); });
  if (!Formula.is(Op::Le) || Diffs.size() != 1 || !Diffs[0].sort().isInt())
    return Formula;
  Term A = Diffs[0].arg(0), B = Diffs[0].arg(1), Length = onlyLength(P, A);
  auto Form = linearIn(Formula.arg(0) - Formula.arg(1), Diffs[0]);
  if (!Form || Form->Slope != 1 || Length.isNull() ||
      Length != onlyLength(P, B))
    return Formula;
  Term Above = -Form->Rest, K = NextIndex();
  return Done[Formula] =
             ge(Above, num(0)) && implies(within(K, Above + 1, Length),
                                          eq(select(A, K), select(B, K)));
}

Term withoutDiff(const Program &P, Term Formula) {
  assert(Formula.exists() && "a fact needs a formula");
  if (!anySubterm(Formula, [](Term T) { return T.is(Op::Diff); }))
    return Formula;
  unsigned Next = 0;
  TermMap Done;
  return spellOutDiffs(P, Formula, Done, [&] {
    while (contains(Formula, boundIndex(Next)))
      ++Next;
    return boundIndex(Next++);
  });
}

} // namespace cardinal
