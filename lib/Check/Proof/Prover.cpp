// The loop that feeds the solver with instances and lemmas.

#include "cardinal/Check/Prover.h"

#include "Lemmas.h"
#include "Matcher.h"
#include "cardinal/Check/ProofView.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/SolverPool.h"
#include "cardinal/Smt/Thresholds.h"
#include "cardinal/Support/Budget.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/Support/raw_ostream.h"

#include <deque>

namespace cardinal {

using Premise = Obligation::Premise;

Term atAnyIndex(Term Formula) {
  static auto &Replaced = *new TermMap;
  return rewrite(Formula, Replaced, [](Term T) {
    if (!T.isVar() || boundIndexesOf(T).empty())
      return T;
    return var("?any" + T.name().drop_front(2).str());
  });
}

static Term grounded(Term Formula) { return expandReads(atAnyIndex(Formula)); }

class Prover::Impl {
public:
  Impl(const ProofView &View, unsigned Depth, Solvers Source)
      : View(View), Depth(Depth), Source(Source) {}
  Impl(const ProofView &View, RangeContext &Shared)
      : View(View), Depth(0), Source(Fresh), Shared(&Shared), Bounds(Shared) {}
  Impl(const Impl &) = delete;
  Impl &operator=(const Impl &) = delete;
  ~Impl() {
    if (Linear && Source == Pooled)
      returnSolver(std::move(*Linear), tuning());
    if (Linear && Shared && Restarts == 0) {
      Linear->pop();
      Shared->Idle = std::move(Linear);
    }
  }

  void assume(Term Formula) {
    give({Premise::Semantics, 0, {}, expandReads(Formula)}, boolean(true), {});
  }
  void assumeFact(Term Formula, Term Switch, unsigned Index);
  void mention(Term Formula) { notice(grounded(Formula), {}); }
  /// If \p Thorough, lemmas are sought for all products, and not only for those
  /// in the formulas that a model breaks.
  Answer check(llvm::ArrayRef<Term> Assumed, bool Thorough);
  Answer checkNonLinear(llvm::ArrayRef<Term> Assumed);

  uint64_t WorkLimit = 250 * WorkPerMs;
  std::optional<Model> Found;
  /// The formulas that fail in Found once products have their true values.
  Terms Broken;
  Terms Core;
  PremiseList Premises;

private:
  struct Quantified {
    Term Formula, Switch;
    unsigned Index;
    Matcher Instances;
    size_t NextTrigger = 0;
  };

  /// The trigger that an instance is owed to; none for the query itself.
  struct Cause {
    Term Head;
    unsigned Generation = 0;
  };

  void give(Premise New, Term Switch, Cause From);
  void notice(Term Formula, Cause From);
  void instantiate(const Quantified &Fact, const Matcher::Match &At, Term Head);
  void unfold(const Trigger &Call);
  void saturate();
  bool refine(llvm::ArrayRef<Term> Suspects);
  Solver::Tuning tuning() const {
    return Restarts % 2 ? Solver::General : Solver::SmallLinear;
  }
  Solver newSolver();
  Answer solve(Solver &S, llvm::ArrayRef<Term> Assumed, Term (*Encode)(Term));

  const ProofView &View;
  unsigned Depth;
  Solvers Source;
  /// Null unless it works on an Inference.
  RangeContext *Shared = nullptr;
  std::optional<Solver> Linear;
  unsigned Restarts = 0;
  std::optional<Solver> NonLinear;
  /// What the solvers are to have, and how much of it they have.
  Terms Asserted, WithProducts;
  /// Held back until a model breaks one of them.
  Terms Deferred;
  size_t InLinear = 0, InNonLinear = 0;

