// Models of streams: output reads its arguments, and input is arbitrary.

#include "LibraryCall.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/IR/GlobalVariable.h"

using namespace llvm;

namespace cardinal::frontend {

bool isStandardStream(const Value &V) {
  const auto *Global = dyn_cast<GlobalVariable>(&V);
  return Global && Global->isDeclaration() &&
         (V.getName() == "stdin" || V.getName() == "stdout" ||
          V.getName() == "stderr") &&
         all_of(V.users(), [](const User *U) { return isa<LoadInst>(U); });
}

void LibraryCall::useStream(unsigned Number) {
  if (checksAccesses() && Number < Call.arg_size() &&
      Call.getOperand(Number)->getType()->isPointerTy())
    B.check(CheckKind::ValidDeref, B.negate(B.isZero(pointer(Number))),
            "'" + Name + "' is given a null stream");
}

void LibraryCall::inputString(Node *To, Node *Longest, unsigned Site) {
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

static Node *modelPerror(LibraryCall &F) {
  F.B.ifThen(F.B.negate(F.B.isZero(F.pointer(0))), [&] { readText(F, 0); });
  return nullptr;
}

static Node *modelFopen(LibraryCall &F) {
  readText(F, 0);
  readText(F, 1);
  return nullptr;
}

/// getchar, getc and fgetc.
static Node *modelGetchar(LibraryCall &F) {
  F.useStream(0);
  return F.between(-1, 255, /*IsInput=*/true);
}

/// fgets and gets.
static Node *modelFgets(LibraryCall &F) {
  Builder &B = F.B;
  F.useStream(2);
  Node *To = F.pointer(0), *Succeeds = B.arbitrary(1), *Longest = nullptr;
  if (F.Name == "fgets") {
    Node *Room = B.resize(F.integer(1), Exact, true);
    Succeeds = B.binary(Act::And, B.test(Act::SLt, B.exact(0), Room), Succeeds);
    Longest = B.binary(Act::Sub, Room, B.exact(1));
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
    F.B.access(Buffer, Bytes, false);
}

/// fread and fwrite.
static Node *modelFread(LibraryCall &F) {
  F.useStream(3);
  Node *Buffer = F.pointer(0), *Size = F.size(1), *Count = F.size(2);
  transferBytes(F, Buffer, F.B.binary(Act::Mul, Size, Count));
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
      {"write", modelRead}};
  return Models.lookup(Name);
}

} // namespace cardinal::frontend
