// The functions of <stdio.h>. Output only reads its arguments; what is scanned
// is an input of the run.

#include "Operation.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace cardinal::replay {
namespace {

/// One `%` directive of a format.
struct Conversion {
  /// The plain text before it.
  StringRef Before;
  StringRef Flags, Width, Precision, Length;
  bool HasPrecision = false;
  /// Zero for the text after the last directive.
  char Letter = 0;

  bool isInteger() const { return StringRef("diuoxX").contains(Letter); }
  bool isSigned() const { return Letter == 'd' || Letter == 'i'; }
  bool isReal() const { return StringRef("fFeEgGaA").contains(Letter); }

  unsigned integerBits(unsigned PointerBytes) const {
    if (Length == "l" || Length == "z" || Length == "t")
      return 8 * PointerBytes;
    if (Length == "h" || Length == "hh")
      return Length == "h" ? 16 : 8;
    return Length.empty() ? 32 : 64;
  }
};

} // namespace

/// Fields and lines end here at the latest.
static constexpr uint64_t LongestField = 1 << 20;

static std::vector<Conversion> parseFormat(StringRef Format, bool ForOutput) {
  auto Take = [&](StringRef Characters) {
    StringRef Taken =
        Format.take_while([&](char C) { return Characters.contains(C); });
    Format = Format.drop_front(Taken.size());
    return Taken;
  };
  std::vector<Conversion> Parts;
  while (true) {
    Conversion &Next = Parts.emplace_back();
    Next.Before = Format.take_until([](char C) { return C == '%'; });
    if (Next.Before.size() == Format.size())
      return Parts;
    Format = Format.drop_front(Next.Before.size() + 1);
    Next.Flags = Take(ForOutput ? "-+ #0" : "*");
    Next.Width = Take("*0123456789");
    Next.HasPrecision = Format.consume_front(".");
    Next.Precision = Take("*0123456789");
    Next.Length = Take("hlzjt");
    Next.Letter = Format.empty() ? '?' : Format.front();
    Format = Format.substr(1);
  }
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
  unsigned Shift = 64 - Field.integerBits(Call.Run.Program.PointerBytes);
  long long Value = Field.isSigned()
                        ? signExtend(Call.integer(K), Shift)
                        : int64_t(zeroExtend(Call.integer(K), Shift));
  Out << format((Format + "ll" + Field.Letter).c_str(), Width, Precision,
                Value);
  return Text;
}

/// The text of one field, whose arguments start at \p Next. Unless the text is
/// \p Needed, only strings are looked at.
static std::string formatField(Operation &Call, const Conversion &Field,
                               unsigned &Next, bool Needed) {
  auto Number = [&](StringRef Digits) {
    int64_t Value = 0;
    if (Digits == "*")
      return Call.integer(Next++);
    return Digits.empty() || to_integer(Digits, Value, 10) ? Value : INT32_MAX;
  };
  int64_t Width = Number(Field.Width);
  int64_t Precision = Field.HasPrecision ? Number(Field.Precision) : -1;
  unsigned K = Next++;
  if (K >= Call.operandCount()) {
    Call.Run.fail(CheckKind::Unsupported, "the format asks for more arguments");
    return {};
  }
  bool IsNumber = Field.isInteger() || Field.isReal();
  std::string Text;
  if (Field.Letter == 's' && Field.Length.empty())
    Text = readString(Call.Run, Call.pointer(K), Precision).value_or("");
  else if (Field.Letter == 'c')
    Text = char(Call.integer(K));
  else if (!IsNumber && (Field.Letter != 'p' || Needed))
    Call.Run.refuse("a directive of the format cannot be run");
  if (!Needed)
    return {};
  if (uint64_t(std::max(std::abs(Width), Precision)) > LongestField) {
    Call.Run.refuse("a field of the format is too wide");
    return {};
  }
  if (IsNumber)
    return formatNumber(Call, Field, K, int(Width), int(Precision));
  bool PadsRight = Width < 0 || Field.Flags.contains('-');
  size_t Padding = std::max<int64_t>(std::abs(Width) - int64_t(Text.size()), 0);
  return Text.insert(PadsRight ? Text.size() : 0, Padding, ' ');
}

static std::string formatText(Operation &Call, unsigned Next, bool Needed) {
  std::string Format = readString(Call.Run, Call.pointer(Next++)).value_or("");
  std::string Text;
  for (const Conversion &Field : parseFormat(Format, true)) {
    Text += Field.Before;
    if (Field.Letter == '%')
      Text += '%';
    else if (Field.Letter != 0 && Call.Run.running())
      Text += formatField(Call, Field, Next, Needed);
  }
  Call.Run.charge(100 + Text.size());
  return Text;
}

template <unsigned FormatAt> static void print(Operation &Call) {
  Call.give(int64_t(formatText(Call, FormatAt, Call.resultIsUsed()).size()));
}

template <bool Bounded> static void printToString(Operation &Call) {
  std::string Text = formatText(Call, Bounded ? 2 : 1, true);
  uint64_t Room = Bounded ? Call.size(1) : UINT64_MAX;
  if (Room != 0)
    writeString(Call.Run, Call.pointer(0),
                StringRef(Text).take_front(Room - 1));
  Call.give(int64_t(Text.size()));
}

