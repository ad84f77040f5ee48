// Lowers LLVM's intrinsic functions.

#include "cardinal/IR/Limits.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Sanitizer.h"
#include "cardinal/Source/Subscripts.h"

#include "llvm/IR/GlobalVariable.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

/// By the number of clang's sanitizer handler, which the trap carries.
static StringRef overflowOfTrap(uint64_t Handler) {
  switch (Handler) {
  case source::AddCheck:
    return "signed addition overflows";
  case source::DivisionCheck:
    return "signed division overflows";
  case source::MulCheck:
    return "signed multiplication overflows";
  case source::NegateCheck:
    return "signed negation overflows";
  case source::ShiftCheck:
    return "shift overflows, or its count is out of range";
  case source::SubCheck:
    return "signed subtraction overflows";
  default:
    return {};
  }
}

Scalars Lowering::lowerWithOverflow(const WithOverflowInst &Call) {
  Opcode Kind = Call.getBinaryOp() == Instruction::Add   ? Opcode::Add
                : Call.getBinaryOp() == Instruction::Sub ? Opcode::Sub
                                                         : Opcode::Mul;
  Node *X = scalar(Call.getLHS()), *Y = scalar(Call.getRHS());
  Node *WideX = B.resize(X, Exact, Call.isSigned());
  Node *Result = B.binary(Kind, WideX, B.resize(Y, Exact, Call.isSigned()));
  Node *Fits = Call.isSigned()
                   ? B.compute(Opcode::Fits, 1, Result, X->Bits)
                   : B.isIndex(Result, C.constant(Exact, powerOfTwo(X->Bits)));
  return {B.resize(Result, X->Bits, true), B.negate(Fits)};
}

void Lowering::lowerMemoryIntrinsic(const MemIntrinsic &Call) {
  StringRef Name = isa<MemSetInst>(Call)    ? "memset"
                   : isa<MemMoveInst>(Call) ? "memmove"
                                            : "memcpy";
  const Function *Own = M.getFunction(Name);
  if (Own && !Own->isDeclarationForLinker() && !Own->hasLocalLinkage() &&
      !Top->Callee->hasFnAttribute(("no-builtin-" + Name).str()) &&
      !Top->Callee->hasFnAttribute("no-builtins"))
    return unsupported("IR that has a builtin in place of the program's own '" +
                       Name + "' (compile with -fno-builtin)");
  if (Call.isVolatile() && isa<MemTransferInst>(Call)) {
    if (C.Spec.Strict)
      return unsupported("under --strict, the copy of a volatile struct");
    B.assume(Assumed::Volatile);
  }
  for (unsigned K = 0; K < (isa<MemSetInst>(Call) ? 1 : 2); ++K)
    if (source::accessesWhole(Call, *Call.getOperand(K)))
      checkSubscripts(Call.getOperand(K), /*Writes=*/K == 0);

  MemberBounds Arguments(*this, Call, Name);
  Node *To = Arguments.argument(0);
  Node *Bytes = B.resize(scalar(Call.getLength()), Exact, false);
  if (isa<MemSetInst>(Call))
    return fillBytes(Arguments, To, scalar(Call.getOperand(1)), Bytes);
  // Clang initialises a local aggregate by copying a constant.
  const auto *Source = dyn_cast<GlobalVariable>(Call.getOperand(1));
  if (Source && Source->isConstant() && Source->hasDefinitiveInitializer() &&
      Bytes->isConst() && Bytes->Value == sizeOf(Source->getValueType()) &&
      Bytes->Value <= int64_t(4 * LongestInitialiser) &&
      isa<AllocaInst>(Call.getOperand(0))) {
    fillBytes(Arguments, To, B.number(8, 0), Bytes);
    return storeConstant(To, 0, *Source->getInitializer());
  }
  copyBytes(Arguments, To, Arguments.argument(1), Bytes, Name == "memmove");
}

/// Any value of \p Bits bits from 0 to \p Most, which is at most \p Bits.
static Node *countUpTo(Builder &B, Width Bits, unsigned Most) {
  Node *Count = B.arbitrary(Bits);
  if (Bits >= 8)
    Count->Limits = &B.C.Ranges.emplace_back(Range{Integer(0), Integer(Most)});
  return Count;
}

