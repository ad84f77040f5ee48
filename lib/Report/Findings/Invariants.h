// The facts of a Proof as sentences in C terms, by source position.

#ifndef CARDINAL_LIB_REPORT_FINDINGS_INVARIANTS_H
#define CARDINAL_LIB_REPORT_FINDINGS_INVARIANTS_H

#include "cardinal/Check/Proof.h"

namespace cardinal {

struct InvariantText {
  SourceLoc Loc;
  /// "loop invariant", "invariant" where paths join, "lemma", or the
  /// "precondition" or "postcondition" of a procedure.
  std::string Label;
  /// "0 <= i <= n, and for all k in [0, i): dst[k] == src[k]"
  std::string Text;
};

struct ProofInC {
  /// In the order of the cut points.
  std::vector<InvariantText> Invariants;
  /// A sentence for each name or notation in them that the source lacks.
  std::vector<std::string> Definitions;
};

/// \p Formulas, and the bounds that the Program itself states for the variables
/// of a loop where they are news. A proof takes those for granted.
Terms withKnownBounds(const Program &P, CutId At, Terms Formulas);

/// A loop without facts gets the invariant `true` if \p EveryLoop.
ProofInC describeProof(const Program &P, const Proof &Facts, bool EveryLoop);

} // namespace cardinal

#endif
