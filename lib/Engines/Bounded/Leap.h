// A leap over any number of iterations of a loop that contains no other.
//
// During a leap each input is a ramp and each integer moves by a fixed step. A
// cell holds what the last iteration that indexes it has written. That each
// iteration agrees with this is required of the first and the last one, and of
// others only when a model is found to break it there.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_LEAP_H
#define CARDINAL_LIB_ENGINES_BOUNDED_LEAP_H

#include "Unroll.h"

namespace cardinal::bounded {

/// The transition from \p Cut, whose number is \p At, to itself; or null.
const Transition *selfLoopOf(const CutPoint &Cut, CutId At);
Term sameIndexes(llvm::ArrayRef<Term> A, llvm::ArrayRef<Term> B);

class Leap {
public:
  /// \p Start has the values of all that the loop reads, but for its inputs.
  Leap(Unrolling &Owner, CutId At, TermMap Start, Term Reached);

  /// Those of the loop's variables.
  const Terms &finalValues() const { return Final; }
  Visit visit();
  /// Requires an iteration that \p Values gets wrong to be right, if there is
  /// one.
  bool refine(const Model &Values);

private:
  /// One of a few values, of which a model chooses.
  struct Slope {
    Terms Options;
    Term Choice;

    Term times(Term Count) const;
  };
  /// A number that has the value First + k * Step in iteration k.
  struct Ramp {
    Term Symbol, First;
    Slope Step;
    /// For a variable, its value after one iteration, unless Step is certain.
    Term Next;
  };
  struct Write {
    Term Condition, Value;
    Terms Indexes;
    /// A dimension whose index moves, and by how much; zero if none does.
    size_t Dimension = 0;
    Integer Stride;
    /// If the value builds on earlier writes, the ramp that stands for it.
    std::optional<Ramp> Recurrence;
  };
  struct WrittenArray {
    Term Symbol;
    std::vector<Write> Writes;
  };

  static Slope anyOf(Terms Options);
  void addInput(const Variable &Declared);
  void addInteger(Term Symbol, Term Next);
  void analyse(Write &Store);
  bool buildsOnEarlierWrites(const Write &Store) const;
  TermMap &stateIn(Term Round, bool WithWrites);
  Term cellAfter(const WrittenArray &Array, Term Count,
                 llvm::ArrayRef<Term> Indexes);
  Term agreesIn(Term Round);
  void require(Term Round);
  void finish();

  Unrolling &Owner;
  const CutPoint &Cut;
  const Transition &Edge;
  TermMap Start;
  const Term Reached, Rounds;
  std::vector<Ramp> Ramps;
  std::vector<WrittenArray> Arrays;
  /// Each integer as its value some number of typical iterations later.
  TermMap Advanced;
  Terms Final;
  std::map<std::pair<Term, bool>, TermMap> States;
  /// That any one iteration agrees, as a formula in its number.
  Term General;
  /// The iterations at which some condition changes its truth value.
  std::optional<Terms> Turns;
};

} // namespace cardinal::bounded

#endif
