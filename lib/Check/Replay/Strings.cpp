// The functions of <string.h> and <ctype.h>, and those that read numbers from
// strings. Each reads no more than the C standard lets it.

#include "Operation.h"
#include "Strict.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::replay {

std::optional<std::string> readString(Operation &Call, unsigned K,
                                      uint64_t Limit) {
  Machine &Run = Call.Run;
  Pointer At = Call.pointer(K);
  std::string Text;
  while (Text.size() < Limit) {
    std::optional<int64_t> Byte = Run.loadPlain(At + Text.size(), 1);
    if (!Byte)
      return std::nullopt;
    if (*Byte == 0)
      break;
    Text += char(*Byte);
  }
  if (!Call.staysInMember(K, std::min(Text.size() + 1, Limit), false))
    return std::nullopt;
  return Text;
}

static bool writeCharacters(Machine &Run, Pointer At, StringRef Text) {
  Run.charge(SlowSteps * Text.size());
  for (auto [K, Character] : enumerate(Text))
    if (!Run.store(At + K, 1, {Character, 0}))
      return false;
  return true;
}

void writeString(Machine &Run, Pointer At, StringRef Text) {
  if (writeCharacters(Run, At, Text))
    Run.store(At + Text.size(), 1, {});
}

/// An overlap is undefined but no invalid access, so only the default property
/// counts it.
void requireDisjoint(Machine &Run, Pointer A, uint64_t SizeA, Pointer B,
                     uint64_t SizeB) {
  if (A.Tag == B.Tag && SizeA != 0 && SizeB != 0 &&
      uint64_t(A.Offset) < B.Offset + SizeB &&
      uint64_t(B.Offset) < A.Offset + SizeA)
    Run.fail(Run.Program.Spec.Kind == Property::Everything
                 ? CheckKind::ValidDeref
                 : CheckKind::Unsupported,
             "the source and the target overlap");
}

/// What C asks of a range beyond valid memory, for operand \p K.
static bool checkRange(Operation &Call, unsigned K, uint64_t Size,
                       bool Writes) {
  if (Call.Run.Program.Spec.Strict && Call.pointer(K).isNull())
    failIfStrict(Call.Run, "a null pointer is given with a size of 0");
  return Call.staysInMember(K, Size, Writes);
}

template <bool MayOverlap> static void copyBytes(Operation &Call) {
  Pointer To = Call.pointer(0), From = Call.pointer(1);
  uint64_t Size = Call.size(2);
  // The assignment of a struct to itself is a memcpy too.
  if (Call.Run.copy(To, From, Size) && !MayOverlap && To.Offset != From.Offset)
    requireDisjoint(Call.Run, To, Size, From, Size);
  checkRange(Call, 1, Size, false);
  checkRange(Call, 0, Size, true);
  Call.give(To);
}

static void setBytes(Operation &Call) {
  Call.Run.fill(Call.pointer(0), Call.size(2), Call.integer(1));
  checkRange(Call, 0, Call.size(2), true);
  Call.give(Call.pointer(0));
}

static void clearBytes(Operation &Call) {
  Call.Run.fill(Call.pointer(0), Call.size(1), 0);
  checkRange(Call, 0, Call.size(1), true);
}

template <bool Bounded, bool StopsAtZero>
static void compareBytes(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer A = Call.pointer(0), B = Call.pointer(1);
  uint64_t Limit = Bounded ? Call.size(2) : UINT64_MAX;
  if (!StopsAtZero && Limit != 0 &&
      (!Run.access(A, Limit, false) || !Run.access(B, Limit, false)))
    return;
  if (!StopsAtZero && (!checkRange(Call, 0, Limit, false) ||
                       !checkRange(Call, 1, Limit, false)))
    return;
  for (uint64_t K = 0; K < Limit; ++K) {
    std::optional<int64_t> X = Run.loadPlain(A + K, 1);
    std::optional<int64_t> Y = Run.loadPlain(B + K, 1);
    if (!X || !Y || !Call.staysInMember(0, K + 1, false) ||
        !Call.staysInMember(1, K + 1, false))
      return;
    if (*X != *Y || (StopsAtZero && *X == 0))
      return Call.give(*X - *Y);
  }
  Call.give(0);
}

template <bool InString> static void findByte(Operation &Call) {
  Pointer At = Call.pointer(0);
  int64_t Wanted = Call.integer(1) & 0xff;
  uint64_t Limit = InString ? UINT64_MAX : Call.size(2);
  if (Limit == 0)
    checkRange(Call, 0, 0, false);
  for (uint64_t K = 0; K < Limit; ++K) {
    std::optional<int64_t> Byte = Call.Run.loadPlain(At + K, 1);
    if (!Call.staysInMember(0, K + 1, false))
      return;
    if (Byte == Wanted)
      return Call.give(At + K);
    if (!Byte || (InString && *Byte == 0))
      break;
  }
  Call.give(Pointer());
}

