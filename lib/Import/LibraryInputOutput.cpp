// Models of streams: output reads its arguments, and input is arbitrary.

#include "cardinal/Import/LibraryCall.h"

#include "llvm/ADT/StringMap.h"

using namespace llvm;

namespace cardinal::frontend {

void LibraryCall::useStream(unsigned Number, StandardStream Default) {
  if (Number >= Call.arg_size())
    L.Library.useStream(Default, Name);
  else if (Call.getOperand(Number)->getType()->isPointerTy())
    L.Library.useStream(pointer(Number), Name, /*Closes=*/Name == "fclose");
}

void LibraryCall::inputString(Node *To, Node *Longest, unsigned Site) {
  // Text may go on past a zero byte, up to the limit.
  if (B.C.Spec.Strict && Longest)
    overwrite(To, upTo(B.binary(Opcode::Add, Longest, B.exact(1))));
  else if (Longest && Name != "sscanf")
    B.assume(Assumed::InputText, Name);
  CountingLoop Loop(B);
  if (Longest)
    Loop.leaveAt(Longest);
  Node *Character = B.input(8, InputOrigin::Call, Site);
  Loop.leaveIf(B.isZero(Character));
  writeByte(To, Loop.index(), Character);
  Loop.close();
  writeByte(To, Loop.index(), B.number(8, 0));
}

static void readText(LibraryCall &F, unsigned Number) {
  if (F.checksAccesses())
    F.lengthOfArgument(Number);
}

/// A function that touches no memory of the program's.
template <unsigned StreamAt> static Node *modelOnStream(LibraryCall &F) {
  F.useStream(StreamAt);
  return nullptr;
}

/// puts and fputs.
static Node *modelPuts(LibraryCall &F) {
  readText(F, 0);
  F.useStream(1);
  return nullptr;
}

static Node *modelFflush(LibraryCall &F) {
  Node *Stream = F.pointer(0);
  F.B.ifElse(
      F.B.isZero(Stream), [&] { F.L.Library.writeStreamBuffers(); },
      [&] { F.useStream(0); });
  return nullptr;
}

static Node *modelPerror(LibraryCall &F) {
  F.useStream(1, StandardStream::Error);
  F.B.ifThen(F.B.negate(F.B.isZero(F.pointer(0))), [&] { readText(F, 0); });
  return nullptr;
}

/// fopen, fdopen and tmpfile.
static Node *modelFopen(LibraryCall &F) {
  Builder &B = F.B;
  for (unsigned K = F.Name == "fdopen"; K < 2 && F.Name != "tmpfile"; ++K)
    readText(F, K);
  Node *Opens = F.is(F.chooseOutcome(), source::Outcome::Succeeds);
  Node *Stream =
      B.allocate(B.C.newObject(Object::Stream, Object::Zero), B.exact(0));
  return B.select(Opens, Stream, B.C.zero(Address));
}

/// getchar, getc and fgetc.
static Node *modelGetchar(LibraryCall &F) {
  F.useStream(0, StandardStream::In);
  return F.between(-1, 255, /*IsInput=*/true);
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

LibraryCall::Model findInputOutputModel(StringRef Name) {
  static const StringMap<LibraryCall::Model> Models = {
      {"fclose", modelOnStream<0>}, {"feof", modelOnStream<0>},
      {"ferror", modelOnStream<0>}, {"clearerr", modelOnStream<0>},
      {"fseek", modelOnStream<0>},  {"ftell", modelOnStream<0>},
      {"rewind", modelOnStream<0>}, {"putc", modelOnStream<1>},
      {"fputc", modelOnStream<1>},  {"ungetc", modelOnStream<1>},
      {"puts", modelPuts},          {"fputs", modelPuts},
      {"perror", modelPerror},      {"fopen", modelFopen},
      {"getchar", modelGetchar},    {"getc", modelGetchar},
      {"fgetc", modelGetchar},      {"fgets", modelFgets},
      {"gets", modelFgets},         {"fread", modelFread},
      {"fwrite", modelFread},       {"read", modelRead},
      {"write", modelRead},         {"putchar", modelOnStream<1>},
      {"fflush", modelFflush},      {"fdopen", modelFopen},
      {"tmpfile", modelFopen}};
  return Models.lookup(Name);
}

} // namespace cardinal::frontend
