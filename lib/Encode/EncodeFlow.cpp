// Cut points, path conditions, and the values that meet at a block.

#include "cardinal/Encode/Encoder.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Smt/Arrays.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Encoder::Encoder(const Code &C, const Memory &Mem, const State &Parts,
                 LoopGuesses &Loops)
    : C(C), Mem(Mem), Parts(Parts), Loops(Loops), Visits(C.Blocks.size()),
      Scalars(C.Nodes.size()) {
  Result.Spec = C.Spec;
  for (const Part &Each : Parts.Parts)
    Current.push_back(fillCells(Each.Type.dimensions(), num(0)));
}

Program Encoder::run() {
  C.walkDominators([&](Block &B) { enter(B); }, [&](Block &B) { leave(B); });
  if (Loops.Weakened)
    return Program();
  for (Block *Cut : Cuts)
    addTransitions(*Cut);
  addDeadAssertions();
  return std::move(Result);
}

void Encoder::enter(Block &B) {
  Here = &Visits[B.Id];
  Here->FactsMark = Known.mark();
  Here->StateMark = Overwritten.size();
  Place = B.Place;
  Ended = false;
  if (!arrive(B))
    return;
  for (const Node *N : B.Nodes) {
    Place = N->Place;
    encode(*N);
    // What the block dominates has no values to go on with.
    if (Ended) {
      Here->Reached = false;
      return;
    }
  }
  if (B.Succs.empty())
    checkTracking();
  Term Condition = B.Condition ? termOf(*B.Condition) : boolean(true);
  for (Block *Succ : B.Succs)
    takeEdge(B, *Succ, Succ == B.Succs[0] ? Condition : !Condition);
}

void Encoder::leave(Block &B) {
  Known.rollBack(Visits[B.Id].FactsMark);
  for (; Overwritten.size() > Visits[B.Id].StateMark; Overwritten.pop_back())
    Current[Overwritten.back().first] = Overwritten.back().second;
}

/// Returns whether a run may get here.
bool Encoder::arrive(Block &B) {
  const std::vector<Edge> &Incoming = Here->Incoming;
  bool IsEntry = B.Rank == 0;
  if (!IsEntry && (!Visits[B.Dominator->Id].Reached ||
                   (Incoming.empty() && !hasSideEntry(B))))
    return false;
  Here->Reached = true;
  auto InOtherStretch = [&](const Edge &E) {
    return Visits[E.From->Id].Cut != Visits[Incoming[0].From->Id].Cut;
  };
  if (IsEntry || B.isLoopHead() || llvm::any_of(Incoming, InOtherStretch))
    startStretch(B);
  else
    continueStretch(B);
  return true;
}

std::vector<Part> Encoder::partsMeetingAt(const Block &B) const {
  std::vector<Part> Meeting;
  for (const Node *Phi : B.Phis) {
    std::string Name = Phi->Var ? Phi->Var->Name : "";
    if (Phi->isPointer())
      llvm::append_range(Meeting, Parts.describe(Mem.targetsOf(*Phi), 0, Name));
    else if (Phi->Bits == 1)
      Meeting.push_back({Sort::boolean(), Name, std::nullopt});
    else if (Phi->Bits == Exact)
      Meeting.push_back({Sort::integer(), Name, std::nullopt});
    else
      Meeting.push_back(
          {Sort::integer(), Name, Range::ofType(Phi->Bits, Phi->Signed)});
  }
  for (PartId Id : Parts.Meeting[B.Id])
    Meeting.push_back(Parts.Parts[Id]);
  return Meeting;
}

void Encoder::assignMeeting(Block &B, llvm::ArrayRef<Term> Values) {
  for (const Node *Phi : B.Phis) {
    size_t Count = 1;
    if (Phi->isPointer()) {
      Count = Parts.formOf(Mem.targetsOf(*Phi)).size();
      Pointers[Phi->Id] = unpack(Values.take_front(Count), Mem.targetsOf(*Phi));
    } else {
      Scalars[Phi->Id] = Values[0];
    }
    Values = Values.drop_front(Count);
  }
  for (auto [Id, Value] : llvm::zip_equal(Parts.Meeting[B.Id], Values))
    assign(Id, Value);
}

