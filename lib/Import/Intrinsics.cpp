// Lowers LLVM's intrinsic functions.

#include "Accesses.h"
#include "Bits.h"
#include "Calls.h"
#include "Constants.h"
#include "Operators.h"
#include "cardinal/IR/Limits.h"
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

static Scalars lowerWithOverflow(Lowering &L, const WithOverflowInst &Call) {
  Builder &B = L.B;
  Opcode Kind = Call.getBinaryOp() == Instruction::Add   ? Opcode::Add
                : Call.getBinaryOp() == Instruction::Sub ? Opcode::Sub
                                                         : Opcode::Mul;
  Node *X = L.scalar(Call.getLHS()), *Y = L.scalar(Call.getRHS());
  Node *WideX = B.resize(X, Exact, Call.isSigned());
  Node *Result = B.binary(Kind, WideX, B.resize(Y, Exact, Call.isSigned()));
  Node *Fits =
      Call.isSigned()
          ? B.compute(Opcode::Fits, 1, Result, X->Bits)
          : B.isIndex(Result, L.C.constant(Exact, powerOfTwo(X->Bits)));
  return {B.resize(Result, X->Bits, true), B.negate(Fits)};
}

static void lowerMemoryIntrinsic(Lowering &L, const MemIntrinsic &Call) {
  StringRef Name = isa<MemSetInst>(Call)    ? "memset"
                   : isa<MemMoveInst>(Call) ? "memmove"
                                            : "memcpy";
  const Function *Own = L.Shared.M.getFunction(Name);
  if (Own && !Own->isDeclarationForLinker() && !Own->hasLocalLinkage() &&
      !L.Source.hasFnAttribute(("no-builtin-" + Name).str()) &&
      !L.Source.hasFnAttribute("no-builtins"))
    return L.unsupported(
        "IR that has a builtin in place of the program's own '" + Name +
        "' (compile with -fno-builtin)");
  if (Call.isVolatile() && isa<MemTransferInst>(Call)) {
    if (L.C.Spec.Strict)
      return L.unsupported("under --strict, the copy of a volatile struct");
    L.B.assume(Assumed::Volatile);
  }
  for (unsigned K = 0; K < (isa<MemSetInst>(Call) ? 1 : 2); ++K)
    if (source::accessesWhole(Call, *Call.getOperand(K)))
      checkSubscripts(L, Call.getOperand(K), /*Writes=*/K == 0);

  MemberBounds Arguments(L, Call, Name);
  Node *To = Arguments.argument(0);
  Node *Bytes = L.B.resize(L.scalar(Call.getLength()), Exact, false);
  if (isa<MemSetInst>(Call))
    return L.fillBytes(Arguments, To, L.scalar(Call.getOperand(1)), Bytes);
  // Clang initialises a local aggregate by copying a constant.
  const auto *Source = dyn_cast<GlobalVariable>(Call.getOperand(1));
  if (Source && Source->isConstant() && Source->hasDefinitiveInitializer() &&
      Bytes->isConst() && Bytes->Value == L.sizeOf(Source->getValueType()) &&
      Bytes->Value <= int64_t(4 * LongestInitialiser) &&
      isa<AllocaInst>(Call.getOperand(0))) {
    L.fillBytes(Arguments, To, L.B.number(8, 0), Bytes);
    return storeConstant(L, To, 0, *Source->getInitializer());
  }
  L.copyBytes(Arguments, To, Arguments.argument(1), Bytes, Name == "memmove");
}

