// One step of the lazy algorithm: given a model of the reduced problem, learns
// lemmas that it violates, each on one side, or names further common terms.

#ifndef CARDINAL_LIB_CARD_REFINEMENT_H
#define CARDINAL_LIB_CARD_REFINEMENT_H

#include "CommonTerms.h"
#include "cardinal/Card/Instantiator.h"

namespace cardinal {

class Refinement {
public:
  enum Outcome : uint8_t { Refined, Consistent, Stuck };

  Refinement(RefinementState &State, Model Values);

  Outcome run();
  /// After Consistent.
  std::shared_ptr<const Standardization> structure() const { return Structure; }

private:
  using Position = WeakEquivalence::Position;
  using Conflict = WeakEquivalence::Conflict;

  bool progressed() const { return Pair.Lemmas.size() > LemmasBefore; }
  Outcome giveUp(std::string Reason);
  const CommonTerms &commonTerms();
  bool mayGuess();

  void witnessDisequalities();
  void instantiateLengths();
  void instantiateWithinSide(const Position &At, Color Side);
  void instantiateDownward(Term Definition, Term Index);

  Outcome refineAcrossSides(llvm::ArrayRef<const Position *> Conflicts);
  Terms indexesAt(const Position &At);
  void instantiateAcrossSides(const Position &At);
  bool nameDiffEarly(const Position &At, const Conflict &Path);
  void nameFurtherDiff(const Position &At, bool Guessing);
  Term commonArrayAt(unsigned Node, bool Guessing);
  void nameNextDiff(Term A, Term B);

  Outcome standardize();
  bool distinguishEqualArrays();
  void distinguishAcrossSides(Term A, Term B);

  RefinementState &State;
  SeparatedPair &Pair;
  const Coloring &Colors;
  Model Values;
  size_t LemmasBefore;
  WeakEquivalence Graph;
  std::optional<CommonTerms> Common;
  std::shared_ptr<const Standardization> Structure;
};

} // namespace cardinal

#endif
