// The paper's interpolation algorithm, and sequences of its interpolants.

#include "cardinal/Interpolation/Interpolate.h"

#include "BaseInterpolator.h"
#include "Pruning.h"
#include "cardinal/Card/Instantiator.h"
#include "cardinal/Card/Reduction.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SetVector.h"

namespace cardinal {

static Terms reduceAll(llvm::ArrayRef<Term> Given) {
  Terms Reduced;
  for (Term T : Given)
    Reduced.push_back(reduceTerm(T));
  return Reduced;
}

static Terms concatenate(llvm::ArrayRef<Terms> Parts) {
  llvm::SetVector<Term, Terms> All;
  for (const Terms &Part : Parts)
    All.insert(Part.begin(), Part.end());
  return All.takeVector();
}

static std::string whyAnyUnsupported(llvm::ArrayRef<Term> Parts,
                                     const CardOptions &Options) {
  for (Term Part : Parts)
    if (std::string Reason = whyUnsupported(Part, Options.TotalArrays);
        !Reason.empty())
      return Reason;
  return "";
}

static Coloring colorsOf(const Terms &A, const Terms &B,
                         const InterpolationOptions &Options) {
  Coloring Colors(A, B);
  Colors.declare(reduceAll(Options.Global), Color::Common);
  return Colors;
}

/// Steps 1 and 2: names diffs and makes instances, each on its own side, until
/// the reduced pair is inconsistent.
static Answer instantiatePair(Instantiator &Pair, const Terms &A,
                              const Terms &B, const Coloring &Colors,
                              const InterpolationOptions &Options) {
  Pair.color(Colors, Options.Diffs);
  for (Term Formula : llvm::concat<const Term>(A, B))
    Pair.add(Formula);
  return Pair.check({}, Options.Work);
}

static TermMap meaningsOfNames(const Instantiator &Pair) {
  TermMap Meanings;
  for (const IteratedDiffs &Diffs : Pair.iteratedDiffs())
    Diffs.define(Meanings);
  return Meanings;
}

namespace {

/// Works on reduced formulas, from the first part to the last. Each interpolant
/// is that of the one before and the next part, against the remaining parts.
class SequenceInterpolator {
public:
  SequenceInterpolator(std::vector<Terms> Parts,
                       const InterpolationOptions &Options)
      : Parts(std::move(Parts)), Options(Options),
        Avoid(reduceAll(Options.Avoid)),
        Language(fragmentOf(concatenate(this->Parts))) {}

  InterpolationResult run();

private:
  bool refute();
  Terms coreAvoiding(Instantiator &Whole, Terms Conjuncts) const;
  Term interpolateAt(size_t Cut, Term Previous);
  bool refuteInColors(const Terms &A, const Terms &B, Coloring &Colors,
                      TermMap &Meanings, bool Eager);

