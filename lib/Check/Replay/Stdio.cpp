// The functions of <stdio.h>. Output only reads its arguments; what is scanned
// is an input of the run.

#include "Operation.h"
#include "cardinal/Source/Formats.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/Format.h"

using namespace llvm;

namespace cardinal::replay {

using source::Conversion;

/// Fields and lines end here at the latest.
static constexpr uint64_t LongestField = 1 << 20;
/// For a function that has no parameter for its stream.
static constexpr unsigned NoOperand = UINT_MAX;

/// Under an SV-COMP property the run goes on, as it does natively.
static void checkArguments(Operation &Call, const source::Format &Format,
                           unsigned First, bool Scans) {
  if (!Call.Run.Program.Spec.covers(CheckKind::UndefinedBehaviour))
    return;
  std::string Mismatch =
      source::argumentMismatch(Format, cast<CallBase>(Call.I), First, Scans);
  if (!Mismatch.empty())
    Call.Run.fail(CheckKind::UndefinedBehaviour, Mismatch);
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

template <unsigned FormatAt> static void print(Operation &Call) {
  Printer Printed(Call, FormatAt, Call.resultIsUsed());
  Call.Run.Library.Files.use(Call, FormatAt == 0 ? NoOperand : 0,
                             Streams::Writes);
  Call.give(int64_t(Printed.Text.size()));
}

template <bool Bounded> static void printToString(Operation &Call) {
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

/// puts and fputs.
static void putString(Operation &Call) {
  auto Text = readString(Call, 0);
  if (Text && Call.Run.Library.Files.use(Call, 1, Streams::Writes))
    Call.give(int64_t(Text->size()) + 1);
}

/// putchar, putc and fputc.
static void putCharacter(Operation &Call) {
  if (Call.Run.Library.Files.use(Call, 1, Streams::Writes))
    Call.give(Call.integer(0) & 0xff);
}

static void flushStream(Operation &Call) {
  if (!Call.pointer(0).isNull())
    Call.Run.Library.Files.use(Call, 0, Streams::Flushes);
  Call.give(0);
}

static void openStream(Operation &Call) {
  if (!readString(Call, 0))
    return;
  if (std::optional<std::string> Mode = readString(Call, 1))
    Call.give(Call.Run.Library.Files.open(Call, *Mode));
}

static void closeStream(Operation &Call) {
  Call.Run.Library.Files.use(Call, 0, Streams::Closes);
  Call.give(0);
}

static Supply scanned(Operation &Call, unsigned Bits) {
  return {InputRequest::Call, &Call.I, Bits};
}

static void refuseText(Operation &Call) {
  Call.Run.refuse("no text gives both this input and the ones before");
}

/// getchar, getc and fgetc.
static void getCharacter(Operation &Call) {
  PendingText *Text = Call.Run.Library.Files.use(Call, 0, Streams::Reads);
  if (!Text)
    return;
  Supply From = scanned(Call, 32);
  int64_t Wanted = Call.Run.ask(From);
  int Value = Text->take(Wanted == -1 ? PendingText::End : int(Wanted & 0xff));
  Call.Run.record(From, Value);
  Call.give(Value);
}

/// Scans one to \p Limit characters into operand \p K, and terminates them. A
/// word ends before a space, and a line after its newline.
static void scanText(Operation &Call, PendingText &Text, Supply From,
                     unsigned K, uint64_t Limit, bool IsWord) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(K);
  uint64_t Length = 0;
  char Last = 0;
  for (; Length < Limit && Run.running(); ++Length) {
    auto Next = char(Run.ask(From));
    bool Ends = Next == 0 || Last == '\n' || (IsWord && isSpace(Next)) ||
                Length == LongestField;
    if (Ends)
      Next = Length == 0 ? 'a' : 0;
    if (Length == 0) {
      int First = Text.take(uint8_t(Next));
      if (First == PendingText::End)
        return refuseText(Call);
      Next = char(First);
    }
    Run.record(From, Next);
    if (Next == 0)
      break;
    Run.store(To + Length, 1, {Last = Next, 0});
  }
  if (Length < Limit && IsWord)
    Text.endWord();
  else if (Length < Limit && Last != '\n')
    Text.take(PendingText::End);
  Run.store(To + Length, 1, {});
  Call.staysInMember(K, Length + 1, /*Writes=*/true);
}

static void getLine(Operation &Call) {
  PendingText *Text = Call.Run.Library.Files.use(Call, 2, Streams::Reads);
  if (!Text)
    return;
  if (Call.integer(1) < 2)
    return Call.Run.refuse("'fgets' is given no room");
  scanText(Call, *Text, scanned(Call, 8), 0, Call.integer(1) - 1, false);
  Call.give(Call.pointer(0));
}

/// A field with a `*` takes its text and stores nothing.
static void skipField(Operation &Call, PendingText &Text,
                      const Conversion &Field) {
  bool IsNumber = Field.isInteger() || Field.isReal();
  if (Field.Letter == 's')
    Text.skipSpace();
  if (Field.Width || (!IsNumber && Field.Letter != 's' && Field.Letter != 'c'))
    return Call.Run.refuse("a directive of the format cannot be run");
  if (IsNumber ? !Text.takeNumeral(false) : Text.take('a') == PendingText::End)
    return refuseText(Call);
  if (Field.Letter == 's')
    Text.endWord();
}

static void scanField(Operation &Call, PendingText &Text,
                      const Conversion &Field, unsigned K) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(K);
  Supply From = scanned(Call, 8);
  From.Detail = Run.Store.slot(To.Tag).Origin;
  if (Field.Letter == 's' && Field.Length.empty()) {
    Text.skipSpace();
    return scanText(Call, Text, From, K, Field.Width.value_or(INT64_MAX), true);
  }
  bool IsCharacter = Field.Letter == 'c' && Field.Length.empty();
  // A width limits a number to values that depend on how it is written.
  if (Field.Width || Field.Length == "L" ||
      (!IsCharacter && !Field.isInteger() && !Field.isReal()))
    return Run.refuse("a directive of the format cannot be run");
  if (Field.isInteger())
    From.Bits = source::bitsOfInteger(Run.Program.Module, Field.Length);
  else if (Field.isReal())
    From.Bits = Field.Length.empty() ? 32 : 64;
  From.Floating = Field.isReal();
  From.Signed = !Field.isInteger() || Field.isSigned();
  int64_t Value = Run.ask(From);
  if (IsCharacter)
    Value = Text.take(uint8_t(Value));
  if (IsCharacter
          ? Value == PendingText::End
          : !Text.takeNumeral(Field.Letter == 'd' || Field.Letter == 'u'))
    return refuseText(Call);
  Run.record(From, Value);
  Run.store(To, From.Bits / 8, {Value, 0});
}

/// How many of \p Stored succeed, or -1 if the text ends before the first. That
/// is an input if the program looks at it.
static int64_t chooseStatus(Operation &Call, const PendingText &Text,
                            ArrayRef<const Conversion *> Stored) {
  auto Count = int64_t(Stored.size());
  if (!Call.resultIsUsed() || Count == 0)
    return Count;
  Supply From = scanned(Call, 32);
  From.IsStatus = true;
  int64_t Status = Call.Run.ask(From);
  // Only the end of the input stops a first conversion that takes anything.
  if (Text.isAtEnd() ||
      (Status == 0 && !Stored[0]->isInteger() && !Stored[0]->isReal()))
    Status = -1;
  if (Status < -1 || Status > Count)
    Status = Count;
  Call.Run.record(From, Status);
  return Status;
}

template <unsigned FormatAt> static void scan(Operation &Call) {
  Machine &Run = Call.Run;
  PendingText *Text = Run.Library.Files.use(Call, FormatAt == 0 ? NoOperand : 0,
                                            Streams::Reads);
  std::string Written = readString(Call, FormatAt).value_or("");
  source::Format Format(Written);
  checkArguments(Call, Format, FormatAt + 1, /*Scans=*/true);
  if (!Run.running())
    return;
  SmallVector<const Conversion *> Stored;
  for (const Conversion &Field : Format.Conversions)
    if (!Field.Star)
      Stored.push_back(&Field);
  int64_t Status = chooseStatus(Call, *Text, Stored), Done = 0;
  Run.charge(100);
  for (const Conversion &Field : Format.Conversions) {
    bool Fails = !Field.Star && Done == Status;
    // The text ends here, or has something else where a first number is due.
    if (Status == -1 || (Fails && Done > 0)) {
      if (!Text->takeExactly(PendingText::End))
        refuseText(Call);
      return Call.give(Status);
    }
    if (!Text->match(Field.Before) || (Fails && !Text->leaveNonNumeral()))
      return refuseText(Call);
    if (Fails)
      return Call.give(Status);
    if (Field.Star)
      skipField(Call, *Text, Field);
    else
      scanField(Call, *Text, Field, FormatAt + 1 + Done++);
    if (!Run.running())
      return;
  }
  if (!Text->match(Format.After))
    return refuseText(Call);
  Call.give(Status);
}

Model findStdioModel(StringRef Name) {
  return StringSwitch<Model>(Name)
      .Case("printf", print<0>)
      .Case("fprintf", print<1>)
      .Case("sprintf", printToString<false>)
      .Case("snprintf", printToString<true>)
      .Case("puts", putString)
      .Case("fputs", putString)
      .Case("putchar", putCharacter)
      .Case("putc", putCharacter)
      .Case("fputc", putCharacter)
      .Case("fflush", flushStream)
      .Case("fopen", openStream)
      .Case("fclose", closeStream)
      .Case("scanf", scan<0>)
      .Case("fscanf", scan<1>)
      .Case("getchar", getCharacter)
      .Case("getc", getCharacter)
      .Case("fgetc", getCharacter)
      .Case("fgets", getLine)
      .Default(nullptr);
}

} // namespace cardinal::replay
