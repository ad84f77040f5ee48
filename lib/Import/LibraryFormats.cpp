// Models of printf, scanf and their kind. Of the text that is printed only the
// length is known, and what is scanned is arbitrary.

#include "cardinal/Import/LibraryCall.h"
#include "cardinal/Source/Formats.h"

#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace cardinal::frontend {
namespace {

using source::Conversion;
using source::Format;

/// A string that a function like printf reads.
struct PrintedString {
  Node *Start, *Bytes;
};

/// What a function like scanf reads.
struct ScannedText {
  /// The site whose inputs it is.
  unsigned Site;
  /// Null for a stream.
  Node *Length;
};

} // namespace

/// Runs \p Model on the literal that \p Given is, or on each that it chooses.
static void forEachFormat(LibraryCall &F, const Value *Given,
                          function_ref<void(const Format &)> Model) {
  const auto *Choice = dyn_cast_or_null<SelectInst>(Given);
  if (Choice && !isa<SelectInst>(Choice->getTrueValue()) &&
      !isa<SelectInst>(Choice->getFalseValue()))
    F.B.ifElse(
        F.L.scalar(Choice->getCondition()),
        [&] { forEachFormat(F, Choice->getTrueValue(), Model); },
        [&] { forEachFormat(F, Choice->getFalseValue(), Model); });
  else if (auto Text = Given ? constantString(Given) : std::nullopt)
    Model(Format(*Text));
  else
    F.L.unsupported("a format that is not a string literal");
}

/// The Exact result of \p Model for the format that argument \p Number is.
static Node *withFormat(LibraryCall &F, unsigned Number,
                        function_ref<Node *(const Format &)> Model) {
  Slot *Result = F.B.C.newSlot(Exact);
  forEachFormat(
      F, Number < F.Call.arg_size() ? F.Call.getOperand(Number) : nullptr,
      [&](const Format &Each) {
        std::string Mismatch = source::argumentMismatch(
            Each, F.Call, Number + 1, F.Name.ends_with("scanf"));
        F.B.undefinedUnless(F.B.truth(Mismatch.empty()), Mismatch);
        F.B.set(Result, Model(Each));
      });
  return F.B.get(Result);
}

static void refuseConversion(LibraryCall &F, const Conversion &Each) {
  F.L.unsupported("the conversion '%" + Each.Length + Twine(Each.Letter) + "'");
}

/// Of the number that \p Each converts; zero if it is none.
static Width bitsConverted(const LibraryCall &F, const Conversion &Each) {
  const Module &M = *F.Call.getModule();
  if (!Each.isReal())
    return Each.isInteger() ? source::bitsOfInteger(M, Each.Length) : 0;
  if (Each.Length == "L")
    return source::bitsOfLongDouble(M);
  return Each.Length == "l" ? 64 : 32;
}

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
      F.writeByte(To, Kept, B.number(8, 0));
      for (auto [Start, Bytes] : Strings)
        F.requireDisjoint(To, B.binary(Opcode::Add, Kept, B.exact(1)), Start,
                          Bytes);
    });
    return Whole;
  });
  return B.select(B.compute(Opcode::Fits, 1, Length, 32), Length, B.exact(-1));
}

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

LibraryCall::Model findFormatModel(StringRef Name) {
  static const StringMap<LibraryCall::Model> Models = {
      {"printf", modelPrintf},   {"fprintf", modelPrintf},
      {"sprintf", modelSprintf}, {"snprintf", modelSprintf},
      {"scanf", modelScanf},     {"fscanf", modelScanf},
      {"sscanf", modelScanf}};
  return Models.lookup(Name);
}

} // namespace cardinal::frontend
