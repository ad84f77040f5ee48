// The name and the type of each opcode.

#ifndef CARDINAL_LIB_IR_OPCODES_H
#define CARDINAL_LIB_IR_OPCODES_H

#include "cardinal/IR/Code.h"

namespace cardinal::frontend {

/// A type is a letter:
///
///   p  a pointer      b  one bit       s  the type of the result
///   x  Exact          i  any integer   =  the type of the first operand
///   a  any type       -  no value      v  the type of Node::Var
///
/// The last operand may be left out if `?` follows, and also repeated if `*`
/// does.
struct OpcodeInfo {
  Opcode Kind;
  llvm::StringLiteral Name;
  char Result;
  llvm::StringLiteral Operands;
};

const OpcodeInfo &infoOf(Opcode Kind);

} // namespace cardinal::frontend

#endif
