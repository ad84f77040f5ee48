// printf and its kind. A proof knows only the length of the text.

#include "../Family.h"
#include "../Formats.h"
#include "../Streams.h"

#include "llvm/Support/Format.h"

using namespace llvm;

namespace cardinal::libc {

namespace {

/// A string that a function like printf reads.
struct PrintedString {
  Node *Start, *Bytes;
};

} // namespace

static Node *absoluteOf(Builder &B, Node *Value) {
  return B.maximum(Value, B.binary(Opcode::Sub, B.exact(0), Value));
}

/// A negative \p Precision is none.
static Node *precisionOr(Builder &B, Node *Precision, int64_t Default) {
  return B.select(B.test(Opcode::SLt, Precision, B.exact(0)), B.exact(Default),
                  Precision);
}

static Node *lengthOfInteger(LibraryCall &F, const Conversion &Each,
                             unsigned Number, Node *Precision) {
  Builder &B = F.B;
  bool Signed = Each.isSigned();
  int64_t Base = Signed || Each.Letter == 'u' ? 10
                 : Each.Letter == 'o'         ? 8
                                              : 16;
  Width Bits = bitsConverted(F, Each);
  Node *Value =
      B.resize(B.resize(F.integer(Number), Bits, Signed), Exact, Signed);
  Node *Size = Signed ? absoluteOf(B, Value) : Value, *Digits = B.exact(0);
  int64_t Count = 0;
  for (Integer Power(1); Power < powerOfTwo(Bits); Power *= Integer(Base))
    Digits = B.select(B.test(Opcode::SLt, Size, B.C.constant(Exact, Power)),
                      Digits, B.exact(++Count));

  Node *Prefix = B.exact(0);
  if (Signed)
    Prefix =
        B.select(B.test(Opcode::SLt, Value, B.exact(0)), B.exact(1),
                 B.exact(Each.Flags.contains('+') || Each.Flags.contains(' ')));
  else if (Each.Flags.contains('#'))
    Prefix = F.upTo(B.exact(2));
  return B.binary(Opcode::Add, Prefix,
                  B.maximum(Digits, precisionOr(B, Precision, 1)));
}

/// The most characters of a float or a pointer, besides those of its precision.
static int64_t longestField(const Conversion &Each, unsigned PointerBytes) {
  if (Each.Letter == 'f' || Each.Letter == 'F')
    return Each.Length == "L" ? 4935 : 311;
  if (Each.Letter == 'p')
    return 3 + 2 * int64_t(PointerBytes);
  return Each.Letter == 'a' || Each.Letter == 'A' ? 40 : 9;
}

/// The length of argument \p Number in print, without the padding to its width.
static Node *lengthOfField(LibraryCall &F, const Conversion &Each,
                           unsigned Number, Node *Precision) {
  Builder &B = F.B;
  if (Each.Letter == 's' && !Each.Precision)
    return F.lengthOfArgument(Number);
  if (Each.Letter == 's') {
    Node *Text = F.pointer(Number);
    return F.lengthOf(Text, precisionOr(B, Precision, INT64_MAX));
  }
  // The locale decides how digits are grouped.
  if (Each.Flags.contains('\''))
    return B.natural();
  if (Each.isInteger())
    return lengthOfInteger(F, Each, Number, Precision);
  if (Each.Letter == 'c')
    return Each.Length.empty() ? B.exact(1) : B.natural();
  return F.upTo(B.binary(Opcode::Add,
                         precisionOr(B, Precision, Each.isReal() ? 6 : 0),
                         B.exact(longestField(Each, B.C.PointerBytes))));
}

/// Reads the arguments from \p Next on. Returns the length of the text, which
/// has a meaning only if \p Strings is given, to list what is read.
static Node *printFields(LibraryCall &F, const Format &Text, unsigned Next,
                         std::vector<PrintedString> *Strings) {
  Builder &B = F.B;
  auto NextNumber = [&] { return B.resize(F.integer(Next++), Exact, true); };
  size_t Plain = Text.After.size();
  for (const Conversion &Each : Text.Conversions)
    Plain += Each.Before.size();
  Node *Total = B.exact(int64_t(Plain));
  for (const Conversion &Each : Text.Conversions) {
    Node *Least = Each.Star ? absoluteOf(B, NextNumber())
                            : B.exact(Each.Width.value_or(0));
    Node *Precision = Each.StarPrecision ? NextNumber()
                                         : B.exact(Each.Precision.value_or(-1));
    bool IsString = Each.Letter == 's' && Each.Length.empty();
    if (!IsString && !Each.isInteger() && !Each.isReal() &&
        Each.Letter != 'c' && Each.Letter != 'p') {
      refuseConversion(F, Each);
    } else if (Strings || (IsString && F.checksAccesses())) {
      Node *Length = lengthOfField(F, Each, Next, Precision);
      if (Strings && IsString) {
        Node *Read = B.binary(Opcode::Add, Length, B.exact(1));
        if (Each.Precision)
          Read = B.minimum(Read, precisionOr(B, Precision, INT64_MAX));
        Strings->push_back({F.pointer(Next), Read});
      }
      Total =
          B.binary(Opcode::Add, Total,
                   Each.Star || Each.Width ? B.maximum(Least, Length) : Length);
    }
    ++Next;
  }
  return Total;
}

/// printf and fprintf.
static Node *modelPrintf(LibraryCall &F) {
  unsigned At = F.Name == "fprintf" ? 1 : 0;
  withFormat(F, At, [&](const Format &Text) {
    return printFields(F, Text, At + 1, nullptr);
  });
  if (At == 1)
    F.useStream(0);
  else
    F.L.Library.useStream(StandardStream::Out, F.Name);
  return nullptr;
}

/// sprintf and snprintf.
static Node *modelSprintf(LibraryCall &F) {
  Builder &B = F.B;
  unsigned At = F.Name == "snprintf" ? 2 : 1;
  Node *To = F.pointer(0);
  Node *Length = withFormat(F, At, [&](const Format &Text) {
    std::vector<PrintedString> Strings;
    Node *Whole = printFields(F, Text, At + 1, &Strings), *Kept = Whole;
    if (At == 2)
      Kept = B.minimum(Whole, B.binary(Opcode::Sub, F.size(1), B.exact(1)));
    B.ifThen(At == 2 ? B.negate(B.isZero(F.size(1))) : B.truth(true), [&] {
      F.overwrite(To, Kept);
      F.writeCharacter(To, Kept, B.number(8, 0));
      for (auto [Start, Bytes] : Strings)
        F.requireDisjoint(To, B.binary(Opcode::Add, Kept, B.exact(1)), Start,
                          Bytes);
    });
    return Whole;
  });
  return B.select(B.compute(Opcode::Fits, 1, Length, 32), Length, B.exact(-1));
}

static std::string formatNumber(Operation &Call, const Conversion &Field,
                                unsigned K, int Width, int Precision) {
  std::string Format = ("%" + Field.Flags + "*.*").str(), Text;
  raw_string_ostream Out(Text);
  if (Field.isReal()) {
    Out << format((Format + Field.Letter).c_str(), Width, Precision,
                  Call.real(K));
    return Text;
  }
  unsigned Shift =
      64 - source::bitsOfInteger(Call.Run.Program.Module, Field.Length);
  long long Value = Field.isSigned()
                        ? signExtend(Call.integer(K), Shift)
                        : int64_t(zeroExtend(Call.integer(K), Shift));
  Out << format((Format + "ll" + Field.Letter).c_str(), Width, Precision,
                Value);
  return Text;
}

namespace {

/// Makes the text of one call of a function like `printf`.
class Printer {
public:
  /// Unless the text is \p Needed, only strings are looked at.
  Printer(Operation &Call, unsigned FormatAt, bool Needed);

