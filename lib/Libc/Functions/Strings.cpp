// The functions that measure and copy strings, narrow and wide. Each model is
// the loop that the function is.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelStrlen(LibraryCall &F) { return F.lengthOfArgument(0); }

static Node *modelStrnlen(LibraryCall &F) {
  Node *Text = F.pointer(0);
  return F.lengthOf(Text, F.size(1));
}

template <bool Bounded> static void replayStrlen(Operation &Call) {
  if (auto Text =
          TextOperand(Call, 0).readString(Bounded ? Call.size(1) : UINT64_MAX))
    Call.give(int64_t(Text->size()));
}

namespace {

/// How the functions like strcpy differ.
enum Copying : uint8_t {
  Simply = 0,
  /// Argument 2 is the most characters to read.
  Limited = 1,
  Appending = 2,
  /// The result points past the characters that are copied.
  GivingEnd = 4,
};

} // namespace

/// Copies up to \p Limit characters, if that is not null, and stops before the
/// terminator. Returns how many it has copied.
static Node *copyCharacters(LibraryCall &F, Node *To, Node *From, Node *Limit) {
  CountingLoop Loop(F.B);
  if (Limit)
    Loop.leaveAt(Limit);
  Node *Character = F.readCharacter(From, Loop.index());
  Loop.leaveIf(F.B.isZero(Character));
  F.writeCharacter(To, Loop.index(), Character);
  Loop.close();
  return Loop.index();
}

template <unsigned How> static Node *modelStrcpy(LibraryCall &F) {
  Builder &B = F.B;
  Node *Start = F.pointer(0), *From = F.pointer(1);
  Node *To = How & Appending ? F.at(Start, F.lengthOf(Start)) : Start;
  Node *Limit = How & Limited ? F.size(2) : nullptr;
  Node *Count = copyCharacters(F, To, From, Limit);
  bool Pads = Limit && !(How & Appending);
  if (Pads) {
    Node *Rest = F.at(To, Count);
    F.L.fillBytes(F.Bounds, Rest, B.number(8, 0),
                  F.bytesOf(B.binary(Opcode::Sub, Limit, Count)));
  } else {
    F.writeCharacter(To, Count, F.terminator());
  }
  Node *Whole = F.plusOne(Count), *Written = F.bytesOf(Pads ? Limit : Whole);
  F.requireDisjoint(To, Written, From,
                    F.bytesOf(Limit ? B.minimum(Whole, Limit) : Whole));
  return How & GivingEnd ? F.at(To, Count) : Start;
}

template <unsigned How> static void replayStrcpy(Operation &Call) {
  TextOperand To(Call, 0), From(Call, 1);
  uint64_t Limit = How & Limited ? Call.size(2) : UINT64_MAX;
  std::optional<std::u32string> Head = How & Appending ? To.readString() : U"";
  std::optional<std::u32string> Text = From.readString(Limit);
  if (!Head || !Text || !To.write(Head->size(), *Text))
    return;
  uint64_t End = Head->size() + Text->size(), Written = Text->size() + 1;
  if ((How & (Limited | Appending)) == Limited) {
    Written = Limit;
    Call.Run.fill(To.at(End), To.bytesOf(Limit - End), 0);
    Call.staysInMember(0, To.bytesOf(Limit), true);
  } else {
    To.terminate(End);
  }
  requireDisjoint(Call.Run, To.at(Head->size()), To.bytesOf(Written),
                  From.at(0), From.bytesOf(std::min(Text->size() + 1, Limit)));
  Call.give(To.at(How & GivingEnd ? End : 0));
}

/// strlcpy and strlcat, which return the length that the whole text would have.
template <bool Appends> static Node *modelStrlcpy(LibraryCall &F) {
  Builder &B = F.B;
  Node *Start = F.pointer(0), *From = F.pointer(1), *Size = F.size(2);
  Node *Head = Appends ? F.lengthOf(Start, Size) : B.exact(0);
  Node *Length = F.lengthOfArgument(1);
  B.ifThen(F.isLess(Head, Size), [&] {
    Node *To = F.at(Start, Head);
    Node *Count =
        B.minimum(Length, B.binary(Opcode::Sub, Size, F.plusOne(Head)));
    Node *Written = F.plusOne(Count);
    F.Bounds.access(To, Written, true);
    F.requireDisjoint(To, Written, From, F.plusOne(Length));
    B.append(Opcode::Copy, Exact, {To, From, Count})->MayOverlap = true;
    B.store(F.at(To, Count), F.terminator());
  });
  return B.binary(Opcode::Add, Head, Length);
}

