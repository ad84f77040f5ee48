// Maps each slot, object, block and node of a function to its copy.

#include "Cloner.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

Cloner::Cloner(Builder &B, const Code &Source, Cloner *Start,
               CloneOptions Options)
    : B(B), Source(Source), Start(Start), Options(Options),
      Span(B.C.Promised.Bodies.emplace_back()), Values(Source.Nodes.size()) {
  for (const Slot &Original : Source.Slots) {
    Slot *Copy = Slots.emplace_back(B.C.newSlot(Original.Bits));
    unsigned Id = Copy->Id;
    *Copy = Original;
    Copy->Id = Id;
    Copy->Depth = Options.Depth;
  }
  // A value is named after the variable that its parameter is stored in.
  if (!Options.Reentrant)
    for (const Slot *Parameter : Source.Parameters)
      slotFor(Parameter)->Name.clear();
  for (const Object &Original : Source.Objects) {
    Object *Copy = B.C.newObject(Original.Kind, Original.Start);
    unsigned Id = Copy->Id;
    *Objects.emplace_back(Copy) = Original;
    Copy->Id = Id;
  }
  cloneBlocks();
  if (Options.Reentrant)
    holdValuesInSlots();
}

void Cloner::cloneBlocks() {
  Heads.resize(Source.Blocks.size());
  for (const Block &Original : Source.Blocks) {
    if (!Original.Dominator && &Original != Source.Return)
      continue;
    Block *Copy = Heads[Original.Id] = B.C.newBlock();
    Copy->Place = Original.Place ? Original.Place : Options.CallPlace;
    Copy->Loop = Original.Loop;
    Copy->Library = Original.Library;
  }
  for (const Block *Original : Source.Order) {
    for (const Block *Succ : Original->Succs)
      Heads[Original->Id]->Succs.push_back(Heads[Succ->Id]);
    for (const Block *Pred : Original->Preds)
      Heads[Original->Id]->Preds.push_back(Heads[Pred->Id]);
  }
  Tails = Heads;
}

/// A value needs a slot unless it is used in its own block, before any call.
void Cloner::holdValuesInSlots() {
  Holders.resize(Source.Nodes.size());
  LatestBlocks.resize(Source.Objects.size());
  auto Hold = [&](const Node &N) {
    Slot *&Holder = Holders[N.Id];
    if (!Holder) {
      Holder = Slots.emplace_back(B.C.newSlot(N.Bits));
      Holder->Depth = Options.Depth;
    }
    return Holder;
  };
  std::vector<unsigned> Stretches(Source.Nodes.size());
  unsigned Stretch = 0;
  auto Use = [&](const Node *N) {
    if (N && !N->isFloating() && Source.owns(*N) && Stretches[N->Id] != Stretch)
      Hold(*N);
  };
  for (const Block *Each : Source.Order) {
    ++Stretch;
    for (const Node *N : Each->Nodes) {
      llvm::for_each(N->Ops, Use);
      Stretch += N->is(Opcode::Call);
      Stretches[N->Id] = Stretch;
      if (N->is(Opcode::Alloc) && N->Target->Kind == Object::Stack)
        LatestBlocks[N->Target->Id] = Hold(*N);
    }
    Use(Each->Condition);
  }
}

Slot *Cloner::slotFor(const Slot *Original) {
  if (!Original)
    return nullptr;
  return Source.owns(*Original) ? Slots[Original->Id]
                                : Start->slotFor(Original);
}

Object *Cloner::objectFor(const Object *Original) {
  if (!Original)
    return nullptr;
  return Source.owns(*Original) ? Objects[Original->Id]
                                : Start->objectFor(Original);
}

std::vector<Slot *> Cloner::variables() const {
  std::vector<Slot *> All = Slots;
  for (const Slot *Result : Source.Results)
    llvm::erase(All, Slots[Result->Id]);
  return All;
}

Node *Cloner::use(const Node &Original) {
  if (!Source.owns(Original))
    return Start->use(Original);
  if (Options.Reentrant && Holders[Original.Id])
    return B.get(Holders[Original.Id]);
  Node *&Copy = Values[Original.Id];
  if (!Copy) {
    assert(Original.isFloating() && "a node is copied before its uses");
    Copy = B.C.newNode(Original.Kind, Original.Bits);
    Copy->Value = Original.Value;
  }
  return Copy;
}

void Cloner::define(const Node &Original, Node *Value) {
  Values[Original.Id] = Value;
  if (Options.Reentrant && Holders[Original.Id])
    B.set(Holders[Original.Id], Value);
}

