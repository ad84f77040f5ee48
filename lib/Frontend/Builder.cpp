// Appends nodes and control flow, and folds constants on the way.

#include "Builder.h"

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
static std::optional<Integer> evaluateBinary(Act Kind, const Node &A,
                                             const Node &B) {
  Integer X = signedValue(A), Y = signedValue(B);
  Integer U = unsignedValue(A), V = unsignedValue(B);
  if (Kind >= Act::UDiv && Kind <= Act::SRem && Y == 0)
    return std::nullopt;
  if (Kind >= Act::Shl && Kind <= Act::AShr && V >= int64_t(A.Bits))
    return std::nullopt;
  switch (Kind) {
  case Act::Add:
    return X + Y;
  case Act::Sub:
    return X - Y;
  case Act::Mul:
    return X * Y;
  case Act::UDiv:
    return U / V;
  case Act::SDiv:
    return X / Y;
  case Act::URem:
    return U % V;
  case Act::SRem:
    return X % Y;
  case Act::Shl:
    return X * powerOfTwo(int64_t(V));
  case Act::LShr:
    return floorDiv(U, powerOfTwo(int64_t(V)));
  case Act::AShr:
    return floorDiv(X, powerOfTwo(int64_t(V)));
  case Act::And:
    return bitwise(Op::BitAnd, {num(X), num(Y)}).value();
  case Act::Or:
    return bitwise(Op::BitOr, {num(X), num(Y)}).value();
  case Act::Xor:
    return bitwise(Op::BitXor, {num(X), num(Y)}).value();
  case Act::Eq:
    return Integer(X == Y);
  case Act::ULt:
    return Integer(U < V);
  case Act::SLt:
    return Integer(X < Y);
  default:
    return std::nullopt;
  }
}

static std::optional<Integer> evaluate(const Node &N) {
  const Node &A = *N.Ops[0];
  switch (N.Kind) {
  case Act::ZExt:
    return unsignedValue(A);
  case Act::SExt:
  case Act::Trunc:
    return signedValue(A);
  case Act::Not:
    return 1 - A.Value;
  case Act::Fits:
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
    if (D.Base->is(Act::Null))
      return D.Offset == 0;
    if (!D.Base->is(Act::Alloc))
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
      return (N.Ops[I]->Value == 1) == N.is(Act::And) ? N.Ops[1 - I] : N.Ops[I];
  return nullptr;
}

Node *folded(Code &C, const Node &N) {
  if (N.hasEffect() || N.Ops.empty())
    return nullptr;
  if (N.is(Act::Phi))
    return foldPhi(N);
  if (N.is(Act::Select) && N.Ops[0]->isConst())
    return N.Ops[N.Ops[0]->Value == 1 ? 1 : 2];
  if (N.is(Act::Eq) && N.Ops[0]->isPointer())
    return foldPointerEquality(C, N.Ops[0], N.Ops[1]);
  if (N.is(Act::Not) && N.Ops[0]->is(Act::Not))
    return N.Ops[0]->Ops[0];
  if (N.Bits == 1 && (N.is(Act::And) || N.is(Act::Or)))
    return foldConnective(N);
  if (!llvm::all_of(N.Ops, [](Node *Operand) { return Operand->isConst(); }))
    return nullptr;
  // Repeated products of Exact constants must not fill the memory.
  std::optional<Integer> Value = evaluate(N);
  return Value && abs(*Value) < powerOfTwo(512) ? C.constant(N.Bits, *Value)
                                                : nullptr;
}

Node *Builder::append(Act Kind, Width Bits, llvm::ArrayRef<Node *> Ops) {
  Node *N = C.newNode(Kind, Bits, Ops);
  N->Parent = At;
  N->Place = Place;
  At->Nodes.push_back(N);
  return N;
}

Node *Builder::compute(Act Kind, Width Bits, llvm::ArrayRef<Node *> Ops,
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
    return compute(Act::Trunc, Bits, A);
  return compute(Signed ? Act::SExt : Act::ZExt, Bits, A);
}

Node *Builder::isIndex(Node *Index, Node *Count) {
  Node *NotNegative = test(Act::SLt, exact(-1), Index);
  return binary(Act::And, NotNegative, test(Act::SLt, Index, Count));
}

Node *Builder::advance(Node *Pointer, Node *Index, int64_t Stride) {
  Node *N = append(Act::Advance, Address, {Pointer, Index});
  N->Value = Stride;
  return N;
}

Node *Builder::input(Width Bits, InputOrigin::Kinds Origin, unsigned Site) {
  Node *N = append(Act::Input, Bits);
  N->Origin = Site == NoSite ? InputOrigin::Approximation : Origin;
  N->Site = Site == NoSite ? 0 : Site;
  return N;
}

Node *Builder::arbitrary(Width Bits) {
  if (Bits != Address)
    return append(Act::Input, Bits);
  Node *IsNull = arbitrary(1);
  return select(IsNull, C.zero(Address), C.newNode(Act::Foreign, Address));
}

Node *Builder::uninitialised(Width Bits, unsigned Site, int64_t Offset) {
  if (Bits == Address) {
    Node *IsNull = arbitrary(1);
    return select(IsNull, C.zero(Address), C.newNode(Act::Wild, Address));
  }
  Node *N = input(Bits, InputOrigin::Memory, Site);
  N->Value = Offset;
  return N;
}

Node *Builder::get(Slot *From) {
  Node *N = append(Act::Get, From->Bits);
  N->Var = From;
  return N;
}

void Builder::set(Slot *To, Node *Value) {
  append(Act::Set, Exact, Value)->Var = To;
  if (C.Tracking && To->KeepsAlive && To->Bits == Address)
    append(Act::Hold, Exact, Value)->Var = To;
}

Node *Builder::allocate(Object *Target, llvm::ArrayRef<Node *> SizeAndExtents) {
  Node *N = append(Act::Alloc, Address, SizeAndExtents);
  N->Target = Target;
  return N;
}

void Builder::access(Node *Pointer, Node *Bytes, bool Writes,
                     uint64_t Alignment) {
  Node *N = append(Act::Access, Exact, {Pointer, Bytes});
  N->Writes = Writes;
  N->Value = int64_t(Alignment);
}

void Builder::check(CheckKind Kind, Node *Holds, const llvm::Twine &Message) {
  if (Holds->isConst() && Holds->Value == 1 && Kind != CheckKind::UnreachCall)
    return;
  Node *N = append(Act::Check, Exact, Holds);
  N->Failure = Kind;
  N->Message = C.Texts.emplace_back(Message.str());
}

void Builder::undefinedUnless(Node *Holds, const llvm::Twine &Message) {
  if (C.Spec.covers(CheckKind::UndefinedBehaviour))
    check(CheckKind::UndefinedBehaviour, Holds, Message);
}

void Builder::assume(Assumed Kind, llvm::StringRef Subject, Node *Unless) {
  Node *N = append(Act::Assume, Exact, Unless ? Unless : truth(false));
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
  B.set(Counter, B.binary(Act::Add, Index, B.exact(1)));
  B.jump(Head);
  B.At = After;
}

} // namespace cardinal::frontend
