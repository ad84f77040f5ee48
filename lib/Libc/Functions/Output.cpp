// The functions that write characters and strings. They only read their
// arguments.

#include "../Family.h"
#include "../Streams.h"

using namespace llvm;

namespace cardinal::libc {

/// puts and fputs.
static Node *modelPuts(LibraryCall &F) {
  F.readText(0);
  F.useStream(1);
  return nullptr;
}

/// puts and fputs.
static void replayPuts(Operation &Call) {
  auto Text = readString(Call, 0);
  if (Text && Call.Run.state<Streams>().use(Call, 1, Streams::Writes))
    Call.give(int64_t(Text->size()) + 1);
}

/// putchar, putc and fputc.
static void replayPutchar(Operation &Call) {
  if (Call.Run.state<Streams>().use(Call, 1, Streams::Writes))
    Call.give(Call.integer(0) & 0xff);
}

static Node *modelPerror(LibraryCall &F) {
  F.useStream(1, StandardStream::Error);
  F.B.ifThen(F.B.negate(F.B.isZero(F.pointer(0))), [&] { F.readText(0); });
  return nullptr;
}

static void replayPerror(Operation &Call) {
  if (!Call.pointer(0).isNull())
    readString(Call, 0);
}

static constexpr LibraryFunction OutputRows[] = {
    {"puts", modelPuts, replayPuts},
    {"fputs", modelPuts, replayPuts},
    {"putchar", modelOnStream<1>, replayPutchar},
    {"putc", modelOnStream<1>, replayPutchar},
    {"fputc", modelOnStream<1>, replayPutchar},
    {"perror", modelPerror, replayPerror}};

Family outputFunctions() { return OutputRows; }

} // namespace cardinal::libc
