// Answers import's questions from the table.

#include "LibraryCall.h"

#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::libc {

/// The row with the model for a call of \p Name, or null.
static const LibraryFunction *findModel(StringRef Name, bool PassesPointer) {
  const LibraryFunction *Row = findFunction(Name);
  if (!Row || !Row->Model ||
      Row->has(PassesPointer ? TakesNoPointer : TakesPointer))
    return nullptr;
  return Row;
}

namespace {

class TableOfModels final : public frontend::LibraryModels {
public:
  frontend::LibraryUse useBy(const Module &M) const override;
  bool worksOnBytes(StringRef Name) const override {
    return hasTrait(Name, OnBytes);
  }
  std::optional<Scalars> lowerCall(Lowering &L, const CallBase &Call,
                                   const Function &F) const override;
  Node *lowerCharacterTest(Lowering &L, const User &And) const override {
    return libc::lowerCharacterTest(L, And);
  }
};

} // namespace

frontend::LibraryUse TableOfModels::useBy(const Module &M) const {
  frontend::LibraryUse Use;
  for (const Function &F : M) {
    Use.Allocates |= hasTrait(F.getName(), Allocates);
    Use.ClosesStreams |= hasTrait(F.getName(), ClosesStream);
    if (!F.isDeclaration() || F.isIntrinsic())
      continue;
    Use.LocatesErrno |= hasTrait(F.getName(), LocatesErrno);
    Use.TiesBuffers |= hasTrait(F.getName(), TiesBuffer);
    Use.GetsUnknownStreams |= F.getReturnType()->isPointerTy() &&
                              !findModel(F.getName(), /*PassesPointer=*/true);
  }
  return Use;
}

std::optional<Scalars> TableOfModels::lowerCall(Lowering &L,
                                                const CallBase &Call,
                                                const Function &F) const {
  StringRef Name =
      reportsFailedAssertion(F) ? "abort" : source::withoutVersion(F.getName());
  const LibraryFunction *Row =
      findModel(Name, any_of(Call.args(), [](const Use &Given) {
                  return Given->getType()->isPointerTy();
                }));
  if (!Row)
    return std::nullopt;
  LibraryCall Modelled(L, Call, Name, *Row);
  Node *Result = Row->Model(Modelled);
  if (!Row->has(KeepsErrno))
    L.Library.changeErrno();
  assert((!Result || Modelled.Parts.empty()) && "there are two results");
  if (!Result)
    return Modelled.Parts;
  if (Result->Bits == 32 && Call.getType()->isIntegerTy(64))
    Result = L.B.resize(Result, 64, true);
  return Scalars{Result};
}

const frontend::LibraryModels &models() {
  static const TableOfModels Table;
  return Table;
}

} // namespace cardinal::libc
