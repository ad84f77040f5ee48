// Decides the promises of IR/Promises.h from the accesses that their code
// makes.

#include "cardinal/Support/Statistics.h"
#include "cardinal/Transforms/Passes.h"

#include "cardinal/Memory/Memory.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/SmallPtrSet.h"

using namespace llvm;

namespace cardinal::frontend {

namespace {

/// What a part of the code does.
struct Effects {
  /// Access and Free nodes.
  std::vector<const Node *> Touches;
  SmallDenseSet<unsigned> SlotsRead, SlotsSet;
  /// The code of the calls that are not inlined.
  SmallPtrSet<const NodeSpan *, 2> Called;
  bool Writes = false, Havocs = false, Exits = false;
  /// It has an access at a computed index, which an exit might have prevented.
  bool MayFail = false;
};

class PromiseJudge {
public:
  PromiseJudge(const Code &C, const DataLayout &Layout)
      : C(C), Layout(Layout) {}

  bool isKept(const Promises::Order &Promise);
  bool isKept(const Promises::Restrict &Promise);

private:
  /// Where a pointer may come from.
  struct Derivation {
    bool FromRestricted = false, FromOther = false, FromMemory = false;
  };

  bool spend(size_t Steps);
  const Memory &memory();
  void addEffects(NodeSpan Span, bool WithSlots, Effects &To);
  bool mayCollide(const Node &A, const Node &B);
  bool disturbs(const Effects &First, const Effects &Second);
  Derivation derivationOf(Node *Pointer, ArrayRef<Node *> Restricted);

