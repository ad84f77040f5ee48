// The ways to weaken one case of the bad states at the head of a loop.

#include "TermAbstraction.h"

#include "Cube.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::lazy {

BadStates BadStates::failing(const CutPoint &Cut, size_t Index) {
  const Check &Failing = Cut.Checks[Index];
  return {boolean(true), Index, Failing.Path && !Failing.Holds,
          violation(Cut, Index)};
}

BadStates BadStates::reaching(const ProofView &View, const Transition &Edge,
                              Term Formula) {
  Term Goal = View.before(Edge, Formula);
  return {Edge.Guard, View.program().CutPoints[Edge.From].Checks.size(), Goal,
          View.enabled(Edge) && Goal};
}

/// A numeral at least this large is taken for a length, whose exact value does
/// not matter to the proof.
static constexpr int64_t LeastSymbolicNumeral = 16;

static Terms joined(Terms Cube, llvm::ArrayRef<Term> More) {
  llvm::append_range(Cube, More);
  return Cube;
}

namespace {

/// While the counters are projected out of a cube, a literal that is to keep
/// them speaks of copies of them.
class Abstractor {
public:
  Abstractor(const BadStates &Bad, CutId At, llvm::ArrayRef<Term> Label,
             const Prover &Logic, const ProofView &View, LoopShapes &Loops);

  Terms candidates();

private:
  void addIndexBounds();
  bool isOnLineOf(const Cell &Read, const Frontier &F);
  void findProgress();
  void findProgress(const Cell &Read, bool OfWrites);
  Terms contextFor(llvm::ArrayRef<Term> Formulas, const Terms &Hidden) const;
  Term hide(Terms Literals, Terms Hidden) const;
  Term keep(Term T) const { return substitute(T, Shape.Counters, Copies); }

  bool isData(Term Literal) const;
  bool accumulates() const;
  bool relatesCounter(Term Literals) const;
  Term boundAsCounter(Term Literal, Term Guard, bool AllFactors) const;

  Term hidingCounters() const;
  Term hidingCountersOutsideData(const Terms &Changed, bool WithReads) const;
  void addHidingBoundInData(Terms &Found, const Terms &Also = {}) const;
  Term hidingScalars() const;
  Term hidingCells() const;
  Terms pastFirstIteration() const;
  Term hidingBound() const;
  Term hidingGuards(bool AndCells) const;

  const BadStates &Bad;
  CutId At;
  const CutPoint &Cut;
  llvm::ArrayRef<Term> Label;
  const Prover &Logic;
  const ProofView &View;
  LoopShapes &Loops;
  const LoopShape &Shape;

  Terms Cube, Copies;
  /// Which of the cube's cells the loop has passed, in terms of the copies.
  Terms Progress;
  /// Progress, unless it is only about reads.
  Terms WriteProgress;
  /// The values other than counters that change in the loop: its scalars, and
  /// fixed cells of its arrays.
  Terms Scalars;
};

} // namespace

Abstractor::Abstractor(const BadStates &Bad, CutId At,
                       llvm::ArrayRef<Term> Label, const Prover &Logic,
                       const ProofView &View, LoopShapes &Loops)
    : Bad(Bad), At(At), Cut(View.program().CutPoints[At]), Label(Label),
      Logic(Logic), View(View), Loops(Loops), Shape(Loops.at(At)),
      Cube(implicant(Bad.Path && Bad.Goal, Logic, Cut)) {
  for (Term Counter : Shape.Counters)
    Copies.push_back(var(Counter.name().str() + "?kept"));
  for (Term X : Cut.Variables)
    if (!X.sort().isArray() && !llvm::is_contained(Shape.Counters, X))
      Scalars.push_back(X);
  for (Term Read : readsOf(Cube))
    if (Cell Parts = cellOf(Read);
        llvm::is_contained(Cut.Variables, Parts.Array) &&
        variablesOf(Parts.Indexes).empty())
      Scalars.push_back(Read);
  addIndexBounds();
  findProgress();
}

