// The loop that alternates solving and refinement.

#include "cardinal/Card/Instantiator.h"

#include "Refinement.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

void Instantiator::color(const Coloring &Colors, DiffPolicy Diffs) {
  State.Colors = Colors;
  State.Diffs = State.Pair.TotalArrays ? DiffPolicy::Never : Diffs;
}

void Instantiator::add(Term Formula) {
  State.Pair.separate(Formula);
  Ground.add(Formula);
}

void Instantiator::instantiateEagerly(const Budget &Work) {
  if (State.Diffs != DiffPolicy::Never && Iterated.empty())
    Iterated = nameIteratedDiffs(State.Pair, State.Colors, Work);
  zeroInstantiate(State.Pair, State.Colors, Iterated, Work);
}

Answer Instantiator::checkGround(llvm::ArrayRef<Term> Assumptions,
                                 const Budget &Work) {
  llvm::ArrayRef<Term> Lemmas = State.Pair.Lemmas;
  count("card.lemmas", Lemmas.size() - LemmasAsserted);
  Terms Assumed = Assumptions;
  if (TrackLemmas)
    llvm::append_range(Assumed, Lemmas);
  else if (!Work.exhausted())
    Ground.add(Lemmas.drop_front(LemmasAsserted));
  else
    return Ground.check({}, Work);
  LemmasAsserted = Lemmas.size();
  return Ground.check(Assumed, Work);
}

Answer Instantiator::check(llvm::ArrayRef<Term> Assumptions,
                           const Budget &Work) {
  for (Term Assumption : Assumptions)
    State.Pair.separate(Assumption);
  if (Eager)
    instantiateEagerly(Work);
  for (;;) {
    Answer Result = checkGround(Assumptions, Work);
    if (Result == Answer::Unknown)
      State.Reason = Ground.reasonUnknown();
    if (Result != Answer::Sat)
      return Result;
    Refinement Step(State, Ground.model());
    switch (Step.run()) {
    case Refinement::Refined:
      count("card.refinements");
      break;
    case Refinement::Consistent:
      Structure = Step.structure();
      return Answer::Sat;
    case Refinement::Stuck:
      return Answer::Unknown;
    }
  }
}

} // namespace cardinal
