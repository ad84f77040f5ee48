// All that the encoding asks and tells the interval analysis.
//
// The analysis is not trusted. Each answer on which the meaning of a formula
// depends is recorded as a claim, which the proof checker proves. So a wrong
// answer, or a wrong hint, can cost a proof and cannot make one.

#ifndef CARDINAL_LIB_ENCODE_ORACLE_H
#define CARDINAL_LIB_ENCODE_ORACLE_H

#include "Position.h"
#include "cardinal/Ranges/CutRanges.h"
#include "cardinal/Ranges/Operations.h"

#include "llvm/ADT/MapVector.h"

namespace cardinal::frontend {

/// Its formula is made last, since the order in which terms are made decides
/// their normal form in the main Program.
struct Claim {
  Position At;
  /// If not null, the claim is made only where this holds too.
  Term Condition;
  /// Subject is a formula that is equivalent to Same; or else, if that is null,
  /// an integer that lies in Values.
  Term Subject, Same;
  Interval Values;
  /// Of the check that the claim settles, if any.
  CheckKind Kind = CheckKind::Unsupported;
};

class Oracle {
public:
  /// The values of one term here. What its methods tell is claimed.
  class Bounds {
  public:
    bool within(const Interval &Wanted) const;
    /// The k for which they lie in [Start + k * Length, the next such).
    std::optional<Integer> period(const Integer &Start,
                                  const Integer &Length) const;
    /// Those of \p Candidates that remain; none if Low > High.
    Range narrow(const Range &Candidates) const;

  private:
    friend class Oracle;
    Bounds(Oracle &Asked, Term Of)
        : Asked(Asked), Of(Of), Values(Asked.estimate(Of)) {}

    Oracle &Asked;
    Term Of;
    Interval Values;
  };

  Oracle(const Position &Here, LoopGuesses &Loops)
      : Here(Here), Cuts(Known, Loops) {}

  /// What is said between enter and leave applies only where \p Condition
  /// holds, within the current block. A block itself is entered with none, and
  /// left after the blocks that it dominates.
  void enter(Term Condition = {});
  void leave();

  // Answers that are claimed. "No" always means "not known", and claims
  // nothing.

  /// \p Formula without the parts that are decided here.
  Term simplify(Term Formula);
  /// The same for a check. An assertion stays as it is written.
  Term simplifyCheck(CheckKind Kind, Term Holds);
  std::optional<bool> decide(Term Formula);
  bool proves(Term Formula);
  bool fits(Term T, const Interval &Values);
  Bounds rangeOf(Term T) { return Bounds(*this, T); }
  /// The values of \p Symbol, a new variable of the cut point at \p B, go to
  /// narrowed().
  void askVariable(const Block &B, Term Symbol,
                   const std::optional<Range> &Type);

  // Answers that are not claimed: only for a choice in which either way is
  // sound, or for a hint.

  bool seemsToFit(Term T, const Interval &Values) const {
    return Known.fits(T, Values);
  }
  Interval estimate(Term T) const { return Known.rangeOf(T); }

  // Hints.

  void hint(Term Formula) { Known.assume(Formula); }
  void hintBound(Term T, const Interval &Values) { Known.bound(T, Values); }
  void hintDivision(const TruncatingDivision &Done) {
    boundDivision(Known, Done);
  }
  void hintEdge(const Block &From, const Block &To,
                llvm::ArrayRef<Term> Values) {
    Cuts.takeEdge(From, To, Values);
  }
  void hintMerge(const Block &B, llvm::ArrayRef<Term> Values) {
    Cuts.merge(B, Values);
  }
  void hintLoop(const Block &Head, CutRanges::Reader Read) {
    Cuts.guessRelations(Head, Read);
  }

  // After the walk.

  /// In the order of execution within each stretch.
  llvm::ArrayRef<Claim> claims() const { return Claims; }
  /// By variable: the claim that it has fewer values than its type, with both
  /// ends. It need only be proved if the Program makes use of them.
  const llvm::MapVector<Term, Claim> &narrowed() const { return Narrowed; }
  /// Help for the proof of the claims.
  llvm::ArrayRef<BoundAtCut> invariants() const { return Cuts.bounds(); }
  const Guides &guides() const { return Known.guides(); }

private:
  /// The Subject and the Same of a claim.
  using Key = std::pair<Term, Term>;

  struct Scope {
    Term Condition;
    size_t FactsMark, StandingMark;
  };

  void claim(Term Subject, Term Same, const Interval &Values = {},
             CheckKind Kind = CheckKind::Unsupported);

  const Position &Here;
  Facts Known;
  CutRanges Cuts;
  std::vector<Scope> Scopes;
  std::vector<Claim> Claims;
  llvm::MapVector<Term, Claim> Narrowed;
  /// The claims that each run to here has passed, as indexes into Claims; and
  /// their keys in order, to undo them.
  llvm::DenseMap<Key, llvm::SmallVector<unsigned, 2>> Standing;
  std::vector<Key> StandingKeys;
};

} // namespace cardinal::frontend

#endif
