// Chooses what to learn from a model, the cheapest and most general first.

#include "Refinement.h"

#include "Counting.h"
#include "cardinal/Card/Reduction.h"
#include "cardinal/Smt/SmtLib.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

using namespace reduced;

/// Guesses may bring in new numerals without end.
static constexpr unsigned MostGuesses = 48;

Refinement::Refinement(RefinementState &State, Model Found)
    : State(State), Pair(State.Pair), Colors(State.Colors),
      Values(std::move(Found)), LemmasBefore(Pair.Lemmas.size()),
      Graph(Pair, Values) {}

Refinement::Outcome Refinement::run() {
  if (learnCountingLemmas(State, Values))
    return Refined;
  instantiateLengths();
  std::vector<const Position *> Conflicts;
  for (const Position &At : Graph.positions()) {
    if (!Graph.findConflict(At, [](Term) { return 1; }))
      continue;
    Conflicts.push_back(&At);
    instantiateWithinSide(At, Color::AStrict);
    if (Colors.hasSides())
      instantiateWithinSide(At, Color::BStrict);
  }
  witnessDisequalities();
  if (progressed())
    return Refined;
  return Conflicts.empty() ? standardize() : refineAcrossSides(Conflicts);
}

/// With `let`, since the full text of a term can be exponential.
static std::string textOf(Term Reduced) {
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  printSmtLib(OS, restoreTerm(Reduced));
  return Text;
}

Refinement::Outcome Refinement::giveUp(std::string Reason) {
  State.Reason = std::move(Reason);
  return Stuck;
}

const CommonTerms &Refinement::commonTerms() {
  return Common ? *Common : Common.emplace(Pair, Colors, Values);
}

bool Refinement::mayGuess() {
  if (cutoff("card-guesses", State.Guesses >= MostGuesses))
    return false;
  ++State.Guesses;
  count("card.guesses");
  return true;
}

// Within one side

/// Arrays that are not equal differ at their diff.
void Refinement::witnessDisequalities() {
  for (Term Atom : Pair.Atoms)
    if (isArray(Atom.arg(0)) && !Values.holds(Atom))
      Pair.nameDiff(Atom.arg(0), Atom.arg(1));
}

void Refinement::instantiateLengths() {
  if (Pair.TotalArrays)
    return;
  for (const Position &At : Graph.positions()) {
    for (const auto &[Node, Value, Read] : At.Labels) {
      Term Array = Graph.members(Node)[0];
      std::optional<Rational> Last = Rational::of(Values.value(length(Array)));
      bool Inside = At.Number.sign() >= 0 && Last && !(*Last < At.Number);
      if (Inside == (Value == Values.value(undefIn(Array))))
        for (Term Instance : Pair.lengthInstances(Read))
          Pair.learn(Instance);
    }
  }
}

void Refinement::instantiateWithinSide(const Position &At, Color Side) {
  std::optional<Conflict> Path =
      Graph.findConflict(At, [&](Term T) { return Colors.fits(T, Side); });
  if (!Path)
    return;
  // An index that is read covers more models than one that is only written.
  auto Merit = [&](Term Read) {
    return Read.isNull() ? 0
                         : 1 + (Pair.ReadsOfWrites.contains(Read) ? 0 : 2) +
                               int(Colors.isCommon(Read.arg(1)));
  };
  Term Read = Merit(Path->First.Read) >= Merit(Path->Last.Read)
                  ? Path->First.Read
                  : Path->Last.Read;
  // Two constant arrays conflict at whatever index is at hand.
  if (Read.isNull())
    Read = At.Labels[0].Read;
  for (Term Definition : Path->Definitions)
    if (Colors.fits(Definition, Colors.of(Read.arg(1))))
      instantiateDownward(Definition, Read.arg(1));
}

/// The next model would most likely violate the instance of the write before
/// this one, so that a chain of them would take as many rounds.
void Refinement::instantiateDownward(Term Definition, Term Index) {
  Color Sides = Colors.of(Definition) & Colors.of(Index);
  for (TermSet Done; Done.insert(Definition).second;) {
    Pair.instantiate(Definition, Index);
    if (meaning(Definition) != Op::Store || Definition.arg(1) == Index)
      return;
    std::optional<unsigned> Base =
        Graph.nodeOf(Values.value(Definition.arg(0)));
    if (!Base)
      return;
    for (Term Array : Graph.members(*Base))
      if (meaning(Array) == Op::Store && Colors.fits(Array, Sides) &&
          !Pair.Repairs.contains(Array)) {
        Definition = Array;
        break;
      }
  }
}

// Across the sides

