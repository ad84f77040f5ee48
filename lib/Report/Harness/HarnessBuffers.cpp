// Each buffer has a table of the cells that the run reads before it writes
// them.

#include "HarnessBuffers.h"

#include "cardinal/Support/Text.h"

#include "HarnessRuntime.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"

using llvm::raw_ostream;
using llvm::StringRef;

namespace cardinal {

static std::string tableName(const std::string &Supplier, int Parameter) {
  return "cardinal_buffers" + std::to_string(Parameter + 1) + "_" + Supplier;
}

HarnessBuffers::HarnessBuffers(const llvm::Module &M, const Counterexample &Run)
    : M(M) {
  for (const BufferContent &Each : Run.Contents)
    if (isIdentifier(Each.Supplier))
      Tables[{Each.Supplier, Each.Parameter}].emplace(Each.Call, &Each);
}

bool HarnessBuffers::needsSameUnit() const {
  return llvm::any_of(llvm::make_first_range(Tables), [&](const Key &Each) {
    const llvm::GlobalVariable *Global = M.getNamedGlobal(Each.first);
    return Global && Global->hasLocalLinkage();
  });
}

std::optional<std::string> HarnessBuffers::tableOf(StringRef Symbol) const {
  auto Found = Tables.lower_bound({Symbol.str(), -1});
  if (Found == Tables.end() || Found->first.first != Symbol)
    return std::nullopt;
  return tableName(Found->first.first, Found->first.second);
}

void HarnessBuffers::writeTables(raw_ostream &OS) const {
  if (!Tables.empty())
    OS << HarnessFill;
  for (const auto &[Owner, Runs] : Tables) {
    std::string Name = tableName(Owner.first, Owner.second);
    OS << "\nstatic const struct cardinal_cells " << Name << "_rows[] = {\n";
    for (const BufferContent *Each : llvm::make_second_range(Runs))
      OS << "    {" << Each->Call << ", " << Each->Offset << ", "
         << Each->Stride << ", " << Each->Count << ", " << Each->Bytes << ", 0x"
         << llvm::utohexstr(Each->First) << ", 0x"
         << llvm::utohexstr(Each->Step) << "},\n";
    OS << "};\nstatic struct cardinal_buffers " << Name
       << " = CARDINAL_BUFFERS(" << Name << "_rows);\n";
    const llvm::GlobalVariable *Global = M.getNamedGlobal(Owner.first);
    if (Global && !Global->isDeclaration() && !Global->hasLocalLinkage())
      OS << "extern char cardinal_global_" << Owner.first << "[] __asm__(\""
         << Owner.first << "\");\n";
  }
}

std::string HarnessBuffers::fillsOfStub(const llvm::Function &F) const {
  std::string Name = F.getName().str(), Text;
  for (int K = 0; K < int(F.arg_size()); ++K)
    if (Tables.contains({Name, K}))
      Text += "  cardinal_fill(&" + tableName(Name, K) + ", p" +
              std::to_string(K) + ");\n";
  return Text;
}

std::string HarnessBuffers::fillsOfGlobals() const {
  std::string Text;
  for (const auto &[Name, Parameter] : llvm::make_first_range(Tables))
    if (const llvm::GlobalVariable *Global = M.getNamedGlobal(Name))
      Text += "  cardinal_fill(&" + tableName(Name, Parameter) + ", (void *)" +
              (Global->hasLocalLinkage() ? "&" : "cardinal_global_") + Name +
              ");\n";
  return Text;
}

} // namespace cardinal
