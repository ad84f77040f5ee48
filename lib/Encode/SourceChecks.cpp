// Takes each check from the Program, else from its node, else from the ranges.

#include "SourceChecks.h"

#include "cardinal/IR/DebugInfo.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringSet.h"

namespace cardinal::frontend {

std::vector<SourceCheck> listSourceChecks(const Code &C, const Program &P,
                                          const SettledChecks &Settled,
                                          source::CheckIds &Ids) {
  std::vector<SourceCheck> All;
  llvm::StringSet<> Listed;
  for (const CutPoint &Point : P.CutPoints)
    for (const Check &Each : Point.Checks)
      if (P.covers(Each) && Listed.insert(Each.Id).second)
        All.push_back({Each.Id, Each.Kind, Each.Loc, Each.Message});

  auto Add = [&](const llvm::Instruction &Place, CheckKind Kind,
                 llvm::StringRef Message) {
    if (Kind == CheckKind::Unsupported || !C.Spec.covers(Kind))
      return;
    std::string Id = Ids.idOf(Place, Kind);
    if (Listed.insert(Id).second)
      All.push_back({std::move(Id), Kind, locate(Place), Message.str()});
  };
  C.forEachNode([&](const Node &N) {
    if (N.is(Opcode::Check))
      Add(*N.Place, N.Failure, N.Message);
    else if (N.is(Opcode::Access))
      Add(*N.Place, CheckKind::ValidDeref,
          N.Writes ? "invalid write" : "invalid read");
    else if (N.is(Opcode::Free))
      Add(*N.Place, CheckKind::ValidFree, "invalid free");
    else if (N.is(Opcode::UseStream) || N.is(Opcode::Close))
      Add(*N.Place, CheckKind::ValidDeref, "invalid use of a stream");
  });
  for (const auto &[Key, Message] : Settled)
    Add(*Key.first, Key.second, Message);

  llvm::sort(All, [](const SourceCheck &A, const SourceCheck &B) {
    return std::tie(A.Loc.File, A.Loc.Line, A.Loc.Column, A.Id) <
           std::tie(B.Loc.File, B.Loc.Line, B.Loc.Column, B.Id);
  });
  return All;
}

} // namespace cardinal::frontend
