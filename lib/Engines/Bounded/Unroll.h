// A formula for some of the runs of a Program that fail a check.
//
// Each loop is unrolled by a fixed plan. Besides single iterations, the plan
// may leap over any number of iterations in which the state changes evenly. A
// leap is a guess, so a model need not be a run: replay decides.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_UNROLL_H
#define CARDINAL_LIB_ENGINES_BOUNDED_UNROLL_H

#include "Script.h"
#include "cardinal/Program/FlowGraph.h"
#include "cardinal/Smt/Solver.h"
#include "cardinal/Smt/Traverse.h"

namespace cardinal::bounded {

struct UnrollPlan {
  /// How often a loop's head is visited, apart from iterations that are
  /// certain.
  unsigned Visits = 1;
  /// Before which visits a leap comes, as a set of bits.
  unsigned Leaps = 0;
};

/// One execution of the stretch of a cut point, or a leap over many.
struct Visit {
  Term Reached;
  /// That a check which the property covers fails here.
  Term Fails;
  /// For a leap, its length; else null.
  Term Rounds;

  struct Input {
    const Variable *Declared;
    Term Consumed, Value;
    /// In a leap, what each round adds to Value; else null.
    Term Step;
    Terms Strides;
  };
  std::vector<Input> Inputs;
};

class Leap;

class Unrolling {
public:
  Unrolling(const Program &P, const FlowGraph &Flow, UnrollPlan Plan);
  ~Unrolling();

  /// Goes on building; true when the formula is complete.
  bool build(Budget Limit);
  /// Whether the formula has been given up.
  bool tooLarge() const { return Reads.size() + 8 * Visits.size() > 300'000; }

  std::vector<Visit> Visits;
  /// What holds in any case. Refinement adds to it.
  Terms Constraints;
  /// The values that a model should keep small.
  Terms Choices;
  /// Under --strict, those with few values, as the outcome of a call is. Replay
  /// tells more of them apart than the formulas do: a `realloc` that stays in
  /// place from one that moves.
  Terms Outcomes;
  /// Formulas that make a model simpler.
  Terms Preferences;
  /// That every leap is exact for all variables, and not just for counters.
  const Term Exact;
  /// Whether the plan has cut some run short.
  bool Truncated = false;

  /// Adds instances of the leaps' conditions that \p Values violates.
  bool refine(const Model &Values);
  Script script(const Model &Values) const;

  // For leaps.
  const Program &program() const { return P; }
  /// \p T with the variables that \p State maps replaced, and its reads
  /// resolved.
  Term evaluate(Term T, TermMap &State);
  Term read(Term Array, llvm::ArrayRef<Term> Indexes);
  /// An array whose cells \p Cell computes.
  Term defineArray(Sort Type, std::function<Term(llvm::ArrayRef<Term>)> Cell);
  /// A new symbol for \p Declared, within its range.
  Term choose(const Variable &Declared);
  Visit::Input describeInput(const Variable &Declared, Term Value,
                             TermMap &State);

private:
  /// The values of the variables and inputs of a cut point's dominators, from
  /// the entry down, and then of its own variables.
  struct Arrival {
    Term Reached;
    Terms Values;
  };
  /// A loop that is being unrolled, or the whole program.
  struct Region {
    CutId Head;
    size_t NextMember;
    unsigned Visited, Iterations;
  };
  /// The cells of an input array, in a plan with leaps: one value, but for a
  /// few.
  struct SparseArray {
    Term Usual;
    std::vector<std::pair<Terms, Term>> Unusual;
  };

  void numberSymbols();
  /// A new symbol for \p Formula, unless it is simple already.
  Term name(Term Formula);
  std::optional<Arrival> arrive(CutId At);
  TermMap stateAt(CutId At, const Arrival &Now) const;
  void preferSmallBlocks(const CutPoint &Cut, TermMap &State);
  /// Returns whether the inputs decide where the run goes next.
  bool visit(CutId At, Arrival Now);
  bool startIteration(Region &Loop);
  void leap(CutId At, Arrival &Now);
  Term sparseArray(const Variable &Declared);
  Term resolveRead(Term Array, llvm::ArrayRef<Term> Indexes);
  Script::CellValues cellsOf(Term Array, const Model &Values) const;

  const Program &P;
  const FlowGraph &Flow;
  const UnrollPlan Plan;
  /// Where each cut point's variables start in an Arrival, and each symbol is.
  std::vector<size_t> FirstSlot;
  llvm::DenseMap<Term, size_t> Slots;
  /// The symbols that each stretch reads, once it has been visited.
  mutable std::vector<std::optional<Terms>> Used;
  /// The cut points directly inside each loop; those in none are the entry's.
  std::vector<std::vector<CutId>> Members;
  std::vector<std::vector<Arrival>> Pending;
  std::vector<Region> Open;
  std::vector<std::unique_ptr<Leap>> Leaps;
  llvm::DenseMap<Term, std::function<Term(llvm::ArrayRef<Term>)>> Defined;
  llvm::DenseMap<Term, SparseArray> Sparse;
  llvm::DenseMap<Term, const Variable *> InputArrays;
  std::map<Terms, Term> Reads;
};

} // namespace cardinal::bounded

#endif
