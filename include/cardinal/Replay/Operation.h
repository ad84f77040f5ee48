// An instruction that is interpreted from the IR, with access to its operands
// and its result. Asking for an operand that a call does not pass, or for one
// of the wrong kind, ends the run, after which nothing has any effect on it.

#ifndef CARDINAL_REPLAY_OPERATION_H
#define CARDINAL_REPLAY_OPERATION_H

#include "cardinal/Replay/Machine.h"

namespace cardinal::replay {

class Operation {
public:
  Operation(Machine &Run, const Op &O);

  Machine &Run;
  const llvm::Instruction &I;
  /// For a call.
  const llvm::Function *Callee = nullptr;

  /// Without the callee.
  unsigned operandCount() const;
  llvm::Type *type(unsigned K) const { return I.getOperand(K)->getType(); }
  const int64_t *registersOf(unsigned K) const;
  int64_t integer(unsigned K);
  /// The operand as a `size_t`.
  uint64_t size(unsigned K);
  llvm::APInt wide(unsigned K);
  Pointer pointer(unsigned K);
  double real(unsigned K);

  /// Ends the run if \p Reach bytes from pointer \p K leave the member array
  /// that it is written to point into. Returns whether the run goes on.
  bool staysInMember(unsigned K, uint64_t Reach, bool Writes);

  bool resultIsUsed() const { return !I.use_empty(); }
  int64_t *result() const;
  void give(int64_t Value);
  void give(const llvm::APInt &Value);
  void give(Pointer Value);
  void giveReal(double Value);

  /// Enters the program's function that operand \p K points to, which takes
  /// pointers and returns an integer. The handler must then return. It is run
  /// again when the function has returned, so the run can pause meanwhile.
  void callBack(unsigned K, llvm::ArrayRef<Pointer> Arguments);
  /// The result of that function; nothing when the handler is first run.
  std::optional<int64_t> takeCallbackResult() {
    return std::exchange(Run.CallbackResult, std::nullopt);
  }

private:
  bool has(unsigned K, bool (llvm::Type::*IsKind)() const);

  const Op &Code;
  /// The frame by its number, since a call may move the frames.
  const size_t Depth;
};

/// The register for \p Value as a float or a double.
int64_t bitsOfReal(double Value, unsigned Bits);
double realOfBits(int64_t Value, unsigned Bits);

} // namespace cardinal::replay

#endif
