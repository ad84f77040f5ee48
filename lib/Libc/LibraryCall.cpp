// The parts from which models are built.

#include "LibraryCall.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::libc {

LibraryCall::LibraryCall(Lowering &L, const CallBase &Call, StringRef Name,
                         const LibraryFunction &Row)
    : L(L), B(L.B), Call(Call), Name(Name), Row(Row), Bounds(L, Call, Name),
      Unit(Row.has(Wide) ? source::bytesOfWideCharacter(*Call.getModule())
                         : 1) {}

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
  assert(INT32_MIN <= Low && Low <= High && High <= INT32_MAX);
  Node *Value =
      B.input(32, InputOrigin::Call, IsInput ? L.siteOf(Call) : NoSite);
  Value->Limits = &B.C.Ranges.emplace_back(Range{Integer(Low), Integer(High)});
  return Value;
}

Node *LibraryCall::amount(int64_t Least, Node *Most) {
  Node *Value = B.input(64, InputOrigin::Call, L.siteOf(Call));
  Value->Limits =
      &B.C.Ranges.emplace_back(Range{Integer(Least), Integer(INT64_MAX)});
  Value = B.resize(Value, Exact, true);
  return Most ? B.minimum(Value, Most) : Value;
}

Node *modelInput(LibraryCall &F) {
  std::optional<Width> Bits = F.L.widthOf(F.Call.getType());
  if (!Bits || *Bits == Address)
    return nullptr;
  return F.B.input(*Bits, InputOrigin::Call, F.L.siteOf(F.Call));
}

bool mayChangeLocale(const Instruction &I) {
  return I.getModule()->getFunction("setlocale") ||
         I.getModule()->getFunction("uselocale");
}

Node *LibraryCall::chooseOutcome() {
  return between(0, int64_t(Outcome::FreesAndFails), /*IsInput=*/true);
}

Node *LibraryCall::allocateSurely(Node *Bytes, Object::Contents Start,
                                  Node *Alignment) {
  assert(Row.has(Allocates) && "no leak would be looked for");
  Object *Target = B.C.newObject(Object::Heap, Start);
  Target->Site = L.siteOf(Call);
  Target->Alignment = source::heapAlignment(B.C.PointerBytes);
  if (Alignment && Alignment->isConst())
    Target->Alignment = std::max<uint64_t>(
        Target->Alignment, toInt64(Alignment->Value).value_or(0));
  return B.allocate(Target, Bytes);
}

Node *fails(LibraryCall &F, Node *Chosen) {
  return F.B.binary(Opcode::Or, F.is(Chosen, Outcome::Fails),
                    F.is(Chosen, Outcome::FreesAndFails));
}

Node *LibraryCall::allocate(Node *Bytes, Object::Contents Start,
                            function_ref<void(Node *)> Fill, Node *Alignment) {
  Slot *Result = B.C.newSlot(Address);
  if (!B.C.Spec.Strict)
    B.assume(Assumed::Allocation, Name);
  B.ifElse(
      B.C.Spec.Strict ? fails(*this, chooseOutcome()) : B.truth(false),
      [&] { B.set(Result, B.C.zero(Address)); },
      [&] {
        Node *Block = allocateSurely(Bytes, Start, Alignment);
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

Node *LibraryCall::ownString(Node *Length, unsigned Site) {
  Object *Target = B.C.newObject(Object::Static, Object::External);
  Target->Site = Site;
  // Another call may return the same string.
  Target->ReadOnly = Target->Mergeable = true;
  Node *Text = B.allocate(Target, plusOne(Length));
  B.store(at(Text, Length), terminator());
  return Text;
}

void LibraryCall::receive(Node *To, Node *Bytes) {
  // All bytes are simpler than some, but a run must not be taken to end at one
  // that never arrives.
  overwrite(To, checksAccesses() ? Bytes : upTo(Bytes), L.siteOf(Call));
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

Node *LibraryCall::load(Node *From, Width Bits) {
  assert(Bits != Exact);
  Bounds.access(From, B.exact(Bits == Address ? B.C.PointerBytes : Bits / 8),
                false);
  return B.load(From, Bits);
}

void LibraryCall::store(Node *To, Node *Value) {
  assert(Value->Bits != Exact);
  Bounds.access(
      To, B.exact(Value->isPointer() ? B.C.PointerBytes : Value->Bits / 8),
      true);
  B.store(To, Value);
}

Node *LibraryCall::readCharacter(Node *Pointer, Node *Index) {
  return load(at(Pointer, Index), 8 * Unit);
}

void LibraryCall::writeCharacter(Node *Pointer, Node *Index, Node *Character) {
  assert(Character->Bits == 8 * Unit);
  store(at(Pointer, Index), Character);
}

Node *LibraryCall::lengthOf(Node *Text, Node *Limit) {
  CountingLoop Loop(B);
  if (Limit)
    Loop.leaveAt(Limit);
  Loop.leaveIf(B.isZero(readCharacter(Text, Loop.index())));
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

std::optional<std::vector<int64_t>>
LibraryCall::literal(unsigned Number) const {
  ConstantDataArraySlice Cells{};
  if (Number >= Call.arg_size() ||
      !isa<GlobalVariable>(Call.getOperand(Number)) ||
      !getConstantDataArrayInfo(Call.getOperand(Number), Cells, 8 * Unit))
    return std::nullopt;
  std::vector<int64_t> Text;
  for (; Text.size() < Cells.Length;
       Text.push_back(int64_t(Cells[Text.size()])))
    if (Cells[Text.size()] == 0)
      return Text;
  return std::nullopt;
}

Node *LibraryCall::lengthOfArgument(unsigned Number) {
  if (auto Text = literal(Number);
      Text && !source::memberArrayOf(Call, Number, Row.has(OnBytes)))
    return B.exact(int64_t(Text->size()));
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
  writeCharacter(To, Loop.index(), Character);
  Loop.close();
  writeCharacter(To, Loop.index(), B.number(8, 0));
}

} // namespace cardinal::libc
