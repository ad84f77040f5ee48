// Proves the claims of an Inference and its invariants together, by induction
// on the length of a run. In a stretch, the proof of a claim may assume the
// checks and claims before it, and that of an invariant after a transition all
// of them.
//
// Both may also assume, of each dominator of the stretch, its invariants and
// the way in which the run last left it: all its checks passed, and it took one
// of the transitions that lead on without coming back. Since then the run has
// met only cut points that this one strictly dominates, so its symbols, and
// those of its own dominators, are unchanged.

#include "cardinal/Check/InferenceChecker.h"

#include "Lemmas.h"
#include "PremiseStack.h"
#include "WellFormed.h"
#include "cardinal/Check/Prover.h"
#include "cardinal/Program/Inference.h"
#include "cardinal/Smt/Arrays.h"
#include "cardinal/Support/Budget.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <map>

namespace cardinal {

namespace {

/// What a stretch assumes or has to show next: that Path implies Holds.
struct Link {
  Term Path, Holds;
  /// Empty if it is assumed.
  std::string Title;

  bool isGoal() const { return !Title.empty(); }
  Term formula() const { return implies(Path, Holds); }
};

class InferenceChecker {
public:
  /// \p View has the Claims of \p Given, and its Invariants as facts.
  InferenceChecker(const ProofView &View, const Inference &Given)
      : View(View), P(View.program()), Shared(Given) {}

  llvm::Expected<CheckedInference> run();

private:
  Term waysOnTo(CutId At) const;
  void arrive(CutId At);
  std::vector<Link> checksOf(CutId At) const;
  std::vector<Link> invariantsAfter(CutId At) const;
  llvm::Error follow(CutId At, llvm::ArrayRef<Link> Links, size_t Longest);
  llvm::Error proveBatch(CutId At, llvm::ArrayRef<Link> Links);
  Answer prove(CutId At, llvm::ArrayRef<Link> Links, size_t Width);
  void assume(const Link &Passed) { Premises.push(Passed.Path, Passed.Holds); }

