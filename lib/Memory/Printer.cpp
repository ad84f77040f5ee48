// An offset reads `4 + 8k`, for any integer k.

#include "cardinal/Memory/Printer.h"

#include "cardinal/IR/Printer.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/raw_ostream.h"

namespace cardinal::frontend {

static std::string offsetText(const Congruence &Offset) {
  return toString(Offset.Rest) +
         (Offset.Modulus == 0 ? "" : " + " + toString(Offset.Modulus) + "k");
}

static std::string targetsText(const Code &C, const Targets &PointsTo) {
  std::vector<std::string> Names;
  for (unsigned Id : PointsTo.Objects)
    Names.push_back(labelOf(C.Objects[Id]));
  for (auto [May, Name] : {std::pair(PointsTo.Null, "null"),
                           {PointsTo.Wild, "wild"},
                           {PointsTo.Foreign, "foreign"}})
    if (May)
      Names.emplace_back(Name);
  return "{" + llvm::join(Names, ", ") + "}" +
         (PointsTo.Objects.empty() ? "" : " at " + offsetText(PointsTo.Offset));
}

static void printColumn(llvm::raw_ostream &OS, const Code &C,
                        const Column &Cells) {
  (OS << "  column '").write_escaped(Cells.Name)
      << "' at " << offsetText(Cells.offsets()) << ": ";
  if (Cells.IsPointer)
    OS << "pointers to " << targetsText(C, Cells.Contents) << "\n";
  else
    OS << (Cells.Signed ? "i" : "u") << 8 * Cells.Bytes << "\n";
}

void printMemory(llvm::raw_ostream &OS, const Code &C, const Memory &Mem) {
  for (const Object &O : C.Objects) {
    const ObjectLayout &Layout = Mem.layoutOf(O.Id);
    if (!Layout.Allocation)
      continue;
    OS << "object " << labelOf(O) << (Layout.Numbered ? ", numbered" : "")
       << (Layout.MayEnd ? ", may end" : "")
       << (Layout.Escapes ? ", escapes" : "") << "\n";
    for (const Column &Cells : Layout.Columns)
      printColumn(OS, C, Cells);
  }
  OS << "\n";
  printCode(OS, C, [&](const Node &N) {
    return N.isPointer() ? targetsText(C, Mem.targetsOf(N)) : "";
  });
}

} // namespace cardinal::frontend