void Cloner::cloneCall(const Node &Call, CallHandler OnCall) {
  llvm::SmallVector<Node *> Arguments;
  for (const Node *Operand : Call.Ops)
    Arguments.push_back(use(*Operand));
  Block *Before = B.At;
  auto Succs = std::exchange(Before->Succs, {});
  Results = OnCall(Call, Arguments);
  assert(B.At->Succs.empty() && "the code after a call goes in an open block");
  B.At->Succs = Succs;
  for (Block *Succ : Succs)
    *llvm::find(Succ->Preds, Before) = B.At;
  Tails[Call.Parent->Id] = B.At;
}

/// The blocks of the calls that are still active live on.
void Cloner::cloneEnd(const Node &End) {
  if (Slot *Latest = LatestBlocks[End.Target->Id]) {
    B.append(Opcode::End, Exact, B.get(Latest))->Target = objectFor(End.Target);
    B.set(Latest, B.C.zero(Address));
  }
}

void Cloner::cloneNode(const Node &N) {
  if (N.is(Opcode::Result))
    return define(N, Results[size_t(int64_t(N.Value))]);
  if (N.is(Opcode::End) && Options.Reentrant)
    return cloneEnd(N);
  if (N.is(Opcode::Alloc) && Options.Reentrant && N.Target->PilesUp)
    B.check(CheckKind::Unsupported, B.truth(false),
            "alloca in a recursive function is not supported");
  Node Copy = N;
  for (Node *&Operand : Copy.Ops)
    Operand = use(*Operand);
  Copy.Var = slotFor(N.Var);
  Copy.Target = objectFor(N.Target);
  Copy.Parent = B.At;
  Copy.Place = B.Place;
  if (N.is(Opcode::Check) && N.Failure == CheckKind::UnreachCall) {
    Copy.Place = Options.Blamed ? Options.Blamed : B.Place;
    B.C.Assertions.push_back(Copy.Place);
  }
  Node *Made = B.C.newNode(N.Kind, N.Bits);
  Copy.Id = Made->Id;
  *Made = std::move(Copy);
  if (N.is(Opcode::Watch))
    return Heads[N.Parent->Id]->addWatch(*Made);
  B.At->Nodes.push_back(Made);
  define(N, Made);
}

/// \p NewIds has the id of the first node that each node has become.
void Cloner::clonePromises(llvm::ArrayRef<unsigned> NewIds) {
  auto Move = [&](NodeSpan &Of) { Of = {NewIds[Of.Begin], NewIds[Of.End]}; };
  for (Promises::Order Copy : Source.Promised.Orders) {
    for (Promises::Operand &Spans : Copy.Operands)
      llvm::for_each(Spans, Move);
    Copy.Kept = Values[Copy.Kept->Id];
    if (Copy.Kept)
      B.C.Promised.Orders.push_back(std::move(Copy));
  }
  for (Promises::Restrict Copy : Source.Promised.Restricts) {
    Move(Copy.Scope);
    for (Node *&Given : Copy.Values)
      Given = Values[Given->Id];
    Copy.Kept = Values[Copy.Kept->Id];
    if (Copy.Kept)
      B.C.Promised.Restricts.push_back(std::move(Copy));
  }
}

void Cloner::run(CallHandler OnCall) {
  Span.Begin = B.C.Nodes.size();
  B.At = entry();
  B.Place = Options.CallPlace;
  // A call that returns before it allocates must not end its caller's block.
  for (Slot *Latest : LatestBlocks)
    if (Latest)
      B.set(Latest, B.C.zero(Address));

  // Folding has left some nodes out of their blocks.
  std::vector<bool> Pending(Source.Nodes.size());
  Source.forEachNode([&](const Node &N) { Pending[N.Id] = true; });
  auto Clone = [&](const Node &N) {
    Pending[N.Id] = false;
    B.At = Tails[N.Parent->Id];
    B.Place = N.Place ? N.Place : Options.CallPlace;
    N.is(Opcode::Call) ? cloneCall(N, OnCall) : cloneNode(N);
  };
  // Any function may use the globals, whatever their ids.
  if (!Start)
    for (const Node *N : Source.Blocks.front().Nodes)
      Clone(*N);
  std::vector<unsigned> NewIds;
  for (const Node &N : Source.Nodes) {
    NewIds.push_back(B.C.Nodes.size());
    if (Pending[N.Id])
      Clone(N);
  }
  NewIds.push_back(B.C.Nodes.size());

  for (const Block *Original : Source.Order)
    if (Original->Condition) {
      B.At = Tails[Original->Id];
      B.At->Condition = use(*Original->Condition);
    }
  Span.End = B.C.Nodes.size();
  clonePromises(NewIds);
}

} // namespace cardinal::frontend
