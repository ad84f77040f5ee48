// The table of opcodes, in the order of their enumeration.

#include "Opcodes.h"

namespace cardinal::frontend {

static constexpr OpcodeInfo OpcodeInfos[] = {
    {Opcode::Const, "const", 'i', ""},
    {Opcode::Null, "null", 'p', ""},
    {Opcode::Wild, "wild", 'p', ""},
    {Opcode::Foreign, "foreign", 'p', ""},
    {Opcode::Phi, "phi", 'a', "s*"},
    {Opcode::Select, "select", 'a', "bss"},
    {Opcode::Get, "get", 'v', ""},
    {Opcode::Add, "add", 'i', "ss"},
    {Opcode::Sub, "sub", 'i', "ss"},
    {Opcode::Mul, "mul", 'i', "ss"},
    {Opcode::UDiv, "udiv", 'i', "ss"},
    {Opcode::SDiv, "sdiv", 'i', "ss"},
    {Opcode::URem, "urem", 'i', "ss"},
    {Opcode::SRem, "srem", 'i', "ss"},
    {Opcode::Shl, "shl", 'i', "ss"},
    {Opcode::LShr, "lshr", 'i', "ss"},
    {Opcode::AShr, "ashr", 'i', "ss"},
    {Opcode::And, "and", 'i', "ss"},
    {Opcode::Or, "or", 'i', "ss"},
    {Opcode::Xor, "xor", 'i', "ss"},
    {Opcode::ZExt, "zext", 'i', "i"},
    {Opcode::SExt, "sext", 'i', "i"},
    {Opcode::Trunc, "trunc", 'i', "i"},
    {Opcode::Not, "not", 'b', "b"},
    {Opcode::Eq, "eq", 'b', "a="},
    {Opcode::ULt, "ult", 'b', "i="},
    {Opcode::SLt, "slt", 'b', "i="},
    {Opcode::Fits, "fits", 'b', "x"},
    {Opcode::Advance, "advance", 'p', "pi"},
    {Opcode::SameBlock, "sameblock", 'b', "pp"},
    {Opcode::Distance, "distance", 'x', "pp"},
    {Opcode::SizeOf, "sizeof", 'x', "p"},
    {Opcode::Covers, "covers", 'b', "pxp?"},
    {Opcode::Compare, "compare", 'x', "ppx"},
    {Opcode::Load, "load", 'a', "p"},
    {Opcode::Result, "result", 'a', ""},
    {Opcode::Input, "input", 'i', ""},
    {Opcode::Call, "call", '-', "a*"},
    {Opcode::Alloc, "alloc", 'p', "xx*"},
    {Opcode::End, "end", '-', "p?"},
    {Opcode::Free, "free", '-', "p"},
    {Opcode::UseStream, "usestream", '-', "p"},
    {Opcode::Close, "close", '-', "p"},
    {Opcode::Access, "access", '-', "px"},
    {Opcode::Store, "store", '-', "pa"},
    {Opcode::Copy, "copy", '-', "ppx"},
    {Opcode::Fill, "fill", '-', "pix"},
    {Opcode::CopyAll, "copyall", '-', "pp"},
    {Opcode::FillAll, "fillall", '-', "pi"},
    {Opcode::Havoc, "havoc", '-', "a*"},
    {Opcode::Reveal, "reveal", '-', "p"},
    {Opcode::Check, "check", '-', "b"},
    {Opcode::Assume, "assume", '-', "b"},
    {Opcode::Exit, "exit", '-', ""},
    {Opcode::Set, "set", '-', "v"},
    {Opcode::Hold, "hold", '-', "p"},
    {Opcode::Watch, "watch", '-', "v?"}};

static_assert(std::size(OpcodeInfos) == size_t(Opcode::Watch) + 1);

const OpcodeInfo &infoOf(Opcode Kind) {
  const OpcodeInfo &Info = OpcodeInfos[size_t(Kind)];
  assert(Info.Kind == Kind && "the table is in the order of the opcodes");
  return Info;
}

} // namespace cardinal::frontend