  const Code &C;
  const DataLayout &Layout;
  std::optional<Memory> Mem;
  /// Once it is used up, every promise counts as one that may be broken.
  int64_t StepsLeft = 20'000'000;
};

} // namespace

bool PromiseJudge::spend(size_t Steps) {
  if (StepsLeft < 0)
    return false;
  StepsLeft -= int64_t(Steps);
  return !cutoff("promise-steps", StepsLeft < 0);
}

const Memory &PromiseJudge::memory() {
  if (!Mem)
    Mem.emplace(C, Layout);
  return *Mem;
}

static bool isReachable(const Node &N) {
  return N.Parent && N.Parent->Dominator;
}

static bool writes(const Node &Touch) {
  return Touch.Writes || Touch.is(Opcode::Free);
}

/// Whether \p Exit is that of `if (!(p = malloc(n))) abort();`, with the
/// allocation in \p Span. It hides nothing, since the allocation may succeed.
static bool followsFailedAllocation(const Node &Exit, NodeSpan Span) {
  const Block *Arm = Exit.Parent;
  while (Arm->Preds.size() == 1 && !Arm->Preds.front()->Condition)
    Arm = Arm->Preds.front();
  if (Arm->Preds.size() != 1)
    return false;
  const Block &Branch = *Arm->Preds.front();
  const Node *Test = Branch.Condition;
  bool OnNull = Branch.Succs.front() == Arm;
  for (; Test && Test->is(Opcode::Not); Test = Test->Ops[0])
    OnNull = !OnNull;
  if (!Test || !OnNull || !Test->is(Opcode::Eq) ||
      !Test->Ops[1]->is(Opcode::Null))
    return false;
  const Node &Result = *Test->Ops[0];
  return Result.is(Opcode::Phi) && Result.Ops.size() == 2 &&
         any_of(Result.Ops, [&](const Node *Block) {
           return Block->is(Opcode::Alloc) &&
                  Block->Target->Kind == Object::Heap &&
                  Span.Begin <= Block->Id && Block->Id < Span.End;
         });
}

void PromiseJudge::addEffects(NodeSpan Span, bool WithSlots, Effects &To) {
  // A recursive call has variables of its own, though it shares their slots.
  for (const auto &[Id, Body] :
       make_range(C.Promised.Calls.lower_bound(Span.Begin),
                  C.Promised.Calls.lower_bound(Span.End)))
    if (spend(1) && To.Called.insert(Body).second)
      addEffects(*Body, /*WithSlots=*/false, To);
  for (unsigned Id = Span.Begin; Id < Span.End && spend(1); ++Id) {
    const Node &N = C.Nodes[Id];
    if (!isReachable(N))
      continue;
    if (N.is(Opcode::Access) || N.is(Opcode::Free)) {
      const Node &Base = *stripConstantOffsets(N.Ops[0]).Base;
      To.Touches.push_back(&N);
      To.Writes |= writes(N);
      To.MayFail |= Base.is(Opcode::Advance);
    } else if (WithSlots && (N.is(Opcode::Get) || N.is(Opcode::Set)) &&
               N.Var->KeepsAlive) {
      (N.is(Opcode::Get) ? To.SlotsRead : To.SlotsSet).insert(N.Var->Id);
    }
    To.Havocs |= N.is(Opcode::Havoc);
    To.Exits |= N.is(Opcode::Exit) &&
                !(C.Spec.Strict && followsFailedAllocation(N, Span));
  }
}

bool PromiseJudge::mayCollide(const Node &A, const Node &B) {
  if (!writes(A) && !writes(B))
    return false;
  const Targets &X = memory().targetsOf(*A.Ops[0]);
  const Targets &Y = memory().targetsOf(*B.Ops[0]);
  auto BytesOf = [](const Node &Touch) {
    return Touch.is(Opcode::Access) && Touch.Ops[1]->isConst()
               ? toInt64(Touch.Ops[1]->Value)
               : std::nullopt;
  };
  if (BytesOf(A) && BytesOf(B) &&
      !X.Offset.mayOverlap(*BytesOf(A), Y.Offset, *BytesOf(B)))
    return false;
  return any_of(X.Objects, [&](unsigned Id) { return Y.contains(Id); });
}

/// Whether it matters to \p Second that \p First has run before it.
bool PromiseJudge::disturbs(const Effects &First, const Effects &Second) {
  if (First.Exits && Second.MayFail)
    return true;
  for (unsigned Id : First.SlotsSet)
    if (Second.SlotsRead.contains(Id) || Second.SlotsSet.contains(Id))
      return true;
  auto IsExposed = [&](unsigned Id) {
    return memory().layoutOf(Id).Escapes && !C.Objects[Id].ReadOnly;
  };
  for (const Node *Later : Second.Touches) {
    if (First.Havocs &&
        any_of(memory().targetsOf(*Later->Ops[0]).Objects, IsExposed))
      return true;
    if (First.Writes && (!spend(First.Touches.size()) ||
                         any_of(First.Touches, [&](const Node *Earlier) {
                           return mayCollide(*Earlier, *Later);
                         })))
      return true;
  }
  return false;
}

bool PromiseJudge::isKept(const Promises::Order &Promise) {
  std::vector<Effects> All(Promise.Operands.size());
  for (auto [Operand, Own] : zip_equal(Promise.Operands, All))
    for (NodeSpan Span : Operand)
      addEffects(Span, /*WithSlots=*/true, Own);
  for (const Effects &First : All)
    for (const Effects &Second : All)
      if (!spend(1) || (&First != &Second && disturbs(First, Second)))
        return false;
  return true;
}

PromiseJudge::Derivation
PromiseJudge::derivationOf(Node *Pointer, ArrayRef<Node *> Restricted) {
  Derivation Found;
  SmallPtrSet<Node *, 8> Seen{Pointer};
  for (SmallVector<Node *> Work{Pointer}; !Work.empty() && spend(1);) {
    Node *Next = Work.pop_back_val();
    if (is_contained(Restricted, Next))
      Found.FromRestricted = true;
    else if (Next->is(Opcode::Load))
      Found.FromOther = Found.FromMemory = true;
    else if (Next->is(Opcode::Result))
      Found = {true, true, true};
    else if (Next->is(Opcode::Alloc))
      Found.FromOther = true;
    else
      for (Node *Operand : Next->Ops)
        if (Operand->isPointer() && Seen.insert(resolve(Operand)).second)
          Work.push_back(resolve(Operand));
  }
  return Found;
}

/// What is written in the scope must be accessed through this pointer alone, or
/// not through it at all (C11 6.7.3.1).
bool PromiseJudge::isKept(const Promises::Restrict &Promise) {
  bool IsStored = false;
  for (unsigned Id = Promise.Scope.Begin; Id < Promise.Scope.End && spend(1);
       ++Id)
    if (const Node &N = C.Nodes[Id];
        N.is(Opcode::Store) && isReachable(N) && N.Ops[1]->isPointer())
      IsStored |= derivationOf(N.Ops[1], Promise.Values).FromRestricted;
  Effects All, Through, Beside;
  addEffects(Promise.Scope, /*WithSlots=*/false, All);
  IsStored |= !All.Called.empty();
  Through.Writes = All.Writes;
  for (const Node *Touch : All.Touches) {
    Derivation From = derivationOf(Touch->Ops[0], Promise.Values);
    if (From.FromRestricted || (From.FromMemory && IsStored))
      Through.Touches.push_back(Touch);
    if (From.FromOther)
      Beside.Touches.push_back(Touch);
  }
  return !disturbs(Through, Beside) && spend(1);
}

void decidePromises(Code &C, const DataLayout &Layout) {
  const Promises &Made = C.Promised;
  std::vector<std::pair<Node *, bool>> Decided;
  PromiseJudge Judge(C, Layout);
  for (const Promises::Order &Each : Made.Orders)
    Decided.emplace_back(Each.Kept, Judge.isKept(Each));
  for (const Promises::Restrict &Each : Made.Restricts)
    Decided.emplace_back(Each.Kept, Judge.isKept(Each));
  for (auto [Kept, Holds] : Decided) {
    Kept->Kind = Opcode::Const;
    Kept->Value = Holds;
  }
  C.Promised = {};
  for (Block *B : C.Order)
    erase_if(B->Nodes, [](const Node *N) { return N->isConst(); });
}

} // namespace cardinal::frontend
