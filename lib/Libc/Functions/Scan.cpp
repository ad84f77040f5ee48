// scanf and its kind. What is scanned from a stream is an input.

#include "../Family.h"
#include "../Formats.h"
#include "../Streams.h"

#include "llvm/ADT/StringExtras.h"

#include <cerrno>
#include <cstdio>

using namespace llvm;

namespace cardinal::libc {

namespace {

/// What a function like scanf reads.
struct ScannedText {
  /// The site whose inputs it is.
  unsigned Site;
  /// Null for a stream.
  Node *Length;
};

} // namespace

static void scanCharacters(LibraryCall &F, Node *To, Node *Count,
                           unsigned Site) {
  F.Bounds.access(To, Count, true);
  CountingLoop Loop(F.B);
  Loop.leaveAt(Count);
  Node *Character = F.B.input(8, InputOrigin::Call, Site);
  F.B.store(F.B.advance(To, Loop.index()), Character);
  Loop.close();
}

static void scanField(LibraryCall &F, const Conversion &Each,
                      const ScannedText &From, Node *To) {
  Builder &B = F.B;
  bool IsNarrow = Each.Length.empty();
  Width Bits = IsNarrow && Each.Letter == 'c' && !Each.Width
                   ? 8
                   : bitsConverted(F, Each);
  if (Bits != 0) {
    B.access(To, B.exact(Bits / 8), true);
    B.store(To, B.input(Bits, InputOrigin::Call, From.Site));
  } else if (IsNarrow && Each.Letter == 'c') {
    scanCharacters(F, To, B.exact(Each.Width.value_or(1)), From.Site);
  } else if (IsNarrow && (Each.Letter == 's' || Each.Letter == '[')) {
    Node *Longest = Each.Width ? B.exact(*Each.Width) : From.Length;
    if (Each.Width && From.Length)
      Longest = B.minimum(Longest, From.Length);
    F.inputString(To, Longest, From.Site);
  } else {
    refuseConversion(F, Each);
  }
}

/// If the program looks at the result, that is the first input, and says how
/// many conversions succeed.
static Node *scanFields(LibraryCall &F, const Format &Text, unsigned Next,
                        const ScannedText &From) {
  Builder &B = F.B;
  std::vector<Conversion> Stored = Text.Conversions;
  erase_if(Stored, [](const Conversion &Each) { return Each.Star; });
  bool IsUsed = !F.Call.use_empty();
  Node *Done =
      F.between(-1, int64_t(Stored.size()), IsUsed && From.Site != NoSite);
  for (auto [Number, Each] : enumerate(Stored)) {
    // Storing any number covers leaving the old one.
    bool MayFail = IsUsed || bitsConverted(F, Each) == 0;
    Node *Succeeds = B.test(Opcode::SLt, B.number(32, int64_t(Number)), Done);
    Node *To = F.pointer(Next++);
    B.ifThen(MayFail ? Succeeds : B.truth(true),
             [&, &Each = Each] { scanField(F, Each, From, To); });
  }
  return B.resize(Done, Exact, true);
}

/// scanf, fscanf and sscanf.
static Node *modelScanf(LibraryCall &F) {
  unsigned At = F.Name == "scanf" ? 0 : 1;
  ScannedText From{F.L.siteOf(F.Call), nullptr};
  if (F.Name == "sscanf")
    From = {NoSite, F.lengthOfArgument(0)};
  else if (At == 1)
    F.useStream(0);
  else
    F.L.Library.useStream(StandardStream::In, F.Name);
  return withFormat(F, At, [&](const Format &Text) {
    return scanFields(F, Text, At + 1, From);
  });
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

static void replayField(Operation &Call, PendingText &Text,
                        const Conversion &Field, unsigned K) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(K);
  Supply From = inputOf(Call, 8);
  From.Detail = Run.Store.slot(To.Tag).Origin;
  if (Field.Letter == 's' && Field.Length.empty()) {
    Text.skipSpace();
    return scanText(Call, Text, From, K, Field.Width.value_or(INT64_MAX),
                    /*IsWord=*/true, char(Run.ask(From)));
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
  Supply From = inputOf(Call, 32);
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

template <unsigned FormatAt> static void replayScanf(Operation &Call) {
  Machine &Run = Call.Run;
  PendingText *Text =
      Run.state<Streams>().read(Call, FormatAt == 0 ? NoOperand : 0);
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
      replayField(Call, *Text, Field, FormatAt + 1 + Done++);
    if (!Run.running())
      return;
  }
  if (!Text->match(Format.After))
    return refuseText(Call);
  Call.give(Status);
}

/// Takes from \p Text what this process's library matches with \p Field, and
/// returns it without the white space before it.
static std::optional<StringRef> matchField(const Conversion &Field,
                                           StringRef &Text) {
  if (Field.Letter != 'c' && Field.Letter != '[')
    Text = Text.ltrim();
  std::string Directive = "%*" + (Field.Width ? itostr(*Field.Width) : "") +
                          Field.Letter + Field.Set.str() + "%n";
  int Length = -1;
  // NOLINTNEXTLINE(cert-err34-c): nothing is converted.
  std::sscanf(Text.str().c_str(), Directive.c_str(), &Length);
  if (Length < 0)
    return std::nullopt;
  StringRef Matched = Text.take_front(Length);
  Text = Text.substr(Length);
  return Matched;
}

/// A numeral that does not fit its target is undefined.
static void storeField(Operation &Call, const Conversion &Field, unsigned K,
                       const std::string &Text) {
  Machine &Run = Call.Run;
  if (!Field.isInteger() && !Field.isReal()) {
    std::u32string Characters(Text.begin(), Text.end());
    TextOperand(Call, K).write(0, Field.Letter == 'c' ? Characters
                                                      : Characters + U'\0');
    return;
  }
  char *End = nullptr;
  int64_t Value = 0;
  unsigned Bits = Field.Length.empty() ? 32 : 64;
  errno = 0;
  if (Field.isReal()) {
    Value = replay::bitsOfReal(Bits == 32 ? std::strtof(Text.c_str(), &End)
                                          : std::strtod(Text.c_str(), &End),
                               Bits);
  } else {
    Bits = source::bitsOfInteger(Run.Program.Module, Field.Length);
    int Base = Field.Letter == 'i'            ? 0
               : Field.Letter == 'o'          ? 8
               : toLower(Field.Letter) == 'x' ? 16
                                              : 10;
    Value = Field.isSigned() ? std::strtoll(Text.c_str(), &End, Base)
                             : int64_t(std::strtoull(Text.c_str(), &End, Base));
  }
  bool Fits = Field.isInteger() && !Field.isSigned() ? isUIntN(Bits, Value)
                                                     : isIntN(Bits, Value);
  if (errno != 0 || *End != 0 || !Fits)
    return Run.refuse("a numeral is out of range");
  Run.store(Call.pointer(K), Bits / 8, {Value, 0});
}

static void replaySscanf(Operation &Call) {
  Machine &Run = Call.Run;
  std::string Whole = readString(Call, 0).value_or("");
  std::string Written = readString(Call, 1).value_or("");
  Format Parsed(Written);
  checkArguments(Call, Parsed, 2, /*Scans=*/true);
  // `%%` skips white space, which a `%` of the plain text does not tell.
  if (StringRef(Written).contains("%%"))
    Run.refuse("a directive of the format cannot be run");
  StringRef Text = Whole;
  int64_t Done = 0;
  for (const Conversion &Field : Parsed.Conversions) {
    Run.charge(100 + Text.size());
    bool IsNumber = Field.isInteger() || Field.isReal();
    if (Field.Length == "L" || !Field.Flags.empty() || Field.Precision ||
        (!IsNumber &&
         (!Field.Length.empty() || !StringRef("cs[").contains(Field.Letter))) ||
        (Field.Letter == '[' &&
         (Field.Set.ltrim('^').size() < 2 || !Field.Set.ends_with("]"))))
      Run.refuse("a directive of the format cannot be run");
    if (!Run.running())
      return;
    bool Matches = all_of(Field.Before, [&](char Each) {
      if (isSpace(Each))
        Text = Text.ltrim();
      return isSpace(Each) || Text.consume_front({&Each, 1});
    });
    std::optional<StringRef> Matched =
        Matches ? matchField(Field, Text) : std::nullopt;
    // The text ends, or has something else.
    if (!Matched)
      return Call.give(Done == 0 && Text.empty() ? EOF : Done);
    if (!Field.Star)
      storeField(Call, Field, 2 + Done++, Matched->str());
  }
  Call.give(Done);
}

static constexpr StringLiteral ScanHelper = R"c(
static inline int cardinal_scan(struct cardinal_stream *s, const char *format,
                                va_list targets) {
  int has_result = s->row != s->end && s->row->is_scanf_result;
  int result = has_result ? (int)cardinal_next(s) : 0, done = 0;
  while ((!has_result || done < result) &&
         (format = __builtin_strchr(format, '%'))) {
    unsigned long width = 0, longs = 0, shorts = 0, size;
    int skipped = *++format == '*';
    cardinal_bits value;
    for (format += skipped; '0' <= *format && *format <= '9'; format++)
      width = 10 * width + (unsigned long)(*format - '0');
    for (; *format && __builtin_strchr("hljzt", *format); format++) {
      shorts += *format == 'h';
      longs += *format == 'j' ? 2 : *format != 'h';
    }
    if (*format == 0 || *format++ == '%' || skipped)
      continue;
    done++;
    if (format[-1] == 's') {
      cardinal_string(s, va_arg(targets, char *), width ? width : ~0UL);
      continue;
    }
    size = format[-1] == 'c' || shorts == 2 ? 1 : shorts ? 2 : longs ? 8 : 4;
    if (longs == 1 && __builtin_strchr("diouxX", format[-1]))
      size = sizeof(long);
    value = cardinal_next(s);
    __builtin_memcpy(va_arg(targets, void *), &value, size);
  }
  return has_result ? result : done;
}
)c";

static constexpr StringLiteral ScanBody = R"c(
  va_list targets;
  int result;
  va_start(targets, format);
  result = cardinal_scan($inputs, format, targets);
  va_end(targets);
  return result;
)c";

static constexpr Stub ScanfStub{Stub::Wraps, "int", "const char *format, ...",
                                ScanBody, ScanHelper};
static constexpr Stub FscanfStub{Stub::Wraps, "int",
                                 "void *file, const char *format, ...",
                                 ScanBody, ScanHelper};

static constexpr LibraryFunction ScanRows[] = {
    {"scanf", modelScanf, replayScanf<0>, NoTraits, &ScanfStub},
    {"fscanf", modelScanf, replayScanf<1>, NoTraits, &FscanfStub},
    {"sscanf", modelScanf, replaySscanf}};

Family scanFunctions() { return ScanRows; }

} // namespace cardinal::libc
