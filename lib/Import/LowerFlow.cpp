// Lowers frames, blocks and branches.

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Globals.h"
#include "cardinal/Support/Sites.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

Lowering::Lowering(const Module &M, Code &C, const LibraryModels &Models,
                   DenseSet<const Function *> &Recursive)
    : B(C), Models(Models), Library(*this, M), M(M), Layout(M.getDataLayout()),
      C(C), Recursive(Recursive), Poison(*this, M), Volatile(*this, M),
      Floats(B, M) {
  for (auto [Number, Site] : enumerate(listSites(M)))
    Sites[Site] = Number;
  C.File = M.getSourceFileName();
  C.PointerBytes = Layout.getPointerSize();
  C.Tracking = C.Spec.covers(CheckKind::ValidMemtrack) && Models.usesHeap(M);
}

void Lowering::run() {
  const Function &Entry = *M.getFunction(C.Spec.Entry);
  B.Place = &Entry.getEntryBlock().front();
  B.At = Prologue = B.newBlock();
  Block *Start = B.newBlock();
  B.jump(Start);
  B.At = Start;
  pushFrame(Entry, nullptr);
  if (source::hasConstructors(M))
    unsupported("a constructor or destructor function");
  if (!Layout.isLittleEndian())
    unsupported("a big-endian target");

  findArrayParameters(Entry);
  std::vector<Scalars> Arguments;
  for (const Argument &Parameter : Entry.args())
    Arguments.push_back(entryArgument(
        Parameter,
        Arguments.empty() || Arguments[0].empty() ? nullptr : Arguments[0][0]));
  lowerFrame(Arguments);

  Top = &Frames.front();
  initialiseGlobals();
  std::vector<Object *> NamedGlobals;
  for (Node *Start : make_second_range(Globals))
    if (Start->Target->Kind == Object::Static && !Start->Target->Name.empty())
      NamedGlobals.push_back(Start->Target);
  for (const LoweredLoop &Loop : LoweredLoops)
    if (!exceedsLimits())
      watchVariables(*Loop.Head, *Loop.In, Loop.Facts, NamedGlobals);
}

void Lowering::unsupported(const Twine &What) {
  B.check(CheckKind::Unsupported, B.truth(false), What + " is not supported");
  B.stop();
}

void Lowering::warnOnce(const Value &About, const Twine &Message) {
  if (Warned.insert(&About).second)
    Warnings.push_back({locate(*B.Place), Message.str()});
}

void Lowering::stopUnless(Node *Condition) {
  B.ifThen(B.negate(Condition), [&] { B.stop(); });
}

void Lowering::exitProgram() {
  B.append(Opcode::Exit);
  B.stop();
}

void Lowering::exitUnless(Node *Condition) {
  B.ifThen(B.negate(Condition), [&] { exitProgram(); });
}

Node *Lowering::allocateAtStart(Object *Target, int64_t Bytes) {
  Block *Resume = std::exchange(B.At, Prologue);
  Node *Start = B.allocate(Target, B.exact(Bytes));
  B.At = Resume;
  return Start;
}

bool Lowering::exceedsLimits() {
  auto Refuse = [&](const Twine &Why) {
    Refusal = Remark{locate(*B.Place), Why.str()};
  };
  if (Refusal)
    return true;
  if (C.Nodes.size() + C.Blocks.size() + C.Slots.size() > MostOperations)
    Refuse("the program has more than " + Twine(MostOperations) +
           " operations once its calls are inlined");
  else if (Top->Depth > DeepestCall)
    Refuse("calls are nested more than " + Twine(DeepestCall) + " deep");
  else if (Top->Info->LoopDepth > DeepestLoop)
    Refuse("loops are nested more than " + Twine(DeepestLoop) + " deep");
  return Refusal.has_value();
}

