// Parses formats, and matches them with the types of a call's arguments.

#include "cardinal/Source/Formats.h"

#include "cardinal/Source/Target.h"

#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::source {

static std::optional<int64_t> consumeNumber(StringRef &Text) {
  uint32_t Number = 0;
  return Text.consumeInteger(10, Number) ? std::nullopt
                                         : std::optional<int64_t>(Number);
}

static StringRef consumeAny(StringRef &Text, StringRef Letters) {
  StringRef Taken = Text.take_front(Text.find_first_not_of(Letters));
  Text = Text.drop_front(Taken.size());
  return Taken;
}

Format::Format(StringRef Text) {
  while (Text.contains('%')) {
    After += Text.split('%').first;
    Text = Text.split('%').second;
    if (Text.consume_front("%")) {
      After += '%';
      continue;
    }
    Conversion &Next = Conversions.emplace_back();
    Next.Before = std::exchange(After, {});
    Next.Flags = consumeAny(Text, "-+ #'0");
    Next.Width = consumeNumber(Text);
    Next.Star = Text.consume_front("*");
    if (Next.Star)
      Next.Width = consumeNumber(Text);
    if (Text.consume_front(".")) {
      Next.StarPrecision = Text.consume_front("*");
      Next.Precision = consumeNumber(Text).value_or(0);
    }
    Next.Length = consumeAny(Text, "hljztL");
    Next.Letter = Text.empty() ? '?' : Text.front();
    Text = Text.substr(1);
    if (Next.Letter == '[') {
      StringRef Rest = Text;
      Text.consume_front("^");
      Text = Text.substr(1).split(']').second;
      Next.Set = Rest.drop_back(Text.size());
    }
  }
  After += Text;
}

/// Whether `printf` can take a value of the promoted type \p Given for \p Each.
static bool canPrint(const Conversion &Each, const Type &Given,
                     const Module &M) {
  if (Each.isReal())
    return Given.isFloatingPointTy() &&
           Given.getPrimitiveSizeInBits() ==
               (Each.Length == "L" ? bitsOfLongDouble(M) : 64);
  if (Each.isInteger())
    return Given.isIntegerTy(std::max(bitsOfInteger(M, Each.Length), 32U));
  return Each.Letter == 'c' ? Given.isIntegerTy(32) : Given.isPointerTy();
}

std::string argumentMismatch(const Format &Text, const CallBase &Call,
                             unsigned First, bool Scans) {
  unsigned Next = First;
  for (const Conversion &Each : Text.Conversions) {
    // Extensions, such as `%m` and `%1$d`, take their arguments in other ways.
    if (!Each.isInteger() && !Each.isReal() &&
        !StringRef("cspn[").contains(Each.Letter))
      break;
    std::string Name = "'%" + Each.Length.str() + Each.Letter + "'";
    unsigned Count = Scans ? !Each.Star : 1 + Each.Star + Each.StarPrecision;
    for (; Count > 0; --Count, ++Next) {
      if (Next >= Call.arg_size())
        return "the conversion " + Name + " has no argument";
      const Type &Given = *Call.getArgOperand(Next)->getType();
      // Some targets pass a `long double` by its address.
      bool Matches = Scans       ? Given.isPointerTy()
                     : Count > 1 ? Given.isIntegerTy(32)
                     : Each.Length == "L" && Given.isPointerTy()
                         ? true
                         : canPrint(Each, Given, *Call.getModule());
      if (!Matches)
        return "the conversion " + Name + " does not match its argument's type";
    }
  }
  return {};
}

} // namespace cardinal::source
