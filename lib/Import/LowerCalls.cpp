// Lowers calls: by inlining, through pointers, and recursive ones as jumps with
// a stack of their own.

#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Subscripts.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

Scalars Lowering::lowerCall(const CallBase &Call) {
  if (Call.isInlineAsm()) {
    unsupported("inline assembly");
    return {};
  }
  const Function *Callee = calleeOf(Call);
  return Callee ? callFunction(Call, *Callee) : lowerIndirectCall(Call);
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

Scalars Lowering::lowerIndirectCall(const CallBase &Call) {
  Node *Pointer = scalar(Call.getCalledOperand());
  SmallVector<Slot *, 2> Result;
  for (const Field &Part : fieldsOf(Call.getType()))
    Result.push_back(C.newSlot(Part.Bits));
  Block *After = B.newBlock();
  B.check(CheckKind::ValidDeref, B.negate(B.isZero(Pointer)),
          "call through a null pointer");
  for (const Function &F : M)
    if (mayBeCalledBy(F, Call))
      B.ifThen(B.test(Opcode::Eq, Pointer, addressOf(F)), [&] {
        for (auto [Part, Value] : zip(Result, callFunction(Call, F)))
          B.set(Part, Value);
        B.jump(After);
      });
  unsupported("a call through a pointer whose target is not known");
  B.At = After;
  Scalars Values;
  for (Slot *Part : Result)
    Values.push_back(B.get(Part));
  return Values;
}

void Lowering::assertion(Node *Holds) {
  if (!C.Spec.covers(CheckKind::UnreachCall))
    return exitUnless(Holds);
  const Instruction *Own = B.Place;
  for (Frame *In = Top; In->Caller && In->Info->WrapsAssertion; In = In->Caller)
    B.Place = In->Call;
  C.Assertions.push_back(B.Place);
  B.check(CheckKind::UnreachCall, Holds, "assertion fails");
  B.Place = Own;
}

Scalars Lowering::callFunction(const CallBase &Call, const Function &F) {
  for (const Use &Argument : Call.args())
    if (Argument->getType()->isPointerTy() && !F.isIntrinsic() &&
        source::accessesWhole(Call, *Argument))
      checkSubscripts(Argument, !Call.isByValArgument(Argument.getOperandNo()));
  if (F.getName() == HintFunction)
    return arbitraryOf(Call.getType());
  if (C.Spec.isErrorFunction(F) &&
      (F.isDeclaration() || C.Spec.covers(CheckKind::UnreachCall))) {
    assertion(B.truth(false));
    B.stop();
    return {};
  }
  if (F.isIntrinsic())
    return lowerIntrinsic(Call, F);
  // Optimised code may carry the library's own definition of a function.
  if (F.isDeclaration() || F.hasAvailableExternallyLinkage())
    if (std::optional<Scalars> Result = Models.lowerCall(*this, Call, F))
      return convert(*Result, Call.getType());
  return F.isDeclaration() ? callUnknown(Call, F) : callDefined(Call, F);
}

/// Old C may call a function with other types than its definition has.
Scalars Lowering::convert(Scalars Given, Type *To) {
  Fields Wanted = fieldsOf(To);
  if (Given.empty() || Wanted.empty())
    return arbitraryOf(To);
  bool Fits = Given.size() == Wanted.size();
  for (auto [Value, Part] : zip(Given, Wanted)) {
    if (Value->Bits == Part.Bits)
      continue;
    if (Value->isPointer() || Part.Bits == Address || !To->isIntegerTy())
      Fits = false;
    else if (Value->Bits == Exact || Value->Bits > Part.Bits)
      Value = B.resize(Value, Part.Bits, true);
    else
      Value = B.arbitrary(Part.Bits);
  }
  if (Fits)
    return Given;
  unsupported("a call whose types differ from those of the function");
  return arbitraryOf(To);
}

Scalars Lowering::callDefined(const CallBase &Call, const Function &F) {
  std::vector<Scalars> Arguments;
  for (const Argument &Parameter : F.args()) {
    unsigned Number = Parameter.getArgNo();
    Arguments.push_back(convert(
        Number < Call.arg_size() ? scalars(Call.getOperand(Number)) : Scalars(),
        Parameter.getType()));
  }
  return convert(enter(Call, F, Arguments), Call.getType());
}

Scalars Lowering::callBack(const CallBase &Call, const Function &F,
                           ArrayRef<Scalars> Arguments) {
  // The values of the model are in no slots, so a recursion would not save
  // them.
  if (!Top->IsRecursive)
    return enter(Call, F, Arguments);
  unsupported("passing a function to the library in a recursive function");
  return {};
}

Scalars Lowering::enter(const CallBase &Call, const Function &F,
                        ArrayRef<Scalars> Arguments) {
  Frame *Active = Top;
  // The entry frame is never entered again, since it binds the inputs.
  while (Active->Caller && Active->Callee != &F)
    Active = Active->Caller;
  if (Active->Caller)
    return recurse(Call, *Active, Arguments);
  pushFrame(F, &Call);
  return lowerFrame(Arguments);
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

Scalars Lowering::callUnknown(const CallBase &Call, const Function &F) {
  if (C.Spec.Strict && mayBeAbsent(F, Call))
    B.check(CheckKind::ValidDeref, B.negate(B.isZero(addressOf(F))),
            "call of the weak function '" + F.getName() +
                "', which may be absent");
  warnOnce(F, "'" + F.getName() +
                  "' has no body, so it may return anything and write "
                  "whatever it can reach");
  if (Call.hasFnAttr(Attribute::ReturnsTwice)) {
    unsupported("a function that returns twice, such as '" + F.getName() +
                "',");
    return {};
  }
  B.assume(Assumed::MissingFunction, F.getName());
  if (C.Spec.Strict && any_of(Call.args(), mayBeWrittenThrough))
    unsupported("under --strict, passing a pointer to '" + F.getName() +
                "', which has no body,");
  if (!Call.onlyReadsMemory()) {
    // An integer counts too: its load may have read an address.
    Scalars Reachable;
    for (const Value *Argument : Call.args())
      append_range(Reachable, scalars(Argument));
    B.append(Opcode::Havoc, Exact, Reachable);
  }
  if (Call.doesNotReturn() || F.doesNotReturn())
    exitProgram();
  Scalars Result;
  for (const Field &Part : fieldsOf(Call.getType()))
    Result.push_back(Part.Bits == Address
                         ? B.arbitrary(Address)
                         : B.input(Part.Bits, InputOrigin::Call, siteOf(Call)));
  return Result;
}

void Lowering::passArguments(Frame &To, ArrayRef<Scalars> Arguments) {
  for (auto [Parameter, Passed] : zip(To.Callee->args(), Arguments)) {
    Scalars Given = Passed;
    if (To.Caller && Parameter.hasNoAliasAttr() &&
        !Parameter.hasStructRetAttr() && !To.Info->Optimised && !Given.empty())
      Given[0] = To.Promised->restricted(Parameter, Given[0]);
    if (!To.IsRecursive)
      To.Values[&Parameter] = Given;
    else
      for (auto [Carrier, Value] : zip(carriersOf(To, Parameter), Given))
        B.set(Carrier, Value);
  }
}

void Lowering::openRecursion() {
  Frame &Here = *Top;
  bool IsNested = Here.Caller->IsRecursive;
  Here.Outermost = IsNested ? Here.Caller->Outermost : &Here;
  if (!IsNested) {
    Here.BeforeEntry = B.newBlock();
    B.jump(Here.BeforeEntry);
    B.At = Here.BeforeEntry;
    Here.Height = C.newSlot(Exact, "depth");
    B.set(Here.Height, B.exact(0));
  }
  Here.Height = Here.Outermost->Height;
  Here.Bottom = newFrameSlot(Here, Exact);
  Here.Resume = newFrameSlot(Here, Exact);
  B.set(Here.Bottom, B.get(Here.Height));
  B.set(Here.Resume, B.exact(0));
}

Scalars Lowering::recurse(const CallBase &Call, Frame &Target,
                          ArrayRef<Scalars> Arguments) {
  bool WasKnown = true;
  for (Frame *In = Top; In != Target.Caller; In = In->Caller) {
    WasKnown &= In->IsRecursive;
    Recursive.insert(In->Callee);
    In->Promised->reenters(*Target.Promised);
  }
  if (!WasKnown)
    return {};

  if (Top == &Target && !C.Tracking && isTailCall(Call, *Target.Info)) {
    passArguments(Target, Arguments);
    B.jump(Target.Entry);
    return {};
  }
  Suspension Paused{Top, B.newBlock(), B.newBlock()};
  Block *Descend = B.newBlock(), *Resumed = B.newBlock();
  B.jump(Paused.Save);
  B.At = Paused.Save;
  B.jump(Descend);
  B.At = Descend;
  B.set(Target.Height, B.binary(Opcode::Add, B.get(Target.Height), B.exact(1)));
  B.set(Target.Resume, B.exact(int64_t(Target.Suspensions.size())));
  passArguments(Target, Arguments);
  B.jump(Target.Entry);
  Target.Suspensions.push_back(Paused);

  Paused.Restore->Succs.push_back(Resumed);
  Resumed->Preds.push_back(Paused.Restore);
  B.At = Resumed;
  Scalars Result;
  for (Slot *Part : Target.Result)
    Result.push_back(B.get(Part));
  return Result;
}

/// At the end of Top: goes back to a suspended call, if there is one.
void Lowering::closeRecursion() {
  Frame &Here = *Top;
  if (Here.Suspensions.empty())
    return;
  Node *Height = B.get(Here.Height);
  B.ifThen(B.test(Opcode::SLt, B.get(Here.Bottom), Height), [&] {
    B.set(Here.Height, B.binary(Opcode::Sub, Height, B.exact(1)));
    Node *Resume = B.get(Here.Resume);
    for (size_t Number = Here.Suspensions.size(); --Number > 0;)
      B.ifThen(B.test(Opcode::Eq, Resume, B.exact(int64_t(Number))),
               [&] { B.jump(Here.Suspensions[Number].Restore); });
    B.jump(Here.Suspensions[0].Restore);
  });
  Block *After = B.At;
  for (const Suspension &Call : Here.Suspensions)
    if (!exceedsLimits())
      saveAndRestore(Call);
  B.At = After;
}

/// Saves every slot. Those that are not used after the call fall away later.
void Lowering::saveAndRestore(const Suspension &Call) {
  Frame &Owner = *Top->Outermost;
  for (Frame *In = Call.Innermost; In != Top->Caller; In = In->Caller) {
    for (Slot *S : In->Saved) {
      if (S == Top->Bottom)
        continue;
      // Counters of the stack itself are far below 2^63.
      Width Bits = S->Bits == Exact     ? 64
                   : S->Bits == Address ? Address
                                        : unsigned(alignTo(S->Bits, 8));
      int64_t Bytes = Bits == Address ? C.PointerBytes : Bits / 8;
      Node *&Spill = Owner.Spills[S->Id];
      if (!Spill) {
        Object *Stack = C.newObject(Object::Spill, Object::Zero);
        Stack->Name = S->Name.empty() ? "" : "saved_" + S->Name;
        B.At = Owner.BeforeEntry;
        Spill = B.allocate(Stack, B.natural());
      }
      B.At = Call.Save;
      B.store(B.advance(Spill, B.get(Top->Height), Bytes),
              B.resize(B.get(S), Bits, true));
      B.At = Call.Restore;
      Node *Saved = B.load(B.advance(Spill, B.get(Top->Height), Bytes), Bits);
      B.set(S, B.resize(Saved, S->Bits, true));
    }
  }
}

} // namespace cardinal::frontend
