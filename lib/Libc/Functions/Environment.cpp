// What a program asks of its surroundings: variables and the working directory.
// The first input of a call is the length of the text, or -1 if there is none.

#include "../Family.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::libc {

namespace {

/// What a run has been told, which a later call must repeat.
struct Environment {
  struct Variable {
    Pointer Start;
    std::string Text;
  };
  std::map<std::string, Variable> Variables;
  std::string Directory;
};

} // namespace

/// \p Length characters, of which none is zero.
static std::string chooseText(const IncomingBytes &Bytes, int64_t Length) {
  std::string Text;
  while (int64_t(Text.size()) < Length)
    Text += char(Bytes.ask(Text.size()));
  std::replace(Text.begin(), Text.end(), '\0', 'a');
  return Text;
}

static Node *modelGetenv(LibraryCall &F) {
  Builder &B = F.B;
  F.readText(0);
  // Through these, the result may be memory of the program's.
  const Module &M = *F.Call.getModule();
  if (M.getFunction("putenv") || M.getNamedGlobal("environ"))
    return nullptr;
  Node *Length = F.amount(-1, B.exact(INT32_MAX - 1));
  Node *Text = F.ownString(B.maximum(Length, B.exact(0)), F.L.siteOf(F.Call));
  return B.select(F.isLess(Length, B.exact(0)), F.null(), Text);
}

static void replayGetenv(Operation &Call) {
  constexpr uint64_t LongestValue = 100'000;
  std::optional<std::string> Name = readString(Call, 0);
  if (!Name)
    return;
  int64_t Length = askAmount(Call, -1, LongestValue);
  IncomingBytes Bytes(Call);
  auto [Entry, IsNew] =
      Call.Run.state<Environment>().Variables.try_emplace(*Name);
  auto &[Start, Text] = Entry->second;
  if (IsNew && Length >= 0 && !Name->empty() &&
      !StringRef(*Name).contains('=')) {
    Text = chooseText(Bytes, Length);
    Start = makeOwnString(Call, Text);
  }
  Call.Run.Store.reserve(IsNew ? Name->size() + Text.size() + 100 : 0);
  recordAmount(Call, Start.isNull() ? -1 : int64_t(Text.size()));
  for (char Each : Text)
    Bytes.record(Each);
  Call.give(Start);
}

static constexpr Stub GetenvStub{Stub::Wraps, "char *", "void", R"c(
  long length = (long)$next;
  char *text = length < 0 ? 0 : cardinal_allocate(16, length + 1);
  cardinal_bytes($inputs, text, length);
  if (text)
    text[length] = 0;
  return text;
)c"};

/// Given a null pointer, glibc allocates the buffer; for a size of 0, one that
/// fits. After a failure the buffer is arbitrary.
static Node *modelGetcwd(LibraryCall &F) {
  Builder &B = F.B;
  Node *Given = F.pointer(0), *Size = F.size(1);
  Node *Length = F.amount(-1, B.exact(INT32_MAX - 1)),
       *Allocates = B.isZero(Given);
  Size = B.select(B.binary(Opcode::And, Allocates, B.isZero(Size)),
                  F.plusOne(Length), Size);
  Node *Exists = F.isLess(B.exact(0), Length);
  Node *Succeeds = B.binary(Opcode::And, Exists, F.isLess(Length, Size));
  Slot *Result = B.C.newSlot(Address);
  B.set(Result, F.null());
  auto Finish = [&](Node *Buffer) {
    F.writeCharacter(Buffer, Length, F.terminator());
    B.set(Result, Buffer);
  };
  B.ifElse(
      Allocates,
      [&] {
        B.ifThen(Succeeds, [&] {
          Finish(F.allocateSurely(Size, Object::Uninitialised));
        });
      },
      [&] {
        F.receive(Given, Size);
        B.ifThen(Succeeds, [&] { Finish(Given); });
      });
  return B.get(Result);
}

/// Makes \p Text an absolute path with no empty, `.` or overlong component.
static void makePath(std::string &Text) {
  constexpr size_t LongestComponent = 200;
  for (size_t K = 0, Slash = 0; K < Text.size(); ++K) {
    if (K == 0 || (K - Slash > LongestComponent && K + 1 < Text.size()))
      Text[K] = '/';
    else if ((K == Slash + 1 && (Text[K] == '/' || Text[K] == '.')) ||
             (K + 1 == Text.size() && Text[K] == '/'))
      Text[K] = 'a';
    Slash = Text[K] == '/' ? K : Slash;
  }
}

static void replayGetcwd(Operation &Call) {
  constexpr uint64_t LongestPath = 4095;
  Machine &Run = Call.Run;
  Pointer To = Call.pointer(0);
  uint64_t Size = Call.size(1);
  if (Size == 0 && !To.isNull())
    return replay::refuseCall(Call);
  int64_t Length = askAmount(Call, -1, LongestPath);
  if (!To.isNull() && wouldOverrun(Call, 0, Size))
    Length = int64_t(std::min(Size - 1, LongestPath));
  IncomingBytes Bytes(Call);
  std::string &Path = Run.state<Environment>().Directory;
  if (Path.empty() && Length >= 0) {
    Path = chooseText(Bytes, std::max<int64_t>(Length, 1));
    makePath(Path);
  }
  if (Length < 0 || (Size != 0 && Size <= Path.size())) {
    recordFailure(Call, Length < 0 ? EACCES : ERANGE);
    return Call.give(Pointer());
  }
  recordAmount(Call, int64_t(Path.size()));
  if (To.isNull()) {
    replay::Object &New = Run.allocate(replay::Object::Heap,
                                       std::max(Size, Path.size() + 1), Call.I);
    New.Fill = 0;
    To = {0, New.Tag};
  }
  Bytes.deliver(To, Path);
  Run.store(To + Path.size(), 1, {});
  Call.staysInMember(0, Path.size() + 1, /*Writes=*/true);
  Call.give(To);
}

static constexpr Stub GetcwdStub{Stub::Wraps, "char *",
                                 "char *to, __SIZE_TYPE__ size", R"c(
  long length = cardinal_amount($inputs);
  if (length < 0)
    return 0;
  size = size ? size : (__SIZE_TYPE__)length + 1;
  if (!to)
    to = __builtin_memset(cardinal_allocate(16, size), 0, size);
  cardinal_bytes($inputs, to, length);
  to[length] = 0;
  return to;
)c",
                                 AmountHelper};

static constexpr LibraryFunction EnvironmentRows[] = {
    {"getenv", modelGetenv, replayGetenv, NoTraits, &GetenvStub},
    {"secure_getenv", modelGetenv, replayGetenv, NoTraits, &GetenvStub},
    {"getcwd", modelGetcwd, replayGetcwd, Allocates, &GetcwdStub}};

Family environmentFunctions() { return EnvironmentRows; }

} // namespace cardinal::libc
