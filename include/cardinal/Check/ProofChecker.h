// The only source of TRUE: initiation, consecution and safety of a Proof.

#ifndef CARDINAL_CHECK_PROOFCHECKER_H
#define CARDINAL_CHECK_PROOFCHECKER_H

#include "cardinal/Check/Proof.h"

#include "llvm/Support/Error.h"

namespace cardinal {

/// One step of a checked proof, as a quantifier-free unsatisfiable query.
struct Obligation {
  /// An instance of something that may be assumed.
  struct Premise {
    enum Kinds : uint8_t {
      /// Guards and passed checks of the stretch, and the ranges of types.
      Semantics,
      /// withoutDiff of Proof::Facts[Index], with Arguments for its bound
      /// indexes.
      Fact,
      /// The equation of Proof::Functions[Index] at Arguments.
      Definition,
      /// bitLaws()[Index] at Arguments.
      BitLaw,
      /// A truth of arithmetic that guides the solver.
      Arithmetic,
      /// Like Fact, for ProofView::summaryFacts()[Index] of the checked proof.
      Summary,
      /// Inference::Invariants[Index], in a step of a CheckedInference.
      Range,
    };

    Kinds Kind;
    unsigned Index;
    Terms Arguments;
    Term Formula;
  };

  /// "the invariant at copy.c:11:3 is preserved"
  std::string Title;
  std::vector<Premise> Premises;
  /// What the premises imply, with fresh constants for its bound indexes.
  Term Goal;
};

/// Laws of the bitwise operations, over boundIndex variables. Each holds for
/// signed bit-vectors of every width.
llvm::ArrayRef<Term> bitLaws();

struct CheckedInference;

/// A Proof that the checker has accepted.
class CheckedProof {
public:
  const Proof &proof() const { return Accepted; }
  llvm::ArrayRef<Obligation> obligations() const { return Steps; }
  /// The proof of Program::Inferred.
  const CheckedInference &inference() const { return *Ranges; }

private:
  friend llvm::Expected<CheckedProof> checkProof(const Program &,
                                                 const Proof &);
  CheckedProof() = default;

  Proof Accepted;
  std::vector<Obligation> Steps;
  std::shared_ptr<const CheckedInference> Ranges;
};

/// Fails with the first obligation that is not proved, or with what is
/// ill-formed in \p Candidate. Facts and summaries that safety does not rest on
/// are neither checked nor kept. Program::Inferred is checked too.
llvm::Expected<CheckedProof> checkProof(const Program &P,
                                        const Proof &Candidate);

/// The check Program::CutPoints[At].Checks[Index].
struct CheckRef {
  CutId At = 0;
  unsigned Index = 0;

  auto operator<=>(const CheckRef &) const = default;
};

/// What the checker has accepted of a Proof of some of the checks.
struct ProvedChecks {
  /// No run fails one of these after it has passed all checks before it.
  std::vector<CheckRef> Checks;
  /// The part of the Proof that they rest on. All of it is proved.
  Proof Support;
};

/// Those of \p Wanted that \p Candidate proves, in the same order, whether or
/// not the property covers them. A check is left out if its own obligation
/// fails, or one of a fact that it rests on. An ill-formed proof proves none,
/// and nor does any if Program::Inferred is not proved.
ProvedChecks proveChecks(const Program &P, const Proof &Candidate,
                         llvm::ArrayRef<CheckRef> Wanted);

} // namespace cardinal

#endif
