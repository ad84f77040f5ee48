// Lemmas on bounds. Each is valid whatever the guides say, as one of these:
//   p >= 0 and q >= 0 imply p * q >= 0;   a law of division;   a bit law;
//   an `ite` keeps a bound if the branch that it takes does.

#include "Lemmas.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"

namespace cardinal {

RangeContext::RangeContext(const Inference &Given) {
  for (const Inference::Estimate &Each : Given.Estimates)
    Estimates[expandReads(Each.Of)].push_back(&Each);
  for (const Inference::Corner &Each : Given.Corners) {
    Polynomial About(expandReads(Each.About));
    for (const Polynomial::Monomial &M : About.monomials())
      Corners[M.Base].push_back(&Each);
  }
}

static void addTruth(Term Lemma, PremiseList &Out) {
  Out.push_back({Obligation::Premise::Arithmetic, 0, {}, Lemma});
}

/// With no atom for the bound of each `ite`, a solver tries every path through
/// a chain of them.
void BoundLemmas::noticeChoice(Term T, PremiseList &Out) const {
  Term Condition = T.arg(0), Then = T.arg(1), Else = T.arg(2);
  if (Then.isNum() && Else.isNum()) {
    auto [Low, High] = std::minmax(Then.value(), Else.value());
    return addTruth(within(T, Range{Low, High}), Out);
  }
  auto Keeps = [&](Term (*Compare)(Term, Term), const Integer &End) {
    Term Bound = num(End);
    addTruth(disj({Compare(T, Bound), Condition && !Compare(Then, Bound),
                   !Condition && !Compare(Else, Bound)}),
             Out);
  };
  for (const Inference::Estimate *Each : Guides.Estimates.lookup(T)) {
    if (Each->Low)
      Keeps(ge, *Each->Low);
    if (Each->High)
      Keeps(le, *Each->High);
  }
}

/// An operation on many operands is taken as one on the last and all others.
void BoundLemmas::noticeBitwise(Term T, PremiseList &Out) const {
  Out.push_back(bitSignInstance(T));
  for (const Inference::Estimate *Each : Guides.Estimates.lookup(T))
    for (Term Part = T; Each->High && Part.is(T.op());
         Part = bitwise(T.op(), Part.args().drop_back()))
      Out.push_back(bitWidthInstance(Part, *Each->High));
}

/// For a division by a positive numeral. Bounds that are already rounded spare
/// the solver a search for integer solutions.
void BoundLemmas::noticeQuotient(Term T, PremiseList &Out) const {
  Term X = T.arg(0), By = T.arg(1);
  auto Splits = [&](const Integer &At) {
    addTruth(eq(ge(T, num(At)), ge(X, num(At) * By)), Out);
  };
  if (!Guides.Estimates.contains(T))
    addTruth(divisionLaw(X, By), Out);
  for (const Inference::Estimate *Each : Guides.Estimates.lookup(T)) {
    if (Each->Low)
      Splits(*Each->Low);
    if (Each->High)
      Splits(*Each->High + 1);
  }
}

void BoundLemmas::addCorners(Term About, PremiseList &Out) {
  constexpr size_t MostAtOnce = 16;
  std::vector<const Inference::Corner *> Corners = Guides.Corners.lookup(About);
  for (const Inference::Corner *Each : Corners) {
    Term Lemma =
        productSignLaw(expandReads(Each->Left), expandReads(Each->Right));
    if (Corners.size() <= MostAtOnce)
      addTruth(Lemma, Out);
    else
      Withheld.push_back(Lemma);
  }
}

/// For \p X >= 0, neither result is farther from zero than X.
static void addDivisionBounds(Term X, Term Y, PremiseList &Out) {
  addTruth(divisionLaw(X, Y), Out);
  Term Quotient = intDiv(X, Y);
  for (Term Side : {Y - 1, -Y - 1})
    for (Term Slack : {Quotient, Quotient - 1, -Quotient, -Quotient - 1})
      addTruth(productSignLaw(Side, Slack), Out);
}

void BoundLemmas::notice(Term T, PremiseList &Out) {
  if (!T.sort().isInt())
    return;
  if (T.is(Op::Ite)) {
    noticeChoice(T, Out);
  } else if (T.is(Op::BitAnd) || T.is(Op::BitOr) || T.is(Op::BitXor)) {
    noticeBitwise(T, Out);
  } else if (isProduct(T)) {
    addCorners(Polynomial(T).monomials()[0].Base, Out);
  } else if (T.is(Op::Div) && T.arg(1).isNum() && T.arg(1).value() > 0) {
    noticeQuotient(T, Out);
  } else if (T.is(Op::Div) || (T.is(Op::Mod) && isNonLinear(T))) {
    addDivisionBounds(T.arg(0), T.arg(1), Out);
    addCorners(T, Out);
  }
}

void BoundLemmas::refine(const Model &M, PremiseList &Out) {
  llvm::erase_if(Withheld, [&](Term Lemma) {
    if (M.holds(linearise(Lemma)))
      return false;
    addTruth(Lemma, Out);
    return true;
  });
}

} // namespace cardinal
