// Models of the functions that search strings and arrays, and of qsort.

#include "cardinal/Import/LibraryCall.h"

#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace cardinal::frontend {

/// strchr and memchr.
static Node *modelStrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.byte(1);
  Node *Limit = F.Name == "memchr" ? F.size(2) : nullptr;
  if (Limit)
    F.Bounds.accessRange(Text, B.exact(0), false);
  Slot *Found = B.C.newSlot(1);
  CountingLoop Loop(B);
  B.set(Found, B.truth(false));
  if (Limit)
    Loop.leaveAt(Limit);
  Node *Character = F.readByte(Text, Loop.index());
  Node *Matches = B.test(Opcode::Eq, Character, Wanted);
  B.set(Found, Matches);
  Loop.leaveIf(Matches);
  if (!Limit)
    Loop.leaveIf(B.isZero(Character));
  Loop.close();
  Node *Where = B.advance(Text, Loop.index());
  return B.select(B.get(Found), Where, B.C.zero(Address));
}

static Node *modelStrrchr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Text = F.pointer(0), *Wanted = F.byte(1);
  Slot *Latest = B.C.newSlot(Exact);
  B.set(Latest, B.exact(-1));
  CountingLoop Loop(B);
  Node *Character = F.readByte(Text, Loop.index());
  B.ifThen(B.test(Opcode::Eq, Character, Wanted),
           [&] { B.set(Latest, Loop.index()); });
  Loop.leaveIf(B.isZero(Character));
  Loop.close();
  Node *Index = B.get(Latest), *Where = B.advance(Text, Index);
  return B.select(B.test(Opcode::SLt, Index, B.exact(0)), B.C.zero(Address),
                  Where);
}

/// The match may be anywhere that leaves room for it.
static Node *modelStrstr(LibraryCall &F) {
  Builder &B = F.B;
  Node *Length = F.lengthOfArgument(0), *Wanted = F.lengthOfArgument(1);
  Node *Index = B.natural(), *Text = F.pointer(0);
  Node *Where = B.advance(Text, Index);
  Node *Misses =
      B.test(Opcode::SLt, Length, B.binary(Opcode::Add, Index, Wanted));
  return B.select(Misses, B.C.zero(Address), Where);
}

/// Whether \p Character is in the string that argument 1 is. That is arbitrary
/// unless it is a literal.
static Node *isInSet(LibraryCall &F, Node *Character) {
  Builder &B = F.B;
  std::optional<StringRef> Set;
  if (F.Call.arg_size() >= 2 && isa<GlobalVariable>(F.Call.getOperand(1)))
    Set = constantString(F.Call.getOperand(1));
  if (!Set)
    return B.arbitrary(1);
  Node *Found = B.truth(false);
  for (char Each : *Set)
    Found = B.binary(Opcode::Or, Found,
                     B.test(Opcode::Eq, Character, B.number(8, Each)));
  return Found;
}

/// How many characters at the start of \p Text are \p Inside the set, or are
/// not.
static Node *spanOf(LibraryCall &F, Node *Text, bool Inside) {
  CountingLoop Loop(F.B);
  Node *Character = F.readByte(Text, Loop.index());
  Loop.leaveIf(F.B.isZero(Character));
  Node *Found = isInSet(F, Character);
  Loop.leaveIf(Inside ? F.B.negate(Found) : Found);
  Loop.close();
  return Loop.index();
}

/// strspn, strcspn and strpbrk.
static Node *modelStrspn(LibraryCall &F) {
  Builder &B = F.B;
  F.lengthOfArgument(1);
  Node *Text = F.pointer(0), *Span = spanOf(F, Text, F.Name == "strspn");
  if (F.Name != "strpbrk")
    return Span;
  Node *Where = B.advance(Text, Span);
  return B.select(B.isZero(B.load(Where, 8)), B.C.zero(Address), Where);
}

static Node *modelStrtok(LibraryCall &F) {
  Builder &B = F.B;
  Slot *Next = F.L.Library.nextToken();
  F.lengthOfArgument(1);
  Node *Given = F.pointer(0), *Kept = B.get(Next);
  Node *Text = B.select(B.isZero(Given), Kept, Given);
  Node *Token = B.advance(Text, spanOf(F, Text, /*Inside=*/true));
  Node *IsMissing = B.isZero(B.load(Token, 8));
  Node *End = B.advance(Token, spanOf(F, Token, /*Inside=*/false));
  B.set(Next, End);
  B.ifThen(B.negate(B.isZero(B.load(End, 8))), [&] {
    F.writeByte(End, B.exact(0), B.number(8, 0));
    B.set(Next, B.offset(End, 1));
  });
  return B.select(IsMissing, B.C.zero(Address), Token);
}

