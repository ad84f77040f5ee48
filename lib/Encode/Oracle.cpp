// Passes questions on to the interval analysis, and records its answers.

#include "Oracle.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

bool Oracle::Bounds::within(const Interval &Wanted) const {
  if (!Values.within(Wanted))
    return false;
  Asked.claim(Of, {}, Wanted);
  return true;
}

std::optional<Integer> Oracle::Bounds::period(const Integer &Start,
                                              const Integer &Length) const {
  if (!Values.Low)
    return std::nullopt;
  Integer K = floorDiv(*Values.Low - Start, Length), First = Start + K * Length;
  return within({First, First + Length - 1}) ? std::optional(K) : std::nullopt;
}

Range Oracle::Bounds::narrow(const Range &Candidates) const {
  Interval Used = Values.beyond(Candidates);
  Asked.claim(Of, {}, Used);
  return {Used.Low.value_or(Candidates.Low),
          Used.High.value_or(Candidates.High)};
}

void Oracle::enter(Term Condition) {
  assert((Scopes.empty() || Scopes.back().Condition.isNull()) &&
         "a claim has one local condition at most");
  Scopes.push_back({Condition, Known.mark(), StandingKeys.size()});
  if (Condition.exists())
    Known.assume(Condition);
}

void Oracle::leave() {
  Known.rollBack(Scopes.back().FactsMark);
  for (; StandingKeys.size() > Scopes.back().StandingMark;
       StandingKeys.pop_back())
    Standing[StandingKeys.back()].pop_back();
  Scopes.pop_back();
}

/// A settled check is recorded even if it repeats a claim, so that a
/// certificate names it.
void Oracle::claim(Term Subject, Term Same, const Interval &Values,
                   CheckKind Kind) {
  assert(!Scopes.empty() && "a claim is made in a block");
  if (Same.exists() ? Subject == Same
                    : !Values.isBounded() ||
                          (Subject.isNum() &&
                           Interval::only(Subject.value()).within(Values)))
    return;
  llvm::SmallVector<unsigned, 2> &Earlier = Standing[{Subject, Same}];
  if (Kind == CheckKind::Unsupported &&
      llvm::any_of(Earlier, [&](unsigned Index) {
        return Claims[Index].Values.within(Values);
      }))
    return;
  Earlier.push_back(Claims.size());
  StandingKeys.emplace_back(Subject, Same);
  Claims.push_back(
      {Here, Scopes.back().Condition, Subject, Same, Values, Kind});
}

Term Oracle::simplify(Term Formula) {
  Term Simple = Known.simplify(Formula);
  claim(Formula, Simple);
  return Simple;
}

Term Oracle::simplifyCheck(CheckKind Kind, Term Holds) {
  Term Open = Known.simplify(Holds);
  // The ranges of a loop may still be guesses, which must not hide its exit.
  if (Kind == CheckKind::UnreachCall || Open.isFalse())
    return Holds;
  claim(Holds, Open, {}, Open.isTrue() ? Kind : CheckKind::Unsupported);
  return Open;
}

std::optional<bool> Oracle::decide(Term Formula) {
  Term Simple = Known.simplify(Formula);
  if (!Simple.isTrue() && !Simple.isFalse())
    return std::nullopt;
  claim(Formula, Simple);
  return Simple.isTrue();
}

bool Oracle::proves(Term Formula) {
  if (!Known.proves(Formula))
    return false;
  claim(Formula, boolean(true));
  return true;
}

bool Oracle::fits(Term T, const Interval &Values) {
  if (!Known.fits(T, Values))
    return false;
  claim(T, {}, Values);
  return true;
}

void Oracle::askVariable(const Block &B, Term Symbol,
                         const std::optional<Range> &Type) {
  assert(Here.Checks == 0 && "Values hold before any check of the stretch");
  Interval Values = Cuts.addVariable(B, Symbol, Type);
  // Values are assumed even where the cut point is not reached, so there must
  // be some.
  if (Values.closed() && *Values.Low <= *Values.High &&
      Values.beyond(Type).isBounded())
    Narrowed[Symbol] = {Here, {}, Symbol, {}, Values};
}

} // namespace cardinal::frontend
