// The summary of one loop: its scalars, its arrays, and what held in each
// completed iteration.

#include "Summarise.h"

#include "Counters.h"
#include "Writes.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Polynomial.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal {

/// The value after tau iterations, of what is \p Start after \p From of them.
static Term accumulate(Term Step, Term X, Term Start, int64_t From,
                       OpenSum Open) {
  // (x + d) mod m, and its signed form, add up under the remainder.
  Polynomial Whole(Step);
  Term Offset = num(Whole.constant()), Inner = Step - Offset;
  if (Inner.is(Op::Mod) && Inner.arg(1).isNum()) {
    Term Sum = accumulate(Inner.arg(0) + Offset, X, Start, From, Open);
    return Sum.isNull()
               ? Sum
               : intMod(withPlainDivision(Sum) - Offset, Inner.arg(1)) + Offset;
  }
  Term Increment = incrementOf(Step, X);
  Term Total = Increment.exists() ? antidifference(Increment, Open) : Term();
  return Total.isNull() ? Total
                        : Start + Total - substitute(Total, tau(), num(From));
}

Term solveRecurrence(Iteration &It, const Carried &X, Term Step, OpenSum Open) {
  Term AtFirst = le(tau(), num(0));
  if (Step == X.Symbol)
    return X.Initial;
  if (!contains(Step, X.Symbol)) {
    Term Earlier = substitute(Step, tau(), tau() - 1);
    return substitute(Earlier, tau(), num(0)) == X.Initial
               ? Earlier
               : ite(AtFirst, X.Initial, Earlier);
  }
  if (!Step.sort().isInt())
    return {};
  Term First = substitute(Step, {tau(), X.Symbol}, {num(0), X.Initial});
  if (incrementOf(Step, X.Symbol).isNull() && contains(Step, tau())) {
    Term Later = substitute(It.Logic.fully(Step, !AtFirst), It.L.Counters);
    Term Form = incrementOf(Later, X.Symbol).exists()
                    ? accumulate(Later, X.Symbol, First, 1, Open)
                    : Term();
    if (Form.exists())
      return ite(AtFirst, X.Initial, Form);
  }
  return accumulate(Step, X.Symbol, X.Initial, 0, Open);
}

namespace {

class LoopSummary {
public:
  LoopSummary(FactBase &Facts, Loop &L, AccumulatorTheory *Theory)
      : It(Facts, L), L(L), Theory(Theory) {}

  void run();

private:
  void recordLocals();
  bool solve(Carried &X);
  Term claimOf(const Carried &X) const;
  void offerPast(Term Formula);
  void offerGuards();
  void offerOrder(Term Held);
  void offerAbsorption(const Carried &X);
  void offerPosition(const Carried &X);
  void liftInnerFacts(const Loop &Inner);

  Iteration It;
  Loop &L;
  AccumulatorTheory *Theory;
  std::vector<ArraySummary> Arrays;
  Terms Past;
};

} // namespace

/// A ghost array keeps the value of a local in each iteration, unless an array
/// of the program does.
void LoopSummary::recordLocals() {
  const ProofView &View = It.Facts.view();
  Terms Locals;
  for (ArraySummary &Array : Arrays) {
    Array.findRecords();
    llvm::append_range(Locals, Array.localsThatMatter());
  }
  for (const CellUpdate &Update : It.Cells)
    for (Term Local : It.localsOf(Update.Value))
      if (contains(It.Guard, Local) && contains(Update.Changes, tau()))
        Locals.push_back(Local);

  for (Term Local : Locals) {
    Term History =
        var("each." + Local.name().str() + "@" + std::to_string(L.Head),
            Sort::array(Sort::integer(), Local.sort()));
    Term Slot = L.Counters[L.ClockVariable];
    if (!It.Records.try_emplace(Local, select(History, Slot)).second)
      continue;
    if (!Local.sort().isArray())
      offerPast(substitute(View.program().typeBounds(Local), It.Records));
    if (View.owner(History))
      continue;
    Ghost Record{History, L.Head, {}};
    for (const Transition *Edge : View.graph().incoming(L.Head))
      if (View.graph().isBackEdge(*Edge))
        Record.Values.emplace_back(Edge->From,
                                   store(History, L.ClockVariable, Local));
    It.Facts.add(std::move(Record));
  }
}