/// Of the checks that were passed, only bounds on indexes tend to matter.
void Abstractor::addIndexBounds() {
  for (const Check &C : llvm::ArrayRef(Cut.Checks).take_front(Bad.ChecksPassed))
    if (C.Kind == CheckKind::ValidDeref && !View.program().covers(C) &&
        Logic.holds(C.Path))
      for (Term Part : conjuncts(C.Holds))
        if (readsOf(Part).empty() && Logic.holds(Part))
          llvm::append_range(Cube, implicant(Part, Logic, Cut));
  Cube = conjuncts(conj(Cube));
}

/// Whether the cell is in the row or column that \p F moves along. The reason
/// is added to Progress.
bool Abstractor::isOnLineOf(const Cell &Read, const Frontier &F) {
  Terms Matches;
  for (auto [Index, Fixed] : llvm::zip_equal(Read.Indexes, F.Fixed)) {
    if (Fixed.isNull() || anySubterm(Fixed, [](Term T) {
          return T.is(Op::Ite) || isCellRead(T);
        }))
      continue;
    Matches.push_back(eq(Index, Fixed));
    if (Logic.holds(Matches.back()))
      continue;
    Term Below = lt(Index, Fixed);
    Progress.push_back(Logic.holds(Below) ? Below : gt(Index, Fixed));
    return false;
  }
  llvm::append_range(Progress, Matches);
  return true;
}

/// A cell that the loop writes is told apart by whether its turn has come. Of a
/// cell that it only reads, something is known only afterwards.
void Abstractor::findProgress(const Cell &Read, bool OfWrites) {
  for (const Frontier &F : Shape.Frontiers) {
    if (F.IsWrite != OfWrites || F.Object != Loops.objectOf(Read.Array) ||
        F.Fixed.size() != Read.Indexes.size() || !isOnLineOf(Read, F))
      continue;
    Term Index = Read.Indexes[F.Dimension];
    auto Relation = Logic.holds(lt(F.Next, F.Index)) ? gt : lt;
    Term Passed = Relation(Index, keep(F.Index));
    if (Logic.holds(Relation(Index, F.Index)))
      Progress.push_back(Passed);
    else if (OfWrites)
      Progress.push_back(!Passed);
  }
}

void Abstractor::findProgress() {
  for (Term Read : readsOf(Cube))
    findProgress(cellOf(Read), /*OfWrites=*/true);
  WriteProgress = Progress;
  if (Progress.empty())
    for (Term Read : readsOf(Cube))
      findProgress(cellOf(Read), /*OfWrites=*/false);
}

/// What \p Formulas say of \p Hidden alone, which projection would lose.
Terms Abstractor::contextFor(llvm::ArrayRef<Term> Formulas,
                             const Terms &Hidden) const {
  Terms Indexes = boundIndexesOf(conj(Cube));
  auto IsForeign = [&](Term T) {
    if (!T.isVar() || T.sort().isArray())
      return T.is(Op::Apply) || T.is(Op::Diff);
    bool IsFixed =
        View.program().find(T) && !llvm::is_contained(Cut.Variables, T);
    return !IsFixed && !llvm::is_contained(Hidden, T) &&
           !llvm::is_contained(Indexes, T);
  };
  Terms Found;
  for (Term Formula : Formulas)
    if (containsAny(Formula, Hidden) && !anySubterm(Formula, IsForeign) &&
        Logic.holds(Formula))
      llvm::append_range(Found, implicant(Formula, Logic, Cut));
  return Found;
}