/// Null if \p F is not one of them.
Node *Lowering::lowerNumericIntrinsic(const CallBase &Call, const Function &F) {
  auto Operand = [&](unsigned I) { return scalar(Call.getOperand(I)); };
  auto Choose = [&](Opcode Less, bool Smaller) {
    Node *X = Operand(0), *Y = Operand(1);
    return Smaller ? B.select(B.test(Less, X, Y), X, Y)
                   : B.select(B.test(Less, X, Y), Y, X);
  };
  switch (F.getIntrinsicID()) {
  case Intrinsic::expect:
  case Intrinsic::expect_with_probability:
    return Operand(0);
  case Intrinsic::smin:
  case Intrinsic::smax:
    return Choose(Opcode::SLt, F.getIntrinsicID() == Intrinsic::smin);
  case Intrinsic::umin:
  case Intrinsic::umax:
    return Choose(Opcode::ULt, F.getIntrinsicID() == Intrinsic::umin);
  case Intrinsic::usub_sat:
    return B.binary(Opcode::Sub, Choose(Opcode::ULt, false), Operand(1));
  case Intrinsic::abs: {
    Node *X = Operand(0), *Zero = C.zero(X->Bits);
    bool MayWrap = cast<Constant>(Call.getOperand(1))->isNullValue();
    Node *Minus = MayWrap ? B.binary(Opcode::Sub, Zero, X)
                          : signedArithmetic(Opcode::Sub, Zero, X);
    return B.select(B.test(Opcode::SLt, X, Zero), Minus, X);
  }
  case Intrinsic::ctpop:
    return countUpTo(B, Operand(0)->Bits, Operand(0)->Bits);
  case Intrinsic::ctlz:
  case Intrinsic::cttz: {
    Node *X = Operand(0), *Count = countUpTo(B, X->Bits, X->Bits - 1);
    bool TakesZero = cast<Constant>(Call.getOperand(1))->isNullValue();
    if (!TakesZero && Top->Info->Poison.followsC())
      B.undefinedUnless(B.negate(B.isZero(X)), "zero has no bit to find");
    Node *OfZero =
        TakesZero ? B.number(X->Bits, X->Bits) : B.arbitrary(X->Bits);
    return B.select(B.isZero(X), OfZero, Count);
  }
  default:
    return nullptr;
  }
}

Scalars Lowering::lowerIntrinsic(const CallBase &Call, const Function &F) {
  switch (F.getIntrinsicID()) {
  case Intrinsic::lifetime_start:
  case Intrinsic::lifetime_end:
    if (const Local *L = Top->Info->local(markedBy(Call)); L && L->IsScoped) {
      if (F.getIntrinsicID() == Intrinsic::lifetime_start)
        beginLocal(*L);
      else
        endLocal(*L);
    }
    return {};
  case Intrinsic::stacksave:
    return {C.zero(Address)};
  case Intrinsic::stackrestore:
    for (unsigned Number : Top->Info->Restores.lookup(&Call))
      endLocal(Top->Info->Locals[Number]);
    return {};
  case Intrinsic::memcpy:
  case Intrinsic::memcpy_inline:
  case Intrinsic::memmove:
  case Intrinsic::memset:
  case Intrinsic::memset_inline:
    lowerMemoryIntrinsic(cast<MemIntrinsic>(Call));
    return {};
  case Intrinsic::ubsantrap: {
    StringRef Message = overflowOfTrap(*source::failedCheckOf(Call));
    if (Message.empty())
      unsupported("a failed check of this sanitizer");
    B.check(CheckKind::NoOverflow, B.truth(false), Message);
    B.stop();
    return {};
  }
  case Intrinsic::trap:
  case Intrinsic::debugtrap:
    if (C.Spec.Kind == Property::Everything)
      assertion(B.truth(false));
    exitProgram();
    return {};
  case Intrinsic::assume:
    B.undefinedUnless(scalar(Call.getOperand(0)),
                      "the condition of '__builtin_assume' is false");
    if (Call.hasOperandBundles() && C.Spec.Strict)
      unsupported("under --strict, an assumption about a pointer");
    else if (Call.hasOperandBundles())
      B.assume(Assumed::Alignment);
    return {};
  case Intrinsic::threadlocal_address:
    return scalars(Call.getOperand(0));
  case Intrinsic::experimental_noalias_scope_decl:
  case Intrinsic::prefetch:
  case Intrinsic::donothing:
    return {};
  case Intrinsic::vastart:
    unsupported("a function with variable arguments");
    return {};
  default:
    break;
  }
  if (isa<DbgInfoIntrinsic>(Call))
    return {};
  if (!Call.getType()->isVectorTy() && Call.arg_size() > 0 &&
      Call.getOperand(0)->getType()->isIntegerTy()) {
    if (const auto *Checked = dyn_cast<WithOverflowInst>(&Call))
      return lowerWithOverflow(*Checked);
    if (Node *Result = lowerNumericIntrinsic(Call, F))
      return {Result};
  }
  if (F.getIntrinsicID() == Intrinsic::fmuladd)
    return lowerFloating(Call);
  if (F.doesNotAccessMemory() && F.willReturn() &&
      !Call.getType()->isPointerTy())
    return arbitraryOf(Call.getType());
  unsupported("the intrinsic '" + F.getName() + "'");
  return {};
}

} // namespace cardinal::frontend
