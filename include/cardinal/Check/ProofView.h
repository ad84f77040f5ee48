// A Program together with a Proof: what may be assumed where.

#ifndef CARDINAL_CHECK_PROOFVIEW_H
#define CARDINAL_CHECK_PROOFVIEW_H

#include "cardinal/Check/Proof.h"
#include "cardinal/Program/FlowGraph.h"

#include "llvm/ADT/StringMap.h"

namespace cardinal {

/// One of the facts that a Summary stands for.
struct SummaryFact {
  enum Roles : uint8_t {
    /// A conjunct of the precondition, as an invariant at the Entry.
    Precondition,
    /// A conjunct of the relation, as an invariant at the Exit.
    Relation,
    /// The same for one call, as a lemma at its Return. It needs no proof but
    /// that of the summary.
    Instance,
  };

  Roles Role;
  /// An index into Proof::Summaries.
  unsigned Summary;
  Fact Stated;
};

class ProofView {
public:
  explicit ProofView(const Program &P);

  const Program &program() const { return P; }
  const FlowGraph &graph() const { return Graph; }
  const Proof &proof() const { return Whole; }

  void add(Fact New);
  void add(Ghost New);
  void add(Recursion New);
  void add(Summary New);

  /// Indexes into proof().Facts.
  llvm::ArrayRef<unsigned> factsAt(CutId At) const { return FactsAt[At]; }
  /// Those of all summaries, in their order. They are not among proof().Facts.
  llvm::ArrayRef<SummaryFact> summaryFacts() const { return SummaryFacts; }
  /// Of a variable, input or ghost.
  std::optional<CutId> owner(Term Symbol) const;
  /// An index into proof().Functions.
  std::optional<unsigned> function(llvm::StringRef Name) const;
  /// Whether an invariant at \p At, or a lemma, may mention \p Symbol.
  bool inScope(Term Symbol, CutId At, bool IsLemma = false) const;
  /// Whether the relation in a summary of \p Callee may mention \p Symbol: it
  /// is one of the Variables of the Entry or the Exit, or a symbol of the
  /// program whose owner strictly dominates the Entry. An input that chooses
  /// between entering a call and stepping over it is not in scope.
  bool inSummaryScope(Term Symbol, unsigned Callee) const;

  /// \p T on arrival over \p Edge, in terms of the state before it.
  Term before(const Transition &Edge, Term T) const;
  /// The condition under which a run takes \p Edge.
  Term enabled(const Transition &Edge) const;
  /// The one transition to \p At that is no back edge, if there is just one. It
  /// was enabled, and its variables are unchanged, wherever At dominates.
  const Transition *onlyEntry(CutId At) const;

  /// Dominators of \p At, and At, outermost first: all of them if there are few
  /// or if \p Focus is empty, and otherwise those that bear on Focus.
  std::vector<CutId> relevant(CutId At, llvm::ArrayRef<Term> Focus) const;

private:
  const Program &P;
  FlowGraph Graph;
  Proof Whole;
  std::vector<SummaryFact> SummaryFacts;
  std::vector<std::vector<unsigned>> FactsAt, GhostsAt;
  llvm::DenseMap<Term, CutId> GhostOwners;
  llvm::StringMap<unsigned> Functions;
  mutable llvm::DenseMap<const Transition *, Term> Enabled;
};

/// The condition under which check number \p Index of \p Cut is the first that
/// fails.
Term violation(const CutPoint &Cut, size_t Index);

} // namespace cardinal

#endif
