// The longer answers of a script.

#ifndef CARDINAL_LIB_INTERPOLATION_SCRIPT_RESPONSES_H
#define CARDINAL_LIB_INTERPOLATION_SCRIPT_RESPONSES_H

#include "Scope.h"

namespace cardinal {

/// In SMT-LIB with `let`, and with names as the script has them.
std::string termText(Term T);

void printInterpolants(llvm::raw_ostream &OS,
                       llvm::ArrayRef<Term> Interpolants);
void printModel(llvm::raw_ostream &OS, const CardModel &Values,
                const ScriptScope &Scope);
/// As a script for any interpolating solver.
void printReduction(llvm::raw_ostream &OS, const ReducedProblem &Problem);

} // namespace cardinal

#endif
