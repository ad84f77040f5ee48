// The names of properties and the checks that each one covers.

#include "cardinal/Support/Property.h"

#include "llvm/IR/Module.h"

namespace cardinal {

llvm::StringRef nameOf(CheckKind Kind) {
  static constexpr const char *Names[] = {
      "unreach-call",     "valid-deref", "valid-free",  "valid-memtrack",
      "valid-memcleanup", "no-overflow", "div-by-zero", "unsupported"};
  return Names[unsigned(Kind)];
}

bool Property::covers(CheckKind Check) const {
  switch (Check) {
  case CheckKind::UnreachCall:
    return Kind == Everything || Kind == UnreachCall;
  case CheckKind::ValidDeref:
  case CheckKind::ValidFree:
    return Kind == Everything || Kind == ValidMemsafety;
  case CheckKind::ValidMemtrack:
    return Kind == ValidMemsafety;
  case CheckKind::ValidMemcleanup:
    return Kind == ValidMemcleanup;
  case CheckKind::NoOverflow:
    return Kind == Everything || Kind == NoOverflow;
  case CheckKind::DivByZero:
    return Kind == Everything;
  case CheckKind::Unsupported:
    break;
  }
  return true;
}

bool Property::isErrorFunction(const llvm::Function &F) const {
  llvm::StringRef Name = F.getName();
  if (ErrorFunction.empty())
    return llvm::is_contained(VerifierErrorFunctions, Name) ||
           Name == "__assert_fail";
  return Name == ErrorFunction || (Name == "__VERIFIER_error" &&
                                   !F.getParent()->getFunction(ErrorFunction));
}

llvm::StringRef Property::name() const {
  static constexpr const char *Names[] = {"all", "unreach-call",
                                          "valid-memsafety", "valid-memcleanup",
                                          "no-overflow"};
  return Names[Kind];
}

} // namespace cardinal