void Encoder::takeEdge(Block &From, Block &To, Term Condition) {
  if (Condition.isFalse())
    return;
  size_t Mark = Known.mark();
  Known.assume(Condition);
  Edge Taken{&From, Condition, {}, {}};
  auto Position = llvm::find(To.Preds, &From) - To.Preds.begin();
  for (const Node *Phi : To.Phis) {
    const Node &Given = *Phi->Ops[Position];
    if (Phi->isPointer())
      llvm::append_range(Taken.Values,
                         pack(pointerOf(Given), Mem.targetsOf(*Phi)));
    else
      Taken.Values.push_back(Phi->Bits == 1 ? termOf(Given)
                                            : readingOf(Given, Phi->Signed));
  }
  for (PartId Id : Parts.Meeting[To.Id])
    Taken.Values.push_back(Current[Id]);
  for (Term Value : Taken.Values)
    Taken.Ranges.push_back(Value.sort().isInt() ? Known.rangeOf(Value)
                                                : Interval());
  if (From.Rank >= To.Rank) {
    confirmRanges(To, Taken);
    confirmRelations(To, Taken);
  }
  Known.rollBack(Mark);
  ++Here->EdgesOut;
  Visits[To.Id].Incoming.push_back(std::move(Taken));
}

Interval Encoder::incomingRange(size_t Position) const {
  const std::vector<Edge> &Incoming = Here->Incoming;
  Interval All = Incoming.empty() ? Interval() : Incoming[0].Ranges[Position];
  for (const Edge &Each : Incoming)
    All = All.hull(Each.Ranges[Position]);
  return All;
}

void Encoder::continueStretch(Block &B) {
  llvm::SmallVector<const Edge *> Edges(
      llvm::make_pointer_range(Here->Incoming));
  Merged All = merge(Edges);
  const Visit &Above = Visits[All.Parent->Id];
  Here->Cut = Above.Cut;
  Here->Parent = All.Parent;
  Here->Depth = Above.Depth + 1;
  Here->Relative = All.Relative;
  Here->Path = Above.Path && All.Relative;
  Known.assume(All.Relative);
  for (auto [Position, Value] : llvm::enumerate(All.Values))
    if (Value.sort().isInt())
      Known.bound(Value, incomingRange(Position));
  assignMeeting(B, All.Values);
}

void Encoder::startStretch(Block &B) {
  Here->Cut = Cuts.size();
  Here->Relative = Here->Path = boolean(true);
  Cuts.push_back(&B);
  CutPoint &Point = Result.CutPoints.emplace_back();
  Point.Kind = B.Rank == 0      ? CutPoint::Entry
               : B.isLoopHead() ? CutPoint::Loop
                                : CutPoint::Join;
  Point.Loc = B.Loop ? B.Loop->Loc : frontend::locate(*B.Place);
  if (B.Loop)
    Point.Hints = B.Loop->Hints;

  std::vector<Part> Meeting = partsMeetingAt(B);
  Here->Initial.resize(B.isLoopHead() ? Meeting.size() : 0);
  for (auto [Position, Each] : llvm::enumerate(Meeting)) {
    Interval Values;
    if (Each.Type.isInt()) {
      Values = guessedRange(B, Position, Each);
      if (Each.Values)
        Values = Interval(*Each.Values).meet(Values);
      Each.Values = Values.closed();
    }
    Point.Variables.push_back(newVariable(Each));
    if (Each.Type.isInt())
      Known.bound(Point.Variables.back(), Values);
  }
  assignMeeting(B, Point.Variables);
  for (auto [Symbol, Each] : llvm::zip_equal(Point.Variables, Meeting))
    Result.Variables[Symbol].Lengths = lengthsOf(Each);
  if (B.isLoopHead())
    guessRelations(B);
  if (B.Loop)
    addScope(B);
  // A run that never ends passes a loop head again and again.
  if (B.isLoopHead() && !B.Library)
    checkTracking();
}

/// The disjunction of conjunctions, with common prefixes factored out.
static Term anyOf(llvm::ArrayRef<llvm::ArrayRef<Term>> Cubes) {
  if (Cubes.size() == 1)
    return conj(Cubes[0]);
  llvm::MapVector<Term, std::vector<llvm::ArrayRef<Term>>> ByFirst;
  for (llvm::ArrayRef<Term> Cube : Cubes) {
    if (Cube.empty())
      return boolean(true);
    ByFirst[Cube[0]].push_back(Cube.drop_front());
  }
  Terms Cases;
  for (const auto &[First, Rests] : ByFirst)
    Cases.push_back(First && anyOf(Rests));
  return Cases.size() == 2 && Cases[0] == !Cases[1] ? boolean(true)
                                                    : disj(Cases);
}

