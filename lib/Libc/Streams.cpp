// Opens, checks and closes streams, and keeps their text consistent.

#include "Streams.h"

#include "llvm/ADT/StringExtras.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::libc {

static bool isSpaceCharacter(int C) { return C >= 0 && isSpace(char(C)); }

void PendingText::allowOnly(function_ref<bool(int)> IsAllowed) {
  for (int C = End; C < 256; ++C)
    Excluded[C + 1] = !IsAllowed(C);
}

int PendingText::take(int Wanted) {
  if (!allows(Wanted))
    Wanted = '\n';
  for (int C = 255; !allows(Wanted); --C)
    Wanted = C;
  Excluded.reset();
  // The end of a file stays (C11 7.21.7.1).
  if (Wanted == End)
    require(End);
  return Wanted;
}

void PendingText::skipSpace() {
  if (any_of(StringRef(" \t\n\v\f\r"), [&](char C) { return allows(C); }))
    allowOnly([](int C) { return !isSpaceCharacter(C); });
}

bool PendingText::match(StringRef Text) {
  return all_of(Text, [&](char C) {
    if (!isSpace(C))
      return takeExactly(uint8_t(C));
    skipSpace();
    return true;
  });
}

bool PendingText::takeNumeral(bool Decimal) {
  skipSpace();
  bool MayCome = allows('+') && allows('-');
  allowOnly([&](int C) {
    return C == End ||
           (Decimal ? !isDigit(char(C)) : !isAlnum(char(C)) && C != '.');
  });
  return MayCome;
}

bool PendingText::leaveNonNumeral() {
  skipSpace();
  bool MayCome = allows('?');
  allowOnly([](int C) { return C == '?'; });
  return MayCome;
}

void PendingText::endWord() {
  allowOnly([](int C) { return C == End || isSpaceCharacter(C); });
}

Pointer Streams::add(Machine &Run, const Value &Origin, bool Readable) {
  replay::Object &O = Run.allocate(replay::Object::Stream, 0, Origin);
  O.Unbounded = true;
  Stream &Made = States[{O.Tag, 0}];
  Made.Readable = Readable;
  Made.Writable = !Readable;
  Run.Store.reserve(2 * sizeof(Stream));
  return {0, O.Tag};
}

Pointer Streams::standard(Machine &Run, Standard Which, const Value &Origin) {
  if (Standards[Which].isNull())
    Standards[Which] = add(Run, Origin, /*Readable=*/Which == In);
  return Standards[Which];
}

void Streams::noteOpening(Operation &Call, bool Reads, bool Writes) {
  if (Reads && HasWrittenFile)
    Call.Run.refuse("this call of '" + Call.Callee->getName() +
                    "' cannot be run");
  HasWrittenFile |= Writes;
}

Pointer Streams::open(Operation &Call, bool Readable) {
  if (!succeeds(Call)) {
    setErrno(Call, Readable ? ENOENT : EACCES);
    return {};
  }
  noteOpening(Call, Readable, !Readable);
  return add(Call.Run, Call.I, Readable);
}

Stream *Streams::use(Operation &Call, unsigned K, Use For) {
  Machine &Run = Call.Run;
  Pointer At = K < Call.operandCount()
                   ? Call.pointer(K)
                   : standard(Run, For == Reads ? In : Out, *Call.Callee);
  std::string Name = source::withoutVersion(Call.Callee->getName()).str();
  const replay::Object &O = Run.Store.slot(At.Tag);
  bool IsOwn = O.Kind == replay::Object::Stream && At.Offset == 0;
  bool IsGiven = O.Kind == replay::Object::Argument || Run.mayBeInvented(At);
  if (At.isNull())
    Run.fail(CheckKind::ValidDeref, "'" + Name + "' is given a null stream");
  else if (!IsOwn && !IsGiven)
    Run.refuse("'" + Name + "' is given something that is no stream");
  if (!Run.running())
    return nullptr;
  Stream &Own = States[{At.Tag, At.Offset}];
  if (Own.Closed)
    Run.fail(CheckKind::ValidDeref,
             "'" + Name + "' is given a stream that is closed");
  else if ((For == Reads && !Own.Readable) || (For == Writes && !Own.Writable))
    Run.refuse("a stream is not open for '" + Name + "'");
  else if (For == Reads && Own.IsPastText)
    Run.refuse("what a stream gives after it has been moved is not known");
  Own.Closed = For == Closes;
  Own.HasRead |= For == Reads;
  if (For == Reads || For == Writes)
    Own.Position = Own.Size = std::nullopt;
  return Run.running() ? &Own : nullptr;
}

void refuseText(Operation &Call) {
  Call.Run.refuse("no text gives both this input and the ones before");
}

void scanText(Operation &Call, PendingText &Text, Supply From, unsigned K,
              uint64_t Limit, bool IsWord, char First) {
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(K);
  uint64_t Length = 0;
  char Last = 0;
  for (; Length < Limit && Run.running(); ++Length) {
    char Next = Length == 0 ? First : char(Run.ask(From));
    bool Ends = Next == 0 || Last == '\n' || (IsWord && isSpace(Next)) ||
                Length == LongestField;
    if (Ends)
      Next = Length == 0 ? 'a' : 0;
    if (Length == 0) {
      int Taken = Text.take(uint8_t(Next));
      if (Taken == PendingText::End || Taken == 0)
        return refuseText(Call);
      Next = char(Taken);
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

} // namespace cardinal::libc