template <bool Appends> static void replayStrlcpy(Operation &Call) {
  TextOperand To(Call, 0), From(Call, 1);
  uint64_t Size = Call.size(2);
  std::optional<std::u32string> Head = Appends ? To.readString(Size) : U"";
  std::optional<std::u32string> Text = From.readString();
  if (!Head || !Text)
    return;
  if (uint64_t At = Head->size(); At < Size) {
    std::u32string Kept = Text->substr(0, Size - At - 1) + U'\0';
    To.write(At, Kept);
    requireDisjoint(Call.Run, To.at(At), To.bytesOf(Kept.size()), From.at(0),
                    From.bytesOf(Text->size() + 1));
  }
  Call.give(int64_t(Head->size() + Text->size()));
}

// glibc has these two only since version 2.38.
static constexpr StringLiteral AppendHelper = R"c(
static __SIZE_TYPE__ cardinal_append(char *to, __SIZE_TYPE__ at,
                                     const char *from, __SIZE_TYPE__ size) {
  __SIZE_TYPE__ length = __builtin_strlen(from), count = size - at - 1;
  if (at < size) {
    count = length < count ? length : count;
    __builtin_memcpy(to + at, from, count);
    to[at + count] = 0;
  }
  return at + length;
}
)c";

static constexpr Stub StrlcpyStub{
    Stub::Defines, "__SIZE_TYPE__",
    "char *to, const char *from, __SIZE_TYPE__ size", R"c(
  return cardinal_append(to, 0, from, size);
)c",
    AppendHelper};

static constexpr Stub StrlcatStub{
    Stub::Defines, "__SIZE_TYPE__",
    "char *to, const char *from, __SIZE_TYPE__ size", R"c(
  __SIZE_TYPE__ at = 0;
  while (at < size && to[at])
    at++;
  return cardinal_append(to, at, from, size);
)c",
    AppendHelper};

/// strxfrm and wcsxfrm. If the result does not fit, the target is arbitrary.
static Node *modelStrxfrm(LibraryCall &F) {
  Builder &B = F.B;
  Node *To = F.pointer(0), *From = F.pointer(1), *Size = F.size(2);
  Node *Length = F.lengthOfArgument(1), *Read = F.bytesOf(F.plusOne(Length));
  if (mayChangeLocale(F.Call))
    Length = B.natural();
  Node *Written = F.bytesOf(B.minimum(F.plusOne(Length), Size));
  B.ifThen(B.negate(B.isZero(Size)), [&] { F.overwrite(To, Written); });
  F.requireDisjoint(To, Written, From, Read);
  B.ifThen(F.isLess(Length, Size),
           [&] { B.store(F.at(To, Length), F.terminator()); });
  return Length;
}

static constexpr LibraryFunction StringRows[] = {
    {"strlen", modelStrlen, replayStrlen<false>, KeepsErrno},
    {"wcslen", modelStrlen, replayStrlen<false>, KeepsErrno | Wide},
    {"strnlen", modelStrnlen, replayStrlen<true>, KeepsErrno},
    {"wcsnlen", modelStrnlen, replayStrlen<true>, KeepsErrno | Wide},
    {"strcpy", modelStrcpy<Simply>, replayStrcpy<Simply>, KeepsErrno},
    {"wcscpy", modelStrcpy<Simply>, replayStrcpy<Simply>, KeepsErrno | Wide},
    {"stpcpy", modelStrcpy<GivingEnd>, replayStrcpy<GivingEnd>, KeepsErrno},
    {"wcpcpy", modelStrcpy<GivingEnd>, replayStrcpy<GivingEnd>,
     KeepsErrno | Wide},
    {"strncpy", modelStrcpy<Limited>, replayStrcpy<Limited>, KeepsErrno},
    {"wcsncpy", modelStrcpy<Limited>, replayStrcpy<Limited>, KeepsErrno | Wide},
    {"stpncpy", modelStrcpy<Limited | GivingEnd>,
     replayStrcpy<Limited | GivingEnd>, KeepsErrno},
    {"wcpncpy", modelStrcpy<Limited | GivingEnd>,
     replayStrcpy<Limited | GivingEnd>, KeepsErrno | Wide},
    {"strcat", modelStrcpy<Appending>, replayStrcpy<Appending>, KeepsErrno},
    {"wcscat", modelStrcpy<Appending>, replayStrcpy<Appending>,
     KeepsErrno | Wide},
    {"strncat", modelStrcpy<Limited | Appending>,
     replayStrcpy<Limited | Appending>, KeepsErrno},
    {"wcsncat", modelStrcpy<Limited | Appending>,
     replayStrcpy<Limited | Appending>, KeepsErrno | Wide},
    {"strlcpy", modelStrlcpy<false>, replayStrlcpy<false>, KeepsErrno,
     &StrlcpyStub},
    {"strlcat", modelStrlcpy<true>, replayStrlcpy<true>, KeepsErrno,
     &StrlcatStub},
    {"strxfrm", modelStrxfrm, replayStrlcpy<false>, NoTraits},
    {"wcsxfrm", modelStrxfrm, replayStrlcpy<false>, Wide}};

Family stringFunctions() { return StringRows; }

} // namespace cardinal::libc
