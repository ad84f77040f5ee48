// The functions that compare strings and ranges of bytes.

#include "../Family.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;

namespace cardinal::libc {

/// C fixes only the sign of the result of a comparison.
static Node *withSign(LibraryCall &F, Node *IsLess, Node *IsEqual) {
  Node *Below = F.between(INT32_MIN, -1, false);
  Node *Above = F.between(1, INT32_MAX, false);
  return F.B.select(IsEqual, F.B.number(32, 0),
                    F.B.select(IsLess, Below, Above));
}

static Node *modelMemcmp(LibraryCall &F) {
  Builder &B = F.B;
  Node *X = F.pointer(0), *Y = F.pointer(1), *Bytes = F.size(2);
  F.Bounds.accessRange(X, Bytes, false);
  F.Bounds.accessRange(Y, Bytes, false);
  Node *Order = B.compute(Opcode::Compare, Exact, {X, Y, Bytes});
  Node *IsLess = B.test(Opcode::SLt, Order, B.exact(0));
  return withSign(F, IsLess, B.isZero(Order));
}

namespace {

/// How a comparison goes through its strings.
enum Comparing : uint8_t {
  ToTerminator = 1,
  /// Argument 2 is the most characters to compare.
  ToLimit = 2,
  IgnoringCase = 4,
};

} // namespace

static Node *lowerCaseOf(Builder &B, Node *Character) {
  Node *Code = B.resize(Character, Exact, false);
  Node *IsUpper =
      B.isIndex(B.binary(Opcode::Sub, Code, B.exact('A')), B.exact(26));
  return B.select(IsUpper, B.binary(Opcode::Add, Code, B.exact('a' - 'A')),
                  Code);
}

/// Whether two characters count as the same, and if not, whether \p X is less.
static std::pair<Node *, Node *> orderOf(LibraryCall &F, Node *X, Node *Y,
                                         bool IgnoresCase) {
  Builder &B = F.B;
  if (IgnoresCase && !mayChangeLocale(F.Call)) {
    X = lowerCaseOf(B, X);
    Y = lowerCaseOf(B, Y);
    Node *Same = B.test(Opcode::Eq, X, Y);
    return {Same, F.isLess(X, Y)};
  }
  Node *Same = B.test(Opcode::Eq, X, Y), *Less = B.test(Opcode::ULt, X, Y);
  if (IgnoresCase) {
    Node *Ends = B.isZero(X);
    Ends = B.binary(Opcode::Or, Ends, B.isZero(Y));
    Same = B.select(Ends, Same, B.binary(Opcode::Or, Same, B.arbitrary(1)));
    return {Same, B.arbitrary(1)};
  }
  // Whether `wchar_t` is signed depends on the target.
  if (F.Unit != 1) {
    Node *IsSigned = B.arbitrary(1);
    Less = B.select(IsSigned, F.isLess(X, Y), Less);
  }
  return {Same, Less};
}

template <unsigned How> static Node *modelCompare(LibraryCall &F) {
  Builder &B = F.B;
  Node *First = F.pointer(0), *Second = F.pointer(1);
  Node *Limit = How & ToLimit ? F.size(2) : nullptr;
  if (!(How & ToTerminator))
    for (Node *Range : {First, Second})
      F.Bounds.accessRange(Range, F.bytesOf(Limit), false);
  Slot *Less = B.C.newSlot(1), *Equal = B.C.newSlot(1);
  CountingLoop Loop(B);
  B.set(Less, B.truth(false));
  B.set(Equal, B.truth(true));
  if (Limit)
    Loop.leaveAt(Limit);
  Node *X = F.readCharacter(First, Loop.index());
  Node *Y = F.readCharacter(Second, Loop.index());
  auto [Same, IsBelow] = orderOf(F, X, Y, How & IgnoringCase);
  B.set(Less, IsBelow);
  B.set(Equal, Same);
  Loop.leaveIf(B.negate(Same));
  if (How & ToTerminator)
    Loop.leaveIf(B.isZero(X));
  Loop.close();
  Node *IsLess = B.get(Less);
  return withSign(F, IsLess, B.get(Equal));
}

template <unsigned How> static void replayCompare(Operation &Call) {
  Machine &Run = Call.Run;
  TextOperand A(Call, 0), B(Call, 1);
  uint64_t Limit = How & ToLimit ? Call.size(2) : UINT64_MAX,
           Size = A.bytesOf(Limit);
  if (!(How & ToTerminator) &&
      ((Size != 0 && (!Run.access(A.at(0), Size, false) ||
                      !Run.access(B.at(0), Size, false))) ||
       !checkRange(Call, 0, Size, false) || !checkRange(Call, 1, Size, false)))
    return;
  auto Fold = [](char32_t C) -> int64_t {
    return (How & IgnoringCase) != 0 ? uint8_t(toLower(char(C))) : C;
  };
  for (uint64_t K = 0; K < Limit; ++K) {
    std::optional<char32_t> X = A.read(K), Y = B.read(K);
    if (!X || !Y)
      return;
    if ((*X ^ *Y) > INT32_MAX)
      return Run.refuse("the order of two wide characters is not known");
    if (Fold(*X) != Fold(*Y) || ((How & ToTerminator) != 0 && *X == 0))
      return Call.give(Fold(*X) - Fold(*Y));
  }
  Call.give(0);
}

/// strcoll and wcscoll, which may read all of both strings.
static Node *modelCollate(LibraryCall &F) {
  F.readText(0);
  F.readText(1);
  return mayChangeLocale(F.Call) ? nullptr : modelCompare<ToTerminator>(F);
}

static constexpr unsigned ToEither = ToTerminator | ToLimit;

static constexpr LibraryFunction CompareRows[] = {
    {"memcmp", modelMemcmp, replayCompare<ToLimit>, OnBytes | KeepsErrno},
    {"bcmp", modelMemcmp, replayCompare<ToLimit>, OnBytes | KeepsErrno},
    {"wmemcmp", modelCompare<ToLimit>, replayCompare<ToLimit>,
     OnBytes | KeepsErrno | Wide},
    {"strcmp", modelCompare<ToTerminator>, replayCompare<ToTerminator>,
     KeepsErrno},
    {"wcscmp", modelCompare<ToTerminator>, replayCompare<ToTerminator>,
     KeepsErrno | Wide},
    {"strncmp", modelCompare<ToEither>, replayCompare<ToEither>, KeepsErrno},
    {"wcsncmp", modelCompare<ToEither>, replayCompare<ToEither>,
     KeepsErrno | Wide},
    {"strcasecmp", modelCompare<ToTerminator | IgnoringCase>,
     replayCompare<ToTerminator | IgnoringCase>, KeepsErrno},
    {"strncasecmp", modelCompare<ToEither | IgnoringCase>,
     replayCompare<ToEither | IgnoringCase>, KeepsErrno},
    {"strcoll", modelCollate, replayCompare<ToTerminator>},
    {"wcscoll", modelCollate, replayCompare<ToTerminator>, Wide}};

Family compareFunctions() { return CompareRows; }

} // namespace cardinal::libc
