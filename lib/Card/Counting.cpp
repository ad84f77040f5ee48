// Finds chains of writes, and the counting lemmas on them that a model
// violates.

#include "Counting.h"

#include "cardinal/Card/Reduction.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

#include <deque>

namespace cardinal {

using namespace reduced;

/// There is one for each set of indexes, and none is needed for completeness.
static constexpr unsigned MostCountingLemmas = 64;

namespace {

/// Under Guard, two arrays are at most this many Writes apart.
struct WriteChain {
  size_t Writes = 0;
  Terms Guard;
};

class WriteCounter {
public:
  WriteCounter(RefinementState &State, const Model &Values);

  void boundDifferences();
  void concludeRepairs();

private:
  /// A write, or an equation that holds.
  struct Link {
    Term To, Reason;
  };

  void link(Term A, Term B, Term Reason);
  std::optional<WriteChain> shortestChain(Term A, Term B, Color Sides) const;
  void boundDifferences(Term A, Term B, const Terms &Indexes);
  void conclude(const WriteChain &Chain, Term Equation);

  RefinementState &State;
  const Model &Values;
  llvm::DenseMap<Term, std::vector<Link>> Links;
};

} // namespace

WriteCounter::WriteCounter(RefinementState &State, const Model &Values)
    : State(State), Values(Values) {
  for (Term Write : State.Pair.Writes)
    link(Write, Write.arg(0), Write);
  for (Term Atom : llvm::concat<Term>(State.Pair.Atoms, State.Concluded))
    if (isArray(Atom.arg(0)) && Values.holds(Atom))
      link(Atom.arg(0), Atom.arg(1), Atom);
}

void WriteCounter::link(Term A, Term B, Term Reason) {
  Links[A].push_back({B, Reason});
  Links[B].push_back({A, Reason});
}

/// Breadth first, where equations cost nothing.
std::optional<WriteChain> WriteCounter::shortestChain(Term A, Term B,
                                                      Color Sides) const {
  llvm::DenseMap<Term, Link> Back;
  std::deque<std::pair<Term, Link>> Queue{{A, {}}};
  while (!Queue.empty() && !Back.contains(B)) {
    auto [Array, Arrival] = Queue.front();
    Queue.pop_front();
    if (!Back.try_emplace(Array, Arrival).second)
      continue;
    for (auto [To, Reason] : Links.lookup(Array))
      if (State.Colors.fits(Reason, Sides))
        Queue.insert(Reason.is(Op::Eq) ? Queue.begin() : Queue.end(),
                     {To, {Array, Reason}});
  }
  if (!Back.contains(B))
    return std::nullopt;
  WriteChain Chain;
  for (; B != A; B = Back[B].To)
    if (Back[B].Reason.is(Op::Eq))
      Chain.Guard.push_back(Back[B].Reason);
    else
      ++Chain.Writes;
  return Chain;
}

/// The two reads of an atom that compares two arrays at one index.
static std::optional<std::pair<Term, Term>> comparedCells(Term Atom) {
  Terms Operands = Atom.args();
  if (Atom.arg(0).sort().isInt()) {
    Polynomial Difference = Polynomial::ofAtom(Atom);
    Operands.clear();
    for (const Polynomial::Monomial &M : Difference.monomials())
      Operands.push_back(M.Base);
  }
  if (Operands.size() != 2 || meaning(Operands[0]) != Op::Select ||
      Operands[0].name() != Operands[1].name() ||
      Operands[0].arg(1) != Operands[1].arg(1))
    return std::nullopt;
  return std::pair(Operands[0], Operands[1]);
}

void WriteCounter::boundDifferences() {
  llvm::MapVector<std::pair<Term, Term>, Terms> Differences;
  for (Term Atom : State.Pair.Atoms) {
    auto Cells = comparedCells(Atom);
    if (!Cells || Values.value(Cells->first) == Values.value(Cells->second))
      continue;
    Term A = Cells->first.arg(0), B = Cells->second.arg(0);
    Term Index = Cells->first.arg(1);
    Terms &Indexes = Differences[{std::min(A, B), std::max(A, B)}];
    if (llvm::none_of(Indexes, [&](Term Other) {
          return Values.value(Other) == Values.value(Index);
        }))
      Indexes.push_back(Index);
  }
  for (const auto &[Arrays, Indexes] : Differences)
    if (Indexes.size() >= 2)
      boundDifferences(Arrays.first, Arrays.second, Indexes);
}

static Term pigeonholeLemma(const WriteChain &Chain, Term A, Term B,
                            llvm::ArrayRef<Term> Indexes) {
  Terms Cases{!conj(Chain.Guard)};
  for (size_t I = 0; I <= Chain.Writes; ++I) {
    Cases.push_back(eq(rd(A, Indexes[I]), rd(B, Indexes[I])));
    for (Term Earlier : Indexes.take_front(I))
      Cases.push_back(eq(Earlier, Indexes[I]));
  }
  return disj(Cases);
}

void WriteCounter::boundDifferences(Term A, Term B, const Terms &Indexes) {
  const Coloring &Colors = State.Colors;
  for (Color Side : {Color::AStrict, Color::BStrict}) {
    Terms Own;
    for (Term Index : Indexes)
      if (Colors.fits(rd(A, Index), Side) && Colors.fits(B, Side))
        Own.push_back(Index);
    std::optional<WriteChain> Chain = shortestChain(A, B, Side);
    if (Chain && Chain->Writes < Own.size()) {
      ++State.CountingLemmas;
      State.Pair.learn(pigeonholeLemma(*Chain, A, B, Own));
      return;
    }
  }
  // The writes are on one side and the indexes on the other. A repair has as
  // many writes, and they are common.
  if (State.Diffs == DiffPolicy::Never || !Colors.isCommon(eq(A, B)))
    return;
  for (Color Side : {Color::AStrict, Color::BStrict}) {
    std::optional<WriteChain> Chain = shortestChain(A, B, Side);
    if (!Chain || Chain->Writes >= Indexes.size())
      continue;
    Term Repaired = B;
    for (size_t I = 0; I < Chain->Writes; ++I) {
      count("card.diffs", !State.Pair.isNamed(maxDiff(A, Repaired)));
      Repaired = repair(A, Repaired);
      State.Pair.Repairs.insert(Repaired);
    }
    conclude(*Chain, eq(A, Repaired));
    return;
  }
}

void WriteCounter::conclude(const WriteChain &Chain, Term Equation) {
  ++State.CountingLemmas;
  State.Concluded.push_back(Equation);
  State.Pair.learn(implies(conj(Chain.Guard), Equation));
}

/// For the equations `a = b_k` of the input, as interpolants have them.
void WriteCounter::concludeRepairs() {
  for (Term Atom : State.Pair.Atoms) {
    if (!isArray(Atom.arg(0)) || Values.holds(Atom))
      continue;
    // A repair is younger than the array that it approaches.
    Term A = Atom.arg(0), B = Atom.arg(1);
    size_t Repairs = 0;
    for (; meaning(B) == Op::Store && B == repair(A, B.arg(0)); B = B.arg(0))
      ++Repairs;
    for (Color Side : {Color::AStrict, Color::BStrict}) {
      if (Repairs == 0 || !State.Colors.fits(Atom, Side))
        continue;
      std::optional<WriteChain> Chain = shortestChain(A, B, Side);
      if (Chain && Chain->Writes <= Repairs)
        conclude(*Chain, Atom);
    }
  }
}

bool learnCountingLemmas(RefinementState &State, const Model &Values) {
  if (State.Pair.Writes.empty() ||
      cutoff("card-counting-lemmas",
             State.CountingLemmas >= MostCountingLemmas))
    return false;
  size_t Before = State.Pair.Lemmas.size();
  WriteCounter Counter(State, Values);
  Counter.boundDifferences();
  if (!State.Pair.TotalArrays)
    Counter.concludeRepairs();
  return State.Pair.Lemmas.size() > Before;
}

} // namespace cardinal
