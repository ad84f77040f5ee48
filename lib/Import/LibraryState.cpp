// Each part of the state is made when a model first needs it.

#include "cardinal/Import/LibraryState.h"

#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Target.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

std::optional<StandardStream> standardStreamOf(const Value &V) {
  static constexpr StringLiteral Names[] = {"stdin", "stdout", "stderr"};
  const auto *Global = dyn_cast<GlobalVariable>(&V);
  const auto *Found = Global ? find(Names, V.getName()) : std::end(Names);
  if (Found == std::end(Names) || !Global->isDeclaration() ||
      !all_of(V.users(), [](const User *U) { return isa<LoadInst>(U); }))
    return std::nullopt;
  return StandardStream(Found - Names);
}

LibraryState::LibraryState(Lowering &L, const Module &M)
    : L(L), B(L.B), M(M), ClosesStreams(M.getFunction("fclose")) {
  const GlobalVariable *Plain = M.getNamedGlobal("errno");
  SeesErrno = Plain && Plain->isDeclaration();
  for (const Function &F : M) {
    if (!F.isDeclaration() || F.isIntrinsic())
      continue;
    SeesErrno |= source::locatesErrno(F.getName());
    TiesBuffers |= is_contained({"setbuf", "setvbuf", "setbuffer", "fmemopen",
                                 "open_memstream", "open_wmemstream"},
                                F.getName());
    GetsUnknownStreams |=
        F.getReturnType()->isPointerTy() && !L.Models.hasModel(F);
  }
}

Node *LibraryState::errnoAddress() {
  const GlobalVariable *Plain = M.getNamedGlobal("errno");
  if (Plain && Plain->isDeclaration())
    return L.scalar(Plain);
  if (!Errno) {
    Object *O = B.C.newObject(Object::Static, Object::External);
    O->Name = "errno";
    O->Exposed = true;
    O->Alignment = 4;
    Errno = L.allocateAtStart(O, 4);
  }
  return Errno;
}

void LibraryState::changeErrno() {
  if (SeesErrno) {
    Node *To = errnoAddress();
    B.store(To, B.arbitrary(32));
  }
}

/// The three streams need an identity only if the program may close one.
Node *LibraryState::standardStream(StandardStream Which) {
  if (!ClosesStreams)
    return B.C.newNode(Opcode::Foreign, Address);
  Node *&Stream = Standard[unsigned(Which)];
  if (!Stream)
    Stream = L.allocateAtStart(B.C.newObject(Object::Stream, Object::Zero), 0);
  return Stream;
}

void LibraryState::checkStream(Node *Stream, StringRef User, bool Closes) {
  if (!B.C.Spec.covers(CheckKind::ValidDeref))
    return;
  B.append(Closes ? Opcode::Close : Opcode::UseStream, Exact, Stream)->Message =
      B.C.Texts.emplace_back(User.str());
  if (!ClosesStreams)
    return;
  // Streams of unknown origin cannot be told apart.
  if (!ClosedUnknown)
    ClosedUnknown = B.C.newSlot(1);
  Node *IsUnknown = B.negate(B.test(Opcode::SameBlock, Stream, Stream));
  Node *Closed = B.get(ClosedUnknown);
  B.check(
      CheckKind::Unsupported,
      B.negate(B.binary(Opcode::And, IsUnknown, Closed)),
      "using a stream of unknown origin after closing one is not supported");
  if (Closes)
    B.set(ClosedUnknown, B.binary(Opcode::Or, Closed, IsUnknown));
}

void LibraryState::useStream(Node *Stream, StringRef User, bool Closes) {
  checkStream(Stream, User, Closes);
  bool IsStandard =
      Stream->is(Opcode::Foreign) || is_contained(Standard, Stream);
  if (TiesBuffers || (GetsUnknownStreams && !IsStandard))
    B.append(Opcode::Havoc);
}

void LibraryState::useStream(StandardStream Which, StringRef User) {
  if (ClosesStreams || TiesBuffers)
    useStream(standardStream(Which), User);
}

void LibraryState::writeStreamBuffers() {
  if (TiesBuffers || GetsUnknownStreams)
    B.append(Opcode::Havoc);
}

Slot *LibraryState::nextToken() {
  if (!NextToken)
    NextToken = B.C.newSlot(Address);
  return NextToken;
}

} // namespace cardinal::frontend
