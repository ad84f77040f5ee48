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
  bool hasModel(const Function &F) const override {
    return findModel(F.getName(), /*PassesPointer=*/true);
  }
  bool usesHeap(const Module &M) const override {
    return any_of(
        M, [](const Function &F) { return hasTrait(F.getName(), Allocates); });
  }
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
  if (!Result)
    return Scalars();
  if (Result->Bits == 32 && Call.getType()->isIntegerTy(64))
    Result = L.B.resize(Result, 64, true);
  return Scalars{Result};
}

const frontend::LibraryModels &models() {
  static const TableOfModels Table;
  return Table;
}

} // namespace cardinal::libc
