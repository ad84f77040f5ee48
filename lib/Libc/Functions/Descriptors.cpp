// The POSIX functions on file descriptors. No real file or socket is touched:
// each result is an input, and so are the bytes that are read.

#include "../Family.h"
#include "../Streams.h"

#include <cerrno>

using namespace llvm;

namespace cardinal::libc {

namespace {

struct Descriptor {
  bool Readable = true, Writable = true;
  /// The run has opened it by its path, so it is no socket.
  bool IsFile = false;
};

/// Those that the run has opened, used or closed. It may have inherited any
/// other.
struct Descriptors {
  std::map<int64_t, Descriptor> Known;

  Descriptor find(int64_t Number) const {
    auto Found = Known.find(Number);
    return Found != Known.end() ? Found->second
                                : Descriptor{Number >= 0, Number >= 0};
  }
  bool isOpen(int64_t Number) const {
    return find(Number).Readable || find(Number).Writable;
  }
};

} // namespace

/// \p Amount is the result, or if it is negative, the negated error.
static void giveAmount(Operation &Call, int64_t Amount) {
  if (Amount < 0)
    recordFailure(Call, int(-Amount));
  else
    recordAmount(Call, Amount);
  Call.give(std::max<int64_t>(Amount, -1));
}

static Node *modelOpen(LibraryCall &F) {
  F.readText(0);
  return F.amount(-1, F.B.exact(INT32_MAX));
}

/// The result is the least number that is not in use.
static void replayOpen(Operation &Call) {
  constexpr int64_t AccessModes = 3, WriteOnly = 1, ReadOnly = 0;
  if (!readString(Call, 0))
    return;
  if (askAmount(Call, -1, 0) < 0)
    return giveAmount(Call, -EACCES);
  int64_t Mode = Call.integer(1) & AccessModes, Number = 0;
  auto &Open = Call.Run.state<Descriptors>();
  while ((Number < 3 || Open.Known.contains(Number)) && Open.isOpen(Number))
    ++Number;
  Call.Run.charge(Number);
  Call.Run.state<Streams>().noteOpening(Call, Mode != WriteOnly,
                                        Mode != ReadOnly);
  Open.Known[Number] = {Mode != WriteOnly, Mode != ReadOnly, /*IsFile=*/true};
  giveAmount(Call, Number);
}

static constexpr Stub AmountStub{Stub::Wraps, "int", "void", R"c(
  return (int)cardinal_amount($inputs);
)c",
                                 AmountHelper};

static Node *modelClose(LibraryCall &F) { return F.amount(-1, F.B.exact(0)); }

static void replayClose(Operation &Call) {
  auto &Open = Call.Run.state<Descriptors>();
  bool Fails = askAmount(Call, -1, 0) < 0,
       WasOpen = Open.isOpen(Call.integer(0));
  Open.Known[Call.integer(0)] = {false, false};
  giveAmount(Call, !WasOpen ? -EBADF : Fails ? -EIO : 0);
}

namespace {

/// What operand 3 of a function like read is.
enum class Fourth : uint8_t { Missing, Offset, Flags };

} // namespace

/// With a flag such as MSG_TRUNC, recv returns the size of the whole message.
template <Fourth Last> static Node *modelRead(LibraryCall &F) {
  Node *Buffer = F.pointer(1), *Bytes = F.size(2), *Most = Bytes;
  if (Last == Fourth::Flags) {
    // MSG_TRUNC is one of these bits on each system.
    Node *Truncates = F.B.binary(
        Opcode::And, F.B.resize(F.integer(3), 32, false), F.B.number(32, 0x30));
    Most = F.B.select(F.B.isZero(Truncates), Bytes, F.B.exact(INT32_MAX));
    Most = F.B.maximum(Most, Bytes);
  }
  Node *Done = F.amount(-1, Most);
  F.receive(Buffer, Bytes);
  return Done;
}

