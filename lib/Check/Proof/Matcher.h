// Chooses instances of a quantified fact: those that speak of a cell, or of a
// function's value, that the query speaks of. No choice can be unsound.

#ifndef CARDINAL_LIB_CHECK_PROOF_MATCHER_H
#define CARDINAL_LIB_CHECK_PROOF_MATCHER_H

#include "cardinal/Smt/Term.h"

#include <set>

namespace cardinal {

/// A read of a cell or an application, as a head and its arguments.
struct Trigger {
  explicit Trigger(Term T, unsigned Generation = 0);
  static bool is(Term T);

  Term Head;
  Terms Args;
  /// How many instances lie between the query and this term.
  unsigned Generation;
};

class Matcher {
public:
  /// A value for each bound index; null where it is still open.
  struct Match {
    Terms Values;
    unsigned Generation;
  };

  explicit Matcher(Term Formula);

  const Terms &bound() const { return Bound; }
  /// The complete matches that need no trigger.
  std::vector<Match> start();
  /// The complete matches that \p Ground adds.
  std::vector<Match> match(const Trigger &Ground);

private:
  std::optional<Terms> solve(const Trigger &Pattern,
                             const Trigger &Ground) const;
  void solveIndex(Term Pattern, Term Ground, Terms &Values) const;
  void record(const Match &Found, std::vector<Match> &Complete);

  Terms Bound;
  std::vector<Trigger> Patterns;
  /// Indexes that the formula treats apart, as it does a cell just written.
  Terms Special;
  /// The indexes that some pattern determines.
  std::vector<bool> Covered;
  std::vector<Match> Partial;
  std::set<Terms> Seen;
};

} // namespace cardinal

#endif
