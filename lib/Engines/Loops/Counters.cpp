// Counters are guessed from the step as if nothing wrapped, and then proved.

#include "Counters.h"

#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Smt/Thresholds.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

static bool isWordModulus(Term T) {
  return T.isNum() && abs(T.value()) >= LeastWrappingModulus &&
         powerOfTwo(128) % T.value() == 0;
}

static Term withoutWordRemainders(Term T) {
  Polynomial Given(T), Result(num(Given.constant()));
  Integer Period(0);
  for (const auto &[Base, Coefficient] : Given.monomials()) {
    bool Wraps = Base.is(Op::Mod) && isWordModulus(Base.arg(1));
    Result.add(Wraps ? withoutWordRemainders(Base.arg(0)) : Base, Coefficient);
    if (Wraps)
      Period = abs(Coefficient) * Base.arg(1).value();
  }
  if (Period == 0)
    return T;
  Integer Turns = floorDiv(Result.constant() + Period / 2, Period);
  return Result.term() - num(Turns * Period);
}

Term ignoringWraps(Term T) {
  Term Converted = rewrite(T, [](Term Part) {
    if ((Part.is(Op::Le) || Part.is(Op::Eq)) && Part.arg(0).sort().isInt())
      return rebuild(
          Part, {withoutWordRemainders(Part.arg(0) - Part.arg(1)), num(0)});
    if (!Part.is(Op::Ite) || !Part.sort().isInt() || Part.arg(1).isNum() ||
        !isWordModulus(Part.arg(1) - Part.arg(2)))
      return Part;
    auto Offset = [&](unsigned I) {
      return abs(Polynomial(Part.arg(I)).constant());
    };
    return Part.arg(Offset(1) < Offset(2) ? 1 : 2);
  });
  return Converted.sort().isInt() ? withoutWordRemainders(Converted)
                                  : Converted;
}

void carryAcrossJoin(FactBase &Facts, CutId At) {
  const ProofView &View = Facts.view();
  auto Entries = Facts.loops().entries(At);
  if (Entries.size() < 2)
    return;
  std::vector<Fact> Carried;
  Terms Ways;
  for (const auto &Entry : Entries) {
    const Transition *Edge = Entry.first;
    Term Taken = Entry.second;
    auto Carry = [&](Term Formula) {
      Carried.push_back({At, implies(Taken, Formula), false, Term()});
    };
    Ways.push_back(Taken);
    Carry(View.enabled(*Edge));
    for (CutId Cut = Edge->From; Cut != View.graph().dominator(At);
         Cut = View.graph().dominator(Cut)) {
      if (const Transition *Before = View.onlyEntry(Cut))
        Carry(View.enabled(*Before));
      for (unsigned Index : View.factsAt(Cut))
        Carry(View.proof().Facts[Index].Formula);
    }
    if (!Facts.loops().loopAt(At))
      for (Term Symbol : View.program().CutPoints[At].Variables)
        Carry(eq(anyCell(Symbol),
                 expandReads(View.before(*Edge, anyCell(Symbol)))));
  }
  Carried.push_back({At, disj(Ways), false, Term()});
  Facts.keepInductive(Carried);
}

namespace {

class CounterFinder {
public:
  CounterFinder(FactBase &Facts, Loop &L)
      : Facts(Facts), Table(Facts.loops()), L(L) {}

  void run();

private:
  void guessStrides();
  bool useCounterAsClock();
  void useGhostAsClock();
  bool holds(Term Formula) const { return Facts.knows(L.Head, Formula); }
  void offer(Term Formula) { Offered.push_back({L.Head, Formula, false, {}}); }
  void offerLimit(Term Part);
  void offerEither(Term Strong, Term Weak);
  void prove();

  struct Limit {
    Term Bound, First, Evidence;
  };

  FactBase &Facts;
  LoopTable &Table;
  Loop &L;
  std::vector<std::pair<Term, Term>> Strides;
  TermMap Forms;
  std::vector<Fact> Offered;
  std::vector<Limit> Limits;
  /// The second of a pair is tried if the first fails.
  std::vector<std::pair<Term, Term>> Fallbacks;
};

} // namespace

void CounterFinder::guessStrides() {
  for (Term X : Facts.view().program().CutPoints[L.Head].Variables) {
    if (!X.sort().isInt())
      continue;
    Term Stride = ignoringWraps(Table.step(L, X)) - X;
    if (!Table.isInvariant(L, Stride))
      continue;
    Strides.emplace_back(X, Stride);
    Forms[X] = L.Initial[X] + Stride * tau();
  }
}

