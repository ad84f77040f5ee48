// The start of a run: global variables, and the arguments of the entry
// function.

#include "cardinal/Replay/Machine.h"
#include "cardinal/Source/Globals.h"
#include "cardinal/Support/Parameters.h"

#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::replay {

/// The size of an object whose true size is not known.
static constexpr uint64_t UnboundedSize = uint64_t(1) << 30;
static constexpr int64_t MaxCommandLineWords = 1 << 16;
static constexpr size_t MaxWordLength = 1 << 13;

void Machine::start() {
  for (const GlobalObject *Global : Program.Globals) {
    const auto *Variable = dyn_cast<GlobalVariable>(Global);
    Object &O =
        Store.allocate(Variable ? Object::Global : Object::Code, 0, Global);
    if (!Variable)
      continue;
    if (Variable->getValueType()->isSized())
      O.Size = Program.Layout.getTypeAllocSize(Variable->getValueType());
    O.Pending = true;
    O.Unbounded = Variable->isDeclaration() && O.Size == 0;
    if (O.Unbounded)
      O.Size = UnboundedSize;
  }
  Steps += 8 * Program.Globals.size() + 500;
  const Function *Entry = Program.Module.getFunction(Program.Spec.Entry);
  if (!Entry || Entry->isDeclaration())
    return refuse("the entry function has no body");
  if (Program.HasConstructors)
    return refuse("constructors and destructors cannot be run");
  if (Program.Layout.isBigEndian() || Program.PointerBytes > 8)
    return refuse("code for this target cannot be run");
  std::vector<int64_t> Values;
  if (Entry->getName() == "main" && Entry->arg_size() >= 2 &&
      Entry->getArg(0)->getType()->isIntegerTy(32) &&
      all_of(drop_begin(Entry->args()),
             [](const Argument &A) { return A.getType()->isPointerTy(); }))
    passCommandLine(*Entry, Values);
  else
    passArguments(*Entry, Values);
  if (int64_t *R = running() ? enter(Program.numberOf(*Entry)) : nullptr)
    llvm::copy(Values, R);
}

/// Whether the function does more with \p Parameter than keep a copy.
static bool isRead(const Argument &Parameter) {
  return any_of(Parameter.users(), [](const User *U) {
    const auto *Store = dyn_cast<StoreInst>(U);
    return !Store || !isa<AllocaInst>(Store->getPointerOperand()) ||
           !Store->getPointerOperand()->hasOneUse();
  });
}

void Machine::passCommandLine(const Function &Main,
                              std::vector<int64_t> &Values) {
  const Argument &Count = *Main.getArg(0), &Words = *Main.getArg(1);
  int64_t Argc = 1;
  if (isRead(Count) || isRead(Words)) {
    Supply From{InputRequest::Argument, &Count, 32};
    Argc = std::max<int64_t>(ask(From), 1);
    record(From, Argc);
  }
  if (Argc > MaxCommandLineWords)
    return refuse("the command line is too long");
  Values.push_back(Argc);
  CommandLine.resize(isRead(Words) ? Argc : 0);
  // The environment, if main takes it, is empty.
  for (const Argument &List : drop_begin(Main.args())) {
    uint64_t Length = &List == &Words ? Argc : 0;
    Object &Array =
        allocate(Object::Argument, (Length + 1) * Program.PointerBytes, List);
    Array.Fill = 0;
    Pointer Start{0, Array.Tag};
    Values.insert(Values.end(), {0, int64_t(Start.Tag)});
    for (uint64_t K = 0; K < Length && isRead(List); ++K) {
      Object &Word = allocate(Object::Argument, 0, List);
      Word.Pending = true;
      Word.Instance = K;
      store(Start + K * Program.PointerBytes, Program.PointerBytes,
            {0, Word.Tag});
    }
  }
}

/// The value of a size expression, which \p Values of the parameters decide.
static std::optional<APInt>
evaluateSize(const Value *V, const DenseMap<const Value *, int64_t> &Values) {
  if (!V->getType()->isIntegerTy())
    return std::nullopt;
  if (const auto *Number = dyn_cast<ConstantInt>(V))
    return Number->getValue();
  if (auto Found = Values.find(V); Found != Values.end())
    return APInt(64, Found->second).trunc(V->getType()->getIntegerBitWidth());
  const auto *I = dyn_cast<Instruction>(V);
  if (isa_and_nonnull<LoadInst>(I)) {
    if (const auto *Global = dyn_cast<GlobalVariable>(I->getOperand(0)))
      if (Global->hasInitializer() && Global->getValueType() == I->getType())
        return evaluateSize(Global->getInitializer(), Values);
    for (const User *U : I->getOperand(0)->users())
      if (isa<StoreInst>(U) && isa<Argument>(U->getOperand(0)) &&
          U->getOperand(0)->getType() == I->getType())
        return evaluateSize(U->getOperand(0), Values);
    return std::nullopt;
  }
  unsigned Code = I ? I->getOpcode() : 0;
  if (isa_and_nonnull<ExtractValueInst>(I)) {
    I = dyn_cast<WithOverflowInst>(I->getOperand(0));
    Code = I ? unsigned(cast<WithOverflowInst>(I)->getBinaryOp()) : 0;
  }
  if (!I || (!Instruction::isCast(Code) && !Instruction::isBinaryOp(Code)))
    return std::nullopt;
  std::optional<APInt> A = evaluateSize(I->getOperand(0), Values);
  if (A && Instruction::isCast(Code)) {
    unsigned Width = V->getType()->getIntegerBitWidth();
    return Code == Instruction::ZExt ? A->zext(Width) : A->sextOrTrunc(Width);
  }
  std::optional<APInt> B =
      A ? evaluateSize(I->getOperand(1), Values) : std::nullopt;
  if (!A || !B)
    return std::nullopt;
  if (Code == Instruction::Add || Code == Instruction::Sub)
    return Code == Instruction::Add ? *A + *B : *A - *B;
  if (Code == Instruction::Mul)
    return *A * *B;
  if ((Code == Instruction::SDiv || Code == Instruction::UDiv) && !B->isZero())
    return Code == Instruction::SDiv ? A->sdiv(*B) : A->udiv(*B);
  return std::nullopt;
}

