// Code as text, for --print-ir.

#ifndef CARDINAL_IR_PRINTER_H
#define CARDINAL_IR_PRINTER_H

#include "cardinal/IR/Code.h"

namespace cardinal::frontend {

/// What an analysis has to say about a node. Empty for nothing.
using Annotator = llvm::function_ref<std::string(const Node &)>;

/// Code::analyse must be up to date.
void printCode(llvm::raw_ostream &OS, const Code &C, Annotator Note = nullptr);

/// `@a.3`, by its name and id.
std::string labelOf(const Object &O);

} // namespace cardinal::frontend

#endif