bool CounterFinder::useCounterAsClock() {
  // Best is one that indexes an array, and next one that ends the loop.
  Terms Used{L.Continues,
             Facts.view().program().CutPoints[L.Head].checksPass()};
  for (const auto &[X, Initial] : L.Initial)
    Used.push_back(Table.step(L, X));
  Terms Accesses =
      collect(Used, [](Term T) { return T.is(Op::Select) || T.is(Op::Store); });
  int Best = -1;
  for (const auto &Entry : Strides) {
    auto [X, Stride] = Entry;
    if (!Stride.isNum() || abs(Stride.value()) != 1)
      continue;
    bool Indexes = llvm::any_of(
        Accesses, [&](Term T) { return contains(T.arg(1), Entry.first); });
    int Score = 2 * int(Indexes) + int(contains(L.Continues, X));
    if (Score <= Best)
      continue;
    Best = Score;
    L.ClockVariable = X;
    L.Clock = Stride * (X - L.Initial[X]);
  }
  return Best >= 0;
}

void CounterFinder::useGhostAsClock() {
  L.Clock = L.ClockVariable = var("iterations@" + std::to_string(L.Head));
  Ghost Count{L.Clock, L.Head, {}};
  for (const Transition *Edge : Facts.view().graph().incoming(L.Head))
    Count.Values.emplace_back(Edge->From, Facts.view().graph().isBackEdge(*Edge)
                                              ? L.Clock + 1
                                              : num(0));
  Facts.add(std::move(Count));
}

void CounterFinder::offerEither(Term Strong, Term Weak) {
  offer(Strong);
  Fallbacks.emplace_back(Strong, Weak);
}

/// What the loop condition \p Part says of the clock: it held the last time.
void CounterFinder::offerLimit(Term Part) {
  Term Test = substitute(ignoringWraps(Part), Forms);
  bool Differs = Test.is(Op::Not) && Test.arg(0).is(Op::Eq);
  Term Atom = Differs ? Test.arg(0) : Test;
  if ((!Differs && !Atom.is(Op::Le)) || !Atom.arg(0).sort().isInt() ||
      !Table.isInvariant(L, substitute(Atom, tau(), num(0))))
    return;
  Term Sum = Atom.arg(0) - Atom.arg(1);
  std::optional<Terms> Parts = coefficientsIn(Sum, tau());
  if (!Parts || Parts->size() != 2)
    return;
  Term Slope = (*Parts)[1], Start = (*Parts)[0];

  if (Differs && Slope.isNum()) {
    Term NotPast = le(L.now(Slope * Sum), num(0));
    offerEither(NotPast, NotPast || gt(Slope * Start, num(0)));
    Limits.push_back({Part, intDiv(-Start, Slope), NotPast});
  } else if (!Differs) {
    Term HeldLast = substitute(Test, tau(), L.Clock - 1);
    Term Weak = HeldLast || le(L.Clock, num(0));
    offerEither(HeldLast, Weak);
    if (Slope.isNum() && Slope.value() > 0)
      for (Term Evidence : {HeldLast, Weak})
        Limits.push_back({Part, intDiv(Slope - Start, Slope), Evidence});
  }
}

void CounterFinder::prove() {
  Offered.clear();
  Limits.clear();
  Fallbacks.clear();
  offer(ge(L.Clock, num(0)));
  for (Term X : Facts.view().program().CutPoints[L.Head].Variables) {
    if (Forms.contains(X)) {
      offer(eq(X, L.now(Forms[X])));
    } else if (X.sort().isInt() && !anySubterm(Table.step(L, X), isCellRead)) {
      offer(ge(X, L.Initial[X]));
      offer(le(X, L.Initial[X]));
    }
  }
  for (Term Part : conjuncts(L.Continues))
    offerLimit(Part);
  Facts.keepInductive(Offered);
  size_t Count = Offered.size();
  for (auto [Strong, Weak] : Fallbacks)
    if (!holds(Strong))
      offer(Weak);
  if (Offered.size() > Count)
    Facts.keepInductive(Offered);
}

void CounterFinder::run() {
  guessStrides();
  bool HasClock = useCounterAsClock();
  if (HasClock)
    prove();
  if (!HasClock || !holds(ge(L.Clock, num(0)))) {
    useGhostAsClock();
    Forms[L.Clock] = tau();
    prove();
  }
  for (const auto &[X, Form] : Forms) {
    if (!holds(eq(X, L.now(Form))))
      continue;
    L.Counters[X] = Form;
    if (X != L.ClockVariable)
      Table.Definitions[X] = L.now(Form);
  }
  for (const Limit &Each : Limits)
    if (holds(Each.Evidence))
      L.Limits.emplace_back(Each.Bound, Each.First);
}

static void findCountersInside(FactBase &Facts, const Loop *Outer) {
  for (CutId At : Facts.loops().inside(Outer)) {
    carryAcrossJoin(Facts, At);
    Loop *L = Facts.loops().loopAt(At);
    if (L && L->Clock.isNull())
      CounterFinder(Facts, *L).run();
    if (L)
      findCountersInside(Facts, L);
  }
}

void proveCounterFacts(FactBase &Facts) { findCountersInside(Facts, nullptr); }

} // namespace cardinal
