// Calls of functions with a body, with a model and with neither, and calls
// through pointers.

#include "Calls.h"
#include "Accesses.h"
#include "cardinal/Source/Subscripts.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

/// Old C may call a function with other types than its definition has.
static Scalars convert(Lowering &L, Scalars Given, Type *To) {
  Fields Wanted = L.fieldsOf(To);
  if (Given.empty() || Wanted.empty())
    return L.arbitraryOf(To);
  bool Fits = Given.size() == Wanted.size();
  for (auto [Value, Part] : zip(Given, Wanted)) {
    if (Value->Bits == Part.Bits)
      continue;
    if (Value->isPointer() || Part.Bits == Address || !To->isIntegerTy())
      Fits = false;
    else if (Value->Bits == Exact || Value->Bits > Part.Bits)
      Value = L.B.resize(Value, Part.Bits, true);
    else
      Value = L.B.arbitrary(Part.Bits);
  }
  if (Fits)
    return Given;
  L.unsupported("a call whose types differ from those of the function");
  return L.arbitraryOf(To);
}

static Scalars callDefined(Lowering &L, const CallBase &Call,
                           const Function &F) {
  std::vector<Scalars> Arguments;
  for (const Argument &Parameter : F.args()) {
    unsigned Number = Parameter.getArgNo();
    Arguments.push_back(convert(L,
                                Number < Call.arg_size()
                                    ? L.scalars(Call.getOperand(Number))
                                    : Scalars(),
                                Parameter.getType()));
  }
  return convert(L, L.callBack(Call, F, Arguments), Call.getType());
}

static bool mayBeWrittenThrough(const Use &Argument) {
  const auto *Global = dyn_cast<GlobalVariable>(Argument);
  return Argument->getType()->isPointerTy() &&
         !isa<ConstantPointerNull>(Argument) &&
         !(Global && Global->isConstant());
}

/// A weak function that no input defines has the address 0, unless the program
/// is linked with one.
static bool mayBeAbsent(const Function &F, const CallBase &Call) {
  return F.hasExternalWeakLinkage() && Call.getCalledOperand() == &F;
}

static Scalars callUnknown(Lowering &L, const CallBase &Call,
                           const Function &F) {
  Builder &B = L.B;
  if (L.C.Spec.Strict && mayBeAbsent(F, Call))
    B.check(CheckKind::ValidDeref,
            B.negate(B.isZero(L.Shared.Statics.addressOf(L, F))),
            "call of the weak function '" + F.getName() +
                "', which may be absent");
  L.warnOnce(F, "'" + F.getName() +
                    "' has no body, so it may return anything and write "
                    "whatever it can reach");
  if (Call.hasFnAttr(Attribute::ReturnsTwice)) {
    L.unsupported("a function that returns twice, such as '" + F.getName() +
                  "',");
    return {};
  }
  B.assume(Assumed::MissingFunction, F.getName());
  if (L.C.Spec.Strict && any_of(Call.args(), mayBeWrittenThrough))
    L.unsupported("under --strict, passing a pointer to '" + F.getName() +
                  "', which has no body,");
  if (!Call.onlyReadsMemory()) {
    // An integer counts too: its load may have read an address.
    Scalars Reachable;
    for (const Value *Argument : Call.args())
      append_range(Reachable, L.scalars(Argument));
    B.append(Opcode::Havoc, Exact, Reachable);
  }
  if (Call.doesNotReturn() || F.doesNotReturn())
    L.exitProgram();
  Scalars Result;
  for (const Field &Part : L.fieldsOf(Call.getType()))
    Result.push_back(
        Part.Bits == Address
            ? B.arbitrary(Address)
            : B.input(Part.Bits, InputOrigin::Call, L.siteOf(Call)));
  return Result;
}

static Scalars callFunction(Lowering &L, const CallBase &Call,
                            const Function &F) {
  for (const Use &Argument : Call.args())
    if (Argument->getType()->isPointerTy() && !F.isIntrinsic() &&
        source::accessesWhole(Call, *Argument))
      checkSubscripts(L, Argument,
                      !Call.isByValArgument(Argument.getOperandNo()));
  if (F.getName() == HintFunction)
    return L.arbitraryOf(Call.getType());
  if (L.C.Spec.isErrorFunction(F) &&
      (F.isDeclaration() || L.C.Spec.covers(CheckKind::UnreachCall))) {
    L.assertion(L.B.truth(false));
    L.B.stop();
    return {};
  }
  if (F.isIntrinsic())
    return lowerIntrinsic(L, Call, F);
  // Optimised code may carry the library's own definition of a function.
  if (F.isDeclaration() || F.hasAvailableExternallyLinkage())
    if (std::optional<Scalars> Result = L.Models.lowerCall(L, Call, F))
      return convert(L, *Result, Call.getType());
  return F.isDeclaration() ? callUnknown(L, Call, F) : callDefined(L, Call, F);
}

static bool mayBeCalledBy(const Function &F, const CallBase &Call) {
  if (F.isIntrinsic() || !F.hasAddressTaken() ||
      F.getReturnType() != Call.getType() ||
      (F.isVarArg() ? F.arg_size() > Call.arg_size()
                    : F.arg_size() != Call.arg_size()))
    return false;
  return all_of(F.args(), [&](const Argument &Parameter) {
    return Parameter.getType() ==
           Call.getArgOperand(Parameter.getArgNo())->getType();
  });
}

static Scalars lowerIndirectCall(Lowering &L, const CallBase &Call) {
  Builder &B = L.B;
  Node *Pointer = L.scalar(Call.getCalledOperand());
  SmallVector<Slot *, 2> Result;
  for (const Field &Part : L.fieldsOf(Call.getType()))
    Result.push_back(L.C.newSlot(Part.Bits));
  Block *After = B.newBlock();
  B.check(CheckKind::ValidDeref, B.negate(B.isZero(Pointer)),
          "call through a null pointer");
  for (const Function &F : L.Shared.M)
    if (mayBeCalledBy(F, Call))
      B.ifThen(
          B.test(Opcode::Eq, Pointer, L.Shared.Statics.addressOf(L, F)), [&] {
            for (auto [Part, Value] : zip(Result, callFunction(L, Call, F)))
              B.set(Part, Value);
            B.jump(After);
          });
  L.unsupported("a call through a pointer whose target is not known");
  B.At = After;
  Scalars Values;
  for (Slot *Part : Result)
    Values.push_back(B.get(Part));
  return Values;
}

Scalars lowerCall(Lowering &L, const CallBase &Call) {
  if (Call.isInlineAsm()) {
    L.unsupported("inline assembly");
    return {};
  }
  const Function *Callee = calleeOf(Call);
  return Callee ? callFunction(L, Call, *Callee) : lowerIndirectCall(L, Call);
}

} // namespace cardinal::frontend
