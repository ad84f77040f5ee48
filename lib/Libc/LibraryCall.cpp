// The parts from which models are built.

#include "LibraryCall.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::libc {

Node *LibraryCall::argument(unsigned Number, bool IsPointer) {
  if (Number < Call.arg_size()) {
    const Value *Given = Call.getArgOperand(Number);
    if (IsPointer && Given->getType()->isPointerTy())
      return Bounds.argument(Number);
    if (!IsPointer && Given->getType()->isIntegerTy())
      return L.scalar(Given);
    if (isa<Constant>(Given) && cast<Constant>(Given)->isNullValue())
      return B.C.zero(IsPointer ? Address : 32);
  }
  L.unsupported("a call of '" + Name + "' with these arguments");
  return B.C.zero(IsPointer ? Address : 32);
}

Node *LibraryCall::between(int64_t Low, int64_t High, bool IsInput) {
  Node *Value =
      B.input(32, InputOrigin::Call, IsInput ? L.siteOf(Call) : NoSite);
  Value->Limits = &B.C.Ranges.emplace_back(Range{Integer(Low), Integer(High)});
  return Value;
}

Node *LibraryCall::chooseOutcome() {
  return between(0, int64_t(Outcome::FreesAndFails), /*IsInput=*/true);
}

Node *LibraryCall::allocateSurely(Node *Bytes, Object::Contents Start) {
  Object *Target = B.C.newObject(Object::Heap, Start);
  Target->Site = L.siteOf(Call);
  Target->Alignment = source::heapAlignment(B.C.PointerBytes);
  if (Node *Asked = Name == "aligned_alloc" ? size(0) : nullptr;
      Asked && Asked->isConst())
    Target->Alignment = std::max<uint64_t>(Target->Alignment,
                                           toInt64(Asked->Value).value_or(0));
  return B.allocate(Target, Bytes);
}

Node *fails(LibraryCall &F, Node *Chosen) {
  return F.B.binary(Opcode::Or, F.is(Chosen, Outcome::Fails),
                    F.is(Chosen, Outcome::FreesAndFails));
}

Node *LibraryCall::allocate(Node *Bytes, Object::Contents Start,
                            function_ref<void(Node *)> Fill) {
  Slot *Result = B.C.newSlot(Address);
  if (!B.C.Spec.Strict)
    B.assume(Assumed::Allocation, Name);
  B.ifElse(
      B.C.Spec.Strict ? fails(*this, chooseOutcome()) : B.truth(false),
      [&] { B.set(Result, B.C.zero(Address)); },
      [&] {
        Node *Block = allocateSurely(Bytes, Start);
        if (Fill)
          Fill(Block);
        B.set(Result, Block);
      });
  return B.get(Result);
}

Node *LibraryCall::ownMemory(Node *Bytes, unsigned Site) {
  Object *Target = B.C.newObject(Object::Static, Object::External);
  Target->Site = Site;
  Target->Alignment = source::heapAlignment(B.C.PointerBytes);
  return B.allocate(Target, Bytes);
}

void LibraryCall::overwrite(Node *To, Node *Bytes, unsigned Site) {
  Bounds.access(To, Bytes, true);
  B.append(Opcode::Copy, Exact, {To, ownMemory(Bytes, Site), Bytes});
}

void LibraryCall::requireDisjoint(Node *First, Node *FirstBytes, Node *Second,
                                  Node *SecondBytes) {
  if (!checksAccesses())
    return;
  Node *Gap = B.compute(Opcode::Distance, Exact, {Second, First});
  Node *Overlap = B.test(Opcode::SameBlock, First, Second);
  for (Node *Condition :
       {B.test(Opcode::SLt, Gap, FirstBytes),
        B.test(Opcode::SLt, B.binary(Opcode::Sub, B.exact(0), Gap),
               SecondBytes),
        B.test(Opcode::SLt, B.exact(0), FirstBytes),
        B.test(Opcode::SLt, B.exact(0), SecondBytes)})
    Overlap = B.binary(Opcode::And, Overlap, Condition);
  B.check(CheckKind::ValidDeref, B.negate(Overlap),
          "the source and the target of '" + Name + "' overlap");
}

Node *LibraryCall::readByte(Node *Pointer, Node *Index) {
  Node *Cell = B.advance(Pointer, Index);
  Bounds.access(Cell, B.exact(1), false);
  return B.load(Cell, 8);
}

void LibraryCall::writeByte(Node *Pointer, Node *Index, Node *Byte) {
  Node *Cell = B.advance(Pointer, Index);
  Bounds.access(Cell, B.exact(1), true);
  B.store(Cell, Byte);
}

Node *LibraryCall::lengthOf(Node *Text, Node *Limit) {
  CountingLoop Loop(B);
  if (Limit)
    Loop.leaveAt(Limit);
  Loop.leaveIf(B.isZero(readByte(Text, Loop.index())));
  Loop.close();
  return Loop.index();
}

std::optional<StringRef> constantString(const Value *V) {
  StringRef Bytes;
  if (!V->getType()->isPointerTy() ||
      !getConstantStringInfo(V, Bytes, /*TrimAtNul=*/false) ||
      !Bytes.contains('\0'))
    return std::nullopt;
  return Bytes.split('\0').first;
}

Node *LibraryCall::lengthOfArgument(unsigned Number) {
  if (Number < Call.arg_size() &&
      isa<GlobalVariable>(Call.getOperand(Number)) &&
      !source::memberArrayOf(Call, Number, Row.has(OnBytes)))
    if (auto Literal = constantString(Call.getOperand(Number)))
      return B.exact(int64_t(Literal->size()));
  return lengthOf(pointer(Number));
}

void LibraryCall::readText(unsigned Number) {
  if (checksAccesses())
    lengthOfArgument(Number);
}

void LibraryCall::useStream(unsigned Number, StandardStream Default) {
  if (Number >= Call.arg_size())
    L.Library.useStream(Default, Name);
  else if (Call.getOperand(Number)->getType()->isPointerTy())
    L.Library.useStream(pointer(Number), Name, Row.has(ClosesStream));
}

void LibraryCall::inputString(Node *To, Node *Longest, unsigned Site) {
  // Text may go on past a zero byte, up to the limit.
  if (B.C.Spec.Strict && Longest)
    overwrite(To, upTo(B.binary(Opcode::Add, Longest, B.exact(1))));
  else if (Longest && Name != "sscanf")
    B.assume(Assumed::InputText, Name);
  CountingLoop Loop(B);
  if (Longest)
    Loop.leaveAt(Longest);
  Node *Character = B.input(8, InputOrigin::Call, Site);
  Loop.leaveIf(B.isZero(Character));
  writeByte(To, Loop.index(), Character);
  Loop.close();
  writeByte(To, Loop.index(), B.number(8, 0));
}

} // namespace cardinal::libc
