// Assigns registers and lays out control flow.

#include "Compiler.h"

using namespace llvm;

namespace cardinal::replay {

Routine compileFunction(const Image &Program, const Function &F) {
  return Compiler(Program, F).compile();
}

Compiler::Compiler(const Image &Program, const Function &F)
    : Program(Program), F(F), Planned(Program, F) {}

Routine Compiler::compile() {
  Code.Source = &F;
  Current = &F.getEntryBlock().front();
  for (const Argument &Parameter : F.args())
    registerOf(&Parameter);
  if (Refused)
    emit(Opcode::Refuse);
  for (const Argument &Parameter : F.args())
    if (Type *T = Parameter.getParamByValType())
      emit(Opcode::CopyParameter, registerOf(&Parameter)).Imm =
          int64_t(Program.Layout.getTypeAllocSize(T).getFixedValue());
  for (const BasicBlock *Block : Planned.Blocks)
    lowerBlock(*Block);
  resolveJumps();
  listHolders();
  return std::move(Code);
}

Reg Compiler::newRegisters(unsigned Count) {
  Code.Registers.resize(Code.Registers.size() + Count);
  return Code.Registers.size() - Count;
}

/// The register after it is zero, so it also serves as a tagged value.
Reg Compiler::number(int64_t Value) {
  auto [Entry, IsNew] = Numbers.try_emplace(Value);
  if (IsNew) {
    Entry->second = newRegisters(2);
    Code.Registers[Entry->second] = Value;
  }
  return Entry->second;
}

unsigned Compiler::sizeOf(const Value *V) const {
  if (Planned.isTagged(V))
    return 2;
  const AllocaInst *Variable = Planned.variableAt(V);
  return Program.registersFor(Variable ? Variable->getAllocatedType()
                                       : V->getType());
}

Reg Compiler::registerOf(const Value *V) {
  while (const Value *Same = Planned.aliasOf(V))
    V = Same;
  // Clang leaves poison where it has folded undefined behaviour.
  if (isa<PoisonValue>(V) && !Program.Optimised &&
      V->getType()->isSingleValueType() && !V->getType()->isVectorTy())
    Refused = true;
  uint32_t Here = Code.Ops.size();
  if (auto Found = Assigned.find(V); Found != Assigned.end()) {
    Mentions[V].second = Here;
    return Found->second;
  }
  unsigned Count = sizeOf(V);
  SmallVector<int64_t, 2> Content;
  const auto *Fixed = dyn_cast<Constant>(V);
  if (Fixed && Planned.isTagged(V)) {
    Pointer Address = Program.addressOf(*Fixed).value_or(Pointer());
    Content = {Address.Offset, int64_t(Address.Tag)};
  } else if (Count == 0 || (Fixed && !Program.evaluate(*Fixed, Content))) {
    Refused = true;
    return number(0);
  }
  if (Content.size() == 1)
    return number(Content[0]);
  Reg First = Assigned[V] = newRegisters(Count);
  llvm::copy(Content, Code.Registers.begin() + First);
  if (!Fixed)
    Values.push_back(V);
  Mentions[V] = {Here, Here};
  if (const AllocaInst *Variable = Planned.variableAt(V))
    Code.Variables[Variable] = First;
  return First;
}

/// The register of \p V, for an operation that knows nothing of tags.
Reg Compiler::plain(const Value *V) {
  if (Planned.isTagged(V))
    emit(Opcode::RequirePlain, 0, registerOf(V));
  return registerOf(V);
}

/// A pair of registers for the pointer or integer \p V.
Reg Compiler::tagged(const Value *V) {
  if (Planned.isTagged(V) || V->getType()->isPointerTy() || isa<Constant>(V))
    return registerOf(V);
  Reg Pair = newRegisters(2);
  emit(Opcode::Move, Pair, registerOf(V));
  return Pair;
}

Reg Compiler::operandFor(const Value *V, const Value *Destination) {
  return Planned.isTagged(Destination) ? tagged(V) : plain(V);
}

Op &Compiler::emit(Opcode Kind, Reg D, Reg A, Reg B, Reg C) {
  Code.Origins.push_back({Current, nullptr});
  return Code.Ops.emplace_back(Op{Kind, 0, 0, false, D, A, B, C, 0});
}

void Compiler::copy(Reg To, Reg From, unsigned Count) {
  for (unsigned K = 0; K < Count; K += 2)
    emit(K + 1 < Count ? Opcode::MovePair : Opcode::Move, To + K, From + K);
}

void Compiler::listHolders() {
  for (const Value *V : Values) {
    auto [First, Last] = Mentions[V];
    // The operations of one instruction may follow its mention of V.
    while (Last + 1 < Code.Ops.size() &&
           Code.Origins[Last + 1].Source == Code.Origins[Last].Source)
      ++Last;
    // In optimised code, any value may be all that is left of a variable.
    if (!Planned.isLocal(*V) || Program.Optimised)
      First = 0, Last = UINT32_MAX;
    Reg Next = Assigned[V];
    const AllocaInst *Variable = Planned.variableAt(V);
    SmallVector<Leaf, 2> Leaves;
    Program.flatten(Variable ? Variable->getAllocatedType() : V->getType(),
                    Leaves);
    for (const Leaf &Part : Leaves) {
      if (Part.Type->isPointerTy() || Planned.isTagged(V))
        Code.Holders.push_back({++Next, First, Last});
      ++Next;
    }
  }
}

Reg Compiler::poisonOf(const Value *V) {
  if (!Planned.Poison.carries(*V))
    return number(0);
  auto [Entry, IsNew] = Poisons.try_emplace(V);
  if (IsNew)
    Entry->second = newRegisters(1);
  return Entry->second;
}

/// Passes on the poison of the operands of \p I, or fails at their use.
void Compiler::trackPoison(const Instruction &I) {
  if (isa<PHINode, FreezeInst>(I))
    return;
  bool Passes = Planned.Poison.carries(I);
  Reg Own = Passes ? poisonOf(&I) : 0;
  auto Operands = I.operands();
  if (Passes && isa<SelectInst>(I)) {
    Reg Condition = plain(I.getOperand(0)), Then = poisonOf(I.getOperand(1));
    emit(Opcode::Select, Own, Condition, Then, poisonOf(I.getOperand(2)));
    Operands = drop_end(Operands, 2);
  } else if (Passes) {
    emit(Opcode::Move, Own, number(0));
  }
  for (const Value *Operand : Operands) {
    if (!Planned.Poison.carries(*Operand))
      continue;
    if (Passes)
      emit(Opcode::Or, Own, Own, poisonOf(Operand));
    else
      emit(Opcode::RequireDefined, 0, poisonOf(Operand));
  }
}

void Compiler::lowerBlock(const BasicBlock &Block) {
  Labels[&Block] = Code.Ops.size();
  if (!Planned.continuesChain(Block))
    RunStart = Code.Ops.size();
  for (const Instruction &I : Block) {
    Current = &I;
    trackPoison(I);
    checkSubscripts(I);
    if (isa<PHINode>(I) || Planned.isFused(&I) || Planned.aliasOf(&I))
      continue;
    Refused = false;
    size_t First = Code.Ops.size();
    if (const auto *Branch = dyn_cast<BranchInst>(&I))
      lowerBranch(*Branch);
    else if (const auto *Switch = dyn_cast<SwitchInst>(&I))
      lowerSwitch(*Switch);
    else
      lower(I);
    if (Refused) {
      Code.Ops.resize(First);
      Code.Origins.resize(First);
      emit(Opcode::Refuse);
    }
  }
}

uint32_t Compiler::edgeTo(const BasicBlock *To) {
  Edges.push_back({Current->getParent(), To});
  return Edges.size() - 1;
}

void Compiler::emitJump(Opcode Kind, Reg A, Reg B, const BasicBlock *Then,
                        const BasicBlock *Else) {
  uint32_t Taken = edgeTo(Then);
  Op &Jump = emit(Kind, Taken, A, B, Else ? edgeTo(Else) : Taken);
  Jump.Imm = int64_t(Code.Ops.size() - RunStart);
  RunStart = Code.Ops.size();
}

/// Clang converts the count of a shift to the type of the shifted value.
static const Value *beforeNarrowing(const Instruction &Operation,
                                    const Value *Operand) {
  const auto *Narrowed = dyn_cast<TruncInst>(Operand);
  return Narrowed && Operation.isShift() &&
                 Operand == Operation.getOperand(1) &&
                 Narrowed->getName().starts_with("sh_prom") &&
                 isNarrowInteger(Narrowed->getSrcTy())
             ? Narrowed->getOperand(0)
             : Operand;
}

void Compiler::lowerBranch(const BranchInst &Branch) {
  const BasicBlock *Then = Branch.getSuccessor(0);
  if (Branch.isUnconditional())
    return emitJump(Opcode::Jump, 0, 0, Then, nullptr);
  const Value *Condition = Branch.getCondition();
  if (std::optional<TrapBranch> Check = asTrapBranch(Branch)) {
    if (!Planned.isFused(Condition)) {
      SmallVector<Reg, 2> Guarded;
      if (const Instruction *Operation = Check->guarded())
        for (const Value *Operand : Operation->operands())
          Guarded.push_back(plain(beforeNarrowing(*Operation, Operand)));
      emit(Opcode::Trap, 0, plain(Condition), number(Check->FailsIf ? -1 : 0),
           Code.Operands.size());
      append_range(Code.Operands, Guarded);
    }
    if (!Planned.continuesChain(*Check->Next))
      emitJump(Opcode::Jump, 0, 0, Check->Next, nullptr);
    return;
  }
  const BasicBlock *Else = Branch.getSuccessor(1);
  if (!Planned.isFused(Condition))
    return emitJump(Opcode::IfLess, plain(Condition), number(0), Then, Else);
  const auto &Compare = *cast<ICmpInst>(Condition);
  Reg A = plain(Compare.getOperand(0)), B = plain(Compare.getOperand(1));
  ICmpInst::Predicate Test = Compare.getPredicate();
  bool Negated =
      Test == ICmpInst::ICMP_NE || ICmpInst::isNonStrictPredicate(Test);
  if (Negated) {
    Test = ICmpInst::getInversePredicate(Test);
    std::swap(Then, Else);
  }
  if (ICmpInst::isGT(Test))
    std::swap(A, B);
  Opcode Order = Compare.isSigned() ? Opcode::IfLess : Opcode::IfBelow;
  emitJump(Compare.isEquality() ? Opcode::IfEqual : Order, A, B, Then, Else);
  Code.Ops.back().Negated = Negated;
}

void Compiler::lowerSwitch(const SwitchInst &Switch) {
  if (!isNarrowInteger(Switch.getCondition()->getType())) {
    Refused = true;
    return;
  }
  size_t First = Code.Cases.size();
  for (const auto &Case : Switch.cases())
    Code.Cases.push_back(
        {Case.getCaseValue()->getSExtValue(), edgeTo(Case.getCaseSuccessor())});
  llvm::sort(Code.Cases.begin() + ptrdiff_t(First), Code.Cases.end(),
             [](const auto &A, const auto &B) { return A.Value < B.Value; });
  Op &Jump = emit(Opcode::Switch, edgeTo(Switch.getDefaultDest()),
                  plain(Switch.getCondition()), Switch.getNumCases(), First);
  Jump.Imm = int64_t(Code.Ops.size() - RunStart) + 2;
}

/// Where control goes over an edge: to its block, or to moves into the phis.
uint32_t Compiler::lowerEdge(Edge Taken) {
  if (!isa<PHINode>(Taken.To->front()))
    return Labels[Taken.To];
  uint32_t Start = Code.Ops.size();
  Current = &Taken.To->front();
  Refused = false;
  bool Alone = !isa<PHINode>(Current->getNextNode());
  // The phis change at once, so one may read what another is about to lose.
  SmallVector<std::pair<const PHINode *, Reg>, 4> Moves;
  for (const PHINode &Phi : Taken.To->phis()) {
    Reg From = operandFor(Phi.getIncomingValueForBlock(Taken.From), &Phi);
    Reg Kept = Alone ? From : newRegisters(sizeOf(&Phi));
    if (!Alone)
      copy(Kept, From, sizeOf(&Phi));
    Moves.emplace_back(&Phi, Kept);
  }
  SmallVector<std::pair<Reg, Reg>> PoisonMoves;
  for (const PHINode &Phi : Taken.To->phis())
    if (Planned.Poison.carries(Phi)) {
      PoisonMoves.emplace_back(poisonOf(&Phi), newRegisters(1));
      copy(PoisonMoves.back().second,
           poisonOf(Phi.getIncomingValueForBlock(Taken.From)), 1);
    }
  for (auto [Phi, From] : Moves)
    copy(registerOf(Phi), From, sizeOf(Phi));
  for (auto [To, From] : PoisonMoves)
    copy(To, From, 1);
  if (Refused) {
    Code.Ops.resize(Start);
    Code.Origins.resize(Start);
    emit(Opcode::Refuse);
  }
  Op &Jump = emit(Opcode::Jump, Labels[Taken.To], 0, 0, Labels[Taken.To]);
  Jump.Imm = int64_t(Code.Ops.size() - Start);
  return Start;
}

static bool isJump(Opcode Code) {
  return Code >= Opcode::IfEqual && Code <= Opcode::Jump;
}

void Compiler::resolveJumps() {
  size_t Count = Code.Ops.size();
  std::vector<uint32_t> Targets;
  Targets.reserve(Edges.size());
  for (Edge Taken : Edges)
    Targets.push_back(lowerEdge(Taken));
  for (Op &Jump : MutableArrayRef(Code.Ops).take_front(Count)) {
    if (isJump(Jump.Code) || Jump.Code == Opcode::Switch)
      Jump.D = Targets[Jump.D];
    if (isJump(Jump.Code))
      Jump.C = Targets[Jump.C];
  }
  for (Routine::Case &Case : Code.Cases)
    Case.Target = Targets[Case.Target];
  // A jump to a jump becomes that one, which puts a loop's test at its end.
  for (size_t K = Code.Ops.size(); K-- > 0;) {
    Op &Jump = Code.Ops[K];
    if (Jump.Code != Opcode::Jump || !isJump(Code.Ops[Jump.D].Code))
      continue;
    int64_t Steps = Jump.Imm;
    Code.Origins[K] = Code.Origins[Jump.D];
    Jump = Code.Ops[Jump.D];
    Jump.Imm += Steps - 1;
  }
}

} // namespace cardinal::replay
