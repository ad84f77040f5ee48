// The functions that read a number from a string.

#include "../Family.h"

#include "llvm/ADT/StringExtras.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::libc {

/// atoi and the like.
static Node *modelParseNumber(LibraryCall &F) {
  F.lengthOfArgument(0);
  return nullptr;
}

/// strtol and the like. The numeral may end anywhere in the string.
static Node *modelParsePrefix(LibraryCall &F) {
  Builder &B = F.B;
  Node *Length = F.lengthOfArgument(0), *End = F.pointer(1);
  B.ifThen(B.negate(B.isZero(End)), [&] {
    Node *Text = F.pointer(0), *Rest = B.advance(Text, F.upTo(Length));
    B.access(End, B.exact(B.C.PointerBytes), true);
    B.store(End, Rest);
  });
  return nullptr;
}

/// The string that operand 0 is. A word of the command line that is first read
/// here is any numeral of \p Bits bits.
static std::optional<std::string> readNumeral(Operation &Call, unsigned Bits) {
  Machine &Run = Call.Run;
  Pointer At = Call.pointer(0);
  replay::Object &Word = Run.Store.slot(At.Tag);
  if (Word.Pending && Word.Kind == replay::Object::Argument && At.Offset == 0)
    Run.settleString(Word,
                     itostr(Run.ask({InputRequest::Call, &Call.I, Bits})));
  return readString(Call, 0);
}

/// Reports what a function like strtol does besides its result.
static void finishPrefix(Operation &Call, size_t Length, bool IsOutOfRange) {
  if (IsOutOfRange)
    setErrno(Call, ERANGE);
  if (!Call.pointer(1).isNull())
    Call.Run.store(Call.pointer(1), Call.Run.Program.PointerBytes,
                   Call.pointer(0) + Length);
}

template <bool TakesBase, bool Signed = true>
static void replayParseInteger(Operation &Call) {
  Machine &Run = Call.Run;
  if (!Call.I.getType()->isIntegerTy())
    return Run.refuse("a function is declared with the wrong result type");
  unsigned Bits = std::min(Call.I.getType()->getIntegerBitWidth(), 64U);
  auto Base = int(TakesBase ? Call.integer(2) : 10);
  std::optional<std::string> Text = readNumeral(Call, Bits);
  if (!Text)
    return;
  char *End = Text->data();
  errno = 0;
  int64_t Value = Signed ? std::strtoll(Text->c_str(), &End, Base)
                         : int64_t(std::strtoull(Text->c_str(), &End, Base));
  int Error = errno;
  // The range of an unsigned number is tested before a minus sign negates it.
  bool Negated = StringRef(*Text).ltrim().starts_with("-");
  if (Error == 0 &&
      !(Signed ? isIntN(Bits, Value)
               : isUIntN(Bits, Negated ? -uint64_t(Value) : uint64_t(Value))))
    Error = ERANGE;
  // `atoi` is undefined where `strtol` reports the range.
  if (Error != 0 && (Error != ERANGE || !TakesBase))
    return Run.refuse("a numeral is out of range");
  if (TakesBase)
    finishPrefix(Call, End - Text->data(), Error != 0);
  if (Error != 0)
    Value = Signed ? std::clamp(Value, minIntN(Bits), maxIntN(Bits)) : -1;
  Call.give(Value);
}

template <bool GivesEnd> static void replayParseReal(Operation &Call) {
  std::optional<std::string> Text = readNumeral(Call, 32);
  if (!Text)
    return;
  char *End = Text->data();
  errno = 0;
  double Value = Call.I.getType()->isFloatTy()
                     ? std::strtof(Text->c_str(), &End)
                     : std::strtod(Text->c_str(), &End);
  bool IsOutOfRange = errno != 0;
  if (GivesEnd)
    finishPrefix(Call, End - Text->data(), IsOutOfRange);
  else if (IsOutOfRange)
    Call.Run.refuse("a numeral is out of range");
  Call.giveReal(Value);
}

static constexpr LibraryFunction NumeralRows[] = {
    {"atoi", modelParseNumber, replayParseInteger<false>},
    {"atol", modelParseNumber, replayParseInteger<false>},
    {"atoll", modelParseNumber, replayParseInteger<false>},
    {"atof", modelParseNumber, replayParseReal<false>},
    {"strtol", modelParsePrefix, replayParseInteger<true>},
    {"strtoll", modelParsePrefix, replayParseInteger<true>},
    {"strtoimax", modelParsePrefix, replayParseInteger<true>},
    {"strtoul", modelParsePrefix, replayParseInteger<true, false>},
    {"strtoull", modelParsePrefix, replayParseInteger<true, false>},
    {"strtoumax", modelParsePrefix, replayParseInteger<true, false>},
    {"strtof", modelParsePrefix, replayParseReal<true>},
    {"strtod", modelParsePrefix, replayParseReal<true>},
    {"strtold", modelParsePrefix, nullptr}};

Family numeralFunctions() { return NumeralRows; }

} // namespace cardinal::libc
