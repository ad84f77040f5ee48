// The values of a harness as C, and the call of the entry function with them.

#ifndef CARDINAL_LIB_REPORT_HARNESS_HARNESSENTRY_H
#define CARDINAL_LIB_REPORT_HARNESS_HARNESSENTRY_H

#include "../Findings/Inputs.h"

#include "cardinal/Report/Report.h"

namespace llvm {
class Function;
} // namespace llvm

namespace cardinal {

/// A C type that is returned as the result of \p F is.
std::string resultTypeOf(const llvm::Function &F);
/// The parameters of \p F, called `p0`, `p1` and so on.
std::string parametersOf(const llvm::Function &F);
/// The value of \p Type that has the low bits of the expression \p Bits.
std::string valueOfBits(const std::string &Type, const std::string &Bits);
/// Defines the `struct cardinal_stream` \p Name, with at least one value.
void writeStream(llvm::raw_ostream &OS, const std::string &Name,
                 const Counterexample &Run,
                 const std::vector<InputBlock> &Blocks);

/// Defines `void cardinal_enter(int argc, char **argv)`, which runs before
/// `main`, and returns only if that is the entry and has the right arguments.
/// \p Declared says that the program's text comes before the harness.
void writeEntry(llvm::raw_ostream &OS, const Report &R,
                const Counterexample &Run, bool Declared);

} // namespace cardinal

#endif