  std::string Text;
  /// Where each string is that has been read, and how many bytes of it.
  SmallVector<std::pair<Pointer, uint64_t>, 2> Strings;

private:
  std::string field(const Conversion &Field);

  Operation &Call;
  const bool Needed;
  unsigned Next;
};

} // namespace

Printer::Printer(Operation &Call, unsigned FormatAt, bool Needed)
    : Call(Call), Needed(Needed), Next(FormatAt + 1) {
  std::string Written = readString(Call, FormatAt).value_or("");
  source::Format Format(Written);
  checkArguments(Call, Format, Next, /*Scans=*/false);
  for (const Conversion &Field : Format.Conversions)
    if (Call.Run.running())
      Text += Field.Before + field(Field);
  Text += Format.After;
  Call.Run.charge(100 + Text.size());
}

std::string Printer::field(const Conversion &Field) {
  Machine &Run = Call.Run;
  int64_t Width = Field.Star ? Call.integer(Next++) : Field.Width.value_or(0);
  int64_t Precision =
      Field.StarPrecision ? Call.integer(Next++) : Field.Precision.value_or(-1);
  unsigned K = Next++;
  bool IsNumber = Field.isInteger() || Field.isReal();
  bool IsNarrow = Field.Length.empty();
  std::string Own;
  if (K >= Call.operandCount() || Field.Flags.contains('\'') ||
      Field.Length == "L") {
    Run.refuse("a directive of the format cannot be run");
  } else if (Field.Letter == 's' && IsNarrow) {
    uint64_t Limit = Precision < 0 ? UINT64_MAX : uint64_t(Precision);
    Own = readString(Call, K, Limit).value_or("");
    Strings.emplace_back(Call.pointer(K), std::min(Own.size() + 1, Limit));
  } else if (Field.Letter == 'c' && IsNarrow) {
    Own = char(Call.integer(K));
  } else if (!IsNumber && (Field.Letter != 'p' || Needed)) {
    Run.refuse("a directive of the format cannot be run");
  }
  if (!Needed || !Run.running())
    return {};
  if (uint64_t(std::max(std::abs(Width), Precision)) > LongestField) {
    Run.refuse("a field of the format is too wide");
    return {};
  }
  if (IsNumber)
    return formatNumber(Call, Field, K, int(Width), int(Precision));
  bool PadsRight = Width < 0 || Field.Flags.contains('-');
  size_t Padding = std::max<int64_t>(std::abs(Width) - int64_t(Own.size()), 0);
  return Own.insert(PadsRight ? Own.size() : 0, Padding, ' ');
}

template <unsigned FormatAt> static void replayPrintf(Operation &Call) {
  Printer Printed(Call, FormatAt, Call.resultIsUsed());
  Call.Run.state<Streams>().use(Call, FormatAt == 0 ? NoOperand : 0,
                                Streams::Writes);
  Call.give(int64_t(Printed.Text.size()));
}

template <bool Bounded> static void replaySprintf(Operation &Call) {
  Printer Printed(Call, Bounded ? 2 : 1, /*Needed=*/true);
  if (uint64_t Room = Bounded ? Call.size(1) : UINT64_MAX; Room != 0) {
    StringRef Kept = StringRef(Printed.Text).take_front(Room - 1);
    writeString(Call.Run, Call.pointer(0), Kept);
    Call.staysInMember(0, Kept.size() + 1, /*Writes=*/true);
    for (auto [Start, Bytes] : Printed.Strings)
      requireDisjoint(Call.Run, Call.pointer(0), Kept.size() + 1, Start, Bytes);
  }
  Call.give(int64_t(Printed.Text.size()));
}

static constexpr LibraryFunction PrintRows[] = {
    {"printf", modelPrintf, replayPrintf<0>},
    {"fprintf", modelPrintf, replayPrintf<1>},
    {"sprintf", modelSprintf, replaySprintf<false>},
    {"snprintf", modelSprintf, replaySprintf<true>}};

Family printFunctions() { return PrintRows; }

} // namespace cardinal::libc
