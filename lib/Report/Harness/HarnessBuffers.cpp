// The linker's --wrap puts the harness between the program and its allocator,
// and leaves the sanitizer's allocator in place.

#include "HarnessBuffers.h"

#include "cardinal/Support/Text.h"

#include "HarnessEntry.h"
#include "HarnessRuntime.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"

using llvm::raw_ostream;
using llvm::StringRef;

namespace cardinal {
namespace {

struct WrappedFunction {
  StringRef Name, Parameters, Arguments;
};

} // namespace

static constexpr WrappedFunction WrappedFunctions[] = {
    {"malloc", "__SIZE_TYPE__ size", "size"},
    {"calloc", "__SIZE_TYPE__ count, __SIZE_TYPE__ size", "count, size"},
    {"aligned_alloc", "__SIZE_TYPE__ unit, __SIZE_TYPE__ size", "unit, size"},
    {"realloc", "void *old, __SIZE_TYPE__ size", "old, size"},
    {"strdup", "const char *text", "text"},
    {"strndup", "const char *text, __SIZE_TYPE__ size", "text, size"},
    {"fopen", "const char *path, const char *mode", "path, mode"}};

static const WrappedFunction *findWrapped(StringRef Name) {
  const auto *Found = llvm::find_if(
      WrappedFunctions, [&](const auto &Each) { return Each.Name == Name; });
  return Found == std::end(WrappedFunctions) ? nullptr : Found;
}

static bool isOutcomeOf(const InputSource &Source, StringRef Name) {
  return Source.Role == InputSource::Outcome && Source.Function == Name;
}

static std::string tableName(const std::string &Supplier, int Parameter) {
  return "cardinal_buffers" + std::to_string(Parameter + 1) + "_" + Supplier;
}

HarnessBuffers::HarnessBuffers(const llvm::Module &M, const Counterexample &Run)
    : M(M), Run(Run) {
  for (const BufferContent &Each : Run.Contents) {
    if (!isIdentifier(Each.Supplier))
      continue;
    Tables[{Each.Supplier, Each.Parameter}].emplace(Each.Call, &Each);
    if (findWrapped(Each.Supplier) && M.getFunction(Each.Supplier))
      Wrapped.insert(Each.Supplier);
  }
  for (const InputSource &Source : Run.Sources)
    if (Source.Role == InputSource::Outcome && findWrapped(Source.Function))
      Wrapped.insert(Source.Function);
}

std::vector<std::string> HarnessBuffers::buildFlags() const {
  std::vector<std::string> Flags;
  for (const std::string &Name : Wrapped)
    Flags.push_back("-Wl,--wrap=" + Name);
  // gcc would call malloc in place of `realloc(NULL, n)`.
  if (!Wrapped.empty() && M.getFunction("realloc"))
    Flags.emplace_back("-fno-builtin-realloc");
  return Flags;
}

bool HarnessBuffers::needsSameUnit() const {
  return llvm::any_of(llvm::make_first_range(Tables), [&](const Key &Each) {
    const llvm::GlobalVariable *Global = M.getNamedGlobal(Each.first);
    return Global && Global->hasLocalLinkage();
  });
}

void HarnessBuffers::writeWrapper(raw_ostream &OS,
                                  const std::string &Name) const {
  auto [Own, Parameters, Arguments] = *findWrapped(Name);
  std::vector<InputBlock> Outcomes =
      inputsFrom(Run, [&](const InputSource &Source) {
        return isOutcomeOf(Source, Name);
      });
  std::string Stream = "cardinal_outcomes_" + Name;
  if (!Outcomes.empty())
    writeStream(OS, Stream, Run, Outcomes);
  // No real file is opened.
  std::string Real = Name == "fopen"
                         ? "cardinal_open()"
                         : "__real_" + Name + "(" + Arguments.str() + ")";
  if (Name == "realloc")
    Real = "cardinal_resize(old, size, outcome)";
  OS << "\nvoid *__real_" << Name << "(" << Parameters << ");\n"
     << (Name == "realloc" ? HarnessResize
         : Name == "fopen" ? HarnessOpen
                           : "")
     << "void *__wrap_" << Name << "(" << Parameters << ") {\n"
     << "  int outcome = "
     << (Outcomes.empty() ? "0" : "(int)cardinal_next(&" + Stream + ")")
     << ";\n"
     << "  void *result = outcome == 1 ? 0 : " << Real << ";\n"
     << "  if (outcome == 1)\n    errno = "
     << (Name == "fopen" ? "*mode == 'r' ? ENOENT : EACCES" : "ENOMEM")
     << ";\n";
  if (Tables.contains({Name, -1}))
    OS << "  cardinal_fill(&" << tableName(Name, -1) << ", result);\n";
  OS << "  return result;\n}\n";
}

void HarnessBuffers::writeDefinitions(raw_ostream &OS) const {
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
  if (!Wrapped.empty())
    OS << "\n#include <errno.h>\n";
  for (const std::string &Name : Wrapped)
    writeWrapper(OS, Name);
}

std::string HarnessBuffers::fillsOfStub(const llvm::Function &F) const {
  std::string Name = F.getName().str(), Text;
  // A range that is not valid must show too.
  if (Name == "__VERIFIER_nondet_memory" && F.arg_size() == 2 &&
      F.getArg(0)->getType()->isPointerTy())
    Text = "  __builtin_memset(p0, 0, (__SIZE_TYPE__)p1);\n";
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
