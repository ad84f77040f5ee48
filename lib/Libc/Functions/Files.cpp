// The functions that open, position and close streams. No real file is touched.

#include "../Family.h"
#include "../Streams.h"

#include <cstdio>

using namespace llvm;

namespace cardinal::libc {

/// fopen, fdopen and tmpfile, whose arguments from \p First to before \p End
/// are strings.
template <unsigned First, unsigned End>
static Node *modelFopen(LibraryCall &F) {
  Builder &B = F.B;
  for (unsigned K = First; K != End; ++K)
    F.readText(K);
  Node *Opens = F.is(F.chooseOutcome(), Outcome::Succeeds);
  Node *Made =
      B.allocate(B.C.newObject(Object::Stream, Object::Zero), B.exact(0));
  return B.select(Opens, Made, F.null());
}

static void replayFopen(Operation &Call) {
  if (!readString(Call, 0))
    return;
  std::string Mode = readString(Call, 1).value_or("");
  if (Mode.empty() || !StringRef("rwa").contains(Mode.front()))
    return Call.Run.refuse("this call of 'fopen' cannot be run");
  Call.give(Call.Run.state<Streams>().open(Call, Mode.front() == 'r'));
}

static void replayTmpfile(Operation &Call) {
  Call.give(Call.Run.state<Streams>().open(Call, /*Readable=*/false));
}

static constexpr StringLiteral OpenHelper = R"c(
void *cardinal_open(void) __asm__("tmpfile64");
)c";

static constexpr Stub FopenStub{Stub::Wraps, "void *",
                                "const char *path, const char *mode", R"c(
  if ($next != 1)
    return cardinal_open();
  errno = *mode == 'r' ? ENOENT : EACCES;
  return 0;
)c",
                                OpenHelper};

static constexpr Stub TmpfileStub{Stub::Wraps, "void *", "void", R"c(
  if ($next != 1)
    return cardinal_open();
  errno = EACCES;
  return 0;
)c",
                                  OpenHelper};

static void replayFclose(Operation &Call) {
  Call.Run.state<Streams>().use(Call, 0, Streams::Closes);
  Call.give(0);
}

static Node *modelFflush(LibraryCall &F) {
  Node *Given = F.pointer(0);
  F.B.ifElse(
      F.B.isZero(Given), [&] { F.L.Library.writeStreamBuffers(); },
      [&] { F.useStream(0); });
  return nullptr;
}

static Stream *inspect(Operation &Call) {
  return Call.Run.state<Streams>().use(Call, 0, Streams::Inspects);
}

static void replayFflush(Operation &Call) {
  if (!Call.pointer(0).isNull())
    inspect(Call);
  Call.give(0);
}

/// feof and ftell.
static Node *modelQuery(LibraryCall &F) {
  F.useStream(0);
  return modelInput(F);
}

/// A call that has looked ahead, as for the end of a numeral, may have met the
/// end of the file. That is decided now.
static void replayFeof(Operation &Call) {
  Stream *Own = inspect(Call);
  if (!Own)
    return;
  PendingText &Text = Own->Text;
  Supply From = inputOf(Call, 32);
  bool IsWanted = Call.Run.ask(From) != 0;
  if (IsWanted && Text.isPeeked() && Text.allows(PendingText::End))
    Text.take(PendingText::End);
  else if (Text.isPeeked() && !Text.isAtEnd())
    Text.exclude(PendingText::End);
  Call.Run.record(From, Text.isAtEnd());
  Call.give(Text.isAtEnd());
}

/// No read or write of a run fails.
static void replayFerror(Operation &Call) {
  inspect(Call);
  Call.give(0);
}

static void replayClearerr(Operation &Call) {
  if (Stream *Own = inspect(Call); Own && Own->Text.isAtEnd())
    Own->Text = {};
}

/// A run may go to the start of a file, or to its end to ask for its size. Text
/// that has been read would have to come again, so then it cannot.
template <bool ToStart> static void replayFseek(Operation &Call) {
  Stream *Own = inspect(Call);
  if (!Own)
    return;
  int64_t Origin = ToStart ? SEEK_SET : Call.integer(2);
  if (Own->HasRead || !Own->Readable || (!ToStart && Call.integer(1) != 0) ||
      (Origin != SEEK_SET && Origin != SEEK_END))
    return replay::refuseCall(Call);
  Own->IsPastText = Origin == SEEK_END;
  Own->Position = Origin == SEEK_END ? Own->Size : 0;
  Call.give(0);
}

static void replayFtell(Operation &Call) {
  Stream *Own = inspect(Call);
  if (!Own)
    return;
  if (!Own->Readable || !replay::isNarrowInteger(Call.I.getType()) ||
      (!Own->Position && !Own->IsPastText))
    return replay::refuseCall(Call);
  Supply From = inputOf(Call, Call.I.getType()->getIntegerBitWidth());
  int64_t Wanted = std::max<int64_t>(Call.Run.ask(From), 0);
  if (!Own->Position)
    Own->Position = Own->Size = Wanted;
  Call.Run.record(From, *Own->Position);
  Call.give(*Own->Position);
}

static constexpr LibraryFunction FileRows[] = {
    {"fopen", modelFopen<0, 2>, replayFopen, NoTraits, &FopenStub},
    {"fopen64", modelFopen<0, 2>, replayFopen, NoTraits, &FopenStub},
    {"fdopen", modelFopen<1, 2>, nullptr},
    {"tmpfile", modelFopen<0, 0>, replayTmpfile, NoTraits, &TmpfileStub},
    {"fclose", modelOnStream<0>, replayFclose, ClosesStream},
    {"fflush", modelFflush, replayFflush},
    {"feof", modelQuery, replayFeof, ReturnsInput},
    {"ferror", modelOnStream<0>, replayFerror},
    {"clearerr", modelOnStream<0>, replayClearerr},
    {"fseek", modelOnStream<0>, replayFseek<false>},
    {"fseeko", modelOnStream<0>, replayFseek<false>},
    {"rewind", modelOnStream<0>, replayFseek<true>},
    {"ftell", modelQuery, replayFtell, ReturnsInput},
    {"ftello", modelQuery, replayFtell, ReturnsInput},
    {"fileno", modelOnStream<0>, nullptr},
    {"setbuf", nullptr, nullptr, TiesBuffer},
    {"setvbuf", nullptr, nullptr, TiesBuffer},
    {"setbuffer", nullptr, nullptr, TiesBuffer},
    {"fmemopen", nullptr, nullptr, TiesBuffer},
    {"open_memstream", nullptr, nullptr, TiesBuffer},
    {"open_wmemstream", nullptr, nullptr, TiesBuffer}};

Family fileFunctions() { return FileRows; }

} // namespace cardinal::libc
