// Checks safety, then each fact that safety rests on, and so on backwards.
//
// By induction on the length of a run, each checked invariant holds on arrival
// at its cut point: before the last transition, the facts of all dominators of
// its source held, and they imply the invariant after it.

#include "cardinal/Check/ProofChecker.h"

#include "WellFormed.h"
#include "cardinal/Check/Prover.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Budget.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"

#include <deque>
#include <map>
#include <set>

namespace cardinal {
namespace {

/// A check or a fact that has to be proved.
struct Goal {
  /// The facts that the proofs of its demands assume.
  std::set<unsigned> Assumes;
  /// Whether one of its demands was not shown.
  bool Failed = false;
};

/// That Claim holds whenever a run is at the cut point under which it is filed.
struct Demand {
  Goal *For;
  std::string Title;
  Term Claim;
  /// Lemmas from this index on, at that cut point, may not be used.
  unsigned FirstHidden = UINT_MAX;
};

/// A prover that knows the facts at a cut point, each under a switch.
struct Session {
  Session(const ProofView &View, CutId At, llvm::ArrayRef<Term> Focus,
          unsigned Depth)
      : Logic(View, Depth) {
    Logic.limitWork(WorkPerMs * 1000 * Depth);
    for (CutId Cut : View.relevant(At, Focus)) {
      if (const Transition *Entry = View.onlyEntry(Cut))
        Logic.assume(View.enabled(*Entry));
      for (unsigned Index : View.factsAt(Cut)) {
        Term Switch = var("?use" + std::to_string(Index), Sort::boolean());
        Logic.assumeFact(View.proof().Facts[Index].Formula, Switch, Index);
        Switches[Index] = Switch;
      }
    }
  }

  Prover Logic;
  std::map<unsigned, Term> Switches;
};

class Checker {
public:
  explicit Checker(const ProofView &View) : View(View), P(View.program()) {}

  void demandCheck(CheckRef Wanted);
  /// Works through the demands until one fails, which the error names. Another
  /// call goes on with the rest.
  llvm::Error run();
  /// Once no demand is left: fails each goal that rests on a failed one, and
  /// forgets the facts that no proved check rests on.
  void dropFailures();
  bool proved(CheckRef Wanted) const { return !Checks.at(Wanted).Failed; }
  /// The proof without what was not used.
  Proof usedPart() const;
  /// In the order of the program, with the facts numbered as in usedPart.
  std::vector<Obligation> takeSteps();

private:
  void demandFact(unsigned Index);
  bool discharge(CutId At, const Demand &Wanted);
  bool prove(Session &With, CutId At, const Demand &Wanted);

