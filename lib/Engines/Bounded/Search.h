// Solves ever larger unrollings of one kind for inputs that make a check fail.

#ifndef CARDINAL_LIB_ENGINES_BOUNDED_SEARCH_H
#define CARDINAL_LIB_ENGINES_BOUNDED_SEARCH_H

#include "Unroll.h"

namespace cardinal::bounded {

class Search {
public:
  enum Kinds : uint8_t {
    /// The first iterations of each loop.
    Shallow,
    /// Leaps over many iterations.
    Leaping,
    /// All iterations, with large bounds made small.
    Shrunk,
  };

  Search(const Program &P, Kinds Kind) : Original(P), Kind(Kind) {}

  bool finished() const { return Finished; }
  /// Does one step of the work, and hands any inputs that it finds to \p Queue.
  void advance(Budget Limit, Runs &Queue);

private:
  bool startRound();
  void endRound();
  Answer check(llvm::ArrayRef<Term> Assumptions, uint64_t Work);
  void wishFor(Terms Wishes, Terms &Assumptions, Model &Found);
  void improve(Terms Assumptions, Model &Found);
  bool refineBits(const Model &Values);
  void propose(const Model &Values, Runs &Queue);

  const Program &Original;
  const Kinds Kind;
  /// For Shrunk.
  Program Small;
  Scale Sizes;
  std::optional<FlowGraph> Flow;
  std::optional<Unrolling> Formula;
  std::optional<Solver> Oracle;
  /// How many of the formula's constraints the solver has.
  size_t Added = 0;
  Terms BitOperations;
  TermSet Scanned;
  unsigned Level = 0, Models = 0, Refinements = 0;
  bool Inexact = false, Finished = false;
  /// The work after which a check is given up, and tried again with more.
  uint64_t Allowance = 40 * WorkPerMs;
};

} // namespace cardinal::bounded

#endif