namespace {

/// The arguments that qsort and bsearch share, from number \p First on.
class ComparedArray {
public:
  ComparedArray(LibraryCall &F, unsigned First)
      : F(F), B(F.B), Start(F.pointer(First)), Count(F.size(First + 1)),
        Size(F.size(First + 2)) {
    if (First + 3 < F.Call.arg_size())
      Comparison = dyn_cast<Function>(F.Call.getOperand(First + 3));
  }

  /// Ends the run if the call is not one that is modelled.
  bool isModelled() const {
    auto IsPointer = [](const Argument &Each) {
      return Each.getType()->isPointerTy();
    };
    if (Comparison && !Comparison->isDeclaration() &&
        Comparison->arg_size() == 2 && all_of(Comparison->args(), IsPointer) &&
        Comparison->getReturnType()->isIntegerTy() && Size->isConst() &&
        toInt64(Size->Value))
      return true;
    F.L.unsupported("a call of '" + F.Name +
                    "' without a constant element size and the name of a "
                    "function that has a body");
    return false;
  }

  Node *count() const { return Count; }
  Node *elementBytes() const { return Size; }
  void access() const {
    F.Bounds.access(Start, B.binary(Opcode::Mul, Count, Size), true);
  }

  /// Any element; or \p Loop ends.
  Node *pick(CountingLoop &Loop) const {
    Node *Index = B.natural();
    Loop.leaveIf(B.negate(B.test(Opcode::SLt, Index, Count)));
    return B.advance(Start, Index, int64_t(Size->Value));
  }

  Node *areEqual(Node *Left, Node *Right) const {
    Scalars Order = F.L.callBack(F.Call, *Comparison, {{Left}, {Right}});
    return Order.empty() ? B.truth(false) : B.isZero(Order[0]);
  }

private:
  LibraryCall &F;
  Builder &B;
  Node *Start, *Count, *Size;
  const Function *Comparison = nullptr;
};

} // namespace

static void swapBytes(Builder &B, Node *Left, Node *Right, Node *Bytes) {
  Object *Spare = B.C.newObject(Object::Stack, Object::Uninitialised);
  Node *Kept = B.allocate(Spare, Bytes);
  B.append(Opcode::Copy, Exact, {Kept, Left, Bytes});
  B.append(Opcode::Copy, Exact, {Left, Right, Bytes});
  B.append(Opcode::Copy, Exact, {Right, Kept, Bytes});
  B.append(Opcode::End)->Target = Spare;
}

/// Any number of comparisons and swaps. That the result is sorted would hold
/// only for a comparison that is an order.
static Node *modelQsort(LibraryCall &F) {
  Builder &B = F.B;
  ComparedArray Array(F, 0);
  if (!Array.isModelled())
    return nullptr;
  B.ifThen(B.test(Opcode::SLt, B.exact(1), Array.count()), [&] {
    Array.access();
    CountingLoop Loop(B);
    Node *Left = Array.pick(Loop), *Right = Array.pick(Loop);
    B.ifElse(
        B.arbitrary(1), [&] { Array.areEqual(Left, Right); },
        [&] { swapBytes(B, Left, Right, Array.elementBytes()); });
    Loop.close();
  });
  return nullptr;
}

/// Compares the key with any elements, until one is equal.
static Node *modelBsearch(LibraryCall &F) {
  Builder &B = F.B;
  ComparedArray Array(F, 1);
  if (!Array.isModelled())
    return nullptr;
  Node *Key = F.pointer(0);
  Slot *Found = B.C.newSlot(Address);
  CountingLoop Loop(B);
  B.set(Found, B.C.zero(Address));
  Node *Element = Array.pick(Loop), *Matches = Array.areEqual(Key, Element);
  B.set(Found, Element);
  Loop.leaveIf(Matches);
  Loop.close();
  return B.get(Found);
}

LibraryCall::Model findSearchModel(StringRef Name) {
  static const StringMap<LibraryCall::Model> Models = {
      {"memchr", modelStrchr},   {"strchr", modelStrchr},
      {"strrchr", modelStrrchr}, {"strstr", modelStrstr},
      {"strspn", modelStrspn},   {"strcspn", modelStrspn},
      {"strpbrk", modelStrspn},  {"strtok", modelStrtok},
      {"qsort", modelQsort},     {"bsearch", modelBsearch}};
  return Models.lookup(Name);
}

} // namespace cardinal::frontend