Refinement::Outcome
Refinement::refineAcrossSides(llvm::ArrayRef<const Position *> Conflicts) {
  for (const Position *At : Conflicts)
    instantiateAcrossSides(*At);
  if (progressed())
    return Refined;
  if (State.Diffs == DiffPolicy::Never) {
    State.LocalIndex = Conflicts[0]->Labels[0].Read.arg(1);
    return giveUp("an interpolant needs a diff or a quantifier for the index " +
                  textOf(State.LocalIndex));
  }
  for (bool Guessing : {false, true})
    for (const Position *At : Conflicts) {
      if (Guessing && !mayGuess())
        break;
      nameFurtherDiff(*At, Guessing);
      if (progressed())
        return Refined;
    }
  return giveUp("no common term was found for an array that both sides use");
}

/// The index terms with this value, the common ones first.
Terms Refinement::indexesAt(const Position &At) {
  Terms Indexes, Local;
  for (const WeakEquivalence::Label &Cell : At.Labels) {
    Term Index = Cell.Read.arg(1), Alias = commonTerms().aliasOf(Index);
    if (Alias.exists())
      Indexes.push_back(Alias);
    else
      Local.push_back(Index);
  }
  llvm::append_range(Indexes, Local);
  if (Term Twin = commonTerms().withValue(At.Index);
      Twin.exists() && State.Diffs == DiffPolicy::Never)
    Indexes.push_back(Twin);
  return Indexes;
}

static Term indexFor(Term Definition, llvm::ArrayRef<Term> Indexes,
                     const Coloring &Colors) {
  for (Term Index : Indexes)
    if (Colors.fits(Index, Colors.of(Definition)))
      return Index;
  return {};
}

/// Each side instantiates its part of a path at a term of its own. The model
/// makes the terms equal, and congruence joins the parts.
void Refinement::instantiateAcrossSides(const Position &At) {
  Terms Indexes = indexesAt(At);
  std::optional<Conflict> Path = Graph.findConflict(At, [&](Term T) {
    return meaning(T) == Op::Select || indexFor(T, Indexes, Colors).exists();
  });
  if (!Path || (State.Diffs == DiffPolicy::Early && nameDiffEarly(At, *Path)))
    return;
  for (Term Definition : Path->Definitions)
    instantiateDownward(Definition, indexFor(Definition, Indexes, Colors));
}

/// One side reads at an index that the other cannot name, and the model has put
/// it on a cell that the other writes. If that write copies between two common
/// arrays, their diff speaks of all such cells at once.
bool Refinement::nameDiffEarly(const Position &At, const Conflict &Path) {
  for (bool Reversed : {false, true}) {
    const auto &Start = Reversed ? Path.Last : Path.First;
    const auto &End = Reversed ? Path.First : Path.Last;
    if (Start.Read.isNull() || Pair.ReadsOfWrites.contains(Start.Read) ||
        commonTerms().aliasOf(Start.Read.arg(1)).exists())
      continue;
    Term Target;
    for (size_t I = 0; I < Path.Nodes.size() && Target.isNull(); ++I)
      Target = commonArrayAt(
          Path.Nodes[Reversed ? Path.Nodes.size() - 1 - I : I], false);
    if (Target.isNull())
      continue;
    for (const WeakEquivalence::Label &Cell : At.Labels) {
      Term Source = commonArrayAt(Cell.Node, false);
      if (Cell.Value != End.Value || Source.isNull() || Source == Target ||
          Source.sort() != Target.sort() || Pair.hasDiff(Source, Target))
        continue;
      Pair.nameDiff(Source, Target);
      return true;
    }
  }
  return false;
}

/// Unless \p Guessing, only an array of the input.
Term Refinement::commonArrayAt(unsigned Node, bool Guessing) {
  for (Term Array : Graph.members(Node))
    if (Colors.isCommon(Array) && (Guessing || !Pair.Repairs.contains(Array)))
      return Array;
  if (Guessing)
    for (Term Array : Graph.members(Node))
      if (Term Guess = commonTerms().guessFor(Array); Guess.exists())
        return Guess;
  return {};
}

/// Some definition on the path has no index of its side with this value. The
/// stretch of the path around it joins two common arrays, which therefore
/// differ in few cells above this one: enough diffs of them pass the index.
void Refinement::nameFurtherDiff(const Position &At, bool Guessing) {
  Terms Indexes = indexesAt(At);
  auto IsBlocked = [&](Term T) {
    return meaning(T) != Op::Select && indexFor(T, Indexes, Colors).isNull();
  };
  std::optional<Conflict> Path = Graph.findConflict(
      At, [&](Term T) { return IsBlocked(T) ? uint64_t(1) << 32 : 1; });
  if (!Path)
    return;
  const Terms &Edges = Path->Definitions;
  size_t Blocked = llvm::find_if(Edges, IsBlocked) - Edges.begin();
  if (Blocked == Edges.size())
    return;

  Color Side = Colors.of(Edges[Blocked]);
  auto IsInner = [&](size_t I) {
    return I > 0 && I < Edges.size() &&
           commonArrayAt(Path->Nodes[I], false).isNull() &&
           Colors.fits(Edges[I - 1], Side) && Colors.fits(Edges[I], Side);
  };
  size_t From = Blocked, To = Blocked + 1;
  while (IsInner(From))
    --From;
  while (IsInner(To))
    ++To;
  if (Graph.members(Path->Nodes[From]).empty())
    std::swap(From, To);
  Term First = commonArrayAt(Path->Nodes[From], Guessing);
  if (First.isNull())
    return;
  // A stretch that ends in a local constant array has kept its length.
  bool EndsInConstant = Graph.members(Path->Nodes[To]).empty();
  Term Second = EndsInConstant ? constant(First, length(First))
                               : commonArrayAt(Path->Nodes[To], Guessing);
  if (Second.isNull())
    return;
  if (EndsInConstant && !Pair.isNamed(Second))
    Pair.Repairs.insert(Second);
  nameNextDiff(First, Second);
}