  std::vector<Terms> Parts;
  const InterpolationOptions &Options;
  Terms Avoid;
  Fragment Language;
  /// With them, the last interpolant and the remaining parts are inconsistent
  /// in T_I + EUF.
  Terms Lemmas;
  InterpolationResult Result;
};

} // namespace

InterpolationResult SequenceInterpolator::run() {
  if (!refute())
    return Result;
  Result.Refuted = true;
  Terms Found;
  Term Previous = boolean(true);
  for (size_t Cut = 1; Cut < Parts.size(); ++Cut) {
    Previous = interpolateAt(Cut, Previous);
    if (Previous.isNull())
      return Result;
    count("itp.interpolants");
    Found.push_back(restoreTerm(Previous));
  }
  Result.Status = Answer::Unsat;
  Result.Interpolants = std::move(Found);
  return Result;
}

/// Decides the conjunction of the parts, with no regard to sides.
bool SequenceInterpolator::refute() {
  Terms Conjuncts = concatenate(Parts);
  bool Trims = Options.Trim && !Options.Eager;
  Instantiator Whole(Options, /*TrackLemmas=*/!Options.Eager);
  if (!Trims)
    for (Term Conjunct : std::exchange(Conjuncts, {}))
      Whole.add(Conjunct);
  Answer Status = Whole.check(Conjuncts, Options.Work);
  if (Status == Answer::Sat) {
    Result.Status = Answer::Sat;
    Result.Model = Whole.model();
  }
  if (Status != Answer::Unsat) {
    Result.Reason = Whole.state().Reason;
    return false;
  }

  Terms Core = coreAvoiding(Whole, Conjuncts);
  TermSet Used(Core.begin(), Core.end());
  for (Term Lemma : Whole.state().Pair.Lemmas)
    if (Used.contains(Lemma))
      Lemmas.push_back(Lemma);
  if (Trims)
    for (Terms &Part : Parts)
      llvm::erase_if(Part, [&](Term T) { return !Used.contains(T); });
  return true;
}

/// A core with as few of the conjuncts to avoid as deleting them in turn gives.
Terms SequenceInterpolator::coreAvoiding(Instantiator &Whole,
                                         Terms Conjuncts) const {
  Terms Core = Whole.core();
  for (Term Conjunct : Terms(Conjuncts)) {
    if (!containsAny(Conjunct, Avoid))
      continue;
    llvm::erase(Conjuncts, Conjunct);
    if (!llvm::is_contained(Core, Conjunct))
      continue;
    if (Whole.check(Conjuncts, Options.Work) == Answer::Unsat)
      Core = Whole.core();
    else
      Conjuncts.push_back(Conjunct);
  }
  return Core;
}

/// Replaces the lemmas by others, none of which is Mixed.
bool SequenceInterpolator::refuteInColors(const Terms &A, const Terms &B,
                                          Coloring &Colors, TermMap &Meanings,
                                          bool Eager) {
  Instantiator Pair({Eager, Options.TotalArrays}, /*TrackLemmas=*/true);
  for (Term Lemma : std::exchange(Lemmas, {}))
    if (!Eager && !Colors.isMixed(Lemma))
      Pair.learn(Lemma);
  Answer Status = instantiatePair(Pair, A, B, Colors, Options);
  if (Status != Answer::Unsat) {
    const RefinementState &State = Pair.state();
    // Where the eager steps are complete, this makes the lazy ones so too.
    if (!Eager && State.Diffs != DiffPolicy::Never &&
        State.Pair.Exposed.empty() && !Options.Work.exhausted())
      return refuteInColors(A, B, Colors, Meanings, /*Eager=*/true);
    Result.Reason = Status == Answer::Sat ? "the reduced problem has a model"
                                          : State.Reason;
    if (State.LocalIndex.exists())
      Result.LocalIndex = restoreTerm(State.LocalIndex);
    return false;
  }
  Lemmas = Pair.core();
  Colors = Pair.state().Colors;
  Meanings = meaningsOfNames(Pair);
  return true;
}

/// Null on failure.
Term SequenceInterpolator::interpolateAt(size_t Cut, Term Previous) {
  if (Previous.isFalse() || (Parts[Cut - 1].empty() && !Options.Eager))
    return Previous;
  Terms A = concatenate({conjuncts(Previous), Parts[Cut - 1]});
  Terms B = concatenate(llvm::ArrayRef(Parts).drop_front(Cut));
  Coloring Colors = colorsOf(A, B, Options);
  TermMap Meanings;
  auto IsMixed = [&](Term Lemma) { return Colors.isMixed(Lemma); };
  if ((Options.Eager || llvm::any_of(Lemmas, IsMixed)) &&
      !refuteInColors(A, B, Colors, Meanings, Options.Eager))
    return {};

  // Step 3: interpolate in T_I + EUF, and restore the names.
  BaseProblem Base{std::move(A), std::move(B), {}, Language, Avoid};
  for (Term Lemma : Lemmas) {
    Terms &Strict = Colors.fits(Lemma, Color::AStrict) ? Base.A : Base.B;
    (Colors.isCommon(Lemma) ? Base.Axioms : Strict).push_back(Lemma);
  }
  llvm::erase_if(Lemmas,
                 [&](Term T) { return !Colors.fits(T, Color::BStrict); });
  llvm::Expected<Term> Found = interpolateBase(Base, Colors, Options.Work);
  if (Found)
    return substitute(*Found, Meanings);
  Result.Reason = llvm::toString(Found.takeError());
  return {};
}

InterpolationResult interpolateSequence(llvm::ArrayRef<Term> Parts,
                                        const InterpolationOptions &Options) {
  count("itp.problems");
  uint64_t Start = workSpent();
  InterpolationResult Result;
  Result.Reason = whyAnyUnsupported(Parts, Options);
  if (!Result.Reason.empty())
    return Result;
  std::vector<Terms> Reduced;
  for (Term Part : Parts)
    Reduced.push_back(conjuncts(reduceTerm(Part)));

  // The negated interpolants of the reversed sequence are interpolants too.
  if (Options.Backward)
    std::ranges::reverse(Reduced);
  Result = SequenceInterpolator(std::move(Reduced), Options).run();
  if (Options.Backward) {
    std::ranges::reverse(Result.Interpolants);
    for (Term &Interpolant : Result.Interpolants)
      Interpolant = !Interpolant;
  }
  if (Options.Prune) {
    // Looks are worth a moment, or as much again as the interpolants took.
    uint64_t Allowed = std::max(workSpent() - Start, 200 * WorkPerMs);
    pruneInterpolants(Parts, Result.Interpolants, Options.TotalArrays,
                      Budget(std::min(Allowed, Options.Work.left())));
  }
  count("itp.unknown", Result.Status == Answer::Unknown);
  return Result;
}

InterpolationResult interpolate(Term A, Term B,
                                const InterpolationOptions &Options) {
  return interpolateSequence({A, B}, Options);
}

llvm::Expected<ReducedProblem>
reduceProblem(Term A, Term B, const InterpolationOptions &Options) {
  if (std::string Reason = whyAnyUnsupported({A, B}, Options); !Reason.empty())
    return llvm::createStringError(Reason);
  Terms OfA = conjuncts(reduceTerm(A)), OfB = conjuncts(reduceTerm(B));
  Instantiator Pair(Options, /*TrackLemmas=*/false);
  if (instantiatePair(Pair, OfA, OfB, colorsOf(OfA, OfB, Options), Options) ==
      Answer::Unknown)
    return llvm::createStringError(Pair.state().Reason);

  const RefinementState &State = Pair.state();
  for (Term Lemma : State.Pair.Lemmas) {
    if (State.Colors.fits(Lemma, Color::AStrict))
      OfA.push_back(Lemma);
    if (State.Colors.fits(Lemma, Color::BStrict))
      OfB.push_back(Lemma);
  }
  ReducedProblem Problem{conj(OfA), conj(OfB), {}};
  TermMap Meanings = meaningsOfNames(Pair);
  for (const IteratedDiffs &Diffs : Pair.iteratedDiffs())
    for (Term Name : Diffs.Names)
      Problem.Names.emplace_back(Name, restoreTerm(Meanings[Name]));
  return Problem;
}

} // namespace cardinal
