// Checks safety, then each fact that safety rests on, and so on backwards.
//
// By induction on the length of a run, each checked invariant holds on arrival
// at its cut point: before the last transition, the facts of all dominators of
// its source held, and they imply the invariant after it.
//
// Summaries follow Hoare's rule for recursive procedures. Only those runs count
// in which each step over a call has a witness: a run that is the same up to
// the call, enters the callee with the Arguments, and arrives at its Exit with
// the Results, stepping over all calls on the way. Each run of the source is
// one of them. Let the length of a run include the steps of the callees that it
// steps over. Then a witness is shorter than its run at the Return, so the
// relation holds at its end by the same induction, however the procedures call
// each other. It remains to read the relation in the state at the Return:
//
// - The Variables of the Entry and the Exit are the Arguments and the Results
//   in the witness. They are replaced, because after a recursive call the same
//   symbols hold the caller's own values.
// - Any other symbol in scope belongs to a strict dominator of the Entry. The
//   witness meets none between the Entry and the Exit, and the Return is none,
//   so both runs still have the value from before the call. The input that
//   chooses between the two runs is the exception, and it is not in scope.

#include "cardinal/Check/ProofChecker.h"

#include "WellFormed.h"
#include "cardinal/Check/InferenceChecker.h"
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
  /// Appends the facts of the summaries in \p View to its other facts.
  explicit Checker(ProofView &View);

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
  /// Null for a fact that the Proof states itself.
  const SummaryFact *partOfSummary(unsigned Index) const {
    return Index < StatedFacts ? nullptr
                               : &View.summaryFacts()[Index - StatedFacts];
  }
  std::set<unsigned> usedSummaries() const;
  std::string titleOf(unsigned Index, const Transition &Edge) const;
  void demandFact(unsigned Index);
  void demandSummary(Goal &For, unsigned Summary);
  bool discharge(CutId At, const Demand &Wanted);
  bool prove(Session &With, CutId At, const Demand &Wanted);

  const ProofView &View;
  const Program &P;
  unsigned StatedFacts;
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

Checker::Checker(ProofView &View)
    : View(View), P(View.program()), StatedFacts(View.proof().Facts.size()) {
  for (const SummaryFact &Part : View.summaryFacts())
    View.add(Part.Stated);
}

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

/// For the obligation that the invariant \p Index holds after \p Edge.
std::string Checker::titleOf(unsigned Index, const Transition &Edge) const {
  const SummaryFact *Part = partOfSummary(Index);
  if (!Part)
    return "an invariant at " + P.CutPoints[Edge.To].Loc.str() +
           (View.graph().isBackEdge(Edge) ? " is preserved"
                                          : " holds on entry");
  const std::string &Name =
      P.Procedures[View.proof().Summaries[Part->Summary].Procedure].Name;
  return Part->Role == SummaryFact::Relation
             ? "the summary of '" + Name + "' holds when it returns"
             : "the precondition of '" + Name + "' holds at a call after " +
                   P.CutPoints[Edge.From].Loc.str();
}

/// A summary is checked and kept as a whole, whichever part of it is used.
void Checker::demandSummary(Goal &For, unsigned Summary) {
  for (auto [Offset, Part] : llvm::enumerate(View.summaryFacts())) {
    if (Part.Summary != Summary || Part.Role == SummaryFact::Instance)
      continue;
    For.Assumes.insert(StatedFacts + Offset);
    demandFact(StatedFacts + Offset);
  }
}

void Checker::demandFact(unsigned Index) {
  auto [Entry, IsNew] = Facts.try_emplace(Index);
  if (!IsNew)
    return;
  Goal *For = &Entry->second;
  if (const SummaryFact *Part = partOfSummary(Index)) {
    demandSummary(*For, Part->Summary);
    if (Part->Role == SummaryFact::Instance)
      return;
  }
  const Fact &F = View.proof().Facts[Index];
  std::string Where = P.CutPoints[F.At].Loc.str();
  Term Formula = withoutDiff(P, F.Formula);
  if (!F.IsLemma) {
    for (const Transition *Edge : View.graph().incoming(F.At))
      Pending[Edge->From].push_back(
          {For, titleOf(Index, *Edge),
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
    if (!F.IsLemma || F.At != At || Index < Wanted.FirstHidden ||
        partOfSummary(Index))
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

std::set<unsigned> Checker::usedSummaries() const {
  std::set<unsigned> Used;
  for (unsigned Index : llvm::make_first_range(Facts))
    if (const SummaryFact *Part = partOfSummary(Index))
      Used.insert(Part->Summary);
  return Used;
}

std::vector<Obligation> Checker::takeSteps() {
  std::set<unsigned> Summaries = usedSummaries();
  std::map<unsigned, unsigned> Numbers;
  unsigned NextFact = 0, NextPart = 0;
  for (unsigned Index = 0; Index < View.proof().Facts.size(); ++Index) {
    const SummaryFact *Part = partOfSummary(Index);
    if (Part ? Summaries.contains(Part->Summary) : Facts.contains(Index))
      Numbers[Index] = Part ? NextPart++ : NextFact++;
  }
  for (Obligation &Step : Steps)
    for (Obligation::Premise &Given : Step.Premises) {
      if (Given.Kind != Obligation::Premise::Fact)
        continue;
      if (partOfSummary(Given.Index))
        Given.Kind = Obligation::Premise::Summary;
      Given.Index = Numbers.at(Given.Index);
    }
  std::reverse(Steps.begin(), Steps.end());
  return std::move(Steps);
}

Proof Checker::usedPart() const {
  const Proof &Whole = View.proof();
  Proof Part{{}, Whole.Functions, {}};
  Terms Mentioned;
  for (unsigned Index : usedSummaries())
    Part.Summaries.push_back(Whole.Summaries[Index]);
  for (unsigned Index : llvm::make_first_range(Facts)) {
    if (!partOfSummary(Index))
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
  auto Ranges = checkInference(P);
  if (!Ranges)
    return Ranges.takeError();
  CheckedProof Result;
  Result.Ranges = std::move(*Ranges);
  Result.Accepted = Work.usedPart();
  Result.Steps = Work.takeSteps();
  count("checker.obligations", Result.Steps.size());
  return Result;
}

ProvedChecks proveChecks(const Program &P, const Proof &Candidate,
                         llvm::ArrayRef<CheckRef> Wanted) {
  ProofView View(P);
  if (llvm::errorToBool(admitProof(View, Candidate)) ||
      llvm::errorToBool(checkInference(P).takeError()))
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
