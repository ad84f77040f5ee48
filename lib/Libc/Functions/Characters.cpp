// <ctype.h> in the "C" locale: its functions, and the macros of the GNU C
// library.

#include "../Family.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace cardinal::libc {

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

static bool isBlankCharacter(char C) { return C == ' ' || C == '\t'; }
static bool isControl(char C) { return !isPrint(C); }
static bool isGraphic(char C) { return isPrint(C) && C != ' '; }
static bool isPunctuation(char C) { return isGraphic(C) && !isAlnum(C); }

namespace {

/// A test of <ctype.h>, for ASCII.
struct CharacterTest {
  StringLiteral Function;
  bool (*Contains)(char);
  /// Its bit in glibc's table, on a little-endian target.
  unsigned Bit;
};

} // namespace

static constexpr CharacterTest CharacterTests[] = {
    {"isblank", isBlankCharacter, 0}, {"iscntrl", isControl, 1},
    {"ispunct", isPunctuation, 2},    {"isalnum", isAlnum, 3},
    {"isupper", isUpper, 8},          {"islower", isLower, 9},
    {"isalpha", isAlpha, 10},         {"isdigit", isDigit, 11},
    {"isxdigit", isHexDigit, 12},     {"isspace", isSpace, 13},
    {"isprint", isPrint, 14},         {"isgraph", isGraphic, 15}};

static const CharacterTest *classTestedBy(StringRef Function) {
  for (const CharacterTest &Class : CharacterTests)
    if (Class.Function == Function)
      return &Class;
  return nullptr;
}

static void replayIsInClass(Operation &Call) {
  int64_t Value = Call.integer(0);
  const CharacterTest &Class =
      *classTestedBy(source::withoutVersion(Call.Callee->getName()));
  Call.give(isUInt<7>(Value) && Class.Contains(char(Value)) ? 1 : 0);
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

template <char (*Convert)(char)>
static void replayConvertCase(Operation &Call) {
  int64_t Value = Call.integer(0);
  // glibc takes a negative `char` other than EOF as an unsigned one.
  if (Value >= INT8_MIN && Value < -1)
    Value &= 0xff;
  Call.give(isUInt<7>(Value) ? int64_t(uint8_t(Convert(char(Value)))) : Value);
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
  const Function *Callee = Call ? frontend::calleeOf(*Call) : nullptr;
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

static int64_t classBits(char C) {
  int64_t Bits = 0;
  for (const CharacterTest &Class : CharacterTests)
    Bits |= int64_t(Class.Contains(C)) << Class.Bit;
  return Bits;
}

namespace {

struct ClassTable {
  /// Of the table, once it has been made.
  uint64_t Tag = 0;
};

} // namespace

/// The address of a pointer to the table behind `isdigit` and its kind, which
/// has a cell for each number from -128 to 255.
static void replayClassTable(Operation &Call) {
  Machine &Run = Call.Run;
  unsigned Bytes = Run.Program.PointerBytes;
  if (Run.state<ClassTable>().Tag == 0) {
    replay::Object &Made =
        Run.allocate(replay::Object::Global, Bytes + 2 * 384, *Call.Callee);
    Made.Fill = 0;
    Pointer Start{0, Made.Tag}, Table = Start + (Bytes + 2 * 128);
    Run.store(Start, Bytes, Table);
    for (uint64_t C = 0; C < 128; ++C)
      Run.store(Table + 2 * C, 2, {classBits(char(C)), 0});
    Run.state<ClassTable>().Tag = Start.Tag;
  }
  Call.give(Pointer{0, Run.state<ClassTable>().Tag});
}

static constexpr LibraryFunction CharacterRows[] = {
    {"isalnum", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isalpha", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isblank", modelIsInClass, replayIsInClass, KeepsErrno},
    {"iscntrl", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isdigit", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isgraph", modelIsInClass, replayIsInClass, KeepsErrno},
    {"islower", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isprint", modelIsInClass, replayIsInClass, KeepsErrno},
    {"ispunct", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isspace", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isupper", modelIsInClass, replayIsInClass, KeepsErrno},
    {"isxdigit", modelIsInClass, replayIsInClass, KeepsErrno},
    {"tolower", modelConvertCase, replayConvertCase<toLower>},
    {"toupper", modelConvertCase, replayConvertCase<toUpper>},
    {"__ctype_b_loc", modelCharacterTable, replayClassTable, KeepsErrno},
    {"__ctype_tolower_loc", modelCharacterTable, nullptr, KeepsErrno},
    {"__ctype_toupper_loc", modelCharacterTable, nullptr, KeepsErrno}};

Family characterFunctions() { return CharacterRows; }

} // namespace cardinal::libc