  const ProofView &View;
  const Program &P;
  RangeContext Shared;
  PremiseStack Premises;
  CheckedInference Result;
};

} // namespace

// How many premises on each symbol a query gets; see PremiseStack::near.
static constexpr size_t FewPremises = 8, ManyPremises = 64,
                        AllPremises = SIZE_MAX;

/// That the immediate dominator of \p At is left by a transition from which a
/// run can get to At without coming back.
Term InferenceChecker::waysOnTo(CutId At) const {
  CutId Above = View.graph().dominator(At);
  Terms Guards;
  std::vector<CutId> Work{At};
  llvm::SmallDenseSet<CutId> Seen{At};
  while (!Work.empty()) {
    CutId Next = Work.back();
    Work.pop_back();
    for (const Transition *Edge : View.graph().incoming(Next))
      if (Edge->From == Above)
        Guards.push_back(Edge->Guard);
      else if (Seen.insert(Edge->From).second)
        Work.push_back(Edge->From);
  }
  // What all the ways share stands by itself, where `near` can choose it.
  Terms Common = conjuncts(Guards.at(0));
  for (Term Guard : llvm::drop_begin(Guards)) {
    Terms Parts = conjuncts(Guard);
    TermSet Own(Parts.begin(), Parts.end());
    llvm::erase_if(Common, [&](Term Part) { return !Own.contains(Part); });
  }
  return conj(Common) && disj(Guards);
}

/// Premises has what holds at the end of the stretch of the dominator.
void InferenceChecker::arrive(CutId At) {
  for (Term Part : At == 0 ? Terms{} : conjuncts(waysOnTo(At)))
    Premises.push(boolean(true), Part);
  for (unsigned Index : View.factsAt(At)) {
    Term Formula = View.proof().Facts[Index].Formula;
    Premises.push(boolean(true), Formula, Index);
  }
}

std::vector<Link> InferenceChecker::checksOf(CutId At) const {
  std::vector<Link> Links;
  for (const Check &Each : P.CutPoints[At].Checks) {
    Link &New = Links.emplace_back(Link{Each.Path, Each.Holds, {}});
    if (Each.Waived)
      continue;
    auto IsPremise = [&](Term Part) { return Premises.contains(Part); };
    if (Each.Kind != CheckKind::Unsupported)
      New.Title = "the " + nameOf(Each.Kind).str() + " check at " +
                  Each.Loc.str() + " passes";
    else if (llvm::all_of(conjuncts(Each.Holds), IsPremise))
      Links.pop_back();
    else
      New.Title = "what is inferred at " + Each.Loc.str() + " holds";
  }
  return Links;
}

std::vector<Link> InferenceChecker::invariantsAfter(CutId At) const {
  std::vector<Link> Links;
  for (const Transition &Edge : P.CutPoints[At].Out)
    for (unsigned Index : View.factsAt(Edge.To))
      if (Term After = View.before(Edge, View.proof().Facts[Index].Formula);
          !After.isTrue())
        Links.push_back(
            {Edge.Guard, After,
             "range" + std::to_string(Index + 1) + " at " +
                 P.CutPoints[Edge.To].Loc.str() +
                 (View.graph().isBackEdge(Edge) ? " is preserved"
                                                : " holds on entry")});
  return Links;
}

/// Each goal of \p Links, under the assumptions that come before it.
static Term goalOf(llvm::ArrayRef<Link> Links) {
  Term Goal = boolean(true);
  for (const Link &Each : llvm::reverse(Links))
    Goal =
        Each.isGoal() ? Each.formula() && Goal : implies(Each.formula(), Goal);
  return Goal;
}

Answer InferenceChecker::prove(CutId At, llvm::ArrayRef<Link> Links,
                               size_t Width) {
  Term Goal = goalOf(Links);
  if (Goal.isTrue())
    return Answer::Unsat;
  Prover Logic(View, Shared);
  Logic.limitWork(WorkPerMs *
                  (Width == AllPremises ? 3000 : 250 + 3 * Links.size()));
  auto Give = [&](const PremiseStack::Entry &Each) {
    if (Each.Invariant)
      Logic.assumeFact(Each.Formula, boolean(true), *Each.Invariant);
    else
      Logic.assume(Each.Formula);
  };
  if (Width == AllPremises)
    llvm::for_each(Premises.all(), Give);
  else
    llvm::for_each(llvm::make_pointee_range(Premises.near(Goal, Width)), Give);
  count("ranges.queries");
  Answer Found =
      Width == AllPremises ? Logic.checkHard(!Goal) : Logic.check(!Goal);
  if (tracing("ranges") && Found != Answer::Unsat) {
    llvm::errs() << (Found == Answer::Sat ? "a model" : "no answer") << " for "
                 << Links.size() << " links, width " << Width << '\n';
    if (Links.size() == 1)
      llvm::errs() << Links[0].Title << ": " << Goal << '\n';
  }
  if (Found != Answer::Unsat)
    return Found;

  CheckedInference::Step &Done = Result.Steps.emplace_back();
  Done.Query = {"the inferred ranges are right in the stretch from " +
                    P.CutPoints[At].Loc.str(),
                Logic.premises(), expandReads(Goal)};
  for (Obligation::Premise &Given : Done.Query.Premises)
    if (Given.Kind == Obligation::Premise::Fact)
      Given.Kind = Obligation::Premise::Range;
  for (const Link &Each : Links)
    if (Each.isGoal() && !llvm::is_contained(Done.Parts, Each.Title))
      Done.Parts.push_back(Each.Title);
  return Found;
}

/// Gives the query more premises if it has a model, and splits it if that does
/// not help.
llvm::Error InferenceChecker::proveBatch(CutId At, llvm::ArrayRef<Link> Links) {
  constexpr size_t Pieces = 4;
  Answer Found = prove(At, Links, FewPremises);
  if (Found == Answer::Sat && Premises.size() > FewPremises)
    Found = prove(At, Links, ManyPremises);
  if (Found != Answer::Unsat && Links.size() > 1) {
    count("ranges.splits");
    return follow(At, Links, llvm::divideCeil(Links.size(), Pieces));
  }
  if (Found != Answer::Unsat && prove(At, Links, AllPremises) != Answer::Unsat)
    return llvm::createStringError("not shown that " + Links[0].Title);
  for (const Link &Each : Links)
    assume(Each);
  return llvm::Error::success();
}

/// Proves the goals of \p Links in batches, and adds all Links to Premises.
llvm::Error InferenceChecker::follow(CutId At, llvm::ArrayRef<Link> Links,
                                     size_t Longest) {
  while (!Links.empty()) {
    llvm::ArrayRef<Link> Batch =
        Links.take_front(Links[0].isGoal() ? Longest : 1);
    Links = Links.drop_front(Batch.size());
    if (llvm::Error Failure = proveBatch(At, Batch))
      return Failure;
  }
  return llvm::Error::success();
}

/// Walks the dominator tree, so that Premises has just what holds at each
/// place.
llvm::Expected<CheckedInference> InferenceChecker::run() {
  constexpr size_t LongestBatch = 512;
  std::vector<std::vector<CutId>> Dominated(P.CutPoints.size());
  for (CutId At = P.CutPoints.size(); At-- > 1;)
    Dominated[View.graph().dominator(At)].push_back(At);
  std::vector<std::pair<CutId, size_t>> Work{{0, 0}};
  while (!Work.empty()) {
    auto [At, Mark] = Work.back();
    Work.pop_back();
    Premises.truncate(Mark);
    arrive(At);
    Mark = Premises.size();
    std::vector<Link> Checks = checksOf(At), All = Checks;
    llvm::append_range(All, invariantsAfter(At));
    if (llvm::Error Failure = follow(At, All, LongestBatch))
      return Failure;
    // Later stretches have the invariants themselves.
    Premises.truncate(Mark);
    if (!Dominated[At].empty())
      llvm::for_each(Checks, [&](const Link &Each) { assume(Each); });
    for (CutId Next : Dominated[At])
      Work.emplace_back(Next, Premises.size());
  }
  return std::move(Result);
}

static llvm::Expected<CheckedInference> proveInference(const Inference &Given) {
  Proof Candidates;
  for (const auto &[At, Formula] : Given.Invariants)
    Candidates.Facts.push_back({At, Formula, false, {}});
  ProofView View(Given.Claims);
  if (llvm::Error Failure = admitProof(View, Candidates))
    return Failure;
  uint64_t Before = workSpent();
  llvm::Expected<CheckedInference> Result = InferenceChecker(View, Given).run();
  count("ranges.work", workSpent() - Before);
  return Result;
}

llvm::Expected<std::shared_ptr<const CheckedInference>>
checkInference(const Program &P) {
  if (!P.Inferred)
    return std::make_shared<const CheckedInference>();
  struct Outcome {
    std::shared_ptr<const CheckedInference> Checked;
    std::string Failure;
  };
  static auto &Outcomes =
      *new std::map<std::weak_ptr<const Inference>, Outcome, std::owner_less<>>;
  std::erase_if(Outcomes, [](const auto &Old) { return Old.first.expired(); });
  Outcome &Known = Outcomes[P.Inferred];
  if (!Known.Checked && Known.Failure.empty()) {
    llvm::Expected<CheckedInference> Result = proveInference(*P.Inferred);
    if (Result)
      Known.Checked = std::make_shared<CheckedInference>(std::move(*Result));
    // With a later deadline, another attempt may succeed.
    else if (timeLeft().count() == 0)
      return Result.takeError();
    else
      Known.Failure = llvm::toString(Result.takeError());
  }
  if (!Known.Checked)
    return llvm::createStringError(Known.Failure);
  return Known.Checked;
}

} // namespace cardinal
