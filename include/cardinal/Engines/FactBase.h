// The facts that are known to be invariant, shared by all engines.

#ifndef CARDINAL_ENGINES_FACTBASE_H
#define CARDINAL_ENGINES_FACTBASE_H

#include "cardinal/Check/ProofView.h"
#include "cardinal/Check/Prover.h"
#include "cardinal/Support/Budget.h"

#include <set>

namespace cardinal {

class LoopTable;

/// A check, by its cut point and its position there.
struct CheckId {
  CutId At;
  size_t Index;
};

/// A prover that assumes the facts of \p View that hold at \p At and bear on
/// \p Focus.
Prover proverAt(const ProofView &View, CutId At, llvm::ArrayRef<Term> Focus,
                unsigned Depth);

class FactBase {
public:
  explicit FactBase(const Program &P);
  ~FactBase();

  /// Everything proved so far. An engine's own Proof may start from a copy.
  const Proof &proof() const { return View.proof(); }
  const ProofView &view() const { return View; }
  /// The same facts, as closed forms.
  LoopTable &loops() { return *Loops; }

  void add(Ghost New) { View.add(std::move(New)); }
  void add(Recursion New) { View.add(std::move(New)); }

  /// Adds the largest subset of \p Candidates that is inductive, given what is
  /// known, and returns how many that are.
  size_t keepInductive(llvm::ArrayRef<Fact> Candidates,
                       Budget Limit = Budget::unlimited());
  /// Adds \p Lemma if it can be proved.
  bool proveLemma(const Fact &Lemma);
  bool knows(CutId At, Term Formula) const {
    return Formula.isTrue() || Known.contains({At, Formula});
  }

  Prover proverAt(CutId At, llvm::ArrayRef<Term> Focus,
                  unsigned Depth = 1) const {
    return cardinal::proverAt(View, At, Focus, Depth);
  }

  /// Whether the facts imply all checks that the property covers. Without
  /// \p TryAll, it stops at the first that they do not.
  bool provesSafety(bool TryAll = false);
  /// The checks that are not known to pass, as of the last provesSafety.
  llvm::ArrayRef<CheckId> openChecks() const { return Open; }
  /// To be called once further checks of the program have been waived.
  void dropWaivedChecks();

  /// Candidates from the user, to be tried along with an engine's own.
  std::vector<Fact> Suggestions;

private:
  void record(const Fact &New);

  ProofView View;
  std::unique_ptr<LoopTable> Loops;
  std::set<std::pair<CutId, Term>> Known;
  std::vector<CheckId> Open;
  /// How many facts there were when all open checks were last tried.
  size_t TriedWith = SIZE_MAX;
};

} // namespace cardinal

#endif
