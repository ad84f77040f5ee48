// Models of <ctype.h> in the "C" locale, for its functions and for the macros
// of the GNU C library.

#include "cardinal/Import/LibraryCall.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {
namespace {

struct CharacterClass {
  StringLiteral Name;
  /// Its bit in the GNU C library's table, on a little-endian target.
  uint64_t Mask;
  /// The first and the last character of each of its ranges.
  StringLiteral Ranges;
};

} // namespace

static constexpr CharacterClass CharacterClasses[] = {
    {"isblank", 0x1, "\t\t  "},
    {"iscntrl", 0x2, StringLiteral::withInnerNUL("\0\37\177\177")},
    {"ispunct", 0x4, "!/:@[`{~"},
    {"isalnum", 0x8, "09AZaz"},
    {"isupper", 0x100, "AZ"},
    {"islower", 0x200, "az"},
    {"isalpha", 0x400, "AZaz"},
    {"isdigit", 0x800, "09"},
    {"isxdigit", 0x1000, "09AFaf"},
    {"isspace", 0x2000, "\t\r  "},
    {"isprint", 0x4000, " ~"},
    {"isgraph", 0x8000, "!~"}};

/// The tables are indexed by a `char` of either sign, or by EOF.
static constexpr int64_t FirstInTable = -128, LastInTable = 255;

static const CharacterClass *classNamed(StringRef Name) {
  for (const CharacterClass &Each : CharacterClasses)
    if (Each.Name == Name)
      return &Each;
  return nullptr;
}

static bool mayChangeLocale(const Instruction &I) {
  return I.getModule()->getFunction("setlocale") ||
         I.getModule()->getFunction("uselocale");
}

static Node *isBetween(Builder &B, Node *Value, int64_t First, int64_t Last) {
  Node *Above = B.test(Opcode::SLt, B.exact(First - 1), Value);
  return B.binary(Opcode::And, Above,
                  B.test(Opcode::SLt, Value, B.exact(Last + 1)));
}

static Node *isInRanges(Builder &B, Node *Character, StringRef Ranges) {
  Node *Found = B.truth(false);
  for (; !Ranges.empty(); Ranges = Ranges.drop_front(2))
    Found = B.binary(Opcode::Or, Found,
                     isBetween(B, Character, Ranges[0], Ranges[1]));
  return Found;
}

/// isdigit and its kind.
static Node *modelIsInClass(LibraryCall &F) {
  Builder &B = F.B;
  if (mayChangeLocale(F.Call))
    return nullptr;
  Node *Character = B.resize(F.integer(0), Exact, true);
  Node *Defined = isBetween(B, Character, FirstInTable, LastInTable);
  Node *Holds = isInRanges(B, Character, classNamed(F.Name)->Ranges);
  Holds = B.select(Defined, Holds, B.arbitrary(1));
  Node *Nonzero = F.between(1, INT32_MAX, /*IsInput=*/false);
  return B.select(Holds, Nonzero, B.number(32, 0));
}

/// tolower and toupper.
static Node *modelConvertCase(LibraryCall &F) {
  Builder &B = F.B;
  if (mayChangeLocale(F.Call))
    return nullptr;
  Node *Character = B.resize(F.integer(0), Exact, true);
  auto MovedIf = [&](Node *Condition, int64_t By, Node *Else) {
    return B.select(Condition, B.binary(Opcode::Add, Character, B.exact(By)),
                    Else);
  };
  // The GNU C library gives a negative `char` back as an unsigned one.
  Node *IsNegative = isBetween(B, Character, FirstInTable, -2);
  Node *Same = MovedIf(B.binary(Opcode::And, IsNegative, B.arbitrary(1)), 256,
                       Character);
  bool Lowers = F.Name == "tolower";
  return MovedIf(isInRanges(B, Character, Lowers ? "AZ" : "az"),
                 Lowers ? 'a' - 'A' : 'A' - 'a', Same);
}

/// The address of a pointer to a table, whose entries count as arbitrary.
static Node *modelCharacterTable(LibraryCall &F) {
  Builder &B = F.B;
  int64_t Entry = F.Name == "__ctype_b_loc" ? 2 : 4;
  Node *Table = F.ownMemory(B.exact((LastInTable - FirstInTable + 1) * Entry));
  Node *Holder = F.ownMemory(B.exact(B.C.PointerBytes));
  B.store(Holder, B.offset(Table, -FirstInTable * Entry));
  return Holder;
}

/// The c of `(*__ctype_b_loc())[c]`, if \p Entry is that.
static const Value *indexInClassTable(const Value *Entry) {
  auto ReadBy = [](const Value *V) {
    return isa<LoadInst>(V) ? cast<LoadInst>(V)->getPointerOperand() : nullptr;
  };
  const auto *Step = dyn_cast_or_null<GetElementPtrInst>(ReadBy(Entry));
  if (!Step || Step->getNumIndices() != 1 ||
      !Entry->getType()->isIntegerTy(16) ||
      Step->getSourceElementType() != Entry->getType())
    return nullptr;
  const auto *Call =
      dyn_cast_or_null<CallBase>(ReadBy(Step->getPointerOperand()));
  const Function *Callee = Call ? calleeOf(*Call) : nullptr;
  return Callee && Callee->isDeclaration() &&
                 Callee->getName() == "__ctype_b_loc"
             ? Step->getOperand(1)
             : nullptr;
}

Node *lowerCharacterTest(Lowering &L, const User &And) {
  const Value *Entry = And.getOperand(0);
  if (isa<ZExtInst>(Entry))
    Entry = cast<User>(Entry)->getOperand(0);
  const Value *Index = indexInClassTable(Entry);
  const auto *Mask = dyn_cast<ConstantInt>(And.getOperand(1));
  if (!Index || !Mask || mayChangeLocale(cast<Instruction>(And)))
    return nullptr;
  for (const CharacterClass &Each : CharacterClasses)
    if (Mask->getValue() == Each.Mask) {
      Node *Character = L.B.resize(L.scalar(Index), Exact, true);
      Node *Holds = isInRanges(L.B, Character, Each.Ranges);
      return L.B.select(Holds, L.scalar(Mask), L.B.C.zero(Mask->getBitWidth()));
    }
  return nullptr;
}

LibraryCall::Model findCharacterModel(StringRef Name) {
  if (classNamed(Name))
    return modelIsInClass;
  if (Name == "tolower" || Name == "toupper")
    return modelConvertCase;
  if (Name == "__ctype_b_loc" || Name == "__ctype_tolower_loc" ||
      Name == "__ctype_toupper_loc")
    return modelCharacterTable;
  return nullptr;
}

} // namespace cardinal::frontend