static void putString(Operation &Call) {
  if (auto Text = readString(Call.Run, Call.pointer(0)))
    Call.give(int64_t(Text->size()) + 1);
}

static Supply scanned(Operation &Call, unsigned Bits) {
  return {InputRequest::Call, &Call.I, Bits};
}

static void getCharacter(Operation &Call) {
  Supply From = scanned(Call, 32);
  int64_t Value = Call.Run.ask(From);
  Value = Value == -1 ? Value : Value & 0xff;
  Call.Run.record(From, Value);
  Call.give(Value);
}

/// Scans one to \p Limit characters and terminates them. A word ends before a
/// space, and a line after its newline.
static void scanText(Operation &Call, Supply From, Pointer To, uint64_t Limit,
                     bool IsWord) {
  Machine &Run = Call.Run;
  uint64_t Length = 0;
  for (char Last = 0; Length < Limit && Run.running(); ++Length) {
    auto Next = char(Run.ask(From));
    bool Ends = Next == 0 || Last == '\n' || (IsWord && isSpace(Next)) ||
                Length == LongestField;
    if (Ends)
      Next = Length == 0 ? 'a' : 0;
    Run.record(From, Next);
    if (Next == 0)
      break;
    Run.store(To + Length, 1, {Last = Next, 0});
  }
  Run.store(To + Length, 1, {});
}

static void getLine(Operation &Call) {
  if (Call.integer(1) < 2)
    return Call.Run.refuse("'fgets' is given no room");
  scanText(Call, scanned(Call, 8), Call.pointer(0), Call.integer(1) - 1, false);
  Call.give(Call.pointer(0));
}

static void scanField(Operation &Call, const Conversion &Field, Pointer To) {
  Machine &Run = Call.Run;
  uint64_t Width = UINT64_MAX;
  bool HasWidth = to_integer(Field.Width, Width, 10);
  Supply From = scanned(Call, 8);
  From.Detail = Run.Store.slot(To.Tag).Origin;
  if (Field.Letter == 's' && Field.Length.empty())
    return scanText(Call, From, To, Width, true);
  if (Field.isInteger())
    From.Bits = Field.integerBits(Run.Program.PointerBytes);
  else if (Field.isReal())
    From.Bits = Field.Length.empty() ? 32 : 64;
  else if (Field.Letter != 'c' || !Field.Length.empty())
    HasWidth = true;
  // A width limits a number to values that depend on how it is written.
  if (HasWidth)
    return Run.refuse("a directive of the format cannot be run");
  From.Floating = Field.isReal();
  From.Signed = !Field.isInteger() || Field.isSigned();
  int64_t Value = Run.ask(From);
  // White space in the format takes all white space from the input.
  if (Field.Letter == 'c' && !Field.Before.empty() &&
      isSpace(Field.Before.back()) && isSpace(char(Value)))
    Value = 'a';
  Run.record(From, Value);
  Run.store(To, From.Bits / 8, {Value, 0});
}

template <unsigned FormatAt> static void scan(Operation &Call) {
  Machine &Run = Call.Run;
  std::string Format = readString(Run, Call.pointer(FormatAt)).value_or("");
  std::vector<Conversion> Fields = parseFormat(Format, false);
  erase_if(Fields, [](const Conversion &Field) {
    return Field.Letter == 0 || Field.Letter == '%' || !Field.Flags.empty();
  });
  auto Count = int64_t(Fields.size());
  if (Call.resultIsUsed() && Count > 0) {
    Supply From = scanned(Call, 32);
    From.IsStatus = true;
    // Only the end of the input stops a first conversion that takes anything.
    int64_t Status = Run.ask(From);
    if (Status == 0 && !Fields[0].isInteger() && !Fields[0].isReal())
      Status = -1;
    if (Status >= -1 && Status < Count)
      Count = Status;
    Run.record(From, Count);
  }
  for (int64_t K = 0; K < Count && Run.running(); ++K)
    scanField(Call, Fields[K], Call.pointer(FormatAt + 1 + K));
  Run.charge(100);
  Call.give(Count);
}

Model findStdioModel(StringRef Name) {
  Model PutCharacter = [](Operation &Call) {
    Call.give(Call.integer(0) & 0xff);
  };
  return StringSwitch<Model>(Name)
      .Case("printf", print<0>)
      .Case("fprintf", print<1>)
      .Case("sprintf", printToString<false>)
      .Case("snprintf", printToString<true>)
      .Case("puts", putString)
      .Case("fputs", putString)
      .Case("putchar", PutCharacter)
      .Case("putc", PutCharacter)
      .Case("fputc", PutCharacter)
      .Case("fflush", [](Operation &Call) { Call.give(0); })
      .Case("scanf", scan<0>)
      .Case("fscanf", scan<1>)
      .Case("getchar", getCharacter)
      .Case("getc", getCharacter)
      .Case("fgetc", getCharacter)
      .Case("fgets", getLine)
      .Default(nullptr);
}

} // namespace cardinal::replay