void Machine::passArguments(const Function &Entry,
                            std::vector<int64_t> &Values) {
  DenseMap<const Value *, int64_t> Numbers;
  for (const Argument &Parameter : Entry.args()) {
    Type *T = Parameter.getType();
    if (Program.registersFor(T) == 1 && T->isSingleValueType()) {
      Supply From{InputRequest::Argument, &Parameter,
                  unsigned(T->getPrimitiveSizeInBits().getFixedValue())};
      From.Floating = T->isFloatingPointTy();
      From.Signed = !Parameter.hasZExtAttr();
      Values.push_back(Numbers[&Parameter] = input(From));
      HasOutsideInput = true;
      if (Entry.getName() == "main" && Entry.arg_size() == 1 && Values[0] < 1)
        return stop(RunState::Rejected, "'argc' is not positive");
      continue;
    }
    if (!T->isPointerTy())
      return refuse("a parameter of the entry function cannot be chosen");
    std::optional<DeclaredSize> Declared = declaredSize(Parameter);
    uint64_t Size = Declared ? Declared->Bytes : 0;
    bool Known = Declared.has_value();
    for (const Value *Factor : Declared.value_or(DeclaredSize()).Factors) {
      // Clang widens a length without its sign, but a negative one is none.
      const auto *Widened = dyn_cast<ZExtInst>(Factor);
      if (Widened && Widened->getSrcTy()->isIntegerTy(32))
        Factor = Widened->getOperand(0);
      std::optional<APInt> Length = evaluateSize(Factor, Numbers);
      if (Length && Length->isNegative())
        return stop(RunState::Rejected, "an array has a negative length");
      Known &= Length.has_value();
      Size = SaturatingMultiply(Size, Length ? Length->getLimitedValue() : 0);
    }
    if (Known && Size > uint64_t(INT64_MAX))
      return refuse("an array parameter is too large");
    Object &O =
        allocate(Object::Argument, Known ? Size : UnboundedSize, Parameter);
    O.Unbounded = !Known;
    ArgumentTags[Parameter.getArgNo()] = O.Tag;
    Values.insert(Values.end(), {0, int64_t(O.Tag)});
  }
}

void Machine::settleString(Object &O, StringRef Text) {
  O.Pending = false;
  O.Size = Text.size() + 1;
  O.Fill = 0;
  for (auto [K, Character] : enumerate(Text))
    store({int64_t(K), O.Tag}, 1, {Character, 0});
  CommandLine[O.Instance] = Text;
  Steps += 2 * SlowSteps * Text.size();
}

void Machine::settle(Object &O) {
  if (const auto *Words = dyn_cast<Argument>(O.Origin)) {
    std::string Text;
    InputRequest Next{InputRequest::ArgumentMemory, Words->getArgNo(),
                      O.Instance, 0, 8};
    for (; Next.Offset < MaxWordLength; ++Next.Offset) {
      auto Character = char(Inputs.value(Next));
      if (Character == 0)
        break;
      Text += Character;
    }
    return settleString(O, Text);
  }
  O.Pending = false;
  const auto &Variable = *cast<GlobalVariable>(O.Origin);
  // Making a stream moves the objects.
  Pointer Start{0, O.Tag};
  if (!source::startsArbitrary(Variable, Program.Spec)) {
    O.Fill = 0;
    initialise(Start, *Variable.getInitializer());
  } else if (Variable.hasInitializer() ||
             !Program.Libc.initialise(*this, Variable, Start)) {
    O.Handed.Supplier = &Variable;
  }
  Object &Settled = Store.slot(Start.Tag);
  Settled.ReadOnly = Variable.isConstant();
  Settled.Readable = Settled.Writable = 0;
}

void Machine::initialise(Pointer At, const Constant &Value) {
  Type *T = Value.getType();
  if (Value.isNullValue() || isa<UndefValue>(Value) || !running())
    return;
  Steps += SlowSteps;
  if (const auto *Data = dyn_cast<ConstantDataSequential>(&Value)) {
    for (auto [K, Byte] : enumerate(Data->getRawDataValues()))
      store(At + K, 1, {Byte, 0});
    Steps += SlowSteps * Data->getRawDataValues().size();
    return;
  }
  if (isa<ConstantStruct, ConstantArray>(Value)) {
    auto *Struct = dyn_cast<StructType>(T);
    for (unsigned K = 0; K < Value.getNumOperands(); ++K) {
      const auto &Part = *cast<Constant>(Value.getOperand(K));
      uint64_t Offset =
          Struct ? Program.Layout.getStructLayout(Struct)->getElementOffset(K)
                 : Program.Layout.getTypeAllocSize(Part.getType()) * K;
      initialise(At + Offset, Part);
    }
    return;
  }
  unsigned Bytes = Program.Layout.getTypeStoreSize(T);
  SmallVector<int64_t, 2> Words;
  if (std::optional<Pointer> Address = Program.addressOf(Value)) {
    store(At, Bytes, *Address);
  } else if (!T->isVectorTy() && Program.evaluate(Value, Words)) {
    for (auto [K, Word] : enumerate(Words))
      store(At + 8 * K, std::min<unsigned>(8, Bytes - 8 * K), {Word, 0});
  } else {
    refuse("the initial value of a variable cannot be computed");
  }
}

} // namespace cardinal::replay
