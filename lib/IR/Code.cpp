// Making nodes, and the order and dominators of the flow graph.

#include "cardinal/IR/Code.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

bool Block::isLoopHead() const {
  return llvm::any_of(Preds, [&](Block *Pred) { return Pred->Rank >= Rank; });
}

bool Block::hasSideEntry() const {
  return llvm::any_of(Preds, [&](const Block *Pred) {
    return Pred->Rank >= Rank && !dominates(*Pred);
  });
}

void Block::removeEdgeTo(Block &Succ) {
  auto Position = llvm::find(Succ.Preds, this) - Succ.Preds.begin();
  Succ.Preds.erase(Succ.Preds.begin() + Position);
  for (Node *Phi : Succ.Phis)
    Phi->Ops.erase(Phi->Ops.begin() + Position);
  Succs.erase(llvm::find(Succs, &Succ));
  Condition = nullptr;
}

void Block::addWatch(Node &Watch) {
  Watch.Parent = this;
  Nodes.insert(
      llvm::find_if(Nodes, [](const Node *N) { return !N->is(Opcode::Watch); }),
      &Watch);
}

template <typename T> static T *appendNumbered(std::deque<T> &Pool) {
  T &Item = Pool.emplace_back();
  Item.Id = Pool.size() - 1;
  return &Item;
}

Node *Code::newNode(Opcode Kind, Width Bits, llvm::ArrayRef<Node *> Ops) {
  Node *N = appendNumbered(Nodes);
  N->Kind = Kind;
  N->Bits = Bits;
  N->Ops.assign(Ops.begin(), Ops.end());
  return N;
}

Node *Code::constant(Width Bits, const Integer &Value) {
  Node *N = newNode(Opcode::Const, Bits);
  N->Value = Bits == Exact ? Value : toInteger(toAPInt(Value, Bits), Bits > 1);
  return N;
}

Node *Code::zero(Width Bits) {
  return newNode(Bits == Address ? Opcode::Null : Opcode::Const, Bits);
}

Block *Code::newBlock() { return appendNumbered(Blocks); }

Slot *Code::newSlot(Width Bits, std::string Name) {
  Slot *S = appendNumbered(Slots);
  S->Bits = Bits;
  S->Name = std::move(Name);
  return S;
}

Object *Code::newObject(Object::Kinds Kind, Object::Contents Start) {
  Object *O = appendNumbered(Objects);
  O->Kind = Kind;
  O->Start = Start;
  return O;
}

/// The last successor is searched first, so that the order is the source's.
static std::vector<Block *> reversePostorder(Block &Entry,
                                             std::vector<bool> &Seen) {
  std::vector<Block *> Order;
  std::vector<std::pair<Block *, size_t>> Stack{{&Entry, Entry.Succs.size()}};
  Seen[Entry.Id] = true;
  while (!Stack.empty()) {
    auto &[Top, Remaining] = Stack.back();
    if (Remaining == 0) {
      Order.push_back(Top);
      Stack.pop_back();
    } else if (Block *Next = Top->Succs[--Remaining]; !Seen[Next->Id]) {
      Seen[Next->Id] = true;
      Stack.emplace_back(Next, Next->Succs.size());
    }
  }
  std::reverse(Order.begin(), Order.end());
  return Order;
}

static Block *commonDominator(Block *A, Block *B) {
  while (A != B)
    if (A->Rank > B->Rank)
      A = A->Dominator;
    else
      B = B->Dominator;
  return A;
}

/// Cooper, Harvey and Kennedy: A Simple, Fast Dominance Algorithm.
static void findDominators(llvm::ArrayRef<Block *> Order) {
  Order[0]->Dominator = Order[0];
  for (bool Changed = true; Changed;) {
    Changed = false;
    for (Block *B : Order.drop_front()) {
      Block *Best = nullptr;
      for (Block *Pred : B->Preds)
        if (Pred->Dominator)
          Best = Best ? commonDominator(Best, Pred) : Pred;
      Changed |= std::exchange(B->Dominator, Best) != Best;
    }
  }
  for (Block *B : Order.drop_front()) {
    B->Dominator->Dominated.push_back(B);
    for (Block *Runner : B->Preds)
      for (; Runner != B->Dominator &&
             (Runner->Frontier.empty() || Runner->Frontier.back() != B);
           Runner = Runner->Dominator)
        Runner->Frontier.push_back(B);
  }
}