bool LoopSummary::solve(Carried &X) {
  Term Step = It.closed(X.Step);
  if (X.Form.exists() || !It.isKnown(Step, X.Symbol))
    return false;
  Term Simple = Step;
  if (!coefficientsIn(Step - X.Symbol, tau()) ||
      contains(Step - X.Symbol, X.Symbol))
    Simple = substitute(It.Logic.fully(Step), L.Counters);
  X.Form = solveRecurrence(It, X, Simple);
  if (X.Form.isNull() && Theory)
    X.Form = Theory->solve(It, X, Simple);
  return X.Form.exists();
}

Term LoopSummary::claimOf(const Carried &X) const {
  Term Place = L.now(X.Place), Form = L.now(X.Form);
  return Place.sort().isInt() ? withoutDenominators(eq, Place, Form)
                              : eq(Place, withPlainDivision(Form));
}

void LoopSummary::offerPast(Term Formula) {
  Past.push_back(It.always(Formula));
  It.offer(Past.back());
}

/// If neighbouring cells were in order, then so are any two.
void LoopSummary::offerOrder(Term Held) {
  Terms Reads = collect(Held, isCellRead);
  if (!Held.is(Op::Le) || Reads.size() != 2)
    return;
  for (int First : {0, 1}) {
    if (substitute(Reads[First], tau(), tau() + 1) != Reads[1 - First])
      continue;
    Term From = L.iterationOf(boundIndex(0));
    offerPast(implies(
        within(From, num(0), tau() + 1),
        substitute(Held, Reads[First], substitute(Reads[First], tau(), From))));
  }
}

void LoopSummary::offerGuards() {
  for (Term Part : conjuncts(It.Guard))
    for (Term Closed : {It.closed(Part), It.closedOverCurrent(Part)})
      if (Term Held = It.weakened(Closed);
          contains(Held, tau()) && anySubterm(Held, isCellRead)) {
        offerPast(Held);
        offerOrder(Held);
      }
}

/// A maximum, a flag or a mask is not changed by meeting an earlier cell again.
void LoopSummary::offerAbsorption(const Carried &X) {
  Term Step = It.ownStep(X);
  if (X.Symbol != X.Place || !It.isKnown(Step, X.Symbol) ||
      !contains(Step, tau()) || !contains(Step, X.Symbol) ||
      (Step.sort().isInt() && incrementOf(Step, X.Symbol).exists()))
    return;
  auto [Changes, Value] = splitUnchanged(Step, X.Symbol);
  offerPast(implies(Changes, eq(Value, X.Symbol)));
  if (!Changes.isTrue() && contains(Changes, X.Symbol))
    offerPast(!Changes);
}

/// A variable that is set to the current position tells when it was set, and so
/// what was tested and assigned then.
void LoopSummary::offerPosition(const Carried &X) {
  auto [Changes, Value] = splitUnchanged(X.Step, X.Symbol);
  auto Form = Value.sort().isInt() ? linearIn(Value, tau()) : std::nullopt;
  if (X.Symbol != X.Place || Changes.isTrue() || !Form ||
      abs(Form->Slope) != 1 || !It.Table.isInvariant(L, Form->Rest))
    return;
  Term When = num(Form->Slope) * (X.Symbol - Form->Rest);
  Term Unset = eq(X.Symbol, X.Initial);
  It.offer(Unset || within(When, num(0), L.Clock));
  It.offer(Unset || substitute(It.weakened(Changes), tau(), When));
  for (const Carried &Other : It.Scalars) {
    auto [Also, Stored] = splitUnchanged(Other.Step, Other.Symbol);
    if (&Other == &X || Also != Changes || Other.Symbol != Other.Place ||
        !It.isKnown(Stored))
      continue;
    Term Kept = eq(Other.Symbol, substitute(Stored, tau(), When));
    It.offer(Kept);
    It.offer(Kept || (Unset && eq(Other.Symbol, Other.Initial)));
  }
}