Term Abstractor::hide(Terms Literals, Terms Hidden) const {
  // A ghost that counts iterations carries the strides of the counters.
  for (const Ghost &G : View.proof().Ghosts)
    if (G.Owner == At && !Hidden.empty())
      Hidden.push_back(G.Symbol);
  Terms Seeds = Label;
  for (unsigned Index : View.factsAt(At))
    Seeds.push_back(View.proof().Facts[Index].Formula);
  llvm::erase_if(Seeds,
                 [](Term T) { return T.is(Op::Or) || !readsOf(T).empty(); });
  for (Term X : Hidden)
    for (Term Bound : conjuncts(View.program().typeBounds(X)))
      if (Bound.is(Op::Le) && abs(Bound.arg(1).value()) < LeastSymbolicNumeral)
        Seeds.push_back(Bound);
  llvm::append_range(Literals, contextFor(Seeds, Hidden));
  Term Rest = project(std::move(Literals), joined(Cut.Inputs, Hidden));
  return tidyIndexes(conjuncts(substitute(Rest, Copies, Shape.Counters)));
}

bool Abstractor::isData(Term Literal) const {
  return containsAny(Literal, Scalars) || !readsOf(Literal).empty();
}

/// Whether a changing value is compared with the number of iterations.
bool Abstractor::accumulates() const {
  Terms Sizes = variablesOf(Shape.Guards);
  return llvm::any_of(Cube, [&](Term Literal) {
    if (!containsAny(Literal, Scalars) ||
        !(Literal.is(Op::Not) || Literal.is(Op::Le)))
      return false;
    Term Atom = Literal.is(Op::Not) ? Literal.arg(0) : Literal;
    if (Atom.args().empty() || !Atom.arg(0).sort().isInt())
      return false;
    Polynomial Sum = Polynomial::ofAtom(Atom);
    return llvm::any_of(Sum.monomials(), [&](const Polynomial::Monomial &M) {
      return readsOf(M.Base).empty() && containsAny(M.Base, Sizes);
    });
  });
}

/// Whether one of \p Literals comes from the goal and limits a counter.
bool Abstractor::relatesCounter(Term Literals) const {
  Terms OfGoal = implicant(Bad.Goal, Logic, Cut);
  return llvm::any_of(conjuncts(Literals), [&](Term T) {
    return containsAny(T, Shape.Counters) && llvm::is_contained(OfGoal, T) &&
           boundIndexesOf(T).empty();
  });
}

/// `i >= n, k < n, a[k] != 0` becomes `k < i, k < n, a[k] != 0`.
Term Abstractor::hidingCounters() const {
  return hide(joined(Cube, Progress), Shape.Counters);
}

/// `i >= n, a[k] > i` becomes `k < i, a[k] > i`.
Term Abstractor::hidingCountersOutsideData(const Terms &Changed,
                                           bool WithReads) const {
  Terms Literals = WithReads ? Progress : WriteProgress;
  for (auto [Old, New] : llvm::zip_equal(Cube, Changed))
    Literals.push_back(isData(Old) ? keep(New) : Old);
  return hide(std::move(Literals), Shape.Counters);
}

/// Adds the multiple of \p Zero that makes the constant of \p Atom small.
static Term withSmallConstant(Term Atom, Term Zero) {
  constexpr int64_t LargestMultiple = 64;
  Integer Size = Polynomial(Zero).constant();
  if (abs(Size) < LeastSymbolicNumeral)
    return Atom;
  Integer Times = floorDiv(2 * Atom.arg(1).value() + Size, 2 * Size);
  if (abs(Times) > LargestMultiple)
    return Atom;
  return rebuild(Atom, {Atom.arg(0) + num(Times) * Zero, Atom.arg(1)});
}

/// Replaces one factor \p Old of each monomial of \p Atom by \p New.
static Term withOneFactorReplaced(Term Atom, Term Old, Term New) {
  Polynomial Left(Atom.arg(0));
  Terms Parts;
  for (const Polynomial::Monomial &M : Left.monomials()) {
    llvm::SmallVector<Term, 4> Factors = M.factors();
    if (auto *Found = llvm::find(Factors, Old); Found != Factors.end())
      *Found = New;
    Parts.push_back(num(M.Coefficient) * product(Factors));
  }
  return rebuild(Atom, {sum(Parts), Atom.arg(1)});
}

