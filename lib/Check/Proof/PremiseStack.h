// The formulas that hold at a place, and the choice of those that bear on a
// goal. A poor choice can lose a proof but cannot make one.

#ifndef CARDINAL_LIB_CHECK_PROOF_PREMISESTACK_H
#define CARDINAL_LIB_CHECK_PROOF_PREMISESTACK_H

#include "cardinal/Smt/Traverse.h"

namespace cardinal {

class PremiseStack {
public:
  struct Entry {
    Term Formula;
    /// Its index, if it is one of Inference::Invariants.
    std::optional<unsigned> Invariant;
    /// The symbols that it tells something of.
    Terms Symbols;
    /// The conjuncts of its condition, and their negations.
    Terms OnPath, OffPath;
  };

  /// That \p Path implies \p Holds.
  void push(Term Path, Term Holds, std::optional<unsigned> Invariant = {});
  size_t size() const { return Entries.size(); }
  void truncate(size_t Size);
  bool contains(Term Formula) const { return Formulas.contains(Formula); }
  llvm::ArrayRef<Entry> all() const { return Entries; }

  /// For each symbol of \p Goal the first and the last \p Width entries on it
  /// that are not vacuous, and so on for their symbols, for a few rounds. An
  /// entry brings along those that are its condition.
  std::vector<const Entry *> near(Term Goal, size_t Width) const;

private:
  std::vector<Entry> Entries;
  /// Both hold indexes into Entries, in ascending order.
  llvm::DenseMap<Term, unsigned> Formulas;
  llvm::DenseMap<Term, std::vector<unsigned>> BySymbol;
};

} // namespace cardinal

#endif
