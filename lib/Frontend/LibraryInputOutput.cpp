// Models of <stdio.h>: output reads its arguments, and input is arbitrary.

#include "LibraryCall.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Analysis/ValueTracking.h"

using namespace llvm;

namespace cardinal::frontend {
namespace {

/// One `%` of a format.
struct Conversion {
  /// printf takes the width from an argument, and scanf stores nothing.
  bool Star = false;
  std::optional<int64_t> Width, Precision;
  bool StarPrecision = false;
  StringRef Length;
  char Letter = 0;
};

} // namespace

static std::optional<int64_t> consumeNumber(StringRef &Text) {
  uint32_t Number = 0;
  return Text.consumeInteger(10, Number) ? std::nullopt
                                         : std::optional<int64_t>(Number);
}

/// A conversion that is not understood has a Letter that no model accepts.
static std::vector<Conversion> parseFormat(StringRef Text) {
  std::vector<Conversion> Found;
  while (Text.contains('%')) {
    Text = Text.split('%').second;
    if (Text.consume_front("%"))
      continue;
    Conversion &Next = Found.emplace_back();
    Text = Text.ltrim("-+ #'");
    Next.Width = consumeNumber(Text);
    Next.Star = Text.consume_front("*");
    if (Next.Star)
      Next.Width = consumeNumber(Text);
    if (Text.consume_front(".")) {
      Next.StarPrecision = Text.consume_front("*");
      Next.Precision = consumeNumber(Text).value_or(0);
    }
    Next.Length = Text.take_front(Text.size() - Text.ltrim("hljztL").size());
    Text = Text.drop_front(Next.Length.size());
    Next.Letter = Text.empty() ? '?' : Text.front();
    Text = Text.substr(1);
    if (Next.Letter == '[') {
      Text.consume_front("^");
      Text = Text.substr(1).split(']').second;
    }
  }
  return Found;
}

static std::optional<std::vector<Conversion>> formatOf(LibraryCall &F,
                                                       unsigned Number) {
  StringRef Text;
  if (Number < F.Call.arg_size() &&
      F.Call.getOperand(Number)->getType()->isPointerTy() &&
      getConstantStringInfo(F.Call.getOperand(Number), Text))
    return parseFormat(Text);
  return std::nullopt;
}

/// Reading a string matters only to valid-deref.
static void printString(LibraryCall &F, unsigned Number, Node *Limit) {
  if (!F.B.C.Spec.covers(CheckKind::ValidDeref))
    return;
  if (Limit)
    F.lengthOf(F.pointer(Number), Limit);
  else
    F.lengthOfArgument(Number);
}

static Node *modelPrintf(LibraryCall &F) {
  unsigned Next = F.Name == "fprintf" ? 1 : 0;
  std::optional<std::vector<Conversion>> Format = formatOf(F, Next++);
  if (!Format) {
    F.L.unsupported("a format that is not a string literal");
    return nullptr;
  }
  for (const Conversion &Each : *Format) {
    Next += Each.Star;
    Node *Limit = Each.StarPrecision ? F.size(Next++)
                  : Each.Precision   ? F.B.exact(*Each.Precision)
                                     : nullptr;
    if (Each.Letter == 's' && Each.Length.empty())
      printString(F, Next, Limit);
    else if (!StringRef("diouxXcpfFeEgGaA").contains(Each.Letter))
      F.L.unsupported("the conversion '%" + Each.Length + Twine(Each.Letter) +
                      "'");
    ++Next;
  }
  return nullptr;
}

static Node *modelPuts(LibraryCall &F) {
  printString(F, 0, nullptr);
  return nullptr;
}

static Node *modelOutput(LibraryCall &) { return nullptr; }

static Node *modelGetchar(LibraryCall &F) {
  return F.between(-1, 255, /*IsInput=*/true);
}

/// Zero if \p Each does not store a number.
static Width bitsScanned(const Conversion &Each, unsigned PointerBytes) {
  if (StringRef("fFeEgGaA").contains(Each.Letter))
    return Each.Length == "L" ? 80 : Each.Length == "l" ? 64 : 32;
  if (!StringRef("diouxX").contains(Each.Letter))
    return 0;
  if (Each.Length.starts_with("h"))
    return Each.Length == "hh" ? 8 : 16;
  if (Each.Length == "ll" || Each.Length == "j" || Each.Length == "L")
    return 64;
  return Each.Length.empty() ? 32 : 8 * PointerBytes;
}

static void scanCharacters(LibraryCall &F, Node *To, Node *Count) {
  F.B.access(To, Count, true);
  CountingLoop Loop(F.B);
  Loop.leaveAt(Count);
  Node *Character = F.B.input(8, InputOrigin::Call, F.L.siteOf(F.Call));
  F.B.store(F.B.advance(To, Loop.index()), Character);
  Loop.close();
}

/// Stores up to \p Longest characters, if that is not null, and a terminator.
static void scanString(LibraryCall &F, Node *To, Node *Longest) {
  Builder &B = F.B;
  CountingLoop Loop(B);
  if (Longest)
    Loop.leaveAt(Longest);
  Node *Character = B.input(8, InputOrigin::Call, F.L.siteOf(F.Call));
  Loop.leaveIf(B.isZero(Character));
  F.writeByte(To, Loop.index(), Character);
  Loop.close();
  F.writeByte(To, Loop.index(), B.number(8, 0));
}

static void scan(LibraryCall &F, const Conversion &Each, Node *To) {
  Builder &B = F.B;
  bool IsNarrow = Each.Length.empty();
  Width Bits = IsNarrow && Each.Letter == 'c' && !Each.Width
                   ? 8
                   : bitsScanned(Each, B.C.PointerBytes);
  if (Bits != 0) {
    B.access(To, B.exact(Bits / 8), true);
    B.store(To, B.input(Bits, InputOrigin::Call, F.L.siteOf(F.Call)));
  } else if (IsNarrow && Each.Letter == 'c') {
    scanCharacters(F, To, B.exact(Each.Width.value_or(1)));
  } else if (IsNarrow && (Each.Letter == 's' || Each.Letter == '[')) {
    scanString(F, To, Each.Width ? B.exact(*Each.Width) : nullptr);
  } else {
    F.L.unsupported("the conversion '%" + Each.Length + Twine(Each.Letter) +
                    "'");
  }
}

/// If the program looks at the result, that is the first input, and says how
/// many conversions succeed.
static Node *modelScanf(LibraryCall &F) {
  Builder &B = F.B;
  unsigned Next = F.Name.ends_with("fscanf") ? 1 : 0;
  std::optional<std::vector<Conversion>> Format = formatOf(F, Next++);
  if (!Format) {
    F.L.unsupported("a format that is not a string literal");
    return nullptr;
  }
  erase_if(*Format, [](const Conversion &Each) { return Each.Star; });
  bool IsUsed = !F.Call.use_empty();
  Node *Done = F.between(-1, int64_t(Format->size()), IsUsed);
  for (auto [Number, Each] : enumerate(*Format)) {
    // Storing any number covers leaving the old one.
    bool MayFail = IsUsed || bitsScanned(Each, B.C.PointerBytes) == 0;
    Node *Succeeds = B.test(Act::SLt, B.number(32, int64_t(Number)), Done);
    Node *To = F.pointer(Next++);
    B.ifThen(MayFail ? Succeeds : B.truth(true),
             [&, &Each = Each] { scan(F, Each, To); });
  }
  return Done;
}

static Node *modelFgets(LibraryCall &F) {
  Builder &B = F.B;
  Node *To = F.pointer(0), *Room = B.resize(F.integer(1), Exact, true);
  Node *HasRoom = B.test(Act::SLt, B.exact(0), Room);
  Node *Succeeds = B.binary(Act::And, HasRoom, B.arbitrary(1));
  B.ifThen(Succeeds,
           [&] { scanString(F, To, B.binary(Act::Sub, Room, B.exact(1))); });
  return B.select(Succeeds, To, B.C.zero(Address));
}

LibraryCall::Model findInputOutputModel(StringRef Name) {
  static const StringMap<LibraryCall::Model> Models = {
      {"printf", modelPrintf},   {"fprintf", modelPrintf},
      {"puts", modelPuts},       {"fputs", modelPuts},
      {"putchar", modelOutput},  {"putc", modelOutput},
      {"fputc", modelOutput},    {"fflush", modelOutput},
      {"getchar", modelGetchar}, {"getc", modelGetchar},
      {"fgetc", modelGetchar},   {"scanf", modelScanf},
      {"fscanf", modelScanf},    {"fgets", modelFgets}};
  // The GNU C library renames scanf by the version of the standard.
  if (!Name.consume_front("__isoc99_"))
    Name.consume_front("__isoc23_");
  return Models.lookup(Name);
}

} // namespace cardinal::frontend
