// The functions that read characters and lines, which are inputs.

#include "../Family.h"
#include "../Streams.h"

using namespace llvm;

namespace cardinal::libc {

/// getchar, getc and fgetc.
static Node *modelGetchar(LibraryCall &F) {
  F.useStream(0, StandardStream::In);
  return F.between(-1, 255, /*IsInput=*/true);
}

/// getchar, getc and fgetc.
static void replayGetchar(Operation &Call) {
  PendingText *Text = Call.Run.state<Streams>().use(Call, 0, Streams::Reads);
  if (!Text)
    return;
  Supply From = scanned(Call, 32);
  int64_t Wanted = Call.Run.ask(From);
  int Value = Text->take(Wanted == -1 ? PendingText::End : int(Wanted & 0xff));
  Call.Run.record(From, Value);
  Call.give(Value);
}

/// fgets and gets.
static Node *modelFgets(LibraryCall &F) {
  Builder &B = F.B;
  F.useStream(2, StandardStream::In);
  Node *To = F.pointer(0), *Succeeds = B.arbitrary(1), *Longest = nullptr;
  if (F.Name == "fgets") {
    Node *Room = B.resize(F.integer(1), Exact, true);
    Succeeds =
        B.binary(Opcode::And, B.test(Opcode::SLt, B.exact(0), Room), Succeeds);
    Longest = B.binary(Opcode::Sub, Room, B.exact(1));
  }
  B.ifThen(Succeeds, [&] { F.inputString(To, Longest, F.L.siteOf(F.Call)); });
  return B.select(Succeeds, To, B.C.zero(Address));
}

static void replayFgets(Operation &Call) {
  PendingText *Text = Call.Run.state<Streams>().use(Call, 2, Streams::Reads);
  if (!Text)
    return;
  if (Call.integer(1) < 2)
    return Call.Run.refuse("'fgets' is given no room");
  scanText(Call, *Text, scanned(Call, 8), 0, Call.integer(1) - 1, false);
  Call.give(Call.pointer(0));
}

static constexpr Stub FgetsStub{Stub::Replaces, "char *", "char *to, int size",
                                R"c(
  return cardinal_string($inputs, to, (unsigned long)size - 1);
)c"};

static constexpr LibraryFunction InputRows[] = {
    {"getchar", modelGetchar, replayGetchar, ReturnsInput},
    {"getc", modelGetchar, replayGetchar, ReturnsInput},
    {"fgetc", modelGetchar, replayGetchar, ReturnsInput},
    {"ungetc", modelOnStream<1>, nullptr},
    {"fgets", modelFgets, replayFgets, NoTraits, &FgetsStub},
    {"gets", modelFgets, nullptr}};

Family inputFunctions() { return InputRows; }

} // namespace cardinal::libc
