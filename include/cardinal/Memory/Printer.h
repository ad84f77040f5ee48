// The memory model of some Code as text, for --print-ir.

#ifndef CARDINAL_MEMORY_PRINTER_H
#define CARDINAL_MEMORY_PRINTER_H

#include "cardinal/Memory/Memory.h"

namespace cardinal::frontend {

/// The columns of each object, and then the code with the targets of pointers.
void printMemory(llvm::raw_ostream &OS, const Code &C, const Memory &Mem);

} // namespace cardinal::frontend

#endif
