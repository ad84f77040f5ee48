// The traps that clang emits for the checks of -fsanitize=undefined.

#ifndef CARDINAL_SOURCE_SANITIZER_H
#define CARDINAL_SOURCE_SANITIZER_H

#include "llvm/IR/IntrinsicInst.h"

namespace cardinal::source {

/// Clang's numbers for its handlers, one of which each trap carries.
enum SanitizerCheck : uint8_t {
  AddCheck = 0,
  DivisionCheck = 3,
  MulCheck = 12,
  NegateCheck = 13,
  ShiftCheck = 20,
  SubCheck = 21,
  LengthCheck = 24,
};

/// The number of the check, if \p I is such a trap.
inline std::optional<unsigned> failedCheckOf(const llvm::Instruction &I) {
  const auto *Call = llvm::dyn_cast<llvm::IntrinsicInst>(&I);
  if (!Call || Call->getIntrinsicID() != llvm::Intrinsic::ubsantrap)
    return std::nullopt;
  return llvm::cast<llvm::ConstantInt>(Call->getArgOperand(0))->getZExtValue();
}

} // namespace cardinal::source

#endif
