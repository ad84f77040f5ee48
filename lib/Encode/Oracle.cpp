// Passes questions on to the interval analysis.

#include "Oracle.h"

namespace cardinal::frontend {

std::optional<Integer> Oracle::Bounds::period(const Integer &Start,
                                              const Integer &Length) const {
  if (!Values.Low)
    return std::nullopt;
  Integer K = floorDiv(*Values.Low - Start, Length), First = Start + K * Length;
  return within({First, First + Length - 1}) ? std::optional(K) : std::nullopt;
}

Range Oracle::Bounds::narrow(Range Candidates) const {
  if (Values.Low && *Values.Low > Candidates.Low)
    Candidates.Low = *Values.Low;
  if (Values.High && *Values.High < Candidates.High)
    Candidates.High = *Values.High;
  return Candidates;
}

void Oracle::enter(Term Condition) {
  Marks.push_back(Known.mark());
  if (Condition.exists())
    Known.assume(Condition);
}

void Oracle::leave() {
  Known.rollBack(Marks.back());
  Marks.pop_back();
}

std::optional<bool> Oracle::decide(Term Formula) {
  Term Simple = Known.simplify(Formula);
  if (!Simple.isTrue() && !Simple.isFalse())
    return std::nullopt;
  return Simple.isTrue();
}

void Oracle::hintVariable(const Block &B, Term Symbol,
                          const std::optional<Range> &Type) {
  if (std::optional<Range> Values = Cuts.addVariable(B, Symbol, Type).closed())
    Narrowed[Symbol] = *Values;
}

} // namespace cardinal::frontend
