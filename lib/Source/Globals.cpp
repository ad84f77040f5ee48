// Reads the sections, linkage and uses of globals.

#include "cardinal/Source/Globals.h"

#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::source {

/// Whether the loader of ELF, Mach-O or PE calls what \p Section holds.
static bool isRunByLoader(StringRef Section) {
  for (StringRef Name : {".init", ".fini", ".preinit_array", ".init_array",
                         ".fini_array", ".ctors", ".dtors"})
    if (StringRef Rest = Section;
        Rest.consume_front(Name) && (Rest.empty() || Rest.front() == '.'))
      return true;
  return Section.starts_with(".CRT$") || Section.contains("__mod_init_func") ||
         Section.contains("__mod_term_func");
}

bool hasConstructors(const Module &M) {
  StringRef Assembly = M.getModuleInlineAsm();
  return M.getNamedGlobal("llvm.global_ctors") ||
         M.getNamedGlobal("llvm.global_dtors") || !M.ifunc_empty() ||
         Assembly.contains(".init") || Assembly.contains(".fini") ||
         Assembly.contains(".ctors") ||
         any_of(M.global_objects(), [](const GlobalObject &Global) {
           return isRunByLoader(Global.getSection());
         });
}

static bool isOnlyRead(const Value &Address) {
  return all_of(Address.uses(), [](const Use &U) {
    const User *By = U.getUser();
    if (isa<GEPOperator>(By))
      return isOnlyRead(*By);
    return isa<LoadInst, ICmpInst>(By) ||
           (isa<MemTransferInst>(By) && U.getOperandNo() == 1);
  });
}

bool mayChangeBeforeEntry(const GlobalVariable &Global, const Property &Spec) {
  return Spec.Entry != "main" && Global.hasInitializer() &&
         !Global.isConstant() &&
         !(Global.hasLocalLinkage() && isOnlyRead(Global));
}

bool startsArbitrary(const GlobalVariable &Global, const Property &Spec) {
  return Global.isDeclaration() || Global.isExternallyInitialized() ||
         isa<UndefValue>(Global.getInitializer()) ||
         Global.getSection().starts_with(".noinit") ||
         (Spec.Strict && mayChangeBeforeEntry(Global, Spec));
}

} // namespace cardinal::source
