// Blocks cubes backwards through the tree and across its covers.
//
// While a cube is being blocked at a node, its negation is a hypothesis in the
// label of that node. Once no arrival reaches the cube, an interpolant between
// the arrivals and the cube takes its place. The interpolant implies the
// hypothesis, so it is inductive wherever the hypothesis was used.

#include "ForcedCovering.h"

#include "Cube.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::lazy {

/// The cases into which one set of bad states may split.
static constexpr unsigned MostCases = 48;
/// For building instances and abstractions, which no solver meters.
static constexpr uint64_t WorkPerCase = WorkPerMs;
/// The hypotheses at one node, with no detour, and at all nodes together. The
/// second bounds the depth of the recursion.
static constexpr unsigned MostAtNode = 3, MostHypotheses = 400;

bool ForcedCovering::exclude(NodeId Id, const BadStates &Bad, Effort Allowed) {
  bool Excluded = refute(Id, Bad, Allowed).exists();
  Trail.clear();
  return Excluded;
}

bool ForcedCovering::force(NodeId Leaf, NodeId Cover, Effort Allowed) {
  // Clauses that the cover gains on the way must hold at the leaf as well.
  Covers.add(Leaf, Cover);
  bool Forced = llvm::all_of(Terms(Labels.of(Cover)), [&](Term Clause) {
    Term Fails = !withoutDiff(View.program(), Clause);
    return exclude(Nodes[Leaf].Parent,
                   BadStates::reaching(View, *Nodes[Leaf].Edge, Fails),
                   Allowed);
  });
  if (!Forced)
    Covers.remove(Leaf);
  return Forced;
}

/// Returns instances of the label that contradict \p Bad, or null.
Term ForcedCovering::refute(NodeId Id, const BadStates &Bad, Effort Allowed) {
  if (Bad.Exact.isFalse())
    return boolean(true);
  if (Allowed.Limit.exhausted())
    return {};
  // Blocking a case only adds to this label, so one prover serves all cases.
  Prover Logic = Labels.proverAt(Id, Bad.Exact);
  size_t Assumed = Labels.of(Id).size();
  for (unsigned Case = 0;
       !cutoff("lazy-cases", Case >= MostCases) && !Allowed.Limit.exhausted();
       ++Case) {
    spendWork(WorkPerCase);
    for (; Assumed < Labels.of(Id).size(); ++Assumed)
      Logic.assumeFact(Labels.of(Id)[Assumed], boolean(true));
    Answer Result = Logic.check(conjuncts(Bad.Exact));
    if (Result == Answer::Unsat) {
      Terms Instances;
      for (const Obligation::Premise &Given : Logic.premises())
        Instances.push_back(Given.Formula);
      return conj(Instances);
    }
    if (Result == Answer::Unknown || Id == 0 ||
        !blockAny(Id,
                  abstractionsOf(Bad, Nodes[Id].At, Labels.of(Id), Logic, View,
                                 Loops),
                  Allowed))
      break;
  }
  return {};
}

bool ForcedCovering::blockAny(NodeId Id, llvm::ArrayRef<Term> Cubes,
                              Effort Allowed) {
  for (Term Cube : Cubes) {
    if (block(Id, Cube, Allowed))
      return true;
    if (Allowed.Detours-- == 0) {
      CutShort |= Cube != Cubes.back();
      break;
    }
  }
  return false;
}

/// A cube with fewer literals than one that failed fails too.
bool ForcedCovering::hasFailed(NodeId Id, Term Cube, unsigned Detours) {
  Terms Literals = conjuncts(Cube);
  for (const Failure &Old : Failures[Id])
    if (Old.Detours >= Detours &&
        std::ranges::includes(conjuncts(Old.Cube), Literals)) {
      CutShort |= Old.Detours != UINT_MAX;
      return true;
    }
  return false;
}

static void traceStep(size_t Depth, llvm::StringRef What, CutId At, Term T) {
  if (tracing("lazy"))
    llvm::errs().indent(Depth) << What << " at " << At << ": " << T << '\n';
}

