// The satisfiability procedure in the language of its callers.

#include "cardinal/Card/CardSolver.h"

#include "Standardization.h"
#include "cardinal/Card/Instantiator.h"
#include "cardinal/Card/Reduction.h"

namespace cardinal {

Term iteratedDiff(Term A, Term B, unsigned N) {
  for (; N > 1; --N)
    B = store(B, diff(A, B), select(A, diff(A, B)));
  return diff(A, B);
}

Term CardModel::value(Term T) const { return Structure->evaluate(T); }

Terms CardModel::applications() const { return Structure->applications(); }

Term CardModel::defaultValue(Sort Type) const {
  return Structure->defaultValue(Type);
}

CardSolver::CardSolver(const CardOptions &Options)
    : Options(Options),
      Reduced(std::make_unique<Instantiator>(Options, /*TrackLemmas=*/false)) {}
CardSolver::CardSolver(CardSolver &&) noexcept = default;
CardSolver &CardSolver::operator=(CardSolver &&) noexcept = default;
CardSolver::~CardSolver() = default;

void CardSolver::add(Term Formula) {
  if (Refusal.empty())
    Refusal = whyUnsupported(Formula, Options.TotalArrays);
  if (Refusal.empty())
    Reduced->add(reduceTerm(Formula));
}

Answer CardSolver::check(llvm::ArrayRef<Term> Assumptions, const Budget &Work) {
  LastRefusal = Refusal;
  for (Term Assumption : Assumptions)
    if (LastRefusal.empty())
      LastRefusal = whyUnsupported(Assumption, Options.TotalArrays);
  if (!LastRefusal.empty())
    return Answer::Unknown;
  Assumed = Assumptions;
  Terms Translated;
  for (Term Assumption : Assumptions)
    Translated.push_back(reduceTerm(Assumption));
  return Reduced->check(Translated, Work);
}

CardModel CardSolver::model() const { return Reduced->model(); }

Terms CardSolver::core() const {
  Terms Members = Reduced->core(), Core;
  TermSet Used(Members.begin(), Members.end());
  for (Term Assumption : Assumed)
    if (Used.erase(reduceTerm(Assumption)))
      Core.push_back(Assumption);
  return Core;
}

std::string CardSolver::reasonUnknown() const {
  return LastRefusal.empty() ? Reduced->state().Reason : LastRefusal;
}

} // namespace cardinal