/// How many bytes \p Call transfers, or the negated error.
static int64_t chooseTransfer(Operation &Call, Fourth Last, bool Reads) {
  auto &Open = Call.Run.state<Descriptors>();
  Descriptor Own = Open.Known[Call.integer(0)] = Open.find(Call.integer(0));
  uint64_t Most = Reads ? std::min(Call.size(2), LongestField) : Call.size(2);
  int64_t Amount = askAmount(Call, -1, Most);
  if ((Last == Fourth::Flags &&
       (Own.IsFile || (Reads && Call.integer(3) != 0))) ||
      (Last == Fourth::Offset && Call.integer(3) < 0) ||
      (Reads && Own.IsFile && Own.Readable && Own.Writable))
    replay::refuseCall(Call);
  if (!(Reads ? Own.Readable : Own.Writable))
    return -EBADF;
  // A write that does not fail makes progress.
  bool TakesAll =
      Reads ? !Call.resultIsUsed() || wouldOverrun(Call, 1, Most) : Amount == 0;
  if (TakesAll)
    return int64_t(std::min<uint64_t>(Most, INT32_MAX));
  return Amount < 0 ? -EIO : Amount;
}

template <Fourth Last> static void replayRead(Operation &Call) {
  int64_t Amount = chooseTransfer(Call, Last, /*Reads=*/true);
  giveAmount(Call, Amount);
  IncomingBytes Bytes(Call);
  std::string Read;
  while (int64_t(Read.size()) < Amount)
    Read += char(Bytes.ask(Read.size()));
  Bytes.deliver(Call.pointer(1), Read);
  Call.staysInMember(1, Read.size(), /*Writes=*/true);
}

static constexpr Stub ReadStub{Stub::Wraps, "long", "int file, void *to", R"c(
  long count = cardinal_amount($inputs);
  cardinal_bytes($inputs, to, count);
  return count;
)c",
                               AmountHelper};

static Node *modelWrite(LibraryCall &F) {
  Node *Buffer = F.pointer(1), *Bytes = F.size(2);
  Node *Done = F.amount(-1, Bytes);
  if (F.checksAccesses())
    F.Bounds.access(Buffer, Bytes, false);
  return Done;
}

template <Fourth Last> static void replayWrite(Operation &Call) {
  int64_t Amount = chooseTransfer(Call, Last, /*Reads=*/false);
  giveAmount(Call, Amount);
  if (Call.size(2) != 0 &&
      Call.Run.access(Call.pointer(1), Call.size(2), false))
    Call.staysInMember(1, Call.size(2), /*Writes=*/false);
}

static constexpr Stub WriteStub{
    Stub::Wraps, "long",
    "int file, const volatile char *from, __SIZE_TYPE__ size", R"c(
  while (size > 0)
    (void)from[--size];
  return cardinal_amount($inputs);
)c",
    AmountHelper};

static constexpr unsigned OnBuffer = OnBytes | TakesPointer;

static constexpr LibraryFunction DescriptorRows[] = {
    {"open", modelOpen, replayOpen, TakesPointer, &AmountStub},
    {"open64", modelOpen, replayOpen, TakesPointer, &AmountStub},
    {"close", modelClose, replayClose, TakesNoPointer, &AmountStub},
    {"read", modelRead<Fourth::Missing>, replayRead<Fourth::Missing>, OnBuffer,
     &ReadStub},
    {"pread", modelRead<Fourth::Offset>, replayRead<Fourth::Offset>, OnBuffer,
     &ReadStub},
    {"pread64", modelRead<Fourth::Offset>, replayRead<Fourth::Offset>, OnBuffer,
     &ReadStub},
    {"recv", modelRead<Fourth::Flags>, replayRead<Fourth::Flags>, OnBuffer,
     &ReadStub},
    {"write", modelWrite, replayWrite<Fourth::Missing>, OnBuffer, &WriteStub},
    {"pwrite", modelWrite, replayWrite<Fourth::Offset>, OnBuffer, &WriteStub},
    {"pwrite64", modelWrite, replayWrite<Fourth::Offset>, OnBuffer, &WriteStub},
    {"send", modelWrite, replayWrite<Fourth::Flags>, OnBuffer, &WriteStub}};

Family descriptorFunctions() { return DescriptorRows; }

} // namespace cardinal::libc
