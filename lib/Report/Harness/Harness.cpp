// A C file that makes the program take a counterexample's inputs when the two
// are built together.

#include "../Findings/Inputs.h"
#include "HarnessEntry.h"
#include "HarnessRuntime.h"
#include "HarnessStubs.h"
#include "cardinal/Check/SystemLibrary.h"
#include "cardinal/Source/Target.h"
#include "cardinal/Support/CheckKinds.h"
#include "cardinal/Support/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/IR/InstrTypes.h"
#include "llvm/IR/Module.h"

#include <set>

using llvm::Function;
using llvm::StringRef;

namespace cardinal {
namespace {

class HarnessWriter {
public:
  HarnessWriter(llvm::raw_ostream &OS, const Report &R,
                const Counterexample &Run);

  void write(StringRef Path);

private:
  bool isLeak() const {
    return Run.Kind == CheckKind::ValidMemtrack ||
           Run.Kind == CheckKind::ValidMemcleanup;
  }
  std::vector<std::string> buildFlags() const;
  void header(StringRef Path);
  void helpers();
  void supplier(const std::string &Name, const std::string &Type);
  bool errorFunction(const std::string &Name);
  void missingFunctions();
  void errorWatch();
  void start();

  llvm::raw_ostream &OS;
  const Report &R;
  const Counterexample &Run;
  const llvm::Module &M;
  HarnessBuffers Buffers;
  HarnessStubs Stubs;
  /// Error functions that the program defines, and whose call would not show.
  std::vector<const Function *> Silent;
  /// Whether the harness has to name a `static` function of the program.
  bool SameUnit;
  std::vector<InputBlock> Unset;
  /// Four bytes that give all of Unset its values, if any do.
  std::optional<uint32_t> Filler;
};

} // namespace

static bool failsAnAssertion(const Function &F) {
  const Function *Report = F.getParent()->getFunction("__assert_fail");
  return Report && llvm::any_of(Report->users(), [&](const llvm::User *U) {
           const auto *Call = llvm::dyn_cast<llvm::CallBase>(U);
           return Call && Call->getFunction() == &F;
         });
}

static std::optional<uint32_t> fillerOf(const Counterexample &Run,
                                        const std::vector<InputBlock> &Blocks) {
  std::optional<uint32_t> Filler;
  for (const InputBlock &Block : Blocks)
    for (const InputBlock::Item &Item : Block.Pattern) {
      unsigned Bits = Run.Sources[Item.Source].Bits;
      if (Bits < 8 || (Item.Step != 0 && Block.Repeats > 1))
        return std::nullopt;
      llvm::APInt Value = toAPInt(Item.First, Bits);
      llvm::APInt Wide = llvm::APInt::getSplat(std::max(Bits, 32U), Value);
      uint32_t Word = Wide.extractBitsAsZExtValue(32, 0);
      if (Wide.getBitWidth() % 32 != 0 || !Wide.isSplat(32) ||
          Filler.value_or(Word) != Word)
        return std::nullopt;
      Filler = Word;
    }
  return Filler;
}

static bool cannotBeSet(const InputSource &Source) {
  return isUninitialised(Source) && Source.Role != InputSource::Content;
}

HarnessWriter::HarnessWriter(llvm::raw_ostream &OS, const Report &R,
                             const Counterexample &Run)
    : OS(OS), R(R), Run(Run), M(*R.IR), Buffers(M, Run),
      Stubs(OS, M, Run, Buffers), SameUnit(Buffers.needsSameUnit()),
      Unset(inputsFrom(Run, cannotBeSet)), Filler(fillerOf(Run, Unset)) {
  for (const Function &F : M) {
    bool IsSilent = Run.Kind == CheckKind::UnreachCall && !F.isDeclaration() &&
                    R.Spec.isErrorFunction(F) && !failsAnAssertion(F);
    if (IsSilent)
      Silent.push_back(&F);
    SameUnit |=
        F.hasLocalLinkage() && (IsSilent || F.getName() == R.Spec.Entry);
  }
}

std::vector<std::string> HarnessWriter::buildFlags() const {
  // Clang 16 and gcc 14 made errors of these two habits of older C.
  std::vector<std::string> Flags{
      "-g", "-w", "-Wno-implicit-function-declaration", "-Wno-int-conversion"};
  // The x87 unit would round differently from what the IR says.
  if (R.DataModel == "ILP32")
    Flags.insert(Flags.end(), {"-m32", "-msse2", "-mfpmath=sse"});
  if (StringRef Sanitizers = kindInfo(Run.Kind).Sanitizers; !Sanitizers.empty())
    Flags.insert(Flags.end(), {"-fsanitize=" + Sanitizers.str(),
                               "-fno-sanitize-recover=all"});
  if (Filler == 0U)
    Flags.emplace_back("-ftrivial-auto-var-init=zero");
  if (!Silent.empty())
    Flags.emplace_back("-finstrument-functions");
  // The program's own definitions must be the ones that run.
  for (const Function &F : M)
    if (std::string Name = "no-builtin-" + F.getName().str();
        F.hasFnAttribute(Name))
      Flags.push_back("-f" + Name);
  if (llvm::any_of(M, [](const Function &F) {
        return F.hasAvailableExternallyLinkage() &&
               !libraryDefines(F.getName());
      }))
    Flags.emplace_back("-fgnu89-inline");
  llvm::append_range(Flags, Stubs.buildFlags());
  llvm::append_range(Flags, R.CompilerFlags);
  return Flags;
}

/// A path that no compiler takes for an option.
static std::string operandWord(StringRef Path) {
  return shellWord((Path.starts_with("-") ? "./" : "") + Path.str());
}

void HarnessWriter::header(StringRef Path) {
  // The full stop keeps a backslash from joining the next line to the comment.
  OS << "// Written by Cardinal " << R.Version << " to reproduce:\n//   "
     << oneLine(Run.Loc.str() + ": " + Run.Message) << ".\n"
     << "// Build it with the program, by gcc or clang, and run the result:\n"
     << "//   cc";
  for (const std::string &Flag : buildFlags())
    OS << ' ' << shellWord(Flag);
  for (const InputFile &File : R.Files)
    OS << (SameUnit ? " -include " : " ") << operandWord(File.Path);
  OS << ' ' << operandWord(Path) << " -lm -o reproduce && ./reproduce\n";
  if (llvm::any_of(Run.Sources, [](const InputSource &Source) {
        return Source.Role == InputSource::Volatile;
      }))
    OS << "//\n// The failure may depend on what volatile reads give, which a "
          "harness cannot set.\n";
  if (Unset.empty())
    return;
  OS << "//\n// The failure depends on uninitialised memory, which a harness "
        "cannot set:\n//   "
     << oneLine(inputsText(Run, Unset)) << ".\n// "
     << (Filler ? "It fills the stack with that value, but the" : "The")
     << " run may go another way.\n";
}

void HarnessWriter::helpers() {
  OS << HarnessPrelude << HarnessStack;
  if (Filler)
    OS << HarnessPaint;
  if (Run.Kind != CheckKind::UnreachCall)
    OS << "\nconst char *__asan_default_options(void) {\n  return \""
       << "detect_stack_use_after_return=1:detect_leaks=" << int(isLeak())
       << "\";\n}\n";
  // A pointer left behind in a dead frame would hide the leak.
  if (isLeak())
    OS << "\nconst char *__lsan_default_options(void) {\n  return \""
       << "use_stacks=0:use_registers=0"
       << (Run.Kind == CheckKind::ValidMemcleanup ? ":use_globals=0" : "")
       << "\";\n}\n";

  bool IsWide = llvm::any_of(Run.Sources, [](auto &S) { return S.Bits > 64; });
  OS << "\ntypedef unsigned " << (IsWide ? "__int128" : "long long")
     << " cardinal_bits;\n\n"
     << "static inline cardinal_bits cardinal_beyond_inputs(void) {\n"
     << (isLeak()
             ? "  // The leak is past, and is reported on exit.\n"
               "  exit(0);\n"
             : "  static int said;\n  if (!said)\n    dprintf(2, \"harness: "
               "the run has left the counterexample\\n\");\n"
               "  said = 1;\n  return 0;\n")
     << "}\n";
  OS << HarnessStreams;
  Buffers.writeTables(OS);
}

/// Defines a function that returns its inputs, and fills the buffers that it is
/// given.
void HarnessWriter::supplier(const std::string &Name, const std::string &Type) {
  std::string Value = Stubs.hasInputs(Name) && Type != "void"
                          ? "cardinal_next(" + Stubs.inputsOf(Name) + ")"
                          : "cardinal_beyond_inputs()";
  const Function *F = M.getFunction(Name);
  std::string Fills = F ? Buffers.fillsOfStub(*F) : "";
  Stubs.begin(Type, Name, Fills.empty() ? "void" : parametersOf(*F));
  OS << " {\n" << Fills;
  if (Type != "void")
    OS << "  return " << valueOfBits(Type, Value) << ";\n";
  OS << "}\n";
}

/// Defines \p Name if it is an error function.
bool HarnessWriter::errorFunction(const std::string &Name) {
  const Function *F = M.getFunction(Name);
  if (F ? !R.Spec.isErrorFunction(*F)
        : !llvm::is_contained(VerifierErrorFunctions, Name))
    return false;
  Stubs.begin("void", Name, "void");
  OS << " {\n  dprintf(2, \"harness: reached " << Name
     << "\\n\");\n  __builtin_abort();\n}\n";
  return true;
}

/// The names of SV-COMP's functions in \p Text. A compiler may keep a call that
/// clang has dropped from the IR, such as one in an unused static function.
static void addVerifierNames(StringRef Text, std::set<std::string> &Names) {
  std::vector<StringRef> Prefixes{"__VERIFIER_assume", source::NondetPrefix};
  llvm::append_range(Prefixes, VerifierErrorFunctions);
  for (StringRef Prefix : Prefixes)
    for (size_t At = 0; (At = Text.find(Prefix, At)) != StringRef::npos; ++At)
      Names.insert(leadingWord(Text.substr(At)).str());
}

void HarnessWriter::missingFunctions() {
  std::set<std::string> Names;
  for (const Function &F : M)
    if (!F.use_empty())
      Names.insert(F.getName().str());
  for (const InputFile &File : R.Files)
    addVerifierNames(File.Text, Names);
  for (const std::string &Name : Names) {
    const Function *F = M.getFunction(Name);
    if (!isIdentifier(Name) || (F && !F->isDeclarationForLinker()))
      continue;
    bool IsMissing = !libraryDefines(Name) && (!F || F->isDeclaration());
    if ((IsMissing && errorFunction(Name)) || Stubs.write(Name))
      continue;
    if (F && F->isDeclaration() && (IsMissing || Stubs.hasInputs(Name)))
      supplier(Name, resultTypeOf(*F));
    else if (!F && libc::hasTrait(Name, libc::ReturnsInput))
      supplier(Name, "int");
  }

  for (const llvm::GlobalVariable &G : M.globals()) {
    std::string Name = G.getName().str();
    if (!G.isDeclaration() || !isIdentifier(Name) || libraryDefines(Name))
      continue;
    uint64_t Size = G.getValueType()->isSized()
                        ? M.getDataLayout().getTypeAllocSize(G.getValueType())
                        : uint64_t(0);
    OS << "\nCARDINAL_STUB long long cardinal_global_" << Name << '['
       << Size / 8 + 1 << "] __asm__(\"" << Name << "\");\n";
  }
}

void HarnessWriter::errorWatch() {
  if (Silent.empty())
    return;
  OS << "\n// The program's own error function does not fail an assertion.\n";
  for (const Function *F : Silent)
    if (!SameUnit)
      OS << "void " << F->getName() << "(void);\n";
  OS << "__attribute__((no_instrument_function)) void\n"
     << "__cyg_profile_func_enter(void *function, void *caller) {\n";
  for (const Function *F : Silent)
    OS << "  if (function == (void *)" << F->getName() << ") {\n"
       << "    dprintf(2, \"harness: reached " << F->getName() << "\\n\");\n"
       << "    __builtin_abort();\n  }\n";
  OS << "  (void)caller;\n}\n";
}

void HarnessWriter::start() {
  writeEntry(OS, R, Run, /*Declared=*/SameUnit);
  bool CallsMain = Filler && R.Spec.Entry == "main";
  if (CallsMain)
    OS << HarnessCallMain;
  OS << "\nstatic __attribute__((constructor)) void cardinal_start(int argc, "
        "char **argv) {\n  cardinal_widen_stack(argv);\n";
  if (!Unset.empty())
    OS << "  dprintf(2, \"harness: the failure depends on uninitialised "
          "memory\\n\");\n";
  if (Filler)
    OS << "  cardinal_fill_stack(0x" << llvm::utohexstr(*Filler) << ");\n";
  OS << Buffers.fillsOfGlobals() << "  cardinal_enter(argc, argv);\n"
     << (CallsMain ? "  cardinal_run(argc, argv);\n}\n" : "}\n");
}

void HarnessWriter::write(StringRef Path) {
  header(Path);
  helpers();
  missingFunctions();
  errorWatch();
  start();
}

Evidence renderHarness(const Report &R, StringRef Path) {
  if (!R.counterexample() || !R.IR)
    return std::nullopt;
  std::string Text;
  llvm::raw_string_ostream OS(Text);
  HarnessWriter(OS, R, *R.counterexample()).write(Path);
  return Text;
}

} // namespace cardinal