void Code::analyse() {
  std::vector<bool> Reachable(Blocks.size());
  Order = reversePostorder(Blocks.front(), Reachable);
  for (Block &B : Blocks) {
    while (!Reachable[B.Id] && !B.Succs.empty())
      B.removeEdgeTo(*B.Succs.back());
    B.Dominator = nullptr;
    B.Dominated.clear();
    B.Frontier.clear();
  }
  for (auto [Rank, B] : llvm::enumerate(Order))
    B->Rank = Rank;
  findDominators(Order);
  unsigned Clock = 0;
  walkDominators([&](Block &B) { B.Entered = ++Clock; },
                 [&](Block &B) { B.Left = ++Clock; });
}

std::vector<Block *>
Code::meetingPoints(llvm::ArrayRef<Block *> Defining) const {
  std::vector<Block *> Found, Work(Defining.begin(), Defining.end());
  llvm::SmallDenseSet<unsigned, 16> Seen;
  while (!Work.empty()) {
    Block *B = Work.back();
    Work.pop_back();
    for (Block *Meeting : B->Frontier)
      if (Seen.insert(Meeting->Id).second) {
        Found.push_back(Meeting);
        Work.push_back(Meeting);
      }
  }
  return Found;
}

void Code::walkDominators(llvm::function_ref<void(Block &)> Enter,
                          llvm::function_ref<void(Block &)> Leave) const {
  std::vector<std::pair<Block *, size_t>> Stack{{Order[0], 0}};
  Enter(*Order[0]);
  while (!Stack.empty()) {
    auto &[Top, Done] = Stack.back();
    if (Done == Top->Dominated.size()) {
      Leave(*Top);
      Stack.pop_back();
      continue;
    }
    Block *Next = Top->Dominated[Done++];
    Enter(*Next);
    Stack.emplace_back(Next, 0);
  }
}

void Code::forEachNode(llvm::function_ref<void(Node &)> Visit) const {
  for (Block *B : Order)
    for (Node *N : llvm::concat<Node *>(B->Phis, B->Nodes))
      Visit(*N);
}

bool Code::has(Opcode Kind) const {
  return llvm::any_of(Order, [&](const Block *B) {
    return llvm::any_of(B->Nodes, [&](const Node *N) { return N->is(Kind); });
  });
}

std::vector<Block *> bodyOf(const Subroutine &Of) {
  std::vector<Block *> Body{Of.Entry};
  llvm::DenseSet<const Block *> Seen;
  for (size_t Next = 0; Next < Body.size(); ++Next)
    for (Block *Succ : Body[Next]->Succs)
      if (!Succ->Enters && Seen.insert(Succ).second)
        Body.push_back(Succ);
  return Body;
}

Node *returnedAs(const Node &Result) {
  const Block &Exit = *Result.Parent->Resumes->Exit;
  return Exit.Dominator ? Exit.Phis[size_t(int64_t(Result.Value))] : nullptr;
}

Node *resolve(Node *N) {
  Node *Last = N;
  while (Last->Forward)
    Last = Last->Forward;
  while (N != Last)
    N = std::exchange(N->Forward, Last);
  return Last;
}

Displaced stripConstantOffsets(Node *Pointer) {
  Integer Offset(0);
  for (; Pointer->is(Opcode::Advance) && Pointer->Ops[1]->isConst();
       Pointer = Pointer->Ops[0])
    Offset += Pointer->Ops[1]->Value * Pointer->Value;
  return {Pointer, Offset};
}

Width widthInMemory(Width Bits) {
  return Bits == Address ? Bits : Width(llvm::alignTo(Bits, 8));
}

unsigned bytesAccessed(const Code &C, const Node &Access) {
  Width Bits = Access.is(Opcode::Load) ? Access.Bits : Access.Ops[1]->Bits;
  return Bits == Address ? C.PointerBytes : Bits / 8;
}

Integer onesInEachByte(unsigned Bytes) {
  return (powerOfTwo(8 * Bytes) - 1) / 255;
}

} // namespace cardinal::frontend
