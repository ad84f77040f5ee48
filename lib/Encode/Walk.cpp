// Decides where stretches start, and encodes the blocks that a run may reach.

#include "Walk.h"

#include "cardinal/IR/DebugInfo.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Walk::Walk(const Code &C, const Memory &Mem, const State &Parts,
           source::CheckIds &Ids, LoopGuesses &Loops)
    : C(C), Ranges(Here, Loops), Math(Ranges), Out(C.Spec, Here, Ranges),
      Checks(C.Spec, Ids, Out, Ranges), Scalars(Math, Ranges),
      Pointers(Math, Ranges), Current(Mem, Parts, Math, Ranges),
      Leaks(C, Mem, Parts, Current, Out, Checks),
      Nodes(C, Mem, Parts, Scalars, Pointers, Current, Math, Ranges, Out,
            Checks, Leaks),
      Meeting(Mem, Parts, Scalars, Pointers, Current),
      Scopes(C, Mem, Parts, Scalars, Pointers, Current, Out), Flow(C),
      Passed(C.Blocks.size()) {
  Checks.beforeQuietEnd([this](Term GoesOn) { Leaks.checkTracking(GoesOn); });
}

void Walk::run() {
  C.walkDominators([&](Block &B) { enter(B); }, [&](Block &) { leave(); });
}

Program Walk::finish() {
  for (const Block *Cut : Cuts)
    for (Transition &Each : Flow.transitionsTo(*Cut))
      Out.addTransition(std::move(Each));
  Checks.addDeadAssertions(C.Assertions);
  return Out.finish();
}

void Walk::enter(const Block &B) {
  Ranges.enter();
  Marks.push_back(Current.mark());
  Out.setPlace(B.Place);
  Checks.takeCertainFailure();
  if (!arrive(B))
    return;
  for (const Node *N : B.Nodes) {
    Out.setPlace(N->Place);
    Nodes.encode(*N);
    // What the block dominates has no values to go on with.
    if (Checks.takeCertainFailure())
      return;
  }
  Passed[B.Id] = true;
  if (B.Succs.empty())
    Leaks.checkTracking();
  Term Condition = B.Condition ? Scalars.termOf(*B.Condition) : boolean(true);
  for (const Block *Succ : B.Succs)
    takeEdge(B, *Succ, Succ == B.Succs[0] ? Condition : !Condition);
}

void Walk::leave() {
  Ranges.leave();
  Current.rollBack(Marks.back());
  Marks.pop_back();
}

/// Returns whether a run may get here.
bool Walk::arrive(const Block &B) {
  bool IsEntry = B.Rank == 0;
  // After a side entry, a run gets here by an edge that the walk has yet to
  // see.
  if (!IsEntry &&
      (!Passed[B.Dominator->Id] || (!Flow.hasIncoming(B) && !B.hasSideEntry())))
    return false;
  if (IsEntry || B.isLoopHead() || B.Enters || B.Leaves || B.Resumes ||
      Flow.joinsStretches(B))
    startStretch(B);
  else
    continueStretch(B);
  return true;
}

void Walk::startStretch(const Block &B) {
  CutPoint::Kinds Kind = B.Rank == 0      ? CutPoint::Entry
                         : B.isLoopHead() ? CutPoint::Loop
                                          : CutPoint::Join;
  Flow.startStretch(B, B.Loop
                           ? Out.startStretch(Kind, B.Loop->Loc, B.Loop->Hints)
                           : Out.startStretch(Kind, locate(*B.Place), {}));
  Cuts.push_back(&B);

  std::vector<Part> Parts = Meeting.partsAt(B);
  for (const Part &Each : Parts)
    Ranges.askVariable(B, Out.newVariable(Each), Each.Values);
  const Terms &Variables = Out.cutPoint().Variables;
  Meeting.assign(B, Variables);
  for (auto [Symbol, Each] : llvm::zip_equal(Variables, Parts))
    Out.setLengths(Symbol, Current.lengthsOf(Each));
  Procedures.noteCutPoint(B, Flow.cutOf(B),
                          B.Resumes ? takeResults(B) : Terms());
  if (B.isLoopHead())
    Ranges.hintLoop(B, [&](const Node &N, std::optional<bool> Signed) {
      return Signed ? Scalars.readingOf(N, *Signed) : Scalars.termOf(N);
    });
  if (B.Loop)
    Scopes.addScope(B);
  // A run that never ends passes a loop head again and again.
  if (B.isLoopHead() && !B.Library)
    Leaks.checkTracking();
}

/// A call may give any results, and leave anything in the memory that it
/// writes.
Terms Walk::takeResults(const Block &Return) {
  std::vector<Part> Parts = Meeting.partsAt(*Return.Resumes->Exit);
  Terms Results;
  for (const Part &Each : Parts)
    Results.push_back(Out.newInput(Each));
  Meeting.assignResults(Return, Results);
  for (auto [Symbol, Each] : llvm::zip_equal(Results, Parts))
    Out.setLengths(Symbol, Current.lengthsOf(Each));
  return Results;
}

void Walk::continueStretch(const Block &B) {
  Terms Values = Flow.continueStretch(B);
  Out.moveTo(Flow.cutOf(B), Flow.pathTo(B));
  Ranges.hint(Flow.lastStepTo(B));
  Ranges.hintMerge(B, Values);
  Meeting.assign(B, Values);
}

void Walk::takeEdge(const Block &From, const Block &To, Term Condition) {
  if (Condition.isFalse())
    return;
  Ranges.enter(Condition);
  Terms Values = Meeting.valuesOn(From, To);
  Ranges.hintEdge(From, To, Values);
  Ranges.leave();
  Procedures.noteEdge(From, To, Values);
  Flow.addEdge(From, To, Condition, std::move(Values));
}

} // namespace cardinal::frontend