/// What an inner loop has established may have held after each of its runs.
void LoopSummary::liftInnerFacts(const Loop &Inner) {
  TermMap Outer;
  for (const Carried &X : It.Scalars)
    if (X.Symbol == X.Place && It.Table.step(L, X.Symbol).isVar())
      Outer[It.Table.step(L, X.Symbol)] = X.Symbol;
  for (const CellUpdate &Update : It.Cells)
    if (It.Table.step(L, Update.Array).isVar())
      Outer[It.Table.step(L, Update.Array)] = Update.Array;
  for (Term Formula : Inner.PastFacts) {
    Term Held = implies(It.Table.reaches(L, Inner.Head), Formula);
    Held = It.Logic.withInnerLoops(substitute(Held, Outer));
    Held = substitute(Held, L.Counters);
    if (It.localsOf(Held).empty())
      offerPast(Held);
  }
}

void LoopSummary::run() {
  for (const CellUpdate &Update : It.Cells)
    Arrays.emplace_back(It, Update);
  recordLocals();
  for (bool Progress = true; Progress;) {
    Progress = false;
    for (Carried &X : It.Scalars)
      Progress |= solve(X);
  }
  for (const Carried &X : It.Scalars) {
    if (X.Form.exists())
      It.offer(claimOf(X));
    if (X.Form.isNull() || (isFold(X.Form) && !L.Summarised)) {
      offerAbsorption(X);
      offerPosition(X);
    }
  }
  for (ArraySummary &Array : Arrays)
    Array.offerFacts();
  offerGuards();
  for (CutId At : It.Table.inside(&L))
    if (const Loop *Inner = It.Table.loopAt(At))
      liftInnerFacts(*Inner);
  It.proveOffered();

  for (Carried &X : It.Scalars) {
    if (X.Form.exists() && !It.isProved(claimOf(X)))
      X.Form = Term();
    if (X.Form.exists() && X.Place == X.Symbol)
      It.Table.Definitions[X.Symbol] = L.now(X.Form);
  }
  for (ArraySummary &Array : Arrays)
    Array.define();
  for (Term Formula : Past)
    if (!Formula.isTrue() && It.isProved(Formula) &&
        !llvm::is_contained(L.PastFacts, Formula))
      L.PastFacts.push_back(Formula);
  summariseScatteredWrites(It);
  if (Theory)
    Theory->finish(It);
  L.Summarised = true;
  L.HasUnsolved = llvm::any_of(It.Scalars, [](const Carried &X) {
    return X.Form.isNull() || isFold(X.Form);
  });
  for (CutId At : It.Table.inside(&L))
    if (const Loop *Inner = It.Table.loopAt(At))
      L.HasUnsolved |= Inner->HasUnsolved;
  count("summary.loops");
}

static bool summariseInside(FactBase &Facts, const Loop *Outer, Budget Limit,
                            AccumulatorTheory *Theory) {
  for (CutId At : Facts.loops().inside(Outer)) {
    carryAcrossJoin(Facts, At);
    carryPastLastIteration(Facts, At);
    Loop *L = Facts.loops().loopAt(At);
    if (!L)
      continue;
    if (!summariseInside(Facts, L, Limit, Theory) || Limit.exhausted())
      return false;
    if (!L->Summarised || (Theory && L->HasUnsolved))
      LoopSummary(Facts, *L, Theory).run();
  }
  return true;
}

bool summariseLoops(FactBase &Facts, Budget Limit, AccumulatorTheory *Theory) {
  proveCounterFacts(Facts);
  return summariseInside(Facts, nullptr, Limit, Theory);
}

} // namespace cardinal
