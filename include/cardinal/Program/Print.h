// A Program as CARD formulas that a person can read.

#ifndef CARDINAL_PROGRAM_PRINT_H
#define CARDINAL_PROGRAM_PRINT_H

#include "cardinal/Program/Program.h"

namespace cardinal {

void printProgram(llvm::raw_ostream &OS, const Program &P);

} // namespace cardinal

#endif