/// Whether no branch between \p Parent and \p Edges leads elsewhere.
bool Encoder::takesAllRuns(llvm::ArrayRef<const Edge *> Edges,
                           Block *Parent) const {
  llvm::SmallVector<const Edge *> Work(Edges);
  llvm::SmallDenseSet<unsigned, 16> Seen;
  size_t Inside = 0, Leaving = 0;
  for (; !Work.empty(); ++Inside) {
    Block *From = Work.pop_back_val()->From;
    if (!Seen.insert(From->Id).second)
      continue;
    Leaving += Visits[From->Id].EdgesOut;
    if (From != Parent)
      llvm::append_range(Work,
                         llvm::make_pointer_range(Visits[From->Id].Incoming));
  }
  return Inside == Leaving;
}

/// Two writes to one cell are one write of either value.
static Term either(Term Condition, Term Then, Term Else) {
  if (Then.is(Op::Store) && Else.is(Op::Store) && Then.arg(1) == Else.arg(1) &&
      Then.arg(0) == Else.arg(0))
    return store(Then.arg(0), Then.arg(1),
                 either(Condition, Then.arg(2), Else.arg(2)));
  return ite(Condition, Then, Else);
}

/// The value that most edges bring needs no condition. Of equals, the last.
static Term chooseAmong(llvm::ArrayRef<Term> Values,
                        llvm::function_ref<Term(size_t)> Selector) {
  llvm::SmallDenseMap<Term, unsigned> Votes;
  Term Common = Values[0];
  unsigned Most = 0;
  for (Term Value : Values)
    if (++Votes[Value] >= Most) {
      Most = Votes[Value];
      Common = Value;
    }
  Term Chosen = Common;
  for (size_t I = Values.size(); I-- > 0;)
    if (Values[I] != Common)
      Chosen = either(Selector(I), Values[I], Chosen);
  return Chosen;
}

Encoder::Merged Encoder::merge(llvm::ArrayRef<const Edge *> Edges) const {
  Block *Parent = Edges[0]->From;
  if (Edges.size() == 1)
    return {Parent, Edges[0]->Condition, Edges[0]->Values};
  for (const Edge *Each : Edges)
    for (Block *Other = Each->From; Other != Parent;) {
      Block *&Deeper =
          Visits[Other->Id].Depth > Visits[Parent->Id].Depth ? Other : Parent;
      Deeper = Visits[Deeper->Id].Parent;
    }

  std::vector<Terms> Cubes;
  for (const Edge *Each : Edges) {
    Terms &Cube = Cubes.emplace_back(1, Each->Condition);
    for (Block *B = Each->From; B != Parent; B = Visits[B->Id].Parent)
      Cube.push_back(Visits[B->Id].Relative);
    llvm::erase(Cube, boolean(true));
    std::reverse(Cube.begin(), Cube.end());
  }
  Merged All{Parent, boolean(true), {}};
  if (!takesAllRuns(Edges, Parent))
    All.Relative =
        anyOf(std::vector<llvm::ArrayRef<Term>>(Cubes.begin(), Cubes.end()));

  Terms Selectors(Edges.size()), Values(Edges.size());
  auto Selector = [&](size_t I) {
    if (Selectors[I].isNull())
      Selectors[I] = conj(Cubes[I]);
    return Selectors[I];
  };
  for (size_t Position = 0; Position < Edges[0]->Values.size(); ++Position) {
    for (auto [Value, Each] : llvm::zip_equal(Values, Edges))
      Value = Each->Values[Position];
    All.Values.push_back(chooseAmong(Values, Selector));
  }
  return All;
}

void Encoder::addTransitions(Block &To) {
  std::map<CutId, llvm::SmallVector<const Edge *>> ByStretch;
  for (const Edge &Each : Visits[To.Id].Incoming)
    ByStretch[Visits[Each.From->Id].Cut].push_back(&Each);
  for (const auto &[From, Edges] : ByStretch) {
    Merged All = merge(Edges);
    Term Guard = Visits[All.Parent->Id].Path && All.Relative;
    if (!Guard.isFalse())
      Result.CutPoints[From].Out.push_back(
          {From, Visits[To.Id].Cut, Guard, std::move(All.Values)});
  }
}

void Encoder::addDeadAssertions() {
  for (const llvm::Instruction *Assertion : C.Assertions)
    if (ReachedAssertions.insert(Assertion).second)
      Result.CutPoints[0].Checks.push_back(
          {CheckKind::UnreachCall, boolean(false), boolean(false),
           frontend::locate(*Assertion), "assertion fails",
           CheckNames.idOf(*Assertion, CheckKind::UnreachCall)});
}

} // namespace cardinal::frontend
