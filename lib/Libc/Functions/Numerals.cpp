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

template <bool TakesBase> static void replayParseNumber(Operation &Call) {
  Machine &Run = Call.Run;
  Pointer At = Call.pointer(0);
  if (!Call.I.getType()->isIntegerTy())
    return Run.refuse("a function is declared with the wrong result type");
  unsigned Bits = std::min(Call.I.getType()->getIntegerBitWidth(), 64U);
  int64_t Base = TakesBase ? Call.integer(2) : 10;
  // A word of the command line that is first read here is any numeral.
  replay::Object &Word = Run.Store.slot(At.Tag);
  if (Word.Pending && Word.Kind == replay::Object::Argument && At.Offset == 0)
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

static constexpr LibraryFunction NumeralRows[] = {
    {"atoi", modelParseNumber, replayParseNumber<false>},
    {"atol", modelParseNumber, replayParseNumber<false>},
    {"atoll", modelParseNumber, replayParseNumber<false>},
    {"atof", modelParseNumber, nullptr},
    {"strtol", modelParsePrefix, replayParseNumber<true>},
    {"strtoll", modelParsePrefix, replayParseNumber<true>},
    {"strtoul", modelParsePrefix, nullptr},
    {"strtoull", modelParsePrefix, nullptr},
    {"strtof", modelParsePrefix, nullptr},
    {"strtod", modelParsePrefix, nullptr},
    {"strtold", modelParsePrefix, nullptr}};

Family numeralFunctions() { return NumeralRows; }

} // namespace cardinal::libc