template <bool Bounded> static void measureString(Operation &Call) {
  if (auto Text = readString(Call, 0, Bounded ? Call.size(1) : UINT64_MAX))
    Call.give(int64_t(Text->size()));
}

template <bool Bounded, bool Appends> static void copyString(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(0), From = Call.pointer(1);
  uint64_t Limit = Bounded ? Call.size(2) : UINT64_MAX;
  std::optional<std::string> Head =
      Appends ? readString(Call, 0) : std::string();
  std::optional<std::string> Text = readString(Call, 1, Limit);
  if (!Head || !Text)
    return;
  Pointer Next = To + Head->size();
  uint64_t Written = Text->size() + 1;
  if (Bounded && !Appends) {
    Written = Limit;
    if (writeCharacters(Run, Next, *Text))
      Run.fill(Next + Text->size(), Limit - Text->size(), 0);
  } else {
    writeString(Run, Next, *Text);
  }
  Call.staysInMember(0, Head->size() + Written, true);
  requireDisjoint(Run, Next, Written, From, std::min(Text->size() + 1, Limit));
  Call.give(Call.Callee->getName() == "stpcpy" ? Next + Text->size() : To);
}

template <bool Bounded> static void duplicateString(Operation &Call) {
  auto Text = readString(Call, 0, Bounded ? Call.size(1) : UINT64_MAX);
  if (!Text)
    return;
  Pointer Copy = allocateBlock(Call, Text->size() + 1);
  if (!Copy.isNull())
    writeString(Call.Run, Copy, *Text);
  Call.give(Copy);
}

static void givePosition(Operation &Call, size_t Position) {
  Call.give(Position == StringRef::npos ? Pointer()
                                        : Call.pointer(0) + Position);
}

static void findLastCharacter(Operation &Call) {
  if (auto Text = readString(Call, 0))
    givePosition(Call, (*Text + '\0').rfind(char(Call.integer(1))));
}

static void findString(Operation &Call) {
  auto Text = readString(Call, 0);
  if (auto Wanted = Text ? readString(Call, 1) : std::nullopt)
    givePosition(Call, Text->find(*Wanted));
}

/// strspn, strcspn and strpbrk, which read no further than the span.
static void measureSpan(Operation &Call) {
  std::optional<std::string> Set = readString(Call, 1);
  StringRef Name = Call.Callee->getName();
  for (uint64_t K = 0; Set; ++K) {
    std::optional<int64_t> Byte = Call.Run.loadPlain(Call.pointer(0) + K, 1);
    if (!Byte || !Call.staysInMember(0, K + 1, false))
      return;
    if (*Byte != 0 &&
        StringRef(*Set).contains(char(*Byte)) == (Name == "strspn"))
      continue;
    if (Name == "strpbrk")
      return givePosition(Call, *Byte == 0 ? StringRef::npos : K);
    return Call.give(int64_t(K));
  }
}

template <bool TakesBase> static void parseNumber(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer At = Call.pointer(0);
  if (!Call.I.getType()->isIntegerTy())
    return Run.refuse("a function is declared with the wrong result type");
  unsigned Bits = std::min(Call.I.getType()->getIntegerBitWidth(), 64U);
  int64_t Base = TakesBase ? Call.integer(2) : 10;
  // A word of the command line that is first read here is any numeral.
  Object &Word = Run.Store.slot(At.Tag);
  if (Word.Pending && Word.Kind == Object::Argument && At.Offset == 0)
    Run.settleString(Word,
                     itostr(Run.ask({InputRequest::Call, &Call.I, Bits})));
  std::optional<std::string> Text = readString(Call, 0);
  if (!Text)
    return;
  char *End = Text->data();
  errno = 0;
  int64_t Value = std::strtoll(Text->c_str(), &End, int(Base));
  int Error = errno == 0 && !isIntN(Bits, Value) ? ERANGE : errno;
  // `atoi` is undefined where `strtol` reports the range.
  if (Error != 0 && (Error != ERANGE || !TakesBase))
    return Run.refuse("a numeral is out of range");
  if (Error != 0)
    setErrno(Call, Error);
  Value = std::clamp(Value, minIntN(Bits), maxIntN(Bits));
  if (TakesBase && !Call.pointer(1).isNull())
    Run.store(Call.pointer(1), Run.Program.PointerBytes,
              At + (End - Text->data()));
  Call.give(Value);
}

