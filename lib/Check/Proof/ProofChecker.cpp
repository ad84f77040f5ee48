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

/// That Claim holds whenever a run is at the cut point under which it is filed.
struct Demand {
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

  llvm::Error run();
  /// The proof without what was not used, with the premises renumbered.
  Proof usedPart();

  std::vector<Obligation> Steps;

private:
  void demandSafety();
  void demandFact(unsigned Index);
  llvm::Error discharge(CutId At);
  bool prove(Session &With, CutId At, const Demand &Wanted);

  const ProofView &View;
  const Program &P;
  std::map<CutId, std::vector<Demand>> Pending;
  std::set<unsigned> Used;
};

} // namespace

void Checker::demandSafety() {
  for (auto [At, Cut] : llvm::enumerate(P.CutPoints))
    for (auto [Index, C] : llvm::enumerate(Cut.Checks))
      if (P.covers(C))
        Pending[At].push_back({"the " + nameOf(C.Kind).str() + " check at " +
                                   C.Loc.str() + " passes",
                               !violation(Cut, Index)});
}

void Checker::demandFact(unsigned Index) {
  if (!Used.insert(Index).second)
    return;
  const Fact &F = View.proof().Facts[Index];
  std::string Where = P.CutPoints[F.At].Loc.str();
  Term Formula = withoutDiff(P, F.Formula);
  if (!F.IsLemma) {
    for (const Transition *Edge : View.graph().incoming(F.At))
      Pending[Edge->From].push_back(
          {"an invariant at " + Where +
               (View.graph().isBackEdge(*Edge) ? " is preserved"
                                               : " holds on entry"),
           implies(View.enabled(*Edge), View.before(*Edge, Formula))});
  } else if (F.InductionBase.isNull()) {
    Pending[F.At].push_back({"a lemma at " + Where + " holds", Formula, Index});
  } else {
    Term K = boundIndex(0), AtBase = le(K, F.InductionBase);
    Pending[F.At].push_back({"the base of a lemma at " + Where + " holds",
                             implies(AtBase, Formula), Index});
    Pending[F.At].push_back(
        {"the step of a lemma at " + Where + " holds",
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
  return true;
}

llvm::Error Checker::discharge(CutId At) {
  std::vector<Demand> &Queue = Pending[At];
  // Each session instantiates more deeply than the one before.
  constexpr unsigned Deepest = 3;
  std::deque<Session> Sessions;
  for (size_t Next = 0; Next < Queue.size(); ++Next) {
    Demand Wanted = Queue[Next];
    bool Proved = Wanted.Claim.isTrue();
    for (unsigned Depth = 1; Depth <= Deepest && !Proved; ++Depth) {
      if (Sessions.size() < Depth) {
        Terms Focus;
        for (const Demand &Each : Queue)
          Focus.push_back(Each.Claim);
        Sessions.emplace_back(View, At, Depth < Deepest ? Focus : Terms{},
                              Depth);
      }
      Proved = prove(Sessions[Depth - 1], At, Wanted);
      count("checker.retries", Proved ? 0 : 1);
    }
    if (!Proved)
      return llvm::createStringError("not shown that " + Wanted.Title);
  }
  Pending.erase(At);
  return llvm::Error::success();
}

llvm::Error Checker::run() {
  demandSafety();
  while (!Pending.empty())
    if (llvm::Error Failure = discharge(Pending.rbegin()->first))
      return Failure;
  std::reverse(Steps.begin(), Steps.end());
  return llvm::Error::success();
}

Proof Checker::usedPart() {
  const Proof &Whole = View.proof();
  Proof Part{{}, Whole.Functions, {}};
  std::map<unsigned, unsigned> Numbers;
  Terms Mentioned;
  for (unsigned Index : Used) {
    Numbers[Index] = Part.Facts.size();
    Part.Facts.push_back(Whole.Facts[Index]);
    Mentioned.push_back(Whole.Facts[Index].Formula);
    if (Whole.Facts[Index].InductionBase.exists())
      Mentioned.push_back(Whole.Facts[Index].InductionBase);
  }
  for (Obligation &Step : Steps)
    for (Obligation::Premise &Given : Step.Premises)
      if (Given.Kind == Obligation::Premise::Fact)
        Given.Index = Numbers[Given.Index];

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
  if (llvm::Error Failure = Work.run())
    return Failure;
  CheckedProof Result;
  Result.Accepted = Work.usedPart();
  Result.Steps = std::move(Work.Steps);
  count("checker.obligations", Result.Steps.size());
  return Result;
}

} // namespace cardinal
