// Answers replay's questions from the table.

#include "Streams.h"
#include "cardinal/Check/SystemLibrary.h"

using namespace llvm;

namespace cardinal::libc {
namespace {

class TableOfReplays final : public replay::Library {
public:
  replay::Handler handlerOf(const Function &F) const override;
  replay::Handler handlerNamed(StringRef Name) const override {
    const LibraryFunction *Row = findFunction(Name);
    return Row ? Row->Replay : nullptr;
  }
  bool worksOnBytes(StringRef Name) const override {
    return hasTrait(Name, OnBytes);
  }
  bool locatesErrno(StringRef Name) const override {
    return hasTrait(Name, LocatesErrno);
  }
  bool initialise(Machine &Run, const GlobalVariable &Variable,
                  Pointer At) const override;
};

} // namespace

replay::Handler TableOfReplays::handlerOf(const Function &F) const {
  assert(!F.isIntrinsic() && "the machine runs those itself");
  if (reportsFailedAssertion(F))
    return replayAbort;
  if (replay::Handler Own = handlerNamed(F.getName()))
    return Own;
  return F.isDeclaration() ? handlerOfUnknown(F) : nullptr;
}

bool TableOfReplays::initialise(Machine &Run, const GlobalVariable &Variable,
                                Pointer At) const {
  static constexpr StringLiteral Standard[] = {"stdin", "stdout", "stderr"};
  if (const auto *Name = find(Standard, Variable.getName());
      Name != std::end(Standard)) {
    auto Which = Streams::Standard(Name - Standard);
    Run.store(At, Run.Program.PointerBytes,
              Run.state<Streams>().standard(Run, Which, Variable));
    return true;
  }
  if (!libraryDefines(Variable.getName()))
    return false;
  Run.refuse("the value of '" + Variable.getName() + "' is not known");
  return true;
}

const replay::Library &replays() {
  static const TableOfReplays Table;
  return Table;
}

} // namespace cardinal::libc