template <char (*Convert)(char)> static void convertCase(Operation &Call) {
  int64_t Value = Call.integer(0);
  // glibc takes a negative `char` other than EOF as an unsigned one.
  if (Value >= INT8_MIN && Value < -1)
    Value &= 0xff;
  Call.give(isUInt<7>(Value) ? int64_t(uint8_t(Convert(char(Value)))) : Value);
}

static bool isBlankCharacter(char C) { return C == ' ' || C == '\t'; }
static bool isControl(char C) { return !isPrint(C); }
static bool isGraphic(char C) { return isPrint(C) && C != ' '; }
static bool isPunctuation(char C) { return isGraphic(C) && !isAlnum(C); }

namespace {

/// A test of <ctype.h>, for ASCII.
struct CharacterClass {
  StringLiteral Function;
  bool (*Contains)(char);
  /// Its bit in glibc's table, on a little-endian target.
  unsigned Bit;
};

} // namespace

static constexpr CharacterClass CharacterClasses[] = {
    {"isblank", isBlankCharacter, 0}, {"iscntrl", isControl, 1},
    {"ispunct", isPunctuation, 2},    {"isalnum", isAlnum, 3},
    {"isupper", isUpper, 8},          {"islower", isLower, 9},
    {"isalpha", isAlpha, 10},         {"isdigit", isDigit, 11},
    {"isxdigit", isHexDigit, 12},     {"isspace", isSpace, 13},
    {"isprint", isPrint, 14},         {"isgraph", isGraphic, 15}};

static const CharacterClass *classTestedBy(StringRef Function) {
  for (const CharacterClass &Class : CharacterClasses)
    if (Class.Function == Function)
      return &Class;
  return nullptr;
}

static void classify(Operation &Call) {
  int64_t Value = Call.integer(0);
  const CharacterClass &Class =
      *classTestedBy(source::withoutVersion(Call.Callee->getName()));
  Call.give(isUInt<7>(Value) && Class.Contains(char(Value)) ? 1 : 0);
}

static int64_t classBits(char C) {
  int64_t Bits = 0;
  for (const CharacterClass &Class : CharacterClasses)
    Bits |= int64_t(Class.Contains(C)) << Class.Bit;
  return Bits;
}

/// The address of a pointer to the table behind `isdigit` and its kind, which
/// has a cell for each number from -128 to 255.
static void locateClassTable(Operation &Call) {
  Machine &Run = Call.Run;
  unsigned Bytes = Run.Program.PointerBytes;
  if (Run.Library.ClassTable == 0) {
    Object &Made = Run.allocate(Object::Global, Bytes + 2 * 384, *Call.Callee);
    Made.Fill = 0;
    Pointer Start{0, Made.Tag}, Table = Start + (Bytes + 2 * 128);
    Run.store(Start, Bytes, Table);
    for (uint64_t C = 0; C < 128; ++C)
      Run.store(Table + 2 * C, 2, {classBits(char(C)), 0});
    Run.Library.ClassTable = Start.Tag;
  }
  Call.give(Pointer{0, Run.Library.ClassTable});
}

Model findStringModel(StringRef Name) {
  return StringSwitch<Model>(Name)
      .Case("memcpy", copyBytes<false>)
      .Case("memmove", copyBytes<true>)
      .Case("memset", setBytes)
      .Case("bzero", clearBytes)
      .Case("stpcpy", copyString<false, false>)
      .Case("memcmp", compareBytes<true, false>)
      .Case("bcmp", compareBytes<true, false>)
      .Case("strcmp", compareBytes<false, true>)
      .Case("strncmp", compareBytes<true, true>)
      .Case("memchr", findByte<false>)
      .Case("strchr", findByte<true>)
      .Case("strrchr", findLastCharacter)
      .Case("strlen", measureString<false>)
      .Case("strnlen", measureString<true>)
      .Case("strcpy", copyString<false, false>)
      .Case("strncpy", copyString<true, false>)
      .Case("strcat", copyString<false, true>)
      .Case("strncat", copyString<true, true>)
      .Case("strdup", duplicateString<false>)
      .Case("strndup", duplicateString<true>)
      .Case("strstr", findString)
      .Case("strpbrk", measureSpan)
      .Case("strspn", measureSpan)
      .Case("strcspn", measureSpan)
      .Case("atoi", parseNumber<false>)
      .Case("atol", parseNumber<false>)
      .Case("atoll", parseNumber<false>)
      .Case("strtol", parseNumber<true>)
      .Case("strtoll", parseNumber<true>)
      .Case("__ctype_b_loc", locateClassTable)
      .Case("toupper", convertCase<toUpper>)
      .Case("tolower", convertCase<toLower>)
      .Default(classTestedBy(Name) ? classify : nullptr);
}

} // namespace cardinal::replay
