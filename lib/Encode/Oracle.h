// All that the encoding asks and tells the interval analysis.

#ifndef CARDINAL_LIB_ENCODE_ORACLE_H
#define CARDINAL_LIB_ENCODE_ORACLE_H

#include "Position.h"
#include "cardinal/Ranges/CutRanges.h"
#include "cardinal/Ranges/Operations.h"

namespace cardinal::frontend {

class Oracle {
public:
  /// The values of one term here.
  class Bounds {
  public:
    bool within(const Interval &Wanted) const { return Values.within(Wanted); }
    /// The k for which they lie in [Start + k * Length, the next such).
    std::optional<Integer> period(const Integer &Start,
                                  const Integer &Length) const;
    /// Those of \p Candidates that remain; none if Low > High.
    Range narrow(Range Candidates) const;

  private:
    friend class Oracle;
    explicit Bounds(Interval Values) : Values(std::move(Values)) {}

    Interval Values;
  };

  explicit Oracle(LoopGuesses &Loops) : Cuts(Known, Loops) {}

  /// What is said between enter and leave applies only where \p Condition
  /// holds, within the current block. A block itself is entered with none.
  void enter(Term Condition = {});
  void leave();

  // Answers on which the meaning of a formula may depend.

  /// \p Formula without the parts that are decided here.
  Term simplify(Term Formula) { return Known.simplify(Formula); }
  std::optional<bool> decide(Term Formula);
  bool proves(Term Formula) { return Known.proves(Formula); }
  bool fits(Term T, const Interval &Values) { return Known.fits(T, Values); }
  Bounds rangeOf(Term T) { return Bounds(Known.rangeOf(T)); }
  /// The variables of cut points that have fewer values than their types.
  const llvm::DenseMap<Term, Range> &narrowed() const { return Narrowed; }

  // Answers for a choice in which either way is sound, or for a hint.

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
  void hintVariable(const Block &B, Term Symbol,
                    const std::optional<Range> &Type);
  void hintLoop(const Block &Head, CutRanges::Reader Read) {
    Cuts.guessRelations(Head, Read);
  }

private:
  Facts Known;
  CutRanges Cuts;
  std::vector<size_t> Marks;
  llvm::DenseMap<Term, Range> Narrowed;
};

} // namespace cardinal::frontend

#endif
