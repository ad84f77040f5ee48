// fread and fwrite. What is read is an input: first how many elements, and then
// their bytes.

#include "../Family.h"
#include "../Streams.h"

using namespace llvm;

namespace cardinal::libc {

static Node *modelFread(LibraryCall &F) {
  F.useStream(3);
  Node *Buffer = F.pointer(0), *Size = F.size(1), *Count = F.size(2);
  Node *Done = F.amount(0, Count);
  F.receive(Buffer, F.B.binary(Opcode::Mul, Size, Count));
  return Done;
}

static void replayFread(Operation &Call) {
  PendingText *Text = Call.Run.state<Streams>().read(Call, 3);
  uint64_t Size = Call.size(1), Count = Call.size(2);
  if (!Text)
    return;
  uint64_t Most =
      Size == 0 || Text->isAtEnd() ? 0 : std::min(Count, LongestField / Size);
  uint64_t Done = askAmount(Call, 0, Most);
  if (!Call.resultIsUsed() || wouldOverrun(Call, 0, Most * Size))
    Done = Most;
  recordAmount(Call, int64_t(Done));
  IncomingBytes Bytes(Call);
  std::string Read;
  while (Read.size() < Done * Size)
    Read += char(Text->take(Bytes.ask(Read.size())));
  Bytes.deliver(Call.pointer(0), Read);
  Call.staysInMember(0, Read.size(), /*Writes=*/true);
  if (Size != 0 && Done < Count && !Text->takeExactly(PendingText::End))
    refuseText(Call);
  Call.give(int64_t(Done));
}

static constexpr Stub FreadStub{Stub::Wraps, "__SIZE_TYPE__",
                                "void *to, __SIZE_TYPE__ size", R"c(
  __SIZE_TYPE__ count = $next;
  cardinal_bytes($inputs, to, count * size);
  return count;
)c"};

static Node *modelFwrite(LibraryCall &F) {
  F.useStream(3);
  Node *Buffer = F.pointer(0), *Size = F.size(1), *Count = F.size(2);
  if (F.checksAccesses())
    F.Bounds.access(Buffer, F.B.binary(Opcode::Mul, Size, Count), false);
  return F.upTo(Count);
}

static void replayFwrite(Operation &Call) {
  uint64_t Bytes = SaturatingMultiply(Call.size(1), Call.size(2));
  if (Call.Run.state<Streams>().use(Call, 3, Streams::Writes) && Bytes != 0 &&
      Call.Run.access(Call.pointer(0), Bytes, false))
    Call.staysInMember(0, Bytes, /*Writes=*/false);
  Call.give(Bytes == 0 ? 0 : int64_t(Call.size(2)));
}

static constexpr LibraryFunction TransferRows[] = {
    {"fread", modelFread, replayFread, OnBytes, &FreadStub},
    {"fwrite", modelFwrite, replayFwrite, OnBytes}};

Family transferFunctions() { return TransferRows; }

} // namespace cardinal::libc
