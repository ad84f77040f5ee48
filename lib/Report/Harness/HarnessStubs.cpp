// Fills the inputs of a run into the text of each stub. See libc::Stub.

#include "HarnessStubs.h"

#include "HarnessEntry.h"
#include "cardinal/Source/Target.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/Module.h"

using llvm::StringRef;

namespace cardinal {

using libc::Stub;

static bool isInputOfCall(const InputSource &Source) {
  return Source.Kind == InputSource::Call &&
         (Source.Role == InputSource::Plain ||
          Source.Role == InputSource::Outcome);
}

HarnessStubs::HarnessStubs(llvm::raw_ostream &OS, const llvm::Module &M,
                           const Counterexample &Run,
                           const HarnessBuffers &Buffers)
    : OS(OS), M(M), Run(Run), Buffers(Buffers) {
  for (const InputBlock &Block : Run.Inputs)
    for (const InputBlock::Item &Item : Block.Pattern)
      if (const InputSource &Source = Run.Sources[Item.Source];
          isInputOfCall(Source))
        Suppliers.insert(source::withoutVersion(Source.Function));
}

bool HarnessStubs::hasInputs(StringRef Symbol) const {
  return Suppliers.contains(source::withoutVersion(Symbol));
}

const Stub *HarnessStubs::neededStub(StringRef Symbol) const {
  const libc::LibraryFunction *Row = libc::findFunction(Symbol);
  const llvm::Function *F = M.getFunction(Symbol);
  if (!Row || !Row->Harness || (F && !F->isDeclarationForLinker()))
    return nullptr;
  bool IsNeeded = Row->Harness->Kind == Stub::Defines || hasInputs(Symbol) ||
                  Buffers.tableOf(Symbol);
  return IsNeeded ? Row->Harness : nullptr;
}

std::vector<std::string> HarnessStubs::buildFlags() const {
  std::vector<std::string> Flags;
  for (const llvm::Function &F : M)
    if (const Stub *Text = neededStub(F.getName());
        Text && Text->Kind == Stub::Wraps && !F.use_empty())
      Flags.push_back("-Wl,--wrap=" + F.getName().str());
  llvm::sort(Flags);
  // gcc would call malloc in place of `realloc(NULL, n)`.
  if (!Flags.empty() && M.getFunction("realloc"))
    Flags.emplace_back("-fno-builtin-realloc");
  return Flags;
}

std::string HarnessStubs::inputsOf(StringRef Symbol) {
  StringRef Function = source::withoutVersion(Symbol);
  std::string Name = "cardinal_from_" + Function.str();
  auto Found = Suppliers.find(Function);
  // Each definition of a stream with no rows is a tentative one.
  if (Found == Suppliers.end())
    OS << "\nstatic struct cardinal_stream " << Name << ";\n";
  else if (Streams.insert(*Found).second)
    writeStream(OS, Name, Run, inputsFrom(Run, [&](const InputSource &Source) {
                  return isInputOfCall(Source) &&
                         source::withoutVersion(Source.Function) == Function;
                }));
  return "&" + Name;
}

/// Under a name of our own, the definition clashes with no prototype.
void HarnessStubs::begin(StringRef Result, StringRef Symbol,
                         StringRef Parameters) {
  std::string Head =
      (Result + " cardinal_stub_" + Symbol + "(" + Parameters + ")").str();
  OS << "\nCARDINAL_STUB " << Head << "\n    __asm__(\"" << Symbol << "\");\n"
     << Head;
}

/// "text, size" for "const char *text, size_t size".
static std::string namesOfParameters(StringRef Parameters) {
  std::vector<StringRef> Names;
  for (StringRef Each : llvm::split(Parameters, ','))
    Names.push_back(Each.substr(Each.find_last_of(" *") + 1));
  return llvm::join(Names, ", ");
}

std::string HarnessStubs::bodyOf(const Stub &Text, StringRef Symbol) {
  std::optional<std::string> Table = Buffers.tableOf(Symbol);
  auto Expand = [&](StringRef Word) -> std::string {
    if (Word == "next")
      return hasInputs(Symbol) ? "cardinal_next(" + inputsOf(Symbol) + ")"
                               : "0";
    if (Word == "inputs")
      return inputsOf(Symbol);
    if (Word == "buffers")
      return "&" + Table.value_or("");
    if (Word == "arguments")
      return namesOfParameters(Text.Parameters);
    assert(Word == "real" && Text.Kind == Stub::Wraps && "no such placeholder");
    return "__real_" + Symbol.str();
  };
  std::string Body;
  for (StringRef Line : llvm::split(Text.Body.trim('\n'), '\n')) {
    if (!Table && Line.contains("$buffers"))
      continue;
    for (size_t At = 0; (At = Line.find('$')) != StringRef::npos;) {
      StringRef Word = Line.substr(At + 1).take_while(llvm::isAlpha);
      Body += Line.take_front(At).str() + Expand(Word);
      Line = Line.drop_front(At + 1 + Word.size());
    }
    Body += Line.str() + '\n';
  }
  return Body;
}

bool HarnessStubs::write(StringRef Symbol) {
  const Stub *Text = neededStub(Symbol);
  if (!Text)
    return false;
  StringRef Errno =
      Text->Body.contains("errno") ? "\n#include <errno.h>\n" : "";
  for (StringRef Helper : {Errno, StringRef(Text->Helpers)})
    if (Helpers.insert(Helper).second)
      OS << Helper;
  std::string Body = bodyOf(*Text, Symbol);
  if (Text->Kind == Stub::Wraps) {
    std::string Head = (Symbol + "(" + Text->Parameters + ")").str();
    OS << '\n'
       << Text->Result << " __real_" << Head << ";\n"
       << Text->Result << " __wrap_" << Head;
  } else {
    begin(Text->Result, Symbol, Text->Parameters);
  }
  OS << " {\n" << Body << "}\n";
  return true;
}

} // namespace cardinal