bool ForcedCovering::block(NodeId Id, Term Cube, Effort Allowed) {
  if (cutoff("lazy-hypotheses", Assuming.size() >= MostHypotheses) ||
      Allowed.Limit.exhausted() || hasFailed(Id, Cube, Allowed.Detours))
    return false;
  if (cutoff("lazy-hypotheses", size_t(llvm::count(Assuming, Id)) >=
                                    MostAtNode + Allowed.Detours / 2)) {
    CutShort = true;
    return false;
  }
  if (!Labels.add(Id, !Cube))
    return false;
  traceStep(Assuming.size(), "block", Nodes[Id].At, Cube);
  count("lazy.cubes");

  size_t Mark = Trail.size();
  bool WasCutShort = takeCutShort();
  Assuming.push_back(Id);
  Term Clause = clauseAgainst(Id, Cube, Allowed);
  Assuming.pop_back();
  Labels.remove(Id, !Cube);

  if (Clause.exists()) {
    Clause = preferringDiff(Id, Clause, Allowed.Limit);
    traceStep(Assuming.size(), "learn", Nodes[Id].At, Clause);
  }
  // The prover may fail to instantiate a clause, and offer its case again.
  if (Clause.exists() && addClause(Id, Clause)) {
    CutShort = WasCutShort;
    return true;
  }
  undo(Mark, Nodes[Id].At);
  if (!Allowed.Limit.exhausted())
    Failures[Id].push_back({Cube, CutShort ? Allowed.Detours : UINT_MAX});
  CutShort |= WasCutShort;
  return false;
}

Term ForcedCovering::clauseAgainst(NodeId Id, Term Cube, Effort Allowed) {
  CutId At = Nodes[Id].At;
  bool Changes = containsAny(Cube, View.program().CutPoints[At].Variables);
  std::vector<NodeId> Targets = Covers.coveredBy(Id);
  Targets.insert(Targets.begin(), Id);

  std::vector<Arrival> Arrivals;
  for (NodeId Target : Targets) {
    const Node &Step = Nodes[Target];
    // Any clause over the variables of the cube survives such an iteration.
    if (Step.Parent == Id && !Changes)
      continue;
    Term Instances = refute(
        Step.Parent, BadStates::reaching(View, *Step.Edge, Cube), Allowed);
    if (Instances.isNull())
      return {};
    Arrivals.push_back({Step.Edge, Instances});
  }
  count("lazy.forced-covers", Targets.size() - 1);
  return interpolateArrivals(View, At, Arrivals, Cube, Allowed.Limit);
}

/// The form with `diff` is taken if the prover finds it equivalent.
Term ForcedCovering::preferringDiff(NodeId Id, Term Clause, Budget Limit) {
  const Program &P = View.program();
  Term WithDiff = interpolateWithDiff(P, Nodes[Id].At, Clause, Limit);
  auto Implies = [&](Term Premise, Term Conclusion) {
    Prover Logic = Labels.proverAt(Id, Premise);
    Logic.assumeFact(Premise, boolean(true));
    return Logic.check(!withoutDiff(P, Conclusion)) == Answer::Unsat;
  };
  if (WithDiff.isNull() || !Implies(Clause, WithDiff) ||
      !Implies(WithDiff, Clause))
    return Clause;
  count("lazy.diff-labels");
  return WithDiff;
}

/// Whether any of it is new.
bool ForcedCovering::addClause(NodeId Id, Term Clause) {
  size_t Before = Trail.size();
  for (Term Part : conjuncts(Clause))
    if (Labels.add(Id, Part))
      Trail.emplace_back(Id, Part);
  return Trail.size() > Before;
}

/// A hypothesis at \p Failed cannot have supported a clause at a cut point that
/// comes before all loops around it.
void ForcedCovering::undo(size_t Mark, CutId Failed) {
  while (std::optional<CutId> Outer = View.graph().enclosingLoop(Failed))
    Failed = *Outer;
  auto Retract = [&](const std::pair<NodeId, Term> &Entry) {
    if (Nodes[Entry.first].At < Failed)
      return false;
    Labels.remove(Entry.first, Entry.second);
    return true;
  };
  Trail.erase(
      std::remove_if(Trail.begin() + ptrdiff_t(Mark), Trail.end(), Retract),
      Trail.end());
}

} // namespace cardinal::lazy
