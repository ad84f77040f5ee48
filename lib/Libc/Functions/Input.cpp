// The functions that read characters and lines, which are inputs.

#include "../Family.h"
#include "../Streams.h"

#include <cstdio>

using namespace llvm;

namespace cardinal::libc {

/// getchar, getc and fgetc.
static Node *modelGetchar(LibraryCall &F) {
  F.useStream(0, StandardStream::In);
  return F.between(-1, 255, /*IsInput=*/true);
}

/// getchar, getc and fgetc.
static void replayGetchar(Operation &Call) {
  PendingText *Text = Call.Run.state<Streams>().read(Call, 0);
  if (!Text)
    return;
  Supply From = inputOf(Call, 32);
  int64_t Wanted = Call.Run.ask(From);
  int Value = Text->take(Wanted == -1 ? PendingText::End : int(Wanted & 0xff));
  Call.Run.record(From, Value);
  Call.give(Value);
}

static void replayUngetc(Operation &Call) {
  PendingText *Text = Call.Run.state<Streams>().read(Call, 1);
  if (!Text || Call.integer(0) == EOF)
    return Call.give(EOF);
  // What is known of the next character would be lost.
  if (Text->isPeeked())
    return replay::refuseCall(Call);
  Text->require(uint8_t(Call.integer(0)));
  Call.give(uint8_t(Call.integer(0)));
}

/// fgets if \p Bounded, and else gets.
template <bool Bounded> static Node *modelFgets(LibraryCall &F) {
  Builder &B = F.B;
  F.useStream(2, StandardStream::In);
  Node *To = F.pointer(0), *Succeeds = B.arbitrary(1), *Longest = nullptr;
  if (Bounded) {
    Node *Room = B.resize(F.integer(1), Exact, true);
    Succeeds = B.binary(Opcode::And, F.isLess(B.exact(0), Room), Succeeds);
    Longest = B.binary(Opcode::Sub, Room, B.exact(1));
  }
  B.ifThen(Succeeds, [&] { F.inputString(To, Longest, F.L.siteOf(F.Call)); });
  return B.select(Succeeds, To, F.null());
}

/// A first input of 0 is the end of the file.
static void replayFgets(Operation &Call) {
  PendingText *Text = Call.Run.state<Streams>().read(Call, 2);
  if (!Text)
    return;
  if (Call.integer(1) < 2)
    return Call.Run.refuse("'fgets' is given no room");
  Supply From = inputOf(Call, 8);
  auto First = char(Call.Run.ask(From));
  if (Text->isAtEnd() || (First == 0 && Text->allows(PendingText::End))) {
    Text->take(PendingText::End);
    Call.Run.record(From, 0);
    return Call.give(Pointer());
  }
  scanText(Call, *Text, From, 0, Call.integer(1) - 1, /*IsWord=*/false, First);
  Call.give(Call.pointer(0));
}

static constexpr Stub FgetsStub{Stub::Wraps, "char *",
                                "char *to, int size, void *file", R"c(
  char first = (char)$next;
  if (first == 0)
    return 0;
  *to = first;
  cardinal_string($inputs, to + 1, (unsigned long)size - 2);
  return to;
)c"};

/// A line, which ends where an input is 0 or a newline.
static void replayGets(Operation &Call) {
  Machine &Run = Call.Run;
  PendingText *Text = Run.state<Streams>().read(Call, NoOperand);
  Supply From = inputOf(Call, 8);
  for (uint64_t Length = 0; Text && Run.running(); ++Length) {
    auto Wanted = uint8_t(Run.ask(From));
    int Next =
        Text->take(Wanted == 0 || Length == LongestField ? '\n' : Wanted);
    if (Next <= 0)
      return refuseText(Call);
    Next = Next == '\n' ? 0 : Next;
    Run.record(From, Next);
    Run.store(Call.pointer(0) + Length, 1, {Next, 0});
    if (!Call.staysInMember(0, Length + 1, /*Writes=*/true) || Next == 0)
      break;
  }
  Call.give(Call.pointer(0));
}

static constexpr Stub GetsStub{Stub::Wraps, "char *", "char *to", R"c(
  return cardinal_string($inputs, to, ~0UL);
)c"};

static constexpr LibraryFunction InputRows[] = {
    {"getchar", modelGetchar, replayGetchar, ReturnsInput},
    {"getc", modelGetchar, replayGetchar, ReturnsInput},
    {"fgetc", modelGetchar, replayGetchar, ReturnsInput},
    {"ungetc", modelOnStream<1>, replayUngetc},
    {"fgets", modelFgets<true>, replayFgets, NoTraits, &FgetsStub},
    {"gets", modelFgets<false>, replayGets, NoTraits, &GetsStub}};

Family inputFunctions() { return InputRows; }

} // namespace cardinal::libc
