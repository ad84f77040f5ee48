// The clang flags that keep scopes and overflows visible in the IR.

#include "cardinal/Frontend/ClangFlags.h"

namespace cardinal {

std::vector<std::string> clangFlagsFor(const Property &Spec) {
  std::vector<std::string> Flags = {
      "-O0", "-g", "-fno-discard-value-names", "-Xclang",
      "-disable-llvm-passes",
      // Alone, this only makes clang mark the ends of scopes at -O0.
      "-Xclang", "-fsanitize-address-use-after-scope"};
  // Clang folds `INT_MAX + 1`, and puts no flag on a signed shift.
  if (Spec.covers(CheckKind::NoOverflow))
    Flags.insert(Flags.end(),
                 {"-fsanitize=signed-integer-overflow,shift",
                  "-fsanitize-trap=signed-integer-overflow,shift"});
  return Flags;
}

} // namespace cardinal