const FunctionInfo &Lowering::infoOf(const Function &F) {
  std::unique_ptr<FunctionInfo> &Known = Infos[&F];
  if (Known)
    return *Known;
  Known = std::make_unique<FunctionInfo>(F, C, Warnings);
  if (Known->Optimised && Warned.insert(nullptr).second)
    Warnings.push_back({locate(nullptr, F),
                        "the IR is optimised, so the verdict is for the "
                        "optimised code; compile with -O0 to verify the "
                        "source"});
  return *Known;
}

Frame &Lowering::pushFrame(const Function &F, const CallBase *Call) {
  Frame &New = Frames.emplace_back();
  New.Callee = &F;
  New.Info = &infoOf(F);
  New.Caller = Top;
  New.Call = Call;
  New.Depth = Top ? Top->Depth + 1 : 0;
  New.IsRecursive = Top && Recursive.contains(&F);
  New.Entry = B.newBlock();
  New.Return = B.newBlock();
  New.Promised.emplace(B, New.Info->Unordered, Made);
  Top = &New;
  declareLocals(New);
  return New;
}

/// Lowers the body of Top, and pops it.
Scalars Lowering::lowerFrame(ArrayRef<Scalars> Arguments) {
  Frame &Here = *Top;
  const Instruction *CallPlace = B.Place;
  for (const Field &Part : fieldsOf(Here.Callee->getReturnType())) {
    Here.Result.push_back(C.newSlot(Part.Bits));
    Here.Result.back()->KeepsAlive = !Here.Caller;
  }
  if (Here.IsRecursive)
    openRecursion();
  passArguments(Here, Arguments);
  B.jump(Here.Entry);

  B.At = Here.Entry;
  for (const Local &L : Here.Info->Locals)
    if (isa<Argument>(L.Storage))
      beginLocal(L);
    // A call that returns before it allocates must not end its caller's block.
    else if (Here.IsRecursive && !L.IsScalar)
      define(*L.Storage, {C.zero(Address)});
  const BasicBlock &First = Here.Callee->getEntryBlock();
  lowerBlock(First);
  while (!Here.Pending.empty()) {
    const BasicBlock *Next = Here.Pending.back();
    Here.Pending.pop_back();
    B.At = Here.Blocks[Next];
    lowerBlock(*Next);
  }

  B.At = Here.Return;
  B.Place = CallPlace;
  leaveFrame();
  if (Here.IsRecursive)
    closeRecursion();
  Here.Promised->finish();
  Here.Promised.reset();
  Here.Values.shrink_and_clear();
  Here.Blocks.shrink_and_clear();
  Top = Here.Caller;
  Scalars Result;
  for (Slot *Part : Here.Result)
    Result.push_back(B.get(Part));
  return Result;
}

void Lowering::leaveFrame() {
  if (!B.isReachable() || (!Top->Caller && !C.Tracking))
    return;
  for (const Local &L : Top->Info->Locals)
    if (!L.IsScoped)
      endLocal(L);
}

void Lowering::lowerBlock(const BasicBlock &Source) {
  KnownValues Known;
  for (const Instruction &I : Source) {
    B.Place = &I;
    if (!B.isReachable() || exceedsLimits())
      return B.stop();
    if (I.isTerminator())
      return lowerTerminator(I, Known, 0);
    Top->Promised->before(I);
    lowerInstruction(I);
    Top->Promised->after();
    if (isa<StoreInst, CallBase>(I))
      Known.clear();
    if (isa<StoreInst>(I) && isa<ConstantInt>(I.getOperand(0)))
      Known[I.getOperand(1)] = cast<ConstantInt>(I.getOperand(0));
    if (const Argument *Parameter = LastExtents.lookup(&I);
        Parameter && !Top->Caller)
      bindArrayParameter(*Parameter);
  }
}

