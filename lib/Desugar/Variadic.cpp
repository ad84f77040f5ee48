// Clang has expanded each `va_arg` for the target already. On x86 that code
// takes an argument from the stack once the registers are used up. So each call
// here lays out its variable arguments as the stack would have them, in a
// struct of just that size, and `va_start` says that no register is left.
// Reading one argument too many is then a read past the end of the struct.

#include "Rewrites.h"

#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/TargetParser/Triple.h"

using namespace llvm;

namespace cardinal {

/// The `va_list` of the System V ABI for x86-64: the offsets of the next
/// integer and floating register in their save area, the next argument on the
/// stack, and that area. On i386 it is only the pointer to the stack.
static StructType *wideListType(IRBuilder<> &B) {
  return StructType::get(B.getInt32Ty(), B.getInt32Ty(), B.getPtrTy(),
                         B.getPtrTy());
}

static bool hasWideLists(const Module &M) {
  return M.getDataLayout().getPointerSize() == 8;
}

static bool hasKnownLists(const Module &M) {
  Triple Target(M.getTargetTriple());
  return Target.isX86() && !Target.isX32() && Target.isOSBinFormatELF();
}

static void startList(VAStartInst &Start, Value *Arguments) {
  // The floating registers follow. No call passes anything in them, so reading
  // one is a fault, and goes through a null pointer.
  constexpr unsigned AfterIntegerRegisters = 48;
  IRBuilder<> B(&Start);
  Value *List = Start.getArgList();
  if (!hasWideLists(*Start.getModule())) {
    B.CreateStore(Arguments, List);
    return;
  }
  Value *Members[] = {B.getInt32(AfterIntegerRegisters),
                      B.getInt32(AfterIntegerRegisters), Arguments,
                      Constant::getNullValue(B.getPtrTy())};
  for (auto [Number, Member] : enumerate(Members))
    B.CreateStore(Member, B.CreateStructGEP(wideListType(B), List, Number));
}

static void copyList(VACopyInst &Copy) {
  IRBuilder<> B(&Copy);
  if (!hasWideLists(*Copy.getModule())) {
    B.CreateStore(B.CreateLoad(B.getPtrTy(), Copy.getSrc()), Copy.getDest());
    return;
  }
  StructType *List = wideListType(B);
  for (auto [Number, Member] : enumerate(List->elements())) {
    Value *Old =
        B.CreateLoad(Member, B.CreateStructGEP(List, Copy.getSrc(), Number));
    B.CreateStore(Old, B.CreateStructGEP(List, Copy.getDest(), Number));
  }
}

static Type *typeOnStack(const CallInst &Call, unsigned Number) {
  return Call.isByValArgument(Number) ? Call.getParamByValType(Number)
                                      : Call.getArgOperand(Number)->getType();
}

/// Each argument starts at a multiple of the size of a pointer.
static Value *packArguments(IRBuilder<> &B, CallInst &Call, unsigned First) {
  const DataLayout &Layout = Call.getModule()->getDataLayout();
  Align Word(Layout.getPointerSize());
  SmallVector<Type *> Members;
  SmallVector<unsigned> Positions;
  for (unsigned K = First; K < Call.arg_size(); ++K) {
    Positions.push_back(Members.size());
    Members.push_back(typeOnStack(Call, K));
    if (uint64_t Gap =
            offsetToAlignment(Layout.getTypeAllocSize(Members.back()), Word))
      Members.push_back(ArrayType::get(B.getInt8Ty(), Gap));
  }
  auto *Record = StructType::create(B.getContext(), Members, "struct.arguments",
                                    /*isPacked=*/true);
  auto *Area = new AllocaInst(Record, 0, nullptr, Word, "variable.arguments",
                              Call.getFunction()->getEntryBlock().begin());
  for (auto [K, Position] : enumerate(Positions)) {
    Value *Given = Call.getArgOperand(First + K);
    Value *To = B.CreateStructGEP(Record, Area, Position);
    if (Call.isByValArgument(First + K))
      B.CreateMemCpy(To, Word, Given, Align(1),
                     Layout.getTypeAllocSize(Members[Position]));
    else
      B.CreateAlignedStore(Given, To, Word);
  }
  return Area;
}

/// The call keeps its arguments, since the front end looks at them for the
/// order of their evaluation.
static void rewriteCall(CallInst &Call, Function &Packed) {
  unsigned Fixed = Packed.arg_size() - 1;
  IRBuilder<> B(&Call);
  SmallVector<Value *> Arguments(Call.args());
  Arguments.insert(Arguments.begin() + Fixed, packArguments(B, Call, Fixed));
  CallInst *Made = B.CreateCall(&Packed, Arguments);
  AttributeList Old = Call.getAttributes();
  SmallVector<AttributeSet> OfArguments;
  for (unsigned K = 0; K < Call.arg_size(); ++K)
    OfArguments.push_back(Old.getParamAttrs(K));
  OfArguments.insert(OfArguments.begin() + Fixed, AttributeSet());
  Made->setAttributes(AttributeList::get(B.getContext(), Old.getFnAttrs(),
                                         Old.getRetAttrs(), OfArguments));
  Made->setCallingConv(Call.getCallingConv());
  Call.replaceAllUsesWith(Made);
  Call.eraseFromParent();
}

/// An argument that is aligned to more than a word is found by rounding an
/// address, and a function whose address is taken has to keep its type.
static bool isPlainCallOf(const Use &U, const Function &F) {
  const auto *Call = dyn_cast<CallInst>(U.getUser());
  if (!Call || !Call->isCallee(&U) || Call->isMustTailCall() ||
      Call->getFunctionType() != F.getFunctionType())
    return false;
  const DataLayout &Layout = F.getParent()->getDataLayout();
  return all_of(seq<unsigned>(F.arg_size(), Call->arg_size()), [&](unsigned K) {
    Type *T = typeOnStack(*Call, K);
    // On x86-64 a float goes in a register of its own kind. From one struct,
    // reading it as an integer would give a value that the machine does not.
    if (hasWideLists(*F.getParent()) && T->isFPOrFPVectorTy())
      return false;
    return T->isSized() && !T->isScalableTy() &&
           Layout.getABITypeAlign(T) <= Layout.getPointerSize();
  });
}

static Function &withOneMoreParameter(Function &F) {
  SmallVector<Type *> Parameters(F.getFunctionType()->params());
  Parameters.push_back(PointerType::get(F.getContext(), 0));
  Function *Packed = Function::Create(
      FunctionType::get(F.getReturnType(), Parameters, /*isVarArg=*/true),
      F.getLinkage(), F.getAddressSpace());
  F.getParent()->getFunctionList().insert(F.getIterator(), Packed);
  Packed->copyAttributesFrom(&F);
  Packed->copyMetadata(&F, 0);
  Packed->takeName(&F);
  Packed->splice(Packed->begin(), &F);
  for (auto [Old, New] : zip(F.args(), Packed->args())) {
    Old.replaceAllUsesWith(&New);
    New.takeName(&Old);
  }
  return *Packed;
}

void rewriteVariadicFunction(Function &F) {
  if (!hasKnownLists(*F.getParent()) ||
      F.getCallingConv() == CallingConv::Win64)
    return;
  SmallVector<VAStartInst *> Starts;
  for (Instruction &I : make_early_inc_range(instructions(F))) {
    if (auto *Start = dyn_cast<VAStartInst>(&I))
      Starts.push_back(Start);
    if (auto *Copy = dyn_cast<VACopyInst>(&I))
      copyList(*Copy);
    if (isa<VACopyInst, VAEndInst>(I))
      I.eraseFromParent();
  }
  if (Starts.empty() ||
      !all_of(F.uses(), [&](const Use &U) { return isPlainCallOf(U, F); }))
    return;
  Function &Packed = withOneMoreParameter(F);
  for (VAStartInst *Start : Starts) {
    startList(*Start, Packed.getArg(Packed.arg_size() - 1));
    Start->eraseFromParent();
  }
  for (User *Call : make_early_inc_range(F.users()))
    rewriteCall(*cast<CallInst>(Call), Packed);
  F.eraseFromParent();
}

} // namespace cardinal
