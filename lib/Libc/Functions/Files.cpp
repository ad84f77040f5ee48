// The functions that open, position and close streams. No real file is touched.

#include "../Family.h"
#include "../Streams.h"

using namespace llvm;

namespace cardinal::libc {

/// fopen, fdopen and tmpfile.
static Node *modelFopen(LibraryCall &F) {
  Builder &B = F.B;
  for (unsigned K = F.Name == "fdopen"; K < 2 && F.Name != "tmpfile"; ++K)
    F.readText(K);
  Node *Opens = F.is(F.chooseOutcome(), source::Outcome::Succeeds);
  Node *Stream =
      B.allocate(B.C.newObject(Object::Stream, Object::Zero), B.exact(0));
  return B.select(Opens, Stream, B.C.zero(Address));
}

static void replayFopen(Operation &Call) {
  if (!readString(Call, 0))
    return;
  if (std::optional<std::string> Mode = readString(Call, 1))
    Call.give(Call.Run.state<Streams>().open(Call, *Mode));
}

static constexpr Stub FopenStub{Stub::Wraps, "void *",
                                "const char *path, const char *mode", R"c(
  void *cardinal_open(void) __asm__("tmpfile");
  if ($next != 1)
    return cardinal_open();
  errno = *mode == 'r' ? ENOENT : EACCES;
  return 0;
)c"};

static void replayFclose(Operation &Call) {
  Call.Run.state<Streams>().use(Call, 0, Streams::Closes);
  Call.give(0);
}

static Node *modelFflush(LibraryCall &F) {
  Node *Stream = F.pointer(0);
  F.B.ifElse(
      F.B.isZero(Stream), [&] { F.L.Library.writeStreamBuffers(); },
      [&] { F.useStream(0); });
  return nullptr;
}

static void replayFflush(Operation &Call) {
  if (!Call.pointer(0).isNull())
    Call.Run.state<Streams>().use(Call, 0, Streams::Flushes);
  Call.give(0);
}

static constexpr LibraryFunction FileRows[] = {
    {"fopen", modelFopen, replayFopen, NoTraits, &FopenStub},
    {"fdopen", modelFopen, nullptr},
    {"tmpfile", modelFopen, nullptr},
    {"fclose", modelOnStream<0>, replayFclose, ClosesStream},
    {"fflush", modelFflush, replayFflush},
    {"feof", modelOnStream<0>, nullptr},
    {"ferror", modelOnStream<0>, nullptr},
    {"clearerr", modelOnStream<0>, nullptr},
    {"fseek", modelOnStream<0>, nullptr},
    {"ftell", modelOnStream<0>, nullptr},
    {"rewind", modelOnStream<0>, nullptr},
    {"setbuf", nullptr, nullptr, TiesBuffer},
    {"setvbuf", nullptr, nullptr, TiesBuffer},
    {"setbuffer", nullptr, nullptr, TiesBuffer},
    {"fmemopen", nullptr, nullptr, TiesBuffer},
    {"open_memstream", nullptr, nullptr, TiesBuffer},
    {"open_wmemstream", nullptr, nullptr, TiesBuffer}};

Family fileFunctions() { return FileRows; }

} // namespace cardinal::libc
