// Folding and dead code removal, neither of which drops a check that can fail.

#include "cardinal/IR/Builder.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

static bool isWholeBlock(Node *Pointer, const Node &Bytes) {
  auto [Base, Offset] = stripConstantOffsets(Pointer);
  return Base->is(Opcode::Alloc) && Offset == 0 && Bytes.isConst() &&
         Base->Ops[0]->isConst() && Base->Ops[0]->Value == Bytes.Value;
}

/// Returns whether a node was replaced.
static bool foldNodes(Code &C, std::vector<Node *> &Nodes) {
  for (Node *N : Nodes) {
    for (Node *&Operand : N->Ops)
      Operand = resolve(Operand);
    N->Forward = folded(C, *N);
    if (N->is(Opcode::Fill) && isWholeBlock(N->Ops[0], *N->Ops[2])) {
      N->Kind = Opcode::FillAll;
      N->Ops.pop_back();
    }
  }
  size_t Before = Nodes.size();
  llvm::erase_if(Nodes, [](Node *N) { return N->Forward; });
  return Nodes.size() != Before;
}

/// The check at which a run that enters \p B fails before it does anything.
static const Node *certainFailure(const Block *B) {
  constexpr unsigned MostJumps = 8;
  for (unsigned Jumps = 0; Jumps < MostJumps && !B->Enters;
       ++Jumps, B = B->Succs[0]) {
    for (const Node *N : B->Nodes) {
      if (N->is(Opcode::Check))
        return N->Ops[0]->isConst() && N->Ops[0]->Value == 0 ? N : nullptr;
      if (N->hasEffect() && !N->is(Opcode::Hold) && !N->is(Opcode::Assume))
        return nullptr;
    }
    if (B->Succs.size() != 1)
      break;
  }
  return nullptr;
}

/// Turns `if (!c) fail();` into a check of c, which keeps c out of the guards.
static bool branchToCheck(Code &C, Block &B) {
  for (Block *Succ : B.Succs) {
    const Node *Failure = certainFailure(Succ);
    if (!Failure)
      continue;
    Builder Add(C);
    Add.At = &B;
    Add.Place = Failure->Place;
    Add.check(Failure->Failure,
              Succ == B.Succs[0] ? Add.negate(B.Condition) : B.Condition,
              Failure->Message);
    B.removeEdgeTo(*Succ);
    return true;
  }
  return false;
}

static bool foldBranch(Code &C, Block &B) {
  if (!B.Condition)
    return false;
  B.Condition = resolve(B.Condition);
  if (branchToCheck(C, B))
    return true;
  if (!B.Condition->isConst())
    return false;
  B.removeEdgeTo(*B.Succs[B.Condition->Value == 1 ? 1 : 0]);
  return true;
}

/// One pass in reverse postorder. Blocks that lose their last edge are cut off
/// at once, so a chain of constant branches folds in one pass.
static bool foldOnce(Code &C) {
  bool Changed = false;
  std::vector<bool> Reached(C.Blocks.size());
  for (Block *B : C.Order) {
    auto IsReached = [&](const Block *Pred) { return Reached[Pred->Id]; };
    auto IsBehind = [&](const Block *Pred) { return B->dominates(*Pred); };
    // In a cycle that has lost its entry, folding would make a node its own
    // operand.
    if (B->Id != 0 && llvm::none_of(B->Preds, IsReached)) {
      bool IsDead = llvm::all_of(B->Preds, IsBehind);
      while (IsDead && !B->Succs.empty())
        B->removeEdgeTo(*B->Succs.back());
      continue;
    }
    Reached[B->Id] = true;
    Changed |= foldNodes(C, B->Phis);
    Changed |= foldNodes(C, B->Nodes);
    Changed |= foldBranch(C, *B);
  }
  C.analyse();
  return Changed;
}

static Object *spillOf(const Node &N) {
  if ((!N.is(Opcode::Load) && !N.is(Opcode::Store)) ||
      !N.Ops[0]->is(Opcode::Advance))
    return nullptr;
  Node *Base = N.Ops[0]->Ops[0];
  return Base->is(Opcode::Alloc) && Base->Target->Kind == Object::Spill
             ? Base->Target
             : nullptr;
}

