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

/// A Proof that the checker has accepted.
class CheckedProof {
public:
  const Proof &proof() const { return Accepted; }
  llvm::ArrayRef<Obligation> obligations() const { return Steps; }

private:
  friend llvm::Expected<CheckedProof> checkProof(const Program &,
                                                 const Proof &);
  CheckedProof() = default;

  Proof Accepted;
  std::vector<Obligation> Steps;
};

/// Fails with the first obligation that is not proved, or with what is
/// ill-formed in \p Candidate. Facts that safety does not rest on are neither
/// checked nor kept.
llvm::Expected<CheckedProof> checkProof(const Program &P,
                                        const Proof &Candidate);

} // namespace cardinal

#endif
