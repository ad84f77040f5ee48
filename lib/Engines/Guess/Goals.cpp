// Candidates from the checks, by carrying their preconditions backwards. At a
// loop that needs one, it is generalised to all iterations to come. At a loop
// that establishes it, it is restricted to the cells visited so far.

#include "Candidates.h"

#include "../Cutoff.h"
#include "../Loops/Counters.h"
#include "Clauses.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

#include <deque>

namespace cardinal {
namespace {

class GoalPusher {
public:
  GoalPusher(FactBase &Facts, bool Deep, Candidates &Out)
      : Facts(Facts), View(Facts.view()), Table(Facts.loops()), Deep(Deep),
        Out(Out) {}

  void run();

private:
  struct Requirement {
    CutId At;
    Term Clause;
    /// The loop whose back edge it came over, and in whose body it stays.
    CutId Within;
  };

  void require(CutId At, Term Premise, Term Claim, CutId Within);
  void generalise(const Requirement &R);
  void guessForJumps(const Loop &L, Term Clause);
  void adopt(const Requirement &R, Term Candidate);
  Term forIterationsToCome(const Loop &L, Term Clause);
  Terms pendingCells(const Loop &L, Term Clause);
  const Terms &accessesOf(const Loop &L);
  Terms countersOf(const Loop &L) const;
  Terms frontiersOf(const Loop &L, Term Candidate) const;
  Terms beforeTheEnd(const Loop &L, Term Clause) const;

