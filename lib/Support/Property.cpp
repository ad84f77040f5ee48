// The names of properties and the checks that each one covers.

#include "cardinal/Support/Property.h"

#include "cardinal/Support/CheckKinds.h"

#include "llvm/IR/Module.h"

namespace cardinal {

bool reportsFailedAssertion(const llvm::Function &F) {
  static constexpr llvm::StringLiteral Reporters[] = {
      "__assert_perror_fail", // glibc
      "__assert_func",        // newlib
      "__assert_no_args",     // picolibc
      "__assert",             // FreeBSD and Solaris
      "__assert2",            // OpenBSD and Android
      "__assert13",           // NetBSD
      "__assert_c99",         // Solaris
      "__assert_rtn",         // Darwin
      "__aeabi_assert",       // Arm's ABI
      "_assert",              // Windows
      "_wassert"};
  // A program's own function of such a name may take the condition instead.
  bool TakesCondition = !F.arg_empty() && F.arg_size() < 3 &&
                        F.getArg(0)->getType()->isIntegerTy();
  return F.getName() == "__assert_fail" ||
         (F.isDeclaration() && !TakesCondition &&
          llvm::is_contained(Reporters, F.getName()));
}

llvm::StringRef nameOf(CheckKind Kind) { return kindInfo(Kind).Name; }

bool Property::covers(CheckKind Check) const {
  return kindInfo(Check).isCoveredBy(*this);
}

bool Property::isErrorFunction(const llvm::Function &F) const {
  llvm::StringRef Name = F.getName();
  if (ErrorFunction.empty())
    return llvm::is_contained(VerifierErrorFunctions, Name) ||
           reportsFailedAssertion(F);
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
