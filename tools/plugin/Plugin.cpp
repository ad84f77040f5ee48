// Registers the passes cardinal-verify and cardinal-print with opt.

#include "Passes.h"

#include "llvm/Config/llvm-config.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Support/CommandLine.h"
#if LLVM_VERSION_MAJOR >= 22
#include "llvm/Plugins/PassPlugin.h"
#else
#include "llvm/Passes/PassPlugin.h"
#endif

#include <dlfcn.h>

using namespace llvm;

namespace {

struct CardinalPass : PassInfoMixin<CardinalPass> {
  explicit CardinalPass(bool PrintProgram) : PrintProgram(PrintProgram) {}

  PreservedAnalyses run(Module &M, ModuleAnalysisManager &) const {
    cardinal::runPass(M, PrintProgram);
    return PreservedAnalyses::all();
  }
  static bool isRequired() { return true; }

  bool PrintProgram;
};

} // namespace

static bool parsePassName(StringRef Name, ModulePassManager &Passes,
                          ArrayRef<PassBuilder::PipelineElement>) {
  if (Name != "cardinal-verify" && Name != "cardinal-print")
    return false;
  Passes.addPass(CardinalPass(Name == "cardinal-print"));
  return true;
}

/// Plain `-load` only opens a library. To have its passes registered too, the
/// library adds itself to the list of `-load-pass-plugin`.
[[gnu::constructor]] static void askToBeLoadedAsPassPlugin() {
  cl::Option *List = cl::getRegisteredOptions().lookup("load-pass-plugin");
  Dl_info Self{};
  if (List && dladdr(reinterpret_cast<void *>(&parsePassName), &Self))
    List->addOccurrence(0, List->ArgStr, Self.dli_fname);
}

extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
  PassPluginLibraryInfo Info{};
  Info.APIVersion = LLVM_PLUGIN_API_VERSION;
  Info.PluginName = "Cardinal";
  Info.PluginVersion = CARDINAL_VERSION;
  Info.RegisterPassBuilderCallbacks = [](PassBuilder &Builder) {
    Builder.registerPipelineParsingCallback(parsePassName);
  };
  return Info;
}