void Lowering::lowerTerminator(const Instruction &I, const KnownValues &Known,
                               unsigned Copies) {
  const BasicBlock &From = *I.getParent();
  Poison.visit(Top->Info->Poison, I);
  if (isa<BranchInst>(I) && I.getNumSuccessors() == 1) {
    takeEdge(From, *I.getSuccessor(0), Known, Copies);
  } else if (isa<BranchInst>(I)) {
    Node *Condition = scalar(I.getOperand(0));
    auto Take = [&](unsigned Side) {
      takeEdge(From, *I.getSuccessor(Side), KnownValues(), Copies);
    };
    B.ifElse(Condition, [&] { Take(0); }, [&] { Take(1); });
  } else if (const auto *Choice = dyn_cast<SwitchInst>(&I)) {
    lowerSwitch(*Choice, Known, Copies);
  } else if (const auto *Return = dyn_cast<ReturnInst>(&I)) {
    lowerReturn(*Return);
  } else if (!isa<UnreachableInst>(I)) {
    unsupported(isa<CallBrInst>(I) ? "inline assembly"
                                   : "the instruction '" +
                                         std::string(I.getOpcodeName()) + "'");
  } else {
    B.undefinedUnless(B.truth(false),
                      Top->Callee->doesNotReturn()
                          ? "a function that is declared 'noreturn' returns"
                          : "code that is marked as unreachable is reached");
  }
  B.stop();
}

void Lowering::lowerSwitch(const SwitchInst &I, const KnownValues &Known,
                           unsigned Copies) {
  const BasicBlock &From = *I.getParent();
  const auto *Read = dyn_cast<LoadInst>(I.getCondition());
  if (Read && Read->getParent() == &From && Top->Info->Threaded.contains(&From))
    if (const ConstantInt *Case = Known.lookup(Read->getPointerOperand()))
      return takeEdge(From, *I.findCaseValue(Case)->getCaseSuccessor(), Known,
                      Copies);
  Node *Value = scalar(I.getCondition());
  for (const auto &Case : I.cases())
    B.ifThen(B.test(Opcode::Eq, Value, scalar(Case.getCaseValue())), [&] {
      takeEdge(From, *Case.getCaseSuccessor(), KnownValues(), Copies);
    });
  takeEdge(From, *I.getDefaultDest(), KnownValues(), Copies);
}

void Lowering::lowerReturn(const ReturnInst &I) {
  if (const Value *Result = I.getReturnValue())
    for (auto [Part, Value] : zip(Top->Result, scalars(Result)))
      B.set(Part, Value);
  if (Top->Caller)
    return B.jump(Top->Return);
  leaveFrame();
  exitProgram();
}

/// \p Copies counts the blocks that were threaded on the way here.
void Lowering::takeEdge(const BasicBlock &From, const BasicBlock &To,
                        const KnownValues &Known, unsigned Copies) {
  constexpr unsigned MostCopies = 64;
  if (!B.isReachable() || exceedsLimits())
    return B.stop();
  const Instruction &Last = *To.getTerminator();
  const auto *Read =
      isa<SwitchInst>(Last) ? dyn_cast<LoadInst>(Last.getOperand(0)) : nullptr;
  bool Resolves = !isa<SwitchInst>(Last) ||
                  (Read && Known.contains(Read->getPointerOperand()));
  // A plain jump is copied only on the way to a switch that it may resolve.
  bool Helps = !To.getSingleSuccessor() || !Known.empty();
  if (Copies < MostCopies && Top->Info->Threaded.contains(&To) && Resolves &&
      Helps) {
    for (const Instruction &I : make_range(To.begin(), Last.getIterator())) {
      B.Place = &I;
      if (const auto *Phi = dyn_cast<PHINode>(&I)) {
        Poison.visit(Top->Info->Poison, I);
        define(I, scalars(Phi->getIncomingValueForBlock(&From)));
      } else {
        lowerInstruction(I);
      }
    }
    B.Place = &Last;
    return lowerTerminator(Last, Known, Copies + 1);
  }

  // All phis take their values at once.
  SmallVector<std::pair<Slot *, Node *>> Moves;
  for (const PHINode &Phi : To.phis())
    for (auto [Carrier, Value] :
         zip(carriersOf(*Top, Phi),
             scalars(Phi.getIncomingValueForBlock(&From))))
      Moves.emplace_back(Carrier, Value);
  for (auto [Carrier, Value] : Moves)
    B.set(Carrier, Value);
  if (!B.isReachable())
    return;

  Block *&Target = Top->Blocks[&To];
  if (!Target) {
    Target = C.newBlock();
    Target->Place = &To.front();
    Top->Pending.push_back(&To);
    if (LoopFacts Loop = Top->Info->Loops.lookup(&To); Loop.Source) {
      Target->Loop = Loop.Source;
      LoweredLoops.push_back({Target, Top, Loop});
    }
  }
  B.jump(Target);
}