void Refinement::nameNextDiff(Term A, Term B) {
  if (!Pair.hasDiff(A, B)) {
    Pair.nameDiff(A, B);
    return;
  }
  Term First = Pair.nameDiff(A, B);
  A = First.arg(0);
  for (B = First.arg(1); Pair.isNamed(maxDiff(A, B));) {
    B = repair(A, B);
    if (!Pair.isNamed(B))
      Pair.Repairs.insert(B);
  }
  count("card.diffs");
  Pair.name(maxDiff(A, B));
}

// When every cell has one value

Refinement::Outcome Refinement::standardize() {
  std::optional<Terms> Elsewhere =
      Pair.TotalArrays ? Graph.cellsElsewhere() : Terms();
  if (!Elsewhere)
    return giveUp("writes join two arrays that are filled with unequal values");
  Structure =
      std::make_shared<Standardization>(Pair, Graph, Values, *Elsewhere);
  if (distinguishEqualArrays())
    return progressed() ? Refined
                        : giveUp("no common term was found for an array that "
                                 "both sides pass to a function");
  for (Term Application : Pair.Approximations)
    if (Structure->evaluate(restoreTerm(Application)) !=
        Values.value(Application))
      return giveUp("the answer depends on non-linear arithmetic, in " +
                    textOf(Application));
  return Consistent;
}

using ArrayPairs = std::vector<std::pair<Term, Term>>;

/// The rows whose difference a lemma relies on: each from the undefined
/// element, and two at the diff of their arrays.
static ArrayPairs comparedRows(const SeparatedPair &Pair) {
  ArrayPairs Rows;
  for (Term Row : Pair.Exposed) {
    Term Undefined = reduceTerm(undef(restoreSort(Row.sort())));
    if (Pair.isNamed(Undefined))
      Rows.emplace_back(Row, Undefined);
    if (meaning(Row) != Op::Select)
      continue;
    if (Term Index = Row.arg(1);
        meaning(Index) == Op::Diff && Index.arg(0) == Row.arg(0))
      Rows.emplace_back(Row, rd(Index.arg(1), Index));
  }
  return Rows;
}

/// Of the arrays that free functions take, those with the same contents.
static ArrayPairs alikeArguments(const SeparatedPair &Pair,
                                 const Standardization &Structure) {
  llvm::DenseMap<Term, Terms> ByContents;
  ArrayPairs Alike;
  for (Term Application : Pair.Applications)
    for (Term Array : llvm::make_filter_range(Application.args(), isArray)) {
      Terms &Group = ByContents[Structure.valueOf(Array)];
      for (Term Earlier : Group)
        Alike.emplace_back(Earlier, Array);
      Group.push_back(Array);
    }
  return Alike;
}

/// Extensionality. Says whether two arrays have the same cells though the
/// reduced model tells them apart, where that matters.
bool Refinement::distinguishEqualArrays() {
  ArrayPairs Clashes = comparedRows(Pair);
  llvm::append_range(Clashes, alikeArguments(Pair, *Structure));
  llvm::erase_if(Clashes, [&](std::pair<Term, Term> Both) {
    return Values.value(Both.first) == Values.value(Both.second) ||
           Structure->valueOf(Both.first) != Structure->valueOf(Both.second);
  });
  for (auto [A, B] : Clashes)
    if (Colors.fits(A, Colors.of(B)))
      Pair.nameDiff(A, B);
  for (auto [A, B] : Clashes)
    if (!progressed())
      distinguishAcrossSides(A, B);
  return !Clashes.empty();
}

/// Neither side can compare \p A with \p B, but each can compare its own with a
/// common term for their contents.
void Refinement::distinguishAcrossSides(Term A, Term B) {
  Term Spelling = commonTerms().spell(Structure->valueOf(A), *Structure);
  if (Spelling.isNull() || !mayGuess())
    return;
  Pair.nameDiff(A, Spelling);
  Pair.nameDiff(B, Spelling);
}

} // namespace cardinal
