// Lowers blocks and branches.

#include "Flow.h"
#include "Accesses.h"
#include "Calls.h"
#include "Operators.h"
#include "Watches.h"

using namespace llvm;

namespace cardinal::frontend {

namespace {

class FlowLowering {
public:
  FlowLowering(Lowering &L, EntryArguments *Entry) : L(L), Entry(Entry) {}

  void run();

private:
  /// Variables that the current block has set to a constant.
  using KnownValues = SmallDenseMap<const Value *, const ConstantInt *>;

  void lowerBlock(const BasicBlock &Source);
  void lowerTerminator(const Instruction &I, const KnownValues &Known,
                       unsigned Copies);
  void lowerSwitch(const SwitchInst &I, const KnownValues &Known,
                   unsigned Copies);
  void lowerReturn(const ReturnInst &I);
  void takeEdge(const BasicBlock &From, const BasicBlock &To,
                const KnownValues &Known, unsigned Copies);

  Lowering &L;
  EntryArguments *Entry;
  DenseMap<const BasicBlock *, Block *> Blocks;
  std::vector<const BasicBlock *> Pending;
};

} // namespace

static void lowerInstruction(Lowering &L, const Instruction &I) {
  L.Poison.visit(L.Info.Poison, I);
  if (isa<AllocaInst>(I)) {
    if (const Local &Own = *L.Info.local(&I); !Own.IsScoped)
      L.Variables.begin(Own);
  } else if (isa<PHINode>(I)) {
    Scalars Parts;
    for (Slot *Carrier : L.carriersOf(I))
      Parts.push_back(L.B.get(Carrier));
    L.define(I, Parts);
  } else if (const auto *Load = dyn_cast<LoadInst>(&I)) {
    L.define(I, lowerLoad(L, *Load));
  } else if (const auto *Store = dyn_cast<StoreInst>(&I)) {
    lowerStore(L, *Store);
  } else if (const auto *Call = dyn_cast<CallInst>(&I)) {
    L.define(I, lowerCall(L, *Call));
  } else {
    L.define(I, lowerOperator(L, I));
  }
}

void FlowLowering::lowerBlock(const BasicBlock &Source) {
  KnownValues Known;
  for (const Instruction &I : Source) {
    L.B.Place = &I;
    if (!L.B.isReachable() || L.exceedsLimits())
      return L.B.stop();
    if (I.isTerminator())
      return lowerTerminator(I, Known, 0);
    L.Promised.before(I);
    lowerInstruction(L, I);
    L.Promised.after();
    if (isa<StoreInst, CallBase>(I))
      Known.clear();
    if (isa<StoreInst>(I) && isa<ConstantInt>(I.getOperand(0)))
      Known[I.getOperand(1)] = cast<ConstantInt>(I.getOperand(0));
    if (Entry)
      Entry->after(I);
  }
}

void FlowLowering::lowerTerminator(const Instruction &I,
                                   const KnownValues &Known, unsigned Copies) {
  const BasicBlock &From = *I.getParent();
  L.Poison.visit(L.Info.Poison, I);
  if (isa<BranchInst>(I) && I.getNumSuccessors() == 1) {
    takeEdge(From, *I.getSuccessor(0), Known, Copies);
  } else if (isa<BranchInst>(I)) {
    Node *Condition = L.scalar(I.getOperand(0));
    auto Take = [&](unsigned Side) {
      takeEdge(From, *I.getSuccessor(Side), KnownValues(), Copies);
    };
    L.B.ifElse(Condition, [&] { Take(0); }, [&] { Take(1); });
  } else if (const auto *Choice = dyn_cast<SwitchInst>(&I)) {
    lowerSwitch(*Choice, Known, Copies);
  } else if (const auto *Return = dyn_cast<ReturnInst>(&I)) {
    lowerReturn(*Return);
  } else if (!isa<UnreachableInst>(I)) {
    L.unsupported(isa<CallBrInst>(I)
                      ? "inline assembly"
                      : "the instruction '" + std::string(I.getOpcodeName()) +
                            "'");
  } else {
    L.B.undefinedUnless(L.B.truth(false),
                        L.Source.doesNotReturn()
                            ? "a function that is declared 'noreturn' returns"
                            : "code that is marked as unreachable is reached");
  }
  L.B.stop();
}

void FlowLowering::lowerSwitch(const SwitchInst &I, const KnownValues &Known,
                               unsigned Copies) {
  const BasicBlock &From = *I.getParent();
  const auto *Read = dyn_cast<LoadInst>(I.getCondition());
  if (Read && Read->getParent() == &From && L.Info.Threaded.contains(&From))
    if (const ConstantInt *Case = Known.lookup(Read->getPointerOperand()))
      return takeEdge(From, *I.findCaseValue(Case)->getCaseSuccessor(), Known,
                      Copies);
  Node *Value = L.scalar(I.getCondition());
  for (const auto &Case : I.cases())
    L.B.ifThen(L.B.test(Opcode::Eq, Value, L.scalar(Case.getCaseValue())), [&] {
      takeEdge(From, *Case.getCaseSuccessor(), KnownValues(), Copies);
    });
  takeEdge(From, *I.getDefaultDest(), KnownValues(), Copies);
}

void FlowLowering::lowerReturn(const ReturnInst &I) {
  if (const Value *Result = I.getReturnValue())
    for (auto [Part, Value] : zip(L.C.Results, L.scalars(Result)))
      L.B.set(Part, Value);
  if (!Entry)
    return L.B.jump(L.C.Return);
  // Only a leak can tell that the variables have ended.
  if (L.C.Tracking)
    L.Variables.endAll();
  L.exitProgram();
}

/// \p Copies counts the blocks that were threaded on the way here.
void FlowLowering::takeEdge(const BasicBlock &From, const BasicBlock &To,
                            const KnownValues &Known, unsigned Copies) {
  constexpr unsigned MostCopies = 64;
  if (!L.B.isReachable() || L.exceedsLimits())
    return L.B.stop();
  const Instruction &Last = *To.getTerminator();
  const auto *Read =
      isa<SwitchInst>(Last) ? dyn_cast<LoadInst>(Last.getOperand(0)) : nullptr;
  bool Resolves = !isa<SwitchInst>(Last) ||
                  (Read && Known.contains(Read->getPointerOperand()));
  // A plain jump is copied only on the way to a switch that it may resolve.
  bool Helps = !To.getSingleSuccessor() || !Known.empty();
  if (Copies < MostCopies && L.Info.Threaded.contains(&To) && Resolves &&
      Helps) {
    for (const Instruction &I : make_range(To.begin(), Last.getIterator())) {
      L.B.Place = &I;
      if (const auto *Phi = dyn_cast<PHINode>(&I)) {
        L.Poison.visit(L.Info.Poison, I);
        L.define(I, L.scalars(Phi->getIncomingValueForBlock(&From)));
      } else {
        lowerInstruction(L, I);
      }
    }
    L.B.Place = &Last;
    return lowerTerminator(Last, Known, Copies + 1);
  }

  // All phis take their values at once.
  SmallVector<std::pair<Slot *, Node *>> Moves;
  for (const PHINode &Phi : To.phis())
    for (auto [Carrier, Value] :
         zip(L.carriersOf(Phi), L.scalars(Phi.getIncomingValueForBlock(&From))))
      Moves.emplace_back(Carrier, Value);
  for (auto [Carrier, Value] : Moves)
    L.B.set(Carrier, Value);
  if (!L.B.isReachable())
    return;

  Block *&Target = Blocks[&To];
  if (!Target) {
    Target = L.C.newBlock();
    Target->Place = &To.front();
    Pending.push_back(&To);
    if (LoopFacts Loop = L.Info.Loops.lookup(&To); Loop.Source) {
      Target->Loop = Loop.Source;
      watchLocals(L, *Target, Loop);
    }
  }
  L.B.jump(Target);
}

void FlowLowering::run() {
  lowerBlock(L.Source.getEntryBlock());
  while (!Pending.empty()) {
    const BasicBlock *Next = Pending.back();
    Pending.pop_back();
    L.B.At = Blocks[Next];
    lowerBlock(*Next);
  }
}

void lowerBlocks(Lowering &L, EntryArguments *Entry) {
  FlowLowering(L, Entry).run();
}

} // namespace cardinal::frontend