  const ProofView &View;
  const Program &P;
  std::map<CheckRef, Goal> Checks;
  std::map<unsigned, Goal> Facts;
  std::map<CutId, std::vector<Demand>> Pending;
  /// The cut point that is being worked on, the number of its demands that are
  /// done, and its sessions. Each instantiates more deeply than the one before.
  std::optional<CutId> Current;
  size_t Done = 0;
  std::deque<Session> Sessions;
  std::vector<Obligation> Steps;
};

} // namespace

void Checker::demandCheck(CheckRef Wanted) {
  assert(Wanted.At < P.CutPoints.size() &&
         Wanted.Index < P.CutPoints[Wanted.At].Checks.size() &&
         "the program has no such check");
  const CutPoint &Cut = P.CutPoints[Wanted.At];
  const Check &C = Cut.Checks[Wanted.Index];
  Pending[Wanted.At].push_back(
      {&Checks[Wanted],
       "the " + nameOf(C.Kind).str() + " check at " + C.Loc.str() + " passes",
       !violation(Cut, Wanted.Index)});
}

void Checker::demandFact(unsigned Index) {
  auto [Entry, IsNew] = Facts.try_emplace(Index);
  if (!IsNew)
    return;
  Goal *For = &Entry->second;
  const Fact &F = View.proof().Facts[Index];
  std::string Where = P.CutPoints[F.At].Loc.str();
  Term Formula = withoutDiff(P, F.Formula);
  if (!F.IsLemma) {
    for (const Transition *Edge : View.graph().incoming(F.At))
      Pending[Edge->From].push_back(
          {For,
           "an invariant at " + Where +
               (View.graph().isBackEdge(*Edge) ? " is preserved"
                                               : " holds on entry"),
           implies(View.enabled(*Edge), View.before(*Edge, Formula))});
  } else if (F.InductionBase.isNull()) {
    Pending[F.At].push_back(
        {For, "a lemma at " + Where + " holds", Formula, Index});
  } else {
    Term K = boundIndex(0), AtBase = le(K, F.InductionBase);
    Pending[F.At].push_back({For, "the base of a lemma at " + Where + " holds",
                             implies(AtBase, Formula), Index});
    Pending[F.At].push_back(
        {For, "the step of a lemma at " + Where + " holds",
         AtBase || implies(substitute(Formula, K, K - 1), Formula), Index});
  }
}

bool Checker::prove(Session &With, CutId At, const Demand &Wanted) {
  Terms Assumed = conjuncts(!Wanted.Claim);
  for (const auto &[Index, Switch] : With.Switches) {
    const Fact &F = View.proof().Facts[Index];
    if (!F.IsLemma || F.At != At || Index < Wanted.FirstHidden)
      Assumed.push_back(Switch);
  }
  if (With.Logic.checkHard(Assumed) != Answer::Unsat)
    return false;

  std::set<unsigned> Needed;
  for (const auto &[Index, Switch] : With.Switches)
    if (llvm::is_contained(With.Logic.core(), Switch))
      Needed.insert(Index);
  Obligation Step{Wanted.Title, {}, expandReads(atAnyIndex(Wanted.Claim))};
  for (const Obligation::Premise &Given : With.Logic.premises())
    if (Given.Kind != Obligation::Premise::Fact || Needed.contains(Given.Index))
      Step.Premises.push_back(Given);
  Steps.push_back(std::move(Step));
  for (unsigned Index : Needed)
    demandFact(Index);
  Wanted.For->Assumes.merge(Needed);
  return true;
}

bool Checker::discharge(CutId At, const Demand &Wanted) {
  constexpr unsigned Deepest = 3;
  if (Wanted.Claim.isTrue())
    return true;
  for (unsigned Depth = 1; Depth <= Deepest; ++Depth) {
    if (Sessions.size() < Depth) {
      Terms Focus;
      for (const Demand &Each : Pending[At])
        Focus.push_back(Each.Claim);
      Sessions.emplace_back(View, At, Depth < Deepest ? Focus : Terms{}, Depth);
    }
    bool Proved = prove(Sessions[Depth - 1], At, Wanted);
    count("checker.retries", Proved ? 0 : 1);
    if (Proved)
      return true;
  }
  return false;
}

llvm::Error Checker::run() {
  while (!Pending.empty()) {
    if (!Current)
      Current = Pending.rbegin()->first;
    while (Done < Pending[*Current].size()) {
      Demand Wanted = Pending[*Current][Done++];
      if (Wanted.For->Failed || discharge(*Current, Wanted))
        continue;
      Wanted.For->Failed = true;
      return llvm::createStringError("not shown that " + Wanted.Title);
    }
    Pending.erase(*Current);
    Current.reset();
    Done = 0;
    Sessions.clear();
  }
  return llvm::Error::success();
}

void Checker::dropFailures() {
  assert(Pending.empty() && "a goal with an open demand would pass as proved");
  auto Spread = [&](Goal &G) {
    if (G.Failed)
      return false;
    G.Failed = llvm::any_of(
        G.Assumes, [&](unsigned Index) { return Facts.at(Index).Failed; });
    return G.Failed;
  };
  for (bool Changed = true; std::exchange(Changed, false);)
    for (auto &[Index, G] : Facts)
      Changed |= Spread(G);

  std::vector<unsigned> Needed;
  for (auto &[Ref, G] : Checks) {
    Spread(G);
    if (!G.Failed)
      llvm::append_range(Needed, G.Assumes);
  }
  std::map<unsigned, Goal> Kept;
  for (size_t Next = 0; Next < Needed.size(); ++Next) {
    const Goal &G = Facts.at(Needed[Next]);
    assert(!G.Failed && "a proved goal rests on a failed one");
    if (Kept.emplace(Needed[Next], G).second)
      llvm::append_range(Needed, G.Assumes);
  }
  Facts = std::move(Kept);
}

std::vector<Obligation> Checker::takeSteps() {
  std::map<unsigned, unsigned> Numbers;
  for (unsigned Index : llvm::make_first_range(Facts))
    Numbers.emplace(Index, Numbers.size());
  for (Obligation &Step : Steps)
    for (Obligation::Premise &Given : Step.Premises)
      if (Given.Kind == Obligation::Premise::Fact)
        Given.Index = Numbers.at(Given.Index);
  std::reverse(Steps.begin(), Steps.end());
  return std::move(Steps);
}

Proof Checker::usedPart() const {
  const Proof &Whole = View.proof();
  Proof Part{{}, Whole.Functions, {}};
  Terms Mentioned;
  for (unsigned Index : llvm::make_first_range(Facts)) {
    Part.Facts.push_back(Whole.Facts[Index]);
    Mentioned.push_back(Whole.Facts[Index].Formula);
    if (Whole.Facts[Index].InductionBase.exists())
      Mentioned.push_back(Whole.Facts[Index].InductionBase);
  }

  TermSet Seen;
  while (!Mentioned.empty()) {
    for (Term Root : std::exchange(Mentioned, {}))
      walk(Root, Seen, [](Term) {});
    Part.Ghosts.clear();
    for (const Ghost &G : Whole.Ghosts) {
      if (!Seen.contains(G.Symbol))
        continue;
      Part.Ghosts.push_back(G);
      for (const auto &[From, Value] : G.Values)
        if (!Seen.contains(Value))
          Mentioned.push_back(Value);
    }
  }
  return Part;
}

llvm::Expected<CheckedProof> checkProof(const Program &P,
                                        const Proof &Candidate) {
  ProofView View(P);
  if (llvm::Error Failure = admitProof(View, Candidate))
    return Failure;
  Checker Work(View);
  for (CutId At = 0; At < P.CutPoints.size(); ++At)
    for (unsigned Index = 0; Index < P.CutPoints[At].Checks.size(); ++Index)
      if (P.covers(P.CutPoints[At].Checks[Index]))
        Work.demandCheck({At, Index});
  if (llvm::Error Failure = Work.run())
    return Failure;
  CheckedProof Result;
  Result.Accepted = Work.usedPart();
  Result.Steps = Work.takeSteps();
  count("checker.obligations", Result.Steps.size());
  return Result;
}

ProvedChecks proveChecks(const Program &P, const Proof &Candidate,
                         llvm::ArrayRef<CheckRef> Wanted) {
  ProofView View(P);
  if (llvm::errorToBool(admitProof(View, Candidate)))
    return {};
  Checker Work(View);
  for (CheckRef Ref : Wanted)
    Work.demandCheck(Ref);
  while (llvm::errorToBool(Work.run()))
    count("checker.unproved");
  Work.dropFailures();
  ProvedChecks Result{{}, Work.usedPart()};
  llvm::copy_if(Wanted, std::back_inserter(Result.Checks),
                [&](CheckRef Ref) { return Work.proved(Ref); });
  return Result;
}

} // namespace cardinal
