// Goes by the target triple, and by debug information where a flag may overrule
// the triple.

#include "cardinal/Source/Target.h"

#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace cardinal::source {

bool charIsSigned(const Module &M) {
  if (const Function *F = M.getFunction("__VERIFIER_nondet_char"))
    for (Attribute::AttrKind Extension : {Attribute::SExt, Attribute::ZExt})
      if (F->hasRetAttribute(Extension))
        return Extension == Attribute::SExt;
  DebugInfoFinder Described;
  Described.processModule(M);
  for (const DIType *T : Described.types())
    if (isa<DIBasicType>(T) && T->getName() == "char")
      return cast<DIBasicType>(T)->getSignedness() ==
             DIBasicType::Signedness::Signed;
  Triple Target(M.getTargetTriple());
  return Target.isOSDarwin() || Target.isOSWindows() ||
         !(Target.isARM() || Target.isThumb() || Target.isAArch64() ||
           Target.isPPC() || Target.isRISCV() || Target.isSystemZ());
}

unsigned bytesOfWideCharacter(const Module &M) {
  if (const auto *Size = mdconst::dyn_extract_or_null<ConstantInt>(
          M.getModuleFlag("wchar_size"));
      Size && (Size->equalsInt(2) || Size->equalsInt(4)))
    return Size->getZExtValue();
  return Triple(M.getTargetTriple()).isOSWindows() ? 2 : 4;
}

unsigned bitsOfLong(const Module &M) {
  Triple Target(M.getTargetTriple());
  return Target.isOSWindows() && !Target.isWindowsCygwinEnvironment()
             ? 32
             : M.getDataLayout().getPointerSizeInBits();
}

/// An implicit declaration says `int`, whatever the library has.
unsigned bitsOfTime(const Instruction &Call) {
  return Call.getType()->isIntegerTy(64) ? 64 : bitsOfLong(*Call.getModule());
}

unsigned bitsOfLongDouble(const Module &M) {
  Triple Target(M.getTargetTriple());
  if (Target.isWindowsMSVCEnvironment())
    return 64;
  if (Target.isX86() || Target.getArch() == Triple::UnknownArch)
    return 80;
  bool IsDouble =
      Target.isOSDarwin() || Target.isOSWindows() ||
      (Target.isArch32Bit() && !Target.isRISCV() && !Target.isWasm());
  return IsDouble ? 64 : 128;
}

unsigned bitsOfInteger(const Module &M, StringRef Modifier) {
  if (Modifier == "l")
    return bitsOfLong(M);
  if (Modifier == "z" || Modifier == "t")
    return M.getDataLayout().getPointerSizeInBits();
  if (Modifier.starts_with("h"))
    return Modifier == "h" ? 16 : 8;
  return Modifier.empty() ? 32 : 64;
}

StringRef withoutVersion(StringRef Symbol) {
  if (!Symbol.consume_front("__isoc99_"))
    Symbol.consume_front("__isoc23_");
  return Symbol;
}

static bool isFixedAddress(const Value *V) {
  if (Operator::getOpcode(V) == Instruction::IntToPtr) {
    const auto *Number = dyn_cast<ConstantInt>(cast<User>(V)->getOperand(0));
    if (Number && Number->getValue().uge(GuardBytes) &&
        !Number->getValue().abs().ult(GuardBytes))
      return true;
  }
  return isa<ConstantExpr, ConstantAggregate>(V) &&
         any_of(cast<User>(V)->operand_values(), isFixedAddress);
}

bool namesFixedAddress(const Module &M) {
  return any_of(M.globals(),
                [](const GlobalVariable &Global) {
                  return Global.hasInitializer() &&
                         isFixedAddress(Global.getInitializer());
                }) ||
         any_of(M, [](const Function &F) {
           return any_of(instructions(F), [](const Instruction &I) {
             return any_of(I.operand_values(), isFixedAddress);
           });
         });
}

} // namespace cardinal::source