/// The named locals that \p Loop can see, scope by scope from the innermost.
static SmallVector<ArrayRef<const Local *>> visibleAt(const FunctionInfo &Info,
                                                      const LoopFacts &Loop) {
  // The position of a `for` is in the scope that its declaration opens.
  const DIScope *Own = Loop.Position ? Loop.Position->getScope() : nullptr;
  auto IsEarlier = [&](const Local *L) {
    return L->Line <= Loop.Position->getLine();
  };
  SmallVector<ArrayRef<const Local *>> Visible;
  for (const DIScope *Scope = Own;; Scope = Scope->getScope()) {
    if (auto Found = Info.Declared.find(Scope); Found != Info.Declared.end()) {
      ArrayRef<const Local *> All = Found->second;
      Visible.push_back(
          Scope == Own
              ? All
              : ArrayRef(All.begin(), partition_point(All, IsEarlier)));
    }
    if (!isa_and_nonnull<DILexicalBlockBase>(Scope))
      return Visible;
  }
}

static StringSet<> wordsOf(ArrayRef<Hint> Hints) {
  auto IsLetter = [](char Letter) { return isAlnum(Letter) || Letter == '_'; };
  StringSet<> Words;
  for (const Hint &Each : Hints)
    for (StringRef Rest = StringRef(Each.Text).drop_until(IsLetter);
         !Rest.empty(); Rest = Rest.drop_while(IsLetter).drop_until(IsLetter))
      Words.insert(Rest.take_while(IsLetter));
  return Words;
}

/// Inner names hide outer ones. Beyond the innermost names, only those in hints
/// are kept, so that the work does not grow with loops times variables.
void Lowering::watchVariables(Block &Head, Frame &In, const LoopFacts &Loop,
                              ArrayRef<Object *> NamedGlobals) {
  constexpr size_t MostNames = 128;
  StringSet<> Hinted = wordsOf(Loop.Source->Hints), Taken;
  std::vector<Node *> Body = std::exchange(Head.Nodes, {});
  B.At = &Head;
  auto Watch = [&](StringRef Name, Slot *Variable, Object *Target) {
    bool Pinned = Hinted.contains(Name);
    if ((Taken.size() >= MostNames && !Pinned) || !Taken.insert(Name).second)
      return;
    Node *N = Variable ? B.append(Opcode::Watch, Exact, B.get(Variable))
                       : B.append(Opcode::Watch);
    N->Var = Variable;
    N->Target = Target;
    N->Pinned = Pinned;
  };
  size_t Offered = Hinted.empty() ? MostNames : SIZE_MAX;
  for (ArrayRef<const Local *> Scope : visibleAt(*In.Info, Loop))
    for (const Local *L : reverse(Scope.take_back(Offered)))
      Watch(L->Name, In.Variables[L->Number], In.Objects[L->Number]);
  for (Object *Global : NamedGlobals.take_front(Offered))
    Watch(Global->Name, nullptr, Global);
  append_range(Head.Nodes, Body);
}

} // namespace cardinal::frontend