/// A value from before a recursion that is all that a spill ever holds, such as
/// a parameter that is passed on unchanged, need not be restored.
static bool bypassSpills(Code &C) {
  llvm::DenseMap<const Object *, Node *> Only;
  C.forEachNode([&](Node &N) {
    if (!N.is(Opcode::Store) || !spillOf(N))
      return;
    Node *Value = N.Ops[1];
    if (Value->is(Opcode::Load) && spillOf(*Value) == spillOf(N))
      return;
    const Block &Start = *N.Ops[0]->Ops[0]->Parent;
    bool IsFixed = Value->isFloating() || Value->Parent->dominates(Start);
    Node *&Known = Only.try_emplace(spillOf(N), Value).first->second;
    if (Known != Value || !IsFixed)
      Known = nullptr;
  });
  bool Changed = false;
  for (Block *B : C.Order)
    llvm::erase_if(B->Nodes, [&](Node *N) {
      N->Forward = N->is(Opcode::Load) ? Only.lookup(spillOf(*N)) : nullptr;
      Changed |= N->Forward != nullptr;
      return N->Forward;
    });
  return Changed;
}

/// Whether \p N stays even if nothing uses it.
static bool isRoot(const Code &C, const Node &N, bool HasHavoc) {
  switch (N.Kind) {
  case Opcode::Advance:
    return N.Written && C.Spec.Strict;
  case Opcode::Assume:
    return !N.Ops[0]->isConst() || N.Ops[0]->Value == 0;
  case Opcode::Result:
    return true;
  case Opcode::Phi:
    return N.Parent->Leaves;
  case Opcode::Reveal:
    return HasHavoc;
  case Opcode::Watch:
    return N.Pinned;
  case Opcode::Store:
    return !spillOf(N);
  case Opcode::Alloc:
    return N.Target->Kind == Object::Heap || N.Target->Kind == Object::Stack;
  case Opcode::Check:
    return N.Failure == CheckKind::UnreachCall || !N.Ops[0]->isConst() ||
           N.Ops[0]->Value == 0;
  default:
    return N.hasEffect();
  }
}

static std::vector<bool> findLiveNodes(const Code &C) {
  std::vector<bool> Live(C.Nodes.size());
  std::vector<Node *> Work;
  auto Mark = [&](Node *N) {
    if (!Live[N->Id])
      Work.push_back(N);
    Live[N->Id] = true;
  };
  // Saving a value across a recursive call matters only if it is restored.
  std::vector<std::vector<Node *>> Saves(C.Objects.size());
  bool HasHavoc = C.has(Opcode::Havoc);
  C.forEachNode([&](Node &N) {
    if (isRoot(C, N, HasHavoc))
      Mark(&N);
    else if (N.is(Opcode::Store))
      Saves[spillOf(N)->Id].push_back(&N);
  });
  for (Block *B : C.Order)
    if (B->Condition)
      Mark(B->Condition);
  while (!Work.empty()) {
    Node *N = Work.back();
    Work.pop_back();
    llvm::for_each(N->Ops, Mark);
    if (Object *Spill = spillOf(*N))
      llvm::for_each(std::exchange(Saves[Spill->Id], {}), Mark);
  }
  return Live;
}

/// Pointer arithmetic whose result is unused may still leave its object, so an
/// assumption takes its place. Returns whether \p Dead has become one.
static bool becomesAssumption(Code &C, Node &Dead) {
  if (!Dead.is(Opcode::Advance) || !Dead.Written || Dead.Ops[1]->isConst())
    return false;
  Dead.Kind = Opcode::Assume;
  Dead.Assumption = Assumed::PointerArithmetic;
  Dead.Bits = Exact;
  Dead.Ops = {C.zero(1)};
  Dead.Written = false;
  return true;
}

static void removeDeadNodes(Code &C) {
  const std::vector<bool> Live = findLiveNodes(C);
  auto IsDead = [&](Node *N) {
    if (N->is(Opcode::Watch))
      return !N->Ops.empty() && !N->Ops[0]->isFloating() &&
             !Live[N->Ops[0]->Id];
    return !Live[N->Id] && !becomesAssumption(C, *N);
  };
  for (Block *B : C.Order) {
    llvm::erase_if(B->Phis, IsDead);
    llvm::erase_if(B->Nodes, IsDead);
  }
}

void simplify(Code &C) {
  while (foldOnce(C) || bypassSpills(C)) {
  }
  removeDeadNodes(C);
}

} // namespace cardinal::frontend
