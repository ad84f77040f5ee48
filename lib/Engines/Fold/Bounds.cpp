// Bounds and witnesses for accumulators.

#include "Accumulators.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

/// The greater of two terms, or with a negative \p Sign the smaller, with all
/// case distinctions outermost so that it can be summed.
static Term extreme(Term A, Term B, int64_t Sign, unsigned Depth) {
  Terms Choices = collect({A, B}, [](Term T) { return T.is(Op::Ite); });
  if (Choices.empty() || Depth == 0)
    return ite(ge(Sign * (A - B), num(0)), A, B);
  Term Condition = Choices.front().arg(0);
  auto Branch = [&](bool Value) {
    return extreme(deciding(A, Condition, Value), deciding(B, Condition, Value),
                   Sign, Depth - 1);
  };
  Term Then = Branch(true);
  return ite(Condition, Then, Branch(false));
}

static Term simplified(Iteration &It, Term T) {
  return substitute(It.Logic.fully(T), It.L.Counters);
}

/// For cells that were either left alone or overwritten in one way.
static Term boundByAlternatives(Iteration &It, Term Increment, int64_t Sign) {
  const auto &Alternatives = It.Table.Alternatives;
  auto Choose = [&](bool Written) {
    return simplified(It, rewrite(Increment, [&](Term T) {
                        auto Found = isCellRead(T)
                                         ? Alternatives.find(cellOf(T).Array)
                                         : Alternatives.end();
                        if (Found == Alternatives.end())
                          return T;
                        Terms Indexes = cellOf(T).Indexes;
                        return substitute(Written ? Found->second.second
                                                  : Found->second.first,
                                          boundIndexes(Indexes.size()),
                                          Indexes);
                      }));
  };
  if (!anySubterm(Increment, [&](Term T) { return Alternatives.contains(T); }))
    return Increment;
  Term Untouched = Choose(false);
  return simplified(It, extreme(Untouched, Choose(true), Sign, 5));
}

/// The increment of \p X at its worst over the tests that tau does not decide.
static Term boundOverTests(Iteration &It, Term Step, Term X, int64_t Sign,
                           unsigned Depth) {
  Terms Tests = collect(Step, [&](Term T) {
    return (T.is(Op::Le) || T.is(Op::Eq)) && !It.isKnown(T);
  });
  if (Tests.empty() || cutoff("fold-case-splits", Depth == 0))
    return incrementOf(Step, X);
  Terms Cases;
  for (bool Value : {true, false})
    Cases.push_back(boundOverTests(It, deciding(Step, Tests[0], Value), X, Sign,
                                   Depth - 1));
  if (Cases[0].isNull() || Cases[1].isNull())
    return {};
  return simplified(It, extreme(Cases[0], Cases[1], Sign, 4));
}

/// The least bound on `Sign * Increment` among the program's own constants and
/// the powers of two.
static Term boundByConstant(Iteration &It, Term Increment, int64_t Sign) {
  const ProofView &View = It.Facts.view();
  Terms Roots{Increment, It.Guard};
  for (CutId Cut : View.relevant(It.L.Head, Increment)) {
    for (unsigned Index : View.factsAt(Cut))
      Roots.push_back(View.proof().Facts[Index].Formula);
    if (const Transition *Entry = View.onlyEntry(Cut))
      Roots.push_back(Entry->Guard);
  }
  std::vector<Integer> Values{Integer(0)};
  for (Term Numeral : collect(Roots, [](Term T) { return T.isNum(); }))
    for (int64_t Offset : {-1, 0})
      Values.push_back(abs(Numeral.value()) + Offset);
  for (unsigned Exponent = 0; Exponent < 63; ++Exponent)
    Values.insert(Values.end(),
                  {powerOfTwo(Exponent), powerOfTwo(Exponent) - 1});
  Values.push_back(Integer(-1));
  llvm::sort(Values);
  auto Least = llvm::partition_point(Values, [&](const Integer &Value) {
    return !It.Logic.implied(le(Sign * Increment, num(Value)));
  });
  return Least == Values.end() ? Term() : Sign * num(*Least);
}

