// Quantifier-free interpolants in CARDC. See Card/CardSolver.h for the theory,
// and docs/interpolation.md for the method and for where it is complete.

#ifndef CARDINAL_INTERPOLATION_INTERPOLATE_H
#define CARDINAL_INTERPOLATION_INTERPOLATE_H

#include "cardinal/Card/CardSolver.h"
#include "cardinal/Card/Coloring.h"

#include "llvm/Support/Error.h"

namespace cardinal {

struct InterpolationOptions : CardOptions {
  /// Forward interpolants are generalised from the strongest consequences of
  /// the earlier parts, backward ones from the weakest preconditions of the
  /// later parts. The other direction is tried when this one takes many cases.
  bool Backward = false;
  DiffPolicy Diffs = DiffPolicy::Early;
  /// First drop the top-level conjuncts that one refutation does not use.
  bool Trim = true;
  /// Last, drop the conjuncts and disjuncts that the theory makes needless.
  bool Prune = true;
  /// Variables that count as common to all parts, even those that lack them.
  Terms Global;
  /// Variables to keep out where that is possible. Conjuncts and literals that
  /// mention them are the first to be dropped.
  Terms Avoid;
  Budget Work = Budget::unlimited();
};

struct InterpolationResult {
  Answer Status = Answer::Unknown;
  /// After Unsat: one for each boundary between two parts.
  Terms Interpolants;
  /// After Sat: a model of all parts.
  std::optional<CardModel> Model;
  /// After Unknown.
  std::string Reason;
  /// After Unknown: whether the parts were still shown to be inconsistent.
  bool Refuted = false;
  /// After Unknown for want of a diff: an index that is local to one side, and
  /// at which the other side has to be instantiated. Null otherwise.
  Term LocalIndex;
};

/// A formula over the common symbols that \p A implies and \p B contradicts.
InterpolationResult interpolate(Term A, Term B,
                                const InterpolationOptions &Options = {});

/// I[0] to I[n-2] for n parts. With true before them and false after them,
/// I[k-1] and Parts[k] imply I[k], whose symbols occur both up to and after
/// part k.
InterpolationResult
interpolateSequence(llvm::ArrayRef<Term> Parts,
                    const InterpolationOptions &Options = {});

/// Succeeds if \p Interpolants meet the definition above.
llvm::Error checkInterpolants(llvm::ArrayRef<Term> Parts,
                              llvm::ArrayRef<Term> Interpolants,
                              const InterpolationOptions &Options = {});

/// The problem in the index theory with free functions to which a pair reduces.
struct ReducedProblem {
  Term A, B;
  /// Each constant that was introduced, and the CARD term that it names.
  std::vector<std::pair<Term, Term>> Names;
};

llvm::Expected<ReducedProblem>
reduceProblem(Term A, Term B, const InterpolationOptions &Options = {});

} // namespace cardinal

#endif