  std::deque<Quantified> Facts;
  std::deque<Trigger> Triggers;
  size_t NextUnfolded = 0;
  llvm::DenseMap<Term, unsigned> Generations;
  TermSet Noticed, Given;
  ProductLemmas Products;
  BitLemmas Bits;
  std::optional<BoundLemmas> Bounds;
};

/// Whether \p Formula holds of all small numbers, as the limits of types do.
/// They rarely matter, and lead the solver's search far astray.
static bool isRemoteBound(Term Formula) {
  if (Formula.is(Op::And))
    return llvm::all_of(Formula.args(), isRemoteBound);
  if (Formula.is(Op::Or))
    return llvm::any_of(Formula.args(), isRemoteBound);
  return Formula.is(Op::Le) && Formula.arg(1).isNum() &&
         Formula.arg(1).value() >= LeastTypeLimit;
}

void Prover::Impl::give(Premise New, Term Switch, Cause From) {
  Term Formula = New.Formula, Guarded = implies(Switch, Formula);
  if (Guarded.isTrue() || !Given.insert(Guarded).second)
    return;
  // Ranges are mostly about the limits of types.
  bool Defers =
      !Shared && New.Kind == Premise::Semantics && isRemoteBound(Formula);
  (Defers ? Deferred : Asserted).push_back(Guarded);
  if (New.Kind != Premise::Arithmetic && linearise(Formula) != Formula)
    WithProducts.push_back(Guarded);
  Premises.push_back(std::move(New));
  notice(Formula, From);
}

void Prover::Impl::notice(Term Formula, Cause From) {
  PremiseList Lemmas;
  walk(Formula, Noticed, [&](Term T) {
    for (Term Bound : conjuncts(View.program().typeBounds(T)))
      Lemmas.push_back({Premise::Semantics, 0, {}, Bound});
    Products.notice(T, Lemmas);
    Bits.notice(T);
    if (Bounds)
      Bounds->notice(T, Lemmas);
  });

  // Going back to an earlier version of an array is free, since it must end.
  std::optional<CutId> Later = View.owner(From.Head);
  for (Term T : Shared || From.Generation > Depth
                    ? Terms{}
                    : collect(Formula, Trigger::is)) {
    Trigger Next(T, From.Generation);
    std::optional<CutId> Earlier = View.owner(Next.Head);
    bool Descends = Earlier && (Later ? *Earlier < *Later : true);
    if (From.Head.exists() && !Descends)
      ++Next.Generation;
    auto [Best, IsNew] = Generations.try_emplace(T, Next.Generation);
    if (Next.Generation > Depth || (!IsNew && Best->second <= Next.Generation))
      continue;
    Best->second = Next.Generation;
    Triggers.push_back(Next);
  }
  for (Premise &Lemma : Lemmas)
    give(std::move(Lemma), boolean(true), {Term(), Depth + 1});
}

void Prover::Impl::instantiate(const Quantified &Fact, const Matcher::Match &At,
                               Term Head) {
  Term Instance =
      expandReads(substitute(Fact.Formula, Fact.Instances.bound(), At.Values));
  give({Premise::Fact, Fact.Index, At.Values, Instance}, Fact.Switch,
       {Head, At.Generation});
}

void Prover::Impl::assumeFact(Term Formula, Term Switch, unsigned Index) {
  Formula = expandReads(withoutDiff(View.program(), Formula));
  Facts.push_back({Formula, Switch, Index, Matcher(Formula)});
  for (const Matcher::Match &At : Facts.back().Instances.start())
    instantiate(Facts.back(), At, Term());
}

void Prover::Impl::unfold(const Trigger &Call) {
  std::optional<unsigned> Index = View.function(Call.Head.name());
  if (!Index || !Call.Head.sort().isInt())
    return;
  const Recursion &F = View.proof().Functions[*Index];
  auto SameSort = [](Term A, Term B) { return A.sort() == B.sort(); };
  if (!std::ranges::equal(F.Parameters, Call.Args, SameSort))
    return;
  Term AtBase = le(F.Parameters[0], F.Start), Value = F(F.Parameters);
  Term Equation =
      implies(AtBase, eq(Value, F.Base)) && (AtBase || eq(Value, F.Step));
  Terms Args = Call.Args;
  for (Term At : {Args[0], substitute(F.Start, F.Parameters, Args)}) {
    Args[0] = At;
    give({Premise::Definition, *Index, Args,
          expandReads(substitute(Equation, F.Parameters, Args))},
         boolean(true), {Call.Head, Call.Generation});
  }
}

void Prover::Impl::saturate() {
  constexpr size_t MostPremises = 20000;
  for (size_t Before = SIZE_MAX; Before != Triggers.size();) {
    Before = Triggers.size();
    while (NextUnfolded < Triggers.size())
      unfold(Triggers[NextUnfolded++]);
    for (Quantified &Fact : llvm::reverse(Facts)) {
      while (!Fact.Instances.bound().empty() &&
             Fact.NextTrigger < Triggers.size() &&
             !cutoff("prover-premises", Premises.size() >= MostPremises)) {
        const Trigger &Next = Triggers[Fact.NextTrigger++];
        for (const Matcher::Match &At : Fact.Instances.match(Next))
          instantiate(Fact, At, Next.Head);
      }
    }
  }
}

bool Prover::Impl::refine(llvm::ArrayRef<Term> Suspects) {
  PremiseList Lemmas;
  if (Found && Bounds)
    Bounds->refine(*Found, Lemmas);
  if (Found && Lemmas.empty()) {
    Products.refine(*Found, Suspects, Lemmas);
    Bits.refine(*Found, Lemmas);
  }
  for (const Premise &Lemma : Lemmas)
    give(Lemma, boolean(true), {Term(), Depth + 1});
  return !Lemmas.empty();
}

Solver Prover::Impl::newSolver() {
  if (!Shared || Restarts > 0)
    return Source == Pooled ? borrowSolver(tuning()) : Solver(tuning());
  // Making a solver takes longer than most queries about ranges.
  std::optional<Solver> Idle = std::exchange(Shared->Idle, std::nullopt);
  Solver Taken = Idle ? std::move(*Idle) : Solver(tuning());
  Taken.push();
  return Taken;
}

Answer Prover::Impl::solve(Solver &S, llvm::ArrayRef<Term> Assumed,
                           Term (*Encode)(Term)) {
  bool IsLinear = Encode == linearise;
  size_t &Done = IsLinear ? InLinear : InNonLinear;
  for (; Done < Asserted.size(); ++Done) {
    S.add(Encode(Asserted[Done]));
    spendWork(30);
  }
  Terms Encoded;
  for (Term Formula : Assumed)
    Encoded.push_back(Encode(grounded(Formula)));
  if (tracing("prover"))
    llvm::errs() << "query with " << Done << " premises, the last "
                 << (Done ? Asserted.back() : Term()) << '\n';
  uint64_t FirstTry =
      Shared ? WorkLimit / 3 : std::min(WorkLimit, 80 * WorkPerMs);
  // A unit of work on products takes Z3 many times as long.
  S.limitWork(!IsLinear           ? WorkLimit / 10
              : Restarts % 2 == 0 ? FirstTry
                                  : WorkLimit);
  Answer Result = S.check(Encoded);
  if (Result == Answer::Unsat) {
    Terms Enough = S.core();
    TermSet Members(Enough.begin(), Enough.end());
    Core.clear();
    for (auto [Formula, Sent] : llvm::zip_equal(Assumed, Encoded))
      if (Members.contains(Sent))
        Core.push_back(Formula);
  }
  return Result;
}

Answer Prover::Impl::check(llvm::ArrayRef<Term> Assumed, bool Thorough) {
  constexpr unsigned MostRounds = 30;
  Terms Query;
  for (Term Formula : Assumed) {
    Term Ground = grounded(Formula);
    notice(Ground, {});
    if (linearise(Ground) != Ground)
      Query.push_back(Ground);
  }
  saturate();
  Budget Limit(WorkLimit);
  for (unsigned Round = 0;; ++Round) {
    Found.reset();
    Broken.clear();
    if (!Linear)
      Linear = newSolver();
    Answer Result = solve(*Linear, Assumed, linearise);
    // A solver that is lost stays lost, and the other tuning seldom is as well.
    if (Result == Answer::Unknown) {
      Linear.reset();
      InLinear = 0;
      if (++Restarts % 2 == 1)
        continue;
    }
    if (Result != Answer::Sat)
      return Result;
    Found = Linear->model();
    if (!Deferred.empty() && !Found->holds(linearise(conj(Deferred)))) {
      llvm::append_range(Asserted, std::exchange(Deferred, {}));
      continue;
    }
    Terms Open = Query;
    llvm::append_range(Open, WithProducts);
    llvm::copy_if(Open, std::back_inserter(Broken),
                  [&](Term T) { return !Found->holds(T); });
    if (cutoff("prover-rounds", Round >= MostRounds) || Limit.exhausted() ||
        !refine(Thorough && !Broken.empty() ? Open : Broken))
      return Result;
  }
}

Answer Prover::Impl::checkNonLinear(llvm::ArrayRef<Term> Assumed) {
  count("prover.nonlinear");
  if (!NonLinear)
    NonLinear.emplace();
  llvm::append_range(Asserted, std::exchange(Deferred, {}));
  return solve(*NonLinear, Assumed, [](Term T) { return T; });
}

Prover::Prover(const ProofView &View, unsigned Depth, Solvers Source)
    : State(std::make_unique<Impl>(View, Depth, Source)) {}
Prover::Prover(const ProofView &View, RangeContext &Shared)
    : State(std::make_unique<Impl>(View, Shared)) {}
Prover::Prover(Prover &&) noexcept = default;
Prover::~Prover() = default;

void Prover::assume(Term Formula) {
  for (Term Part : conjuncts(Formula))
    State->assume(Part);
}

void Prover::assumeFact(Term Formula, Term Switch, unsigned Index) {
  State->assumeFact(Formula, Switch, Index);
}

void Prover::mention(Term Formula) { State->mention(Formula); }

void Prover::limitWork(uint64_t Units) { State->WorkLimit = Units; }

Answer Prover::check(llvm::ArrayRef<Term> Assumed) {
  return State->check(Assumed, /*Thorough=*/false);
}

Answer Prover::checkHard(llvm::ArrayRef<Term> Assumed) {
  Answer Result = check(Assumed);
  if (Result == Answer::Sat && modelIsInexact())
    Result = State->check(Assumed, /*Thorough=*/true);
  if (Result == Answer::Sat && modelIsInexact() &&
      State->checkNonLinear(Assumed) == Answer::Unsat)
    return Answer::Unsat;
  return Result;
}

bool Prover::holds(Term Formula) const {
  return State->Found && State->Found->holds(linearise(grounded(Formula)));
}

bool Prover::modelIsInexact() const { return !State->Broken.empty(); }
const Terms &Prover::core() const { return State->Core; }

llvm::ArrayRef<Obligation::Premise> Prover::premises() const {
  return State->Premises;
}

} // namespace cardinal
