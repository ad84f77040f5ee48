// Compares what modules declare and define with what the C library has.

#include "LostBodies.h"

#include "cardinal/Check/SystemLibrary.h"
#include "cardinal/Source/Target.h"
#include "cardinal/Support/Property.h"

#include "llvm/IR/Module.h"

#include <set>

using namespace llvm;

namespace cardinal {

std::vector<std::string> flagsAgainstBuiltins(ArrayRef<const Module *> Units) {
  std::set<std::string> Flags;
  for (const Module *Unit : Units)
    for (const GlobalValue &Global : Unit->global_values())
      if (Global.getValueType()->isFunctionTy() && !Global.isDeclaration() &&
          !Global.hasLocalLinkage() &&
          (libraryDefines(Global.getName()) ||
           is_contained({"alloca", "strlcpy", "strlcat"}, Global.getName())))
        Flags.insert("-fno-builtin-" + Global.getName().str());
  return {Flags.begin(), Flags.end()};
}

static bool isKnownElsewhere(const Function &F,
                             ArrayRef<const Module *> Units) {
  StringRef Name = F.getName();
  return F.isIntrinsic() || Name.starts_with(source::NondetPrefix) ||
         is_contained({"__VERIFIER_assume", "__cardinal_invariant"}, Name) ||
         is_contained(VerifierErrorFunctions, Name) || libraryDefines(Name) ||
         any_of(Units, [&](const Module *Other) {
           const Function *Same = Other->getFunction(Name);
           return Same && !Same->isDeclaration() && !Same->hasLocalLinkage();
         });
}

bool mayLackInlineBody(const Module &Unit, ArrayRef<const Module *> Units) {
  return any_of(Unit, [&](const Function &F) {
    return F.isDeclaration() && !isKnownElsewhere(F, Units);
  });
}

std::vector<std::string> flagsForInlineBodies() {
  return {"-Xclang", "-O1", "-U__OPTIMIZE__", "-D__NO_INLINE__",
          "-fno-strict-aliasing"};
}

bool adoptInlineBodies(Module &Unit) {
  if (none_of(Unit, [](const Function &F) {
        return F.hasAvailableExternallyLinkage();
      }))
    return false;
  for (Function &F : Unit) {
    if (F.isDeclaration())
      continue;
    for (Attribute::AttrKind Kind :
         {Attribute::AlwaysInline, Attribute::OptimizeForSize,
          Attribute::MinSize})
      F.removeFnAttr(Kind);
    F.addFnAttr(Attribute::NoInline);
    F.addFnAttr(Attribute::OptimizeNone);
  }
  return true;
}

} // namespace cardinal