/// Null if \p F is not one of them.
static Node *lowerNumericIntrinsic(Lowering &L, const CallBase &Call,
                                   const Function &F) {
  Builder &B = L.B;
  auto Operand = [&](unsigned I) { return L.scalar(Call.getOperand(I)); };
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
    Node *X = Operand(0), *Zero = L.C.zero(X->Bits);
    bool MayWrap = cast<Constant>(Call.getOperand(1))->isNullValue();
    Node *Minus = MayWrap ? B.binary(Opcode::Sub, Zero, X)
                          : L.signedArithmetic(Opcode::Sub, Zero, X);
    return B.select(B.test(Opcode::SLt, X, Zero), Minus, X);
  }
  case Intrinsic::ctpop:
    return countOnes(B, Operand(0));
  case Intrinsic::bswap:
    return reverseGroups(B, Operand(0), 8);
  case Intrinsic::bitreverse:
    return reverseGroups(B, Operand(0), 1);
  case Intrinsic::fshl:
  case Intrinsic::fshr: {
    Node *High = Operand(0), *Low = Operand(1);
    return funnelShift(B, High, Low, Operand(2),
                       F.getIntrinsicID() == Intrinsic::fshl);
  }
  case Intrinsic::ctlz:
  case Intrinsic::cttz: {
    Node *X = Operand(0), *Count = F.getIntrinsicID() == Intrinsic::ctlz
                                       ? countLeadingZeros(B, X)
                                       : countTrailingZeros(B, X);
    bool TakesZero = cast<Constant>(Call.getOperand(1))->isNullValue();
    if (!TakesZero && L.Info.Poison.followsC())
      B.undefinedUnless(B.negate(B.isZero(X)), "zero has no bit to find");
    return TakesZero ? Count
                     : B.select(B.isZero(X), B.arbitrary(X->Bits), Count);
  }
  default:
    return nullptr;
  }
}

Scalars lowerIntrinsic(Lowering &L, const CallBase &Call, const Function &F) {
  Builder &B = L.B;
  switch (F.getIntrinsicID()) {
  case Intrinsic::lifetime_start:
  case Intrinsic::lifetime_end:
    if (const Local *Own = L.Info.local(markedBy(Call)); Own && Own->IsScoped) {
      if (F.getIntrinsicID() == Intrinsic::lifetime_start)
        L.Variables.begin(*Own);
      else
        L.Variables.end(*Own);
    }
    return {};
  case Intrinsic::stacksave:
    return {L.C.zero(Address)};
  case Intrinsic::stackrestore:
    for (unsigned Number : L.Info.Restores.lookup(&Call))
      L.Variables.end(L.Info.Locals[Number]);
    return {};
  case Intrinsic::memcpy:
  case Intrinsic::memcpy_inline:
  case Intrinsic::memmove:
  case Intrinsic::memset:
  case Intrinsic::memset_inline:
    lowerMemoryIntrinsic(L, cast<MemIntrinsic>(Call));
    return {};
  case Intrinsic::ubsantrap: {
    StringRef Message = overflowOfTrap(*source::failedCheckOf(Call));
    if (Message.empty())
      L.unsupported("a failed check of this sanitizer");
    B.check(CheckKind::NoOverflow, B.truth(false), Message);
    B.stop();
    return {};
  }
  case Intrinsic::trap:
  case Intrinsic::debugtrap:
    if (L.C.Spec.Kind == Property::Everything)
      L.assertion(B.truth(false));
    L.exitProgram();
    return {};
  case Intrinsic::assume:
    B.undefinedUnless(L.scalar(Call.getOperand(0)),
                      "the condition of '__builtin_assume' is false");
    if (Call.hasOperandBundles() && L.C.Spec.Strict)
      L.unsupported("under --strict, an assumption about a pointer");
    else if (Call.hasOperandBundles())
      B.assume(Assumed::Alignment);
    return {};
  case Intrinsic::threadlocal_address:
    return L.scalars(Call.getOperand(0));
  case Intrinsic::experimental_noalias_scope_decl:
  case Intrinsic::prefetch:
  case Intrinsic::donothing:
    return {};
  case Intrinsic::vastart:
    L.unsupported("a function with variable arguments");
    return {};
  default:
    break;
  }
  if (isa<DbgInfoIntrinsic>(Call))
    return {};
  if (!Call.getType()->isVectorTy() && Call.arg_size() > 0 &&
      Call.getOperand(0)->getType()->isIntegerTy()) {
    if (const auto *Checked = dyn_cast<WithOverflowInst>(&Call))
      return lowerWithOverflow(L, *Checked);
    if (Node *Result = lowerNumericIntrinsic(L, Call, F))
      return {Result};
  }
  if (F.getIntrinsicID() == Intrinsic::fmuladd)
    return lowerFloating(L, Call);
  if (F.doesNotAccessMemory() && F.willReturn() &&
      !Call.getType()->isPointerTy())
    return L.arbitraryOf(Call.getType());
  L.unsupported("the intrinsic '" + F.getName() + "'");
  return {};
}

} // namespace cardinal::frontend