/// Rewrites \p Literal by the equation that holds when \p Guard first fails.
Term Abstractor::boundAsCounter(Term Literal, Term Guard,
                                bool AllFactors) const {
  if (Literal.is(Op::Not))
    return !boundAsCounter(Literal.arg(0), Guard, AllFactors);
  if (Literal.args().empty() || !Literal.arg(0).sort().isInt() ||
      !containsAny(Literal, Cut.Variables))
    return Literal;
  Term Zero = Guard.arg(0) - Guard.arg(1) - 1;
  Polynomial Sum(Zero);
  for (const auto &[Base, Coefficient] : Sum.monomials()) {
    if (containsAny(Base, Cut.Variables) || abs(Coefficient) != 1)
      continue;
    Term Value = Base - num(Coefficient) * Zero;
    return AllFactors ? substitute(Literal, Base, Value)
                      : withOneFactorReplaced(Literal, Base, Value);
  }
  return withSmallConstant(Literal, Zero);
}

/// `i >= n, sum != n * n` becomes `sum != i * n`, and `sum != i * i`.
void Abstractor::addHidingBoundInData(Terms &Found, const Terms &Also) const {
  for (Term Guard : Shape.Guards)
    for (bool AllFactors : {false, true}) {
      Terms Changed = Cube;
      for (Term &Literal : Changed)
        if (isData(Literal))
          Literal = boundAsCounter(Literal, Guard, AllFactors);
      if (Changed != Cube && !Logic.holds(Guard))
        Found.push_back(hidingCountersOutsideData(Changed, !accumulates()) &&
                        conj(Also));
    }
}

/// `sum + a[i] != i + 1`, where `sum = i` is assumed, becomes `a[k] != 1`.
Term Abstractor::hidingScalars() const {
  Terms Hidden = joined(Scalars, Shape.Counters);
  Terms Literals = joined(Cube, WriteProgress);
  // The prover could not instantiate what is left of a product with them.
  llvm::erase_if(Literals, [&](Term Literal) {
    return anySubterm(Literal, [&](Term T) {
      return T.is(Op::Mul) && containsAny(T, Scalars) &&
             llvm::count_if(T.args(), [](Term F) { return !F.isNum(); }) > 1;
    });
  });
  return hide(joined(Literals, contextFor(Label, Hidden)), Hidden);
}

/// `b[i - 1] + a[i] != 2 * i`, where `b[k] = 2 * k` is assumed of earlier
/// cells, becomes `a[k] != 2`. Null unless an equation gives each cell of an
/// array that the loop writes.
Term Abstractor::hidingCells() const {
  Terms Written = readsOf(Cube), Literals = Cube;
  Terms Indexes = boundIndexesOf(conj(Cube)), Any;
  llvm::erase_if(Written, [&](Term Read) {
    return !llvm::is_contained(Cut.Variables, cellOf(Read).Array);
  });
  for (Term K : Indexes)
    Any.push_back(atAnyIndex(K));
  TermSet Given;
  for (const Obligation::Premise &Instance : Logic.premises()) {
    Term Formula = substitute(Instance.Formula, Any, Indexes);
    if (Instance.Kind != Obligation::Premise::Fact)
      continue;
    for (Term Part : disjuncts(Formula))
      for (Term Read : Written)
        if (Part.is(Op::Eq) && contains(Part, Read) && Logic.holds(Part) &&
            Given.insert(Read).second)
          Literals.push_back(Part);
  }
  if (Written.empty() || Given.size() < Written.size())
    return {};
  return hide(Literals, joined(Written, Shape.Counters));
}

/// For a value that the first iteration initialises.
Terms Abstractor::pastFirstIteration() const {
  if (const Transition *Entry = View.onlyEntry(At))
    for (Term Counter : Shape.Counters)
      if (Term Moved = ne(Counter, View.before(*Entry, Counter));
          Logic.holds(Moved))
        return {Moved};
  return {};
}