static Term sumOfBounds(Iteration &It, const Carried &X, int64_t Sign) {
  TermMap Inner;
  for (const auto &[Symbol, Bound] : Sign > 0 ? It.Table.Upper : It.Table.Lower)
    if (Symbol != X.Symbol && It.Table.variesIn(It.L, Symbol))
      Inner[Symbol] = Bound;
  Term Step = X.Symbol == X.Place ? It.Table.step(It.L, X.Symbol)
                                  : substitute(X.Step, X.Place, X.Symbol);
  for (Term Last; Step != Last;)
    Step = substitute(Last = Step, Inner);
  Term Increment = boundOverTests(It, simplified(It, Step), X.Symbol, Sign, 2);
  if (Increment.isNull())
    return {};
  Term Bound = boundByAlternatives(It, Increment, Sign), Total;
  if (It.isKnown(Bound) && !anySubterm(Bound, isCellRead))
    Total = antidifference(Bound, [](Term) { return Term(); });
  if (Total.isNull()) {
    Bound = boundByConstant(It, Increment, Sign);
    Total = Bound.isNull() ? Bound : Bound * tau();
  }
  return Total.isNull() ? Total
                        : X.Initial + Total - substitute(Total, tau(), num(0));
}

static bool isCount(const Carried &X) {
  Term Increment = incrementOf(X.Step, X.Symbol);
  return Increment.exists() && Increment.is(Op::Ite) &&
         Increment.arg(1).isNum() && Increment.arg(2).isNum();
}

void boundSum(Iteration &It, const Carried &X) {
  Term Bounds[2], Claims[2];
  for (int Upper : {0, 1}) {
    auto *Relation = Upper ? le : ge;
    It.offer(Relation(It.L.now(X.Place), X.Initial));
    // A count is at least what it was at any earlier time.
    if (X.Form.exists() && X.Place == X.Symbol && isCount(X))
      It.offer(It.always(Relation(It.closed(X.Step), X.Symbol)));
    Bounds[Upper] = sumOfBounds(It, X, Upper ? 1 : -1);
    if (Bounds[Upper].isNull())
      continue;
    Term Claim = withoutDenominators(Relation, X.Place, Bounds[Upper]);
    It.offer(Claims[Upper] = It.L.now(Claim));
    // A running sum in an array leaves its earlier values behind.
    if (X.Place != X.Symbol)
      It.offer(It.always(Claim));
  }
  It.proveOffered();
  for (int Upper : {0, 1})
    if (X.Place == X.Symbol && Claims[Upper].exists() &&
        It.isProved(Claims[Upper]))
      (Upper ? It.Table.Upper : It.Table.Lower)[X.Symbol] =
          It.L.now(Bounds[Upper]);
}

void recallHistory(Iteration &It, const Carried &X) {
  const ProofView &View = It.Facts.view();
  Term Earlier = It.L.iterationOf(boundIndex(0));
  for (unsigned Index : View.factsAt(It.L.Head)) {
    Term Bound = View.proof().Facts[Index].Formula;
    if (!Bound.is(Op::Le) || !contains(Bound, X.Symbol))
      continue;
    Term Then = substitute(substitute(Bound, It.L.Counters), X.Symbol, X.Form);
    if (It.isKnown(Then))
      It.offer(implies(within(Earlier, num(0), It.L.Clock + 1),
                       withPlainDivision(substitute(Then, tau(), Earlier))));
  }
  It.proveOffered();
}

void findWitness(Iteration &It, const Carried &X) {
  auto [Changes, Value] = splitUnchanged(It.ownStep(X), X.Symbol);
  if (Changes.isTrue() || !It.isKnown(Value) || !contains(Changes, tau()))
    return;
  const ProofView &View = It.Facts.view();
  Term Witness = var("when." + X.Symbol.name().str());
  if (!View.owner(Witness)) {
    Ghost Record{Witness, It.L.Head, {}};
    for (const Transition *Edge : View.graph().incoming(It.L.Head))
      if (View.graph().isBackEdge(*Edge))
        Record.Values.emplace_back(
            Edge->From, ite(eq(View.before(*Edge, X.Symbol), X.Symbol), Witness,
                            It.L.ClockVariable));
    It.Facts.add(std::move(Record));
  }
  Term Then = within(tau(), num(0), It.L.Clock) && It.weakened(Changes) &&
              eq(X.Symbol, Value);
  It.offer(
      eq(X.Symbol, X.Initial) ||
      withPlainDivision(substitute(Then, tau(), It.L.iterationOf(Witness))));
  It.proveOffered();
}

} // namespace cardinal
