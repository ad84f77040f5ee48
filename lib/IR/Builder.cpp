// Appends nodes and control flow, and folds constants on the way.

#include "cardinal/IR/Builder.h"

#include "llvm/ADT/STLExtras.h"

namespace cardinal::frontend {

static Integer unsignedValue(const Node &N) {
  return N.Value < 0 && N.Bits != Exact ? N.Value + powerOfTwo(N.Bits)
                                        : N.Value;
}

static Integer signedValue(const Node &N) {
  return N.Bits == 1 ? -N.Value : N.Value;
}

/// Nothing for a division by zero or too long a shift: a check precedes those.
static std::optional<Integer> evaluateBinary(Opcode Kind, const Node &A,
                                             const Node &B) {
  Integer X = signedValue(A), Y = signedValue(B);
  Integer U = unsignedValue(A), V = unsignedValue(B);
  if (Kind >= Opcode::UDiv && Kind <= Opcode::SRem && Y == 0)
    return std::nullopt;
  if (Kind >= Opcode::Shl && Kind <= Opcode::AShr && V >= int64_t(A.Bits))
    return std::nullopt;
  switch (Kind) {
  case Opcode::Add:
    return X + Y;
  case Opcode::Sub:
    return X - Y;
  case Opcode::Mul:
    return X * Y;
  case Opcode::UDiv:
    return U / V;
  case Opcode::SDiv:
    return X / Y;
  case Opcode::URem:
    return U % V;
  case Opcode::SRem:
    return X % Y;
  case Opcode::Shl:
    return X * powerOfTwo(int64_t(V));
  case Opcode::LShr:
    return floorDiv(U, powerOfTwo(int64_t(V)));
  case Opcode::AShr:
    return floorDiv(X, powerOfTwo(int64_t(V)));
  case Opcode::And:
    return bitwise(Op::BitAnd, {num(X), num(Y)}).value();
  case Opcode::Or:
    return bitwise(Op::BitOr, {num(X), num(Y)}).value();
  case Opcode::Xor:
    return bitwise(Op::BitXor, {num(X), num(Y)}).value();
  case Opcode::Eq:
    return Integer(X == Y);
  case Opcode::ULt:
    return Integer(U < V);
  case Opcode::SLt:
    return Integer(X < Y);
  default:
    return std::nullopt;
  }
}

static std::optional<Integer> evaluate(const Node &N) {
  const Node &A = *N.Ops[0];
  switch (N.Kind) {
  case Opcode::ZExt:
    return unsignedValue(A);
  case Opcode::SExt:
  case Opcode::Trunc:
    return signedValue(A);
  case Opcode::Not:
    return 1 - A.Value;
  case Opcode::Fits:
    return Integer(Range::ofType(int64_t(N.Value), true).contains(A.Value));
  default:
    return N.Ops.size() == 2 ? evaluateBinary(N.Kind, A, *N.Ops[1])
                             : std::nullopt;
  }
}

static Node *foldPointerEquality(Code &C, Node *Left, Node *Right) {
  Displaced A = stripConstantOffsets(Left), B = stripConstantOffsets(Right);
  // Addresses may wrap, and blocks may be neighbours, or reuse an address. The
  // encoder knows the rules for those.
  auto IsInside = [&](const Displaced &D) {
    if (D.Base->is(Opcode::Null))
      return D.Offset == 0;
    if (!D.Base->is(Opcode::Alloc))
      return false;
    const Node &Size = *D.Base->Ops[0];
    return D.Offset == 0 ||
           (Size.isConst() && D.Offset > 0 &&
            D.Offset < Size.Value + (A.Base == B.Base ? 1 : 0));
  };
  auto MayCoincide = [&](const Node &Base) {
    return Base.Target->Kind == Object::Heap || Base.Target->Mergeable ||
           (C.Spec.Strict && Base.Target->isData());
  };
  if (!IsInside(A) || !IsInside(B) ||
      (A.Base->Target && B.Base->Target && A.Base != B.Base &&
       (MayCoincide(*A.Base) || MayCoincide(*B.Base))))
    return nullptr;
  return C.constant(
      1, Integer(A.Base->Target == B.Base->Target && A.Offset == B.Offset));
}

static bool sameValue(const Node *A, const Node *B) {
  return A == B ||
         (A->isFloating() && A->Kind == B->Kind && A->Value == B->Value);
}

static Node *foldPhi(const Node &Phi) {
  Node *Only = nullptr;
  for (Node *Operand : Phi.Ops) {
    if (Operand == &Phi)
      continue;
    if (Only && !sameValue(Only, Operand))
      return nullptr;
    Only = Operand;
  }
  return Only;
}

static Node *foldConnective(const Node &N) {
  for (unsigned I = 0; I < 2; ++I)
    if (N.Ops[I]->isConst())
      return (N.Ops[I]->Value == 1) == N.is(Opcode::And) ? N.Ops[1 - I]
                                                         : N.Ops[I];
  return nullptr;
}

Node *folded(Code &C, const Node &N) {
  if (N.hasEffect() || N.Ops.empty())
    return nullptr;
  if (N.is(Opcode::Phi))
    return N.Parent->Leaves ? nullptr : foldPhi(N);
  if (N.is(Opcode::Select) && N.Ops[0]->isConst())
    return N.Ops[N.Ops[0]->Value == 1 ? 1 : 2];
  if (N.is(Opcode::Eq) && N.Ops[0]->isPointer())
    return foldPointerEquality(C, N.Ops[0], N.Ops[1]);
  if (N.is(Opcode::Not) && N.Ops[0]->is(Opcode::Not))
    return N.Ops[0]->Ops[0];
  if (N.Bits == 1 && (N.is(Opcode::And) || N.is(Opcode::Or)))
    return foldConnective(N);
  if (!llvm::all_of(N.Ops, [](Node *Operand) { return Operand->isConst(); }))
    return nullptr;
  // Repeated products of Exact constants must not fill the memory.
  std::optional<Integer> Value = evaluate(N);
  return Value && abs(*Value) < powerOfTwo(512) ? C.constant(N.Bits, *Value)
                                                : nullptr;
}

Node *Builder::append(Opcode Kind, Width Bits, llvm::ArrayRef<Node *> Ops) {
  Node *N = C.newNode(Kind, Bits, Ops);
  N->Parent = At;
  N->Place = Place;
  At->Nodes.push_back(N);
  return N;
}

Node *Builder::compute(Opcode Kind, Width Bits, llvm::ArrayRef<Node *> Ops,
                       int64_t Value) {
  Node *N = append(Kind, Bits, Ops);
  N->Value = Value;
  Node *Simpler = folded(C, *N);
  if (!Simpler)
    return N;
  At->Nodes.pop_back();
  return Simpler;
}

Node *Builder::resize(Node *A, Width Bits, bool Signed) {
  if (A->Bits == Bits)
    return A;
  if (A->Bits == Exact || (Bits != Exact && Bits < A->Bits))
    return compute(Opcode::Trunc, Bits, A);
  return compute(Signed ? Opcode::SExt : Opcode::ZExt, Bits, A);
}

Node *Builder::isIndex(Node *Index, Node *Count) {
  Node *NotNegative = test(Opcode::SLt, exact(-1), Index);
  return binary(Opcode::And, NotNegative, test(Opcode::SLt, Index, Count));
}

Node *Builder::advance(Node *Pointer, Node *Index, int64_t Stride) {
  Node *N = append(Opcode::Advance, Address, {Pointer, Index});
  N->Value = Stride;
  return N;
}

Node *Builder::input(Width Bits, InputOrigin::Kinds Origin, unsigned Site) {
  Node *N = append(Opcode::Input, Bits);
  N->Origin = Site == NoSite ? InputOrigin::Approximation : Origin;
  N->Site = Site == NoSite ? 0 : Site;
  return N;
}

Node *Builder::arbitrary(Width Bits) {
  if (Bits != Address)
    return append(Opcode::Input, Bits);
  Node *IsNull = arbitrary(1);
  return select(IsNull, C.zero(Address), C.newNode(Opcode::Foreign, Address));
}

Node *Builder::uninitialised(Width Bits, unsigned Site, int64_t Offset) {
  if (Bits == Address) {
    Node *IsNull = arbitrary(1);
    return select(IsNull, C.zero(Address), C.newNode(Opcode::Wild, Address));
  }
  Node *N = input(Bits, InputOrigin::Memory, Site);
  N->Value = Offset;
  return N;
}

Node *Builder::get(Slot *From) {
  Node *N = append(Opcode::Get, From->Bits);
  N->Var = From;
  return N;
}

void Builder::set(Slot *To, Node *Value) {
  append(Opcode::Set, Exact, Value)->Var = To;
  if (C.Tracking && To->KeepsAlive && To->Bits == Address)
    append(Opcode::Hold, Exact, Value)->Var = To;
}

Node *Builder::allocate(Object *Target, llvm::ArrayRef<Node *> SizeAndExtents) {
  Node *N = append(Opcode::Alloc, Address, SizeAndExtents);
  N->Target = Target;
  return N;
}

void Builder::access(Node *Pointer, Node *Bytes, bool Writes,
                     uint64_t Alignment) {
  Node *N = append(Opcode::Access, Exact, {Pointer, Bytes});
  N->Writes = Writes;
  N->Value = int64_t(Alignment);
}

void Builder::check(CheckKind Kind, Node *Holds, const llvm::Twine &Message) {
  if (Holds->isConst() && Holds->Value == 1 && Kind != CheckKind::UnreachCall)
    return;
  Node *N = append(Opcode::Check, Exact, Holds);
  N->Failure = Kind;
  N->Message = C.Texts.emplace_back(Message.str());
}

void Builder::undefinedUnless(Node *Holds, const llvm::Twine &Message) {
  if (C.Spec.covers(CheckKind::UndefinedBehaviour))
    check(CheckKind::UndefinedBehaviour, Holds, Message);
}

void Builder::assume(Assumed Kind, llvm::StringRef Subject, Node *Unless) {
  Node *N = append(Opcode::Assume, Exact, Unless ? Unless : truth(false));
  N->Assumption = Kind;
  if (!Subject.empty())
    N->Message = C.Texts.emplace_back(Subject.str());
}

void Builder::checkIfStrict(Assumed Kind, Node *Holds,
                            const llvm::Twine &Message,
                            llvm::StringRef Subject) {
  if (C.Spec.Strict)
    check(CheckKind::UndefinedBehaviour, Holds, Message);
  else
    assume(Kind, Subject, Holds);
}

Block *Builder::newBlock() {
  Block *B = C.newBlock();
  B->Place = Place;
  return B;
}

void Builder::link(Block *To) {
  At->Succs.push_back(To);
  To->Preds.push_back(At);
}

void Builder::jump(Block *To) {
  if (isReachable())
    link(To);
  stop();
}

void Builder::branch(Node *Condition, Block *Then, Block *Else) {
  if (isReachable() && Then != Else) {
    At->Condition = Condition;
    link(Then);
  }
  jump(Else);
}

void Builder::stop() {
  if (!Nowhere)
    Nowhere = C.newBlock();
  At = Nowhere;
}

void Builder::ifThen(Node *Condition, llvm::function_ref<void()> Then) {
  ifElse(Condition, Then, [] {});
}

void Builder::ifElse(Node *Condition, llvm::function_ref<void()> Then,
                     llvm::function_ref<void()> Else) {
  if (Condition->isConst())
    return Condition->Value == 1 ? Then() : Else();
  Block *Yes = newBlock(), *No = newBlock(), *After = newBlock();
  branch(Condition, Yes, No);
  At = Yes;
  Then();
  jump(After);
  At = No;
  Else();
  jump(After);
  At = After;
}

void Builder::rewrite(Block &B, llvm::function_ref<bool(Node &)> Replace) {
  std::vector<Node *> Old = std::exchange(B.Nodes, {});
  auto Succs = std::exchange(B.Succs, {});
  Node *Condition = std::exchange(B.Condition, nullptr);
  At = &B;
  for (Node *N : Old) {
    Place = N->Place;
    if (Replace(*N))
      continue;
    N->Parent = At;
    At->Nodes.push_back(N);
  }
  At->Succs = Succs;
  At->Condition = Condition;
  if (At != &B)
    for (Block *Succ : Succs)
      *llvm::find(Succ->Preds, &B) = At;
}

CountingLoop::CountingLoop(Builder &B)
    : B(B), Counter(B.C.newSlot(Exact)), Head(B.newBlock()),
      After(B.newBlock()) {
  Head->Library = true;
  B.set(Counter, B.exact(0));
  B.jump(Head);
  B.At = Head;
  Index = B.get(Counter);
}

void CountingLoop::leaveIf(Node *Condition) {
  Block *Onward = B.newBlock();
  B.branch(Condition, After, Onward);
  B.At = Onward;
}

void CountingLoop::close() {
  B.set(Counter, B.binary(Opcode::Add, Index, B.exact(1)));
  B.jump(Head);
  B.At = After;
}

} // namespace cardinal::frontend