/// Whether the sum of two bounds is free of the loop bound in \p Guard.
static bool cancelsBound(Term Guard, Term Sum, const Terms &Changing) {
  if (!Sum.is(Op::Le))
    return false;
  Terms Fixed = variablesOf(Guard);
  llvm::erase_if(Fixed,
                 [&](Term X) { return llvm::is_contained(Changing, X); });
  if (!Fixed.empty())
    return !containsAny(Sum, Fixed);
  return 2 * abs(Sum.arg(1).value()) < abs(Guard.arg(1).value());
}

/// `i < n, j >= n` becomes `i < j`.
Term Abstractor::hidingBound() const {
  Terms Literals = Cube, Sums, Used;
  for (Term Guard : Shape.Guards) {
    Term Held = Logic.holds(Guard) ? Guard : !Guard;
    for (Term Other : Cube) {
      if (!Other.is(Op::Le))
        continue;
      Term Sum = le(Held.arg(0) + Other.arg(0), Held.arg(1) + Other.arg(1));
      if (cancelsBound(Guard, Sum, Cut.Variables)) {
        Sums.push_back(Sum);
        Used.insert(Used.end(), {Held, Other});
      }
    }
  }
  llvm::erase_if(Literals, [&](Term T) { return llvm::is_contained(Used, T); });
  return Sums.empty() ? Term() : hide(joined(Literals, Sums), {});
}

/// `i < n, j > i` becomes `j > i`.
Term Abstractor::hidingGuards(bool AndCells) const {
  Terms Literals = Cube;
  if (AndCells)
    llvm::erase_if(Literals, [](Term T) { return !readsOf(T).empty(); });
  for (Term Guard : Shape.Guards)
    llvm::erase_if(Literals, [&](Term T) { return T == Guard || T == !Guard; });
  return hide(Literals, {});
}

Terms Abstractor::candidates() {
  auto Exact = [&] { return hide(implicant(Bad.Exact, Logic, Cut), {}); };
  if (Cut.Kind != CutPoint::Loop)
    return {hide(Cube, {}), Exact()};
  Term General = hidingCounters();
  if (!containsAny(General, Cut.Variables) &&
      !containsAny(Bad.Goal, Cut.Variables))
    return {General};

  Terms Found{hidingCells()};
  auto AddForData = [&] {
    addHidingBoundInData(Found);
    if (containsAny(conj(Cube), Scalars) &&
        llvm::all_of(Shape.Guards, [&](Term T) { return Logic.holds(T); }))
      Found.push_back(hidingScalars());
    Found.push_back(hidingCountersOutsideData(Cube, /*WithReads=*/true));
  };
  bool DataFirst = accumulates();
  if (DataFirst) {
    AddForData();
    addHidingBoundInData(Found, pastFirstIteration());
  }
  if (llvm::none_of(Cube, [&](Term T) { return isData(T); }))
    Found.insert(Found.end(), {hidingBound(), hidingGuards(false)});
  Found.push_back(General);
  if (Term Bare = hidingGuards(/*AndCells=*/true); relatesCounter(Bare))
    Found.push_back(Bare);
  if (!DataFirst)
    AddForData();
  Found.insert(Found.end(), {hidingBound(), hidingGuards(false), Exact()});
  return Found;
}

/// Instances multiply with each further index.
static bool hasFewIndexes(Term Cube) {
  size_t Most = 3;
  for (Term Read : readsOf(Cube))
    Most = std::max(Most, cellOf(Read).Indexes.size() + 1);
  return !cutoff("lazy-indexes", boundIndexesOf(Cube).size() > Most);
}

Terms abstractionsOf(const BadStates &Bad, CutId At, llvm::ArrayRef<Term> Label,
                     const Prover &Logic, const ProofView &View,
                     LoopShapes &Loops) {
  Terms Distinct;
  for (Term Cube : Abstractor(Bad, At, Label, Logic, View, Loops).candidates())
    if (Cube.exists() && !Cube.isFalse() && hasFewIndexes(Cube) &&
        !llvm::is_contained(Distinct, Cube))
      Distinct.push_back(Cube);
  return Distinct;
}

} // namespace cardinal::lazy
