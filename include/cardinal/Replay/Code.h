// The register code that replay runs.
//
// A register has 64 bits, and holds an integer of any width up to that in
// sign-extended form, so true is -1. A pointer takes two registers: its offset,
// then the tag of its object. So does an integer that may hold an address or
// bytes of one, which is called tagged. Aggregates take one run of registers.

#ifndef CARDINAL_REPLAY_CODE_H
#define CARDINAL_REPLAY_CODE_H

#include "cardinal/Source/Members.h"

#include "llvm/ADT/DenseMap.h"

#include <vector>

namespace llvm {
class AllocaInst;
class Function;
class Instruction;
} // namespace llvm

namespace cardinal::replay {

using Reg = uint32_t;
/// Where a result goes that is not used.
inline constexpr Reg NoRegister = UINT32_MAX;

/// D is the result and A, B, C are operands, where nothing else is said.
enum class Opcode : uint8_t {
  Move,
  MovePair,
  /// A ? B : C.
  Select,
  Truncate,
  Add,
  Sub,
  Mul,
  /// Overflow ends the run. If Imm is 1, it and a shift by too much only add
  /// their PoisonCause to register C.
  AddSigned,
  SubSigned,
  MulSigned,
  SDiv,
  SRem,
  UDiv,
  URem,
  Shl,
  LShr,
  AShr,
  And,
  Or,
  Xor,
  Equal,
  NotEqual,
  Less,
  LessEqual,
  Below,
  BelowEqual,
  /// To D if the comparison of A and B holds, else to C. Imm is the number of
  /// steps that the code before it counts for.
  IfEqual,
  IfLess,
  IfBelow,
  Jump,
  /// On A, by the B sorted cases from Routine::Cases[C], else to D.
  Switch,
  /// The address is pointer A plus B * Imm plus the signed number C. A store
  /// writes D.
  Address,
  Load8,
  Load16,
  Load32,
  Load64,
  Store8,
  Store16,
  Store32,
  Store64,
  /// The same with Bytes bytes, for other widths and for tagged values.
  LoadBytes,
  StoreBytes,
  LoadTagged,
  StoreTagged,
  /// Ends the run unless the tagged A is a plain number.
  RequirePlain,
  /// On tagged values. Imm is -1 to negate SameAddress, and the opcode that
  /// compares plain numbers for OrderAddresses.
  SameAddress,
  OrderAddresses,
  AddTagged,
  SubTagged,
  /// Function number C, on the B registers that Routine::Operands lists from A.
  Call,
  /// The B registers from A.
  Return,
  /// Skips the next operation unless A is zero.
  SkipUnlessZero,
  /// Fails unless the subscript A is an index into B + Imm elements.
  CheckIndex,
  /// Fails unless A, which holds the causes of a value's poison, is zero.
  RequireDefined,
  /// Under --strict: that pointer A is a multiple of Imm, that it is within its
  /// object, and that the byte A is 0 or 1.
  CheckAlignment,
  CheckInBounds,
  CheckBool,
  /// Comes before the B operations of a volatile access through pointer A, and
  /// may take their place. It then loads D, with a tag if Bytes is not zero.
  /// Imm is 1 under --strict.
  Volatile,
  /// Fails a sanitizer check if A equals B. Operands from C are those of the
  /// instruction that it guards.
  Trap,
  /// Gives the byval parameter D its own copy of Imm bytes.
  CopyParameter,
  /// Runs the IR instruction itself, on the registers that Operands lists from
  /// A. Imm is the site of a call, and else -1.
  Interpret,
  /// Ends the run with no verdict.
  Refuse,
};

enum PoisonCause : uint8_t { SignedOverflow = 1, LongShift = 2 };

struct Op {
  Opcode Code = Opcode::Refuse;
  /// 64 minus the width of the type.
  uint8_t Shift = 0;
  uint8_t Bytes = 0;
  /// Whether a jump tests the opposite of the source's condition.
  bool Negated = false;
  Reg D = 0, A = 0, B = 0, C = 0;
  int64_t Imm = 0;
};

/// The code of one function. Its parameters are its first registers.
struct Routine {
  struct Origin {
    const llvm::Instruction *Source = nullptr;
    /// The store to a variable in a register that the operation carries out.
    const llvm::Instruction *Assignment = nullptr;
  };
  struct Case {
    int64_t Value;
    uint32_t Target;
  };
  /// A register that holds a tag while the next operation is in [First, Last].
  struct Holder {
    Reg Tag;
    uint32_t First, Last;
  };

  /// An array that bounds an argument of the library, and where it starts.
  struct Member {
    source::MemberArray Array;
    Reg Start;
  };

  const llvm::Function *Source = nullptr;
  std::vector<Op> Ops;
  /// One for each operation.
  std::vector<Origin> Origins;
  /// The registers on entry: constants, and zero elsewhere.
  std::vector<int64_t> Registers;
  std::vector<Reg> Operands;
  std::vector<Case> Cases;
  std::vector<Holder> Holders;
  /// By call and operand.
  llvm::DenseMap<std::pair<const llvm::Instruction *, unsigned>, Member>
      Members;
  /// The variables that live in registers.
  llvm::DenseMap<const llvm::AllocaInst *, Reg> Variables;
};

/// The sign-extended form of the low `64 - Shift` bits.
inline int64_t signExtend(uint64_t Bits, unsigned Shift) {
  return int64_t(Bits << Shift) >> Shift;
}
inline uint64_t zeroExtend(int64_t Value, unsigned Shift) {
  return uint64_t(Value) << Shift >> Shift;
}

} // namespace cardinal::replay

#endif
