// Static single assignment, after Cytron, Ferrante, Rosen, Wegman and Zadeck.

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/Transforms/Passes.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

/// An allocation is called after the outermost pointer that first holds it.
static void nameAllocation(Object &Target, const Slot &Pointer) {
  bool IsBetter = Target.NamedByPointer ? Pointer.Depth < *Target.NamedByPointer
                                        : Target.Name.empty();
  if (!IsBetter)
    return;
  Target.Name = Pointer.Name;
  Target.SourceType = pointeeOf(Pointer.SourceType);
  Target.NamedByPointer = Pointer.Depth;
}

static void nameValue(Node *Value, Slot &Variable) {
  if (Variable.Name.empty())
    return;
  while ((Value->Kind >= Opcode::ZExt && Value->Kind <= Opcode::Trunc) ||
         Value->isCopy())
    Value = resolve(Value->Ops[0]);
  if (Value->is(Opcode::Alloc))
    nameAllocation(*Value->Target, Variable);
  else if ((Value->is(Opcode::Input) || Value->is(Opcode::Phi)) &&
           (!Value->Var || Value->Var->Name.empty() ||
            (Value->is(Opcode::Input) && Variable.Depth < Value->Var->Depth &&
             Value->hasEffect())))
    Value->Var = &Variable;
}

/// Whether \p N watches a slot, and has yet to be given its value.
static bool lacksValue(const Node &N) {
  return N.is(Opcode::Watch) && N.Var && N.Ops.empty();
}

namespace {

class SsaBuilder {
public:
  explicit SsaBuilder(Code &C)
      : C(C), NewPhis(C.Blocks.size()), Current(C.Slots.size()) {}

  void run() {
    placePhis();
    std::vector<size_t> Marks;
    C.walkDominators(
        [&](Block &B) {
          Marks.push_back(Undo.size());
          rename(B);
        },
        [&](Block &) {
          for (; Undo.size() > Marks.back(); Undo.pop_back())
            Current[Undo.back().first] = Undo.back().second;
          Marks.pop_back();
        });
    C.forEachNode([](Node &N) {
      for (Node *&Operand : N.Ops)
        Operand = resolve(Operand);
    });
    for (Block *B : C.Order)
      B->Condition = B->Condition ? resolve(B->Condition) : nullptr;
  }

private:
  /// A slot that is never read before it is set in the same block needs none.
  void placePhis() {
    std::vector<llvm::SmallVector<Block *, 2>> Defining(C.Slots.size());
    std::vector<bool> CrossesBlocks(C.Slots.size());
    C.forEachNode([&](Node &N) {
      if (!N.is(Opcode::Get) && !N.is(Opcode::Set) && !lacksValue(N))
        return;
      auto &Blocks = Defining[N.Var->Id];
      if (!Blocks.empty() && Blocks.back() == N.Parent)
        return;
      if (N.is(Opcode::Set))
        Blocks.push_back(N.Parent);
      else
        CrossesBlocks[N.Var->Id] = true;
    });
    for (Slot &S : C.Slots) {
      if (!CrossesBlocks[S.Id])
        continue;
      for (Block *B : C.meetingPoints(Defining[S.Id])) {
        Node *Phi = C.newNode(Opcode::Phi, S.Bits);
        Phi->Ops.resize(B->Preds.size());
        Phi->Parent = B;
        Phi->Var = &S;
        B->Phis.push_back(Phi);
        NewPhis[B->Id].emplace_back(&S, Phi);
      }
    }
  }

  void define(const Slot &S, Node *Value) {
    Undo.emplace_back(S.Id, std::exchange(Current[S.Id], Value));
  }

  /// Variables of the source are set where they begin, so only temporaries that
  /// are not going to be used can be unset.
  Node *valueOf(const Slot &S) {
    return Current[S.Id] ? Current[S.Id] : C.zero(S.Bits);
  }

  void rename(Block &B) {
    for (auto [S, Phi] : NewPhis[B.Id])
      define(*S, Phi);
    for (Node *N : B.Nodes)
      if (N->is(Opcode::Get)) {
        N->Forward = valueOf(*N->Var);
      } else if (lacksValue(*N)) {
        N->Ops.push_back(valueOf(*N->Var));
      } else if (N->is(Opcode::Set)) {
        define(*N->Var, resolve(N->Ops[0]));
        nameValue(Current[N->Var->Id], *N->Var);
      }
    llvm::erase_if(B.Nodes, [](Node *N) {
      return N->is(Opcode::Get) || N->is(Opcode::Set);
    });
    for (Block *Succ : B.Succs) {
      auto Position = llvm::find(Succ->Preds, &B) - Succ->Preds.begin();
      for (auto [S, Phi] : NewPhis[Succ->Id])
        Phi->Ops[Position] = valueOf(*S);
    }
  }

  Code &C;
  std::vector<std::vector<std::pair<Slot *, Node *>>> NewPhis;
  std::vector<Node *> Current;
  std::vector<std::pair<unsigned, Node *>> Undo;
};

} // namespace

void buildSsa(Code &C) {
  C.analyse();
  SsaBuilder(C).run();
}

} // namespace cardinal::frontend
