// Each part of the state is made when a model first needs it.

#include "cardinal/Import/LibraryState.h"

#include "cardinal/Import/Lowering.h"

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

LibraryGlobals::LibraryGlobals(const Module &M, const LibraryModels &Models)
    : LibraryUse(Models.useBy(M)) {
  const GlobalVariable *Plain = M.getNamedGlobal("errno");
  SeesErrno = LocatesErrno || (Plain && Plain->isDeclaration());
}

LibraryState::LibraryState(Lowering &L)
    : L(L), B(L.B), Kept(L.Shared.Library) {}

Node *LibraryState::errnoAddress() {
  const GlobalVariable *Plain = L.Shared.M.getNamedGlobal("errno");
  if (Plain && Plain->isDeclaration())
    return L.scalar(Plain);
  if (!Kept.Errno) {
    Kept.Errno =
        L.Shared.Statics.allocate(L, Object::Static, Object::External, 4);
    Object *O = Kept.Errno->Target;
    O->Name = "errno";
    O->Exposed = true;
    O->Alignment = 4;
  }
  return Kept.Errno;
}

void LibraryState::changeErrno() {
  if (Kept.SeesErrno) {
    Node *To = errnoAddress();
    B.store(To, B.arbitrary(32));
  }
}

/// The three streams need an identity only if the program may close one.
Node *LibraryState::standardStream(StandardStream Which) {
  if (!Kept.ClosesStreams)
    return B.C.newNode(Opcode::Foreign, Address);
  Node *&Stream = Kept.Standard[unsigned(Which)];
  if (!Stream)
    Stream = L.Shared.Statics.allocate(L, Object::Stream, Object::Zero, 0);
  return Stream;
}

void LibraryState::checkStream(Node *Stream, StringRef User, bool Closes) {
  if (!B.C.Spec.covers(CheckKind::ValidDeref))
    return;
  B.append(Closes ? Opcode::Close : Opcode::UseStream, Exact, Stream)->Message =
      B.C.Texts.emplace_back(User.str());
  if (!Kept.ClosesStreams)
    return;
  // Streams of unknown origin cannot be told apart.
  if (!Kept.ClosedUnknown)
    Kept.ClosedUnknown = L.Shared.Statics.newSlot(1);
  Node *IsUnknown = B.negate(B.test(Opcode::SameBlock, Stream, Stream));
  Node *Closed = B.get(Kept.ClosedUnknown);
  B.check(
      CheckKind::Unsupported,
      B.negate(B.binary(Opcode::And, IsUnknown, Closed)),
      "using a stream of unknown origin after closing one is not supported");
  if (Closes)
    B.set(Kept.ClosedUnknown, B.binary(Opcode::Or, Closed, IsUnknown));
}

void LibraryState::useStream(Node *Stream, StringRef User, bool Closes) {
  checkStream(Stream, User, Closes);
  bool IsStandard =
      Stream->is(Opcode::Foreign) || is_contained(Kept.Standard, Stream);
  if (Kept.TiesBuffers || (Kept.GetsUnknownStreams && !IsStandard))
    B.append(Opcode::Havoc);
}

void LibraryState::useStream(StandardStream Which, StringRef User) {
  if (Kept.ClosesStreams || Kept.TiesBuffers)
    useStream(standardStream(Which), User);
}

void LibraryState::writeStreamBuffers() {
  if (Kept.TiesBuffers || Kept.GetsUnknownStreams)
    B.append(Opcode::Havoc);
}

Slot *LibraryState::nextToken() {
  if (!Kept.NextToken)
    Kept.NextToken = L.Shared.Statics.newSlot(Address);
  return Kept.NextToken;
}

} // namespace cardinal::frontend
