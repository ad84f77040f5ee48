// The store of proved facts, and the checks that they leave open.

#include "cardinal/Engines/FactBase.h"

#include "Houdini.h"
#include "Loops/Loop.h"
#include "cardinal/Smt/Traverse.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal {

FactBase::FactBase(const Program &P)
    : View(P), Loops(std::make_unique<LoopTable>(View)) {
  for (auto [At, Cut] : llvm::enumerate(P.CutPoints))
    for (auto [Index, C] : llvm::enumerate(Cut.Checks))
      if (P.covers(C) && !C.passes().isTrue())
        Open.push_back({CutId(At), Index});
}

FactBase::~FactBase() = default;

void FactBase::dropWaivedChecks() {
  std::erase_if(Open, [&](CheckId C) {
    return View.program().CutPoints[C.At].Checks[C.Index].Waived;
  });
}

void FactBase::record(const Fact &New) {
  assert(New.At < View.program().CutPoints.size() && "no such cut point");
  assert(New.Formula.sort().isBool() && "a fact is a formula");
  if (New.Formula.isTrue() || !Known.insert({New.At, New.Formula}).second)
    return;
  View.add(New);
  count("facts.proved");
  if (tracing("facts"))
    llvm::errs() << "proved at " << New.At << ": " << New.Formula << '\n';
}

/// Whether the form of the two formulas shows that \p Strong implies \p Weak.
static bool subsumes(Term Strong, Term Weak) {
  Terms Targets = disjuncts(Weak);
  return llvm::all_of(disjuncts(Strong), [&](Term Part) {
    return llvm::any_of(Targets, [&](Term Target) {
      return Part == Target || (Part.is(Op::Le) && Target.is(Op::Le) &&
                                Part.arg(0) == Target.arg(0) &&
                                Part.arg(1).value() <= Target.arg(1).value());
    });
  });
}

size_t FactBase::keepInductive(llvm::ArrayRef<Fact> Candidates, Budget Limit) {
  std::vector<Fact> Fresh;
  std::set<std::pair<CutId, Term>> Offered;
  for (const Fact &F : Candidates) {
    auto InScope = [&](Term Symbol) {
      return View.inScope(Symbol, F.At) || !boundIndexesOf(Symbol).empty();
    };
    if (F.At != 0 && !knows(F.At, F.Formula) &&
        Offered.insert({F.At, F.Formula}).second &&
        llvm::all_of(variablesOf(F.Formula), InScope))
      Fresh.push_back(F);
  }
  count("facts.candidates", Fresh.size());
  std::vector<Fact> Kept = inductiveSubset(*this, Fresh, Limit);
  // A weaker twin of a fact would only slow down later queries.
  for (const Fact &F : Kept) {
    auto Stronger = [&](const Fact &Other) {
      return Other.At == F.At && Other.Formula != F.Formula &&
             subsumes(Other.Formula, F.Formula);
    };
    if (llvm::any_of(Kept, Stronger) ||
        llvm::any_of(View.factsAt(F.At), [&](unsigned Index) {
          return !proof().Facts[Index].IsLemma &&
                 Stronger(proof().Facts[Index]);
        }))
      Known.insert({F.At, F.Formula});
    else
      record(F);
  }
  if (tracing("dropped"))
    for (const Fact &F : Fresh)
      if (!knows(F.At, F.Formula))
        llvm::errs() << "dropped at " << F.At << ": " << F.Formula << '\n';
  return Kept.size();
}

bool FactBase::proveLemma(const Fact &Lemma) {
  if (knows(Lemma.At, Lemma.Formula))
    return true;
  Term K = boundIndex(0), Fails = !Lemma.Formula;
  std::vector<Terms> Cases{{Fails}};
  if (Lemma.InductionBase.exists())
    Cases = {{Fails, le(K, Lemma.InductionBase)},
             {Fails, gt(K, Lemma.InductionBase),
              substitute(Lemma.Formula, K, K - 1)}};
  Prover Logic = proverAt(Lemma.At, Lemma.Formula, 2);
  bool Proved = llvm::all_of(Cases, [&](const Terms &Case) {
    return Logic.checkHard(Case) == Answer::Unsat;
  });
  if (Proved)
    record(Lemma);
  else if (tracing("dropped"))
    llvm::errs() << "no lemma at " << Lemma.At << ": " << Lemma.Formula << '\n';
  return Proved;
}

Prover proverAt(const ProofView &View, CutId At, llvm::ArrayRef<Term> Focus,
                unsigned Depth) {
  count("facts.provers");
  Prover Logic(View, Depth, Prover::Pooled);
  for (CutId Cut : View.relevant(At, Focus)) {
    if (const Transition *Entry = View.onlyEntry(Cut))
      Logic.assume(View.enabled(*Entry));
    for (unsigned Index : View.factsAt(Cut))
      Logic.assumeFact(View.proof().Facts[Index].Formula, boolean(true));
  }
  return Logic;
}

bool FactBase::provesSafety(bool TryAll) {
  if (TriedWith == proof().Facts.size())
    return Open.empty();
  std::vector<CheckId> Still;
  for (llvm::ArrayRef<CheckId> Rest(Open); !Rest.empty();) {
    CutId At = Rest.front().At;
    auto Here = Rest.take_while([&](CheckId C) { return C.At == At; });
    Rest = Rest.drop_front(Here.size());
    if (!TryAll && !Still.empty()) {
      llvm::append_range(Still, Here);
      continue;
    }
    Terms Violations;
    for (CheckId C : Here)
      Violations.push_back(violation(View.program().CutPoints[At], C.Index));
    Prover Logic = proverAt(At, Violations, 2);
    for (auto [C, Violation] : llvm::zip_equal(Here, Violations))
      if ((!TryAll && !Still.empty()) ||
          Logic.checkHard(conjuncts(Violation)) != Answer::Unsat)
        Still.push_back(C);
  }
  Open = std::move(Still);
  if (TryAll)
    TriedWith = proof().Facts.size();
  return Open.empty();
}

} // namespace cardinal
