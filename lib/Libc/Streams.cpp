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
    Excluded.set().reset(0);
  return Wanted;
}

void PendingText::skipSpace() {
  if (allows('\n'))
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
  States[{O.Tag, 0}] = {{}, Readable, !Readable, false};
  Run.Store.reserve(2 * sizeof(State));
  return {0, O.Tag};
}

Pointer Streams::standard(Machine &Run, Standard Which, const Value &Origin) {
  if (Standards[Which].isNull())
    Standards[Which] = add(Run, Origin, /*Readable=*/Which == In);
  return Standards[Which];
}

Pointer Streams::open(Operation &Call, StringRef Mode) {
  Machine &Run = Call.Run;
  bool Readable = Mode.starts_with("r");
  // What has been written may be read back, which no input would show.
  if (Mode.empty() || !StringRef("rwa").contains(Mode.front()) ||
      (Readable && HasWrittenFile)) {
    Run.refuse("this call of 'fopen' cannot be run");
    return {};
  }
  if (chooseOutcome(Call) != source::Outcome::Succeeds) {
    setErrno(Call, Readable ? ENOENT : EACCES);
    return {};
  }
  HasWrittenFile |= !Readable;
  return add(Run, Call.I, Readable);
}

PendingText *Streams::use(Operation &Call, unsigned K, Use For) {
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
  State &Own = States[{At.Tag, At.Offset}];
  if (Own.Closed)
    Run.fail(CheckKind::ValidDeref,
             "'" + Name + "' is given a stream that is closed");
  else if ((For == Reads && !Own.Readable) || (For == Writes && !Own.Writable))
    Run.refuse("a stream is not open for '" + Name + "'");
  Own.Closed = For == Closes;
  return Run.running() ? &Own.Text : nullptr;
}

Supply scanned(Operation &Call, unsigned Bits) {
  return {InputRequest::Call, &Call.I, Bits};
}

void refuseText(Operation &Call) {
  Call.Run.refuse("no text gives both this input and the ones before");
}

void scanText(Operation &Call, PendingText &Text, Supply From, unsigned K,
              uint64_t Limit, bool IsWord) {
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

} // namespace cardinal::libc
