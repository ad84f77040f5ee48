// The functions that read and write ranges of bytes, on streams and on file
// descriptors.

#include "../Family.h"

using namespace llvm;

namespace cardinal::libc {

static void transferBytes(LibraryCall &F, Node *Buffer, Node *Bytes) {
  // All bytes are simpler than some, but a run must not be taken to end at one
  // that never arrives.
  if (F.Name.ends_with("read"))
    F.overwrite(Buffer, F.checksAccesses() ? Bytes : F.upTo(Bytes));
  else if (F.checksAccesses())
    F.Bounds.access(Buffer, Bytes, false);
}

/// fread and fwrite.
static Node *modelFread(LibraryCall &F) {
  F.useStream(3);
  Node *Buffer = F.pointer(0), *Size = F.size(1), *Count = F.size(2);
  transferBytes(F, Buffer, F.B.binary(Opcode::Mul, Size, Count));
  return F.upTo(Count);
}

/// read and write.
static Node *modelRead(LibraryCall &F) {
  Builder &B = F.B;
  Node *Buffer = F.pointer(1), *Bytes = F.size(2);
  transferBytes(F, Buffer, Bytes);
  Node *Done = F.upTo(Bytes);
  return B.select(B.arbitrary(1), B.exact(-1), Done);
}

static constexpr LibraryFunction TransferRows[] = {
    {"fread", modelFread, nullptr, OnBytes},
    {"fwrite", modelFread, nullptr, OnBytes},
    {"read", modelRead, nullptr, OnBytes | TakesPointer},
    {"write", modelRead, nullptr, OnBytes | TakesPointer}};

Family transferFunctions() { return TransferRows; }

} // namespace cardinal::libc
