// The states that small random runs of a Program pass through.

#ifndef CARDINAL_LIB_ENGINES_GUESS_SAMPLER_H
#define CARDINAL_LIB_ENGINES_GUESS_SAMPLER_H

#include "../Loops/Loop.h"

#include <random>

namespace cardinal {

class Sampler {
public:
  /// The value of each variable, as a numeral or as writes to an array.
  using State = TermMap;

  Sampler(FactBase &Facts, Budget Limit);

  llvm::ArrayRef<State> statesAt(CutId At) const { return States[At]; }
  /// Null if \p T has no value in \p S.
  std::optional<Integer> valueOf(Term T, const State &S) const;

  /// Whether some state shows that \p Candidate is no invariant.
  bool refutes(const Fact &Candidate) const;

  /// \p T with Size for the literals that come from it.
  Term shrunk(Term T) const;

  /// A program that loops 100000 times is run with a small size instead. This
  /// variable then holds that size in each state, and stands for Literal.
  Term Size, Literal;

private:
  void findSize();
  Term evaluate(Term T, TermMap &Done) const;
  void run(int64_t Scale, Budget Limit);
  Term clamped(int64_t Value, Term Input) const;
  Term pick(Term Input, int64_t Scale, bool IsSetting);
  const Transition *advance(CutId At, State &Now, int64_t Scale);

  FactBase &Facts;
  const Program &P;
  std::mt19937 Random;
  mutable TermMap Shrunk;
  /// The input that each array of arbitrary content stands for.
  TermMap Memories;
  std::vector<std::vector<State>> States;
};

} // namespace cardinal

#endif