  FactBase &Facts;
  const ProofView &View;
  LoopTable &Table;
  bool Deep;
  Candidates &Out;
  std::deque<Requirement> Queue;
  std::set<std::pair<CutId, Term>> Required, Adopted;
  std::map<CutId, Terms> Accesses;
};

} // namespace

Terms GoalPusher::countersOf(const Loop &L) const {
  Terms Counters;
  for (Term X : View.program().CutPoints[L.Head].Variables)
    if (L.Counters.contains(X))
      Counters.push_back(X);
  return Counters;
}

/// \p Claim is to hold in the stretch of \p At where \p Premise does.
void GoalPusher::require(CutId At, Term Premise, Term Claim, CutId Within) {
  constexpr size_t MostPerCutPoint = 80, LargestClause = 149, MostIndexes = 4;
  const Terms &Inputs = View.program().CutPoints[At].Inputs;
  Terms Premises{Premise};
  // What is wanted after a loop may hold, in part, long before it ends.
  if (const Loop *L = Table.loopAt(At)) {
    Terms Kept = conjuncts(Premise), Counters = countersOf(*L);
    if (Term Exit = !L->Continues;
        !containsAny(Exit, Counters) && llvm::is_contained(Kept, Exit))
      Premises.push_back(substitute(Premise, Exit, boolean(true)));
    llvm::erase_if(Kept, [&](Term Part) {
      return containsAny(Part, Counters) ||
             (containsAny(Part, Inputs) && !containsAny(Claim, Inputs));
    });
    if (!llvm::all_of(conjuncts(L->Continues),
                      [&](Term Part) {
                        return (Premise && !Part).isFalse() ||
                               !containsAny(Part, Counters);
                      }) ||
        !containsAny(L->Continues, Counters))
      Premises.insert(Premises.begin(), conj(Kept));
  }
  for (Term Given : Premises) {
    for (Term Clause :
         splitIntoClauses(quantify(implies(Given, Claim), Inputs))) {
      auto Here = std::distance(Required.lower_bound({At, boolean(true)}),
                                Required.lower_bound({At + 1, boolean(true)}));
      if (!cutoff("guess-goals", size_t(Here) >= MostPerCutPoint) &&
          !cutoff("guess-formula-size",
                  sizeOf(Clause) > LargestClause ||
                      boundIndexesOf(Clause).size() > MostIndexes) &&
          Required.insert({At, Clause}).second)
        Queue.push_back({At, Clause, Within});
    }
  }
}

/// \p Candidate at the index that the last iteration has added to its range.
Terms GoalPusher::frontiersOf(const Loop &L, Term Candidate) const {
  Terms Instances;
  for (Term K : boundIndexesOf(Candidate)) {
    for (Term Part : disjuncts(Candidate)) {
      auto Form = Part.is(Op::Le) ? linearIn(Part.arg(0) - Part.arg(1), K)
                                  : std::nullopt;
      if (Form && abs(Form->Slope) == 1 &&
          containsAny(Form->Rest, countersOf(L)) &&
          boundIndexesOf(Form->Rest).empty())
        Instances.push_back(
            substitute(Candidate, K, num(Form->Slope) * (num(1) - Form->Rest)));
    }
  }
  return Instances;
}

/// A loop that runs while `x < y` ends with the two equal, so what is wanted of
/// one may hold of the other all along.
Terms GoalPusher::beforeTheEnd(const Loop &L, Term Clause) const {
  Terms Variants;
  for (Term Part : conjuncts(L.Continues)) {
    Term Test = Part.is(Op::Not) ? Part.arg(0) : Part;
    if (!(Test.is(Op::Le) || Test.is(Op::Eq)) || !Test.arg(0).sort().isInt())
      continue;
    Polynomial Gap(Test.arg(0) - Test.arg(1) - (Test.is(Op::Le) ? 1 : 0));
    for (const auto &[Base, Coefficient] : Gap.monomials()) {
      Term Other = Base - num(Coefficient) * Gap.term();
      if (!Base.isVar() || abs(Coefficient) != 1 ||
          Table.isInvariant(L, Other) || !contains(Clause, Base))
        continue;
      Variants.push_back(substitute(Clause, Base, Other));
      for (Term Literal : disjuncts(Clause))
        if (Literal.is(Op::Le) && contains(Literal, Base))
          Variants.push_back(
              substitute(Clause, Literal, substitute(Literal, Base, Other)));
    }
  }
  return Variants;
}

/// Instances of a formula with many reads, or with `a[k + l]`, trigger many
/// further ones.
static bool isCostlyToInstantiate(Term Formula) {
  constexpr size_t MostReads = 6;
  Terms Reads = collect(Formula, isCellRead);
  return Reads.size() > MostReads || llvm::any_of(Reads, [](Term Read) {
           Polynomial Index(Read.arg(1));
           return llvm::count_if(boundIndexesOf(Read), [&](Term K) {
                    return abs(Index.coefficient(K)) == 1;
                  }) > 1;
         });
}

void GoalPusher::adopt(const Requirement &R, Term Candidate) {
  if (Candidate.isTrue() ||
      cutoff("guess-formula-size", isCostlyToInstantiate(Candidate)) ||
      !Adopted.insert({R.At, Candidate}).second)
    return;
  bool Varies =
      containsAny(Candidate, View.program().CutPoints[R.At].Variables);
  if (Varies || !View.onlyEntry(R.At))
    Out.push_back({R.At, Candidate, false, {}});
  for (const Transition *Edge : View.graph().incoming(R.At)) {
    bool Back = View.graph().isBackEdge(*Edge);
    CutId Within = Back ? R.At : R.Within;
    const Loop *L = Table.loopAt(R.At);
    Term After = View.before(*Edge, Candidate);
    // The next iteration needs what this one had, and the frontier.
    bool Repeats = Back && L && Deep;
    if (Repeats) {
      TermMap Moved;
      for (Term X : View.program().CutPoints[R.At].Variables)
        if (!L->Counters.contains(X))
          Moved[X] = View.before(*Edge, X);
      After = substitute(Candidate, Moved);
    }
    if (Edge->From != Within && Edge->From != 0 && (Varies || !Back))
      require(Edge->From, Edge->Guard, After, Within);
    if (!Repeats)
      continue;
    for (Term Frontier : frontiersOf(*L, Candidate)) {
      Term Needed = View.before(*Edge, Frontier);
      if (Edge->From != R.At)
        require(Edge->From, Edge->Guard, Needed, Within);
      else
        for (Term Clause : splitIntoClauses(Needed))
          Out.push_back({R.At, Clause, false, {}});
    }
  }
}

Term GoalPusher::forIterationsToCome(const Loop &L, Term Clause) {
  Term Position = var("?position"), Later = L.iterationOf(Position);
  Term InTau = substitute(Clause, L.Counters);
  if (InTau == Clause || !anySubterm(Clause, isCellRead))
    return boolean(true);
  return quantify(implies(ge(Later, L.Clock), substitute(InTau, tau(), Later)),
                  Position);
}

const Terms &GoalPusher::accessesOf(const Loop &L) {
  auto [Found, IsNew] = Accesses.try_emplace(L.Head);
  if (!IsNew)
    return Found->second;
  for (Term T : collect(termsOfBody(Facts, L), [](Term T) {
         return isCellRead(T) ||
                (T.is(Op::Store) && !T.arg(2).sort().isArray());
       }))
    Found->second.push_back(T.is(Op::Store) ? select(T.arg(0), T.arg(1)) : T);
  return Found->second;
}

/// Conditions that say of a cell in \p Clause that the loop has yet to visit
/// it.
Terms GoalPusher::pendingCells(const Loop &L, Term Clause) {
  Terms Conditions;
  for (Term Read : collect(expandReads(Clause), isCellRead)) {
    Terms Wanted = cellOf(Read).Indexes;
    for (Term Access : accessesOf(L)) {
      Terms Visited = cellOf(Access).Indexes, Parts;
      // Of an array that the loop writes, only its own accesses tell.
      Term Array = cellOf(Read).Array;
      if (Visited.size() != Wanted.size() ||
          (Table.variesIn(L, Array) && Table.inside(&L).empty() &&
           !contains(cellOf(Access).Array, Array)))
        continue;
      bool Moves = false;
      for (auto [Index, Cursor] : llvm::zip_equal(Wanted, Visited)) {
        Term InTau = substitute(ignoringWraps(Cursor), L.Counters);
        auto Form = linearIn(InTau, tau());
        if (!Form || !Table.isInvariant(L, Form->Rest))
          continue;
        Term Now = substitute(InTau, tau(), L.Clock);
        Moves |= Form->Slope != 0 && !boundIndexesOf(Index).empty();
        Parts.push_back(Form->Slope == 0  ? eq(Index, Now)
                        : Form->Slope > 0 ? ge(Index, Now)
                                          : le(Index, Now));
      }
      if (Moves && !anySubterm(conj(Parts), isCellRead) &&
          !llvm::is_contained(Conditions, conj(Parts)))
        Conditions.push_back(conj(Parts));
    }
  }
  // A loop that only drives an inner one has no access at its own counter.
  if (Conditions.empty() && !Table.inside(&L).empty())
    for (Term K : boundIndexesOf(Clause))
      for (Term X : countersOf(L))
        if (auto Form = linearIn(L.Counters.lookup(X), tau());
            Form && Form->Slope != 0)
          Conditions.push_back(Form->Slope > 0 ? ge(K, X) : le(K, X));
  constexpr size_t MostConditions = 6;
  return firstFew("guess-cursors", Conditions, MostConditions).vec();
}

/// For cursors that do not advance step by step, as in a bisection or a chase
/// through indexes.
void GoalPusher::guessForJumps(const Loop &L, Term Clause) {
  Terms Bound = boundIndexesOf(Clause), Tests = conjuncts(L.Continues);
  Term Wanted = substitute(Clause, Tests, Terms(Tests.size(), boolean(false)));
  for (Term X : View.program().CutPoints[L.Head].Variables) {
    if (!X.sort().isInt() || L.Counters.contains(X) ||
        !contains(L.Continues, X))
      continue;
    // The first iteration may be the one that establishes it.
    if (Bound.empty() && Deep)
      Out.push_back({L.Head, eq(X, L.Initial.lookup(X)) || Clause, false, {}});
    // It may hold of the cells that the cursor has passed.
    if (Bound.size() == 1)
      for (Term Ahead : {ge(Bound[0], X), lt(Bound[0], X), le(Bound[0], X)})
        Out.push_back({L.Head, Ahead || Wanted, false, {}});
  }
}

void GoalPusher::generalise(const Requirement &R) {
  const Loop *L = Table.loopAt(R.At);
  if (L && Deep)
    for (Term Variant : beforeTheEnd(*L, R.Clause))
      if (!(L->Continues && !R.Clause).isFalse())
        adopt(R, Variant);
  if (!L || Table.isInvariant(*L, R.Clause))
    return adopt(R, R.Clause);

  // A clause that the loop condition satisfies speaks of the exit alone.
  if ((L->Continues && !R.Clause).isFalse() &&
      containsAny(L->Continues, countersOf(*L))) {
    Out.push_back({R.At, R.Clause, false, {}});
    return;
  }
  Term ToCome = forIterationsToCome(*L, R.Clause);
  bool AtCursor = anySubterm(R.Clause, [&](Term T) {
    return isCellRead(T) && containsAny(T, countersOf(*L));
  });
  if (AtCursor) {
    Out.push_back({R.At, R.Clause, false, {}});
    adopt(R, ToCome);
  } else {
    adopt(R, R.Clause);
  }
  guessForJumps(*L, R.Clause);
  for (Term Pending : pendingCells(*L, R.Clause)) {
    adopt(R, Pending || R.Clause);
    if (containsAny(R.Clause,
                    collect(View.program().CutPoints[R.At].Variables,
                            [](Term T) { return T.sort().isArray(); })))
      adopt(R, !Pending || R.Clause);
  }
}

void GoalPusher::run() {
  for (CheckId Open : Facts.openChecks()) {
    const Check &C = View.program().CutPoints[Open.At].Checks[Open.Index];
    if (Open.At != 0)
      require(Open.At, C.Path, C.Holds, 0);
  }
  for (; !Queue.empty(); Queue.pop_front())
    generalise(Queue.front());
}

void guessFromGoals(FactBase &Facts, bool Deep, Candidates &Out) {
  GoalPusher(Facts, Deep, Out).run();
}

} // namespace cardinal
