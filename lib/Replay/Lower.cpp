// Chooses the operations for each instruction that is no branch.

#include "Compiler.h"
#include "cardinal/Replay/Names.h"
#include "cardinal/Source/AssertionWrappers.h"
#include "cardinal/Source/Origin.h"
#include "cardinal/Source/Subscripts.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/IntrinsicInst.h"

using namespace llvm;

namespace cardinal::replay {

static uint8_t shiftFor(const Type *T) {
  return 64 - T->getPrimitiveSizeInBits().getFixedValue();
}

void Compiler::lower(const Instruction &I) {
  switch (I.getOpcode()) {
  case Instruction::Alloca:
    if (!Planned.variableAt(&I))
      interpret(I);
    return;
  case Instruction::Load:
    if (!Planned.variableAt(I.getOperand(0)))
      return lowerAccess(I);
    return copy(registerOf(&I), registerOf(I.getOperand(0)), sizeOf(&I));
  case Instruction::Store:
    if (!Planned.variableAt(I.getOperand(1)))
      return lowerAccess(I);
    return lowerAssignment(cast<StoreInst>(I));
  case Instruction::GetElementPtr: {
    AddressForm Address = addressForm(cast<GetElementPtrInst>(I));
    emitAt(Opcode::Address, registerOf(&I), Address);
    if (Program.Spec.Strict && !Planned.Optimised &&
        !source::isAccessed(cast<GEPOperator>(I)))
      emit(Opcode::CheckInBounds, 0, registerOf(&I));
    return;
  }
  case Instruction::ICmp:
    return lowerComparison(cast<ICmpInst>(I));
  case Instruction::Select:
    return lowerSelect(I);
  case Instruction::Freeze:
    return copy(registerOf(&I), plain(I.getOperand(0)), sizeOf(&I));
  case Instruction::ExtractValue:
  case Instruction::InsertValue:
  case Instruction::ExtractElement:
  case Instruction::InsertElement:
    return lowerAggregate(I);
  case Instruction::Call:
    return lowerCall(cast<CallInst>(I));
  case Instruction::Ret:
    if (I.getNumOperands() == 0)
      emit(Opcode::Return);
    else
      emit(Opcode::Return, 0, plain(I.getOperand(0)),
           Program.registersFor(I.getOperand(0)->getType()));
    return;
  case Instruction::FCmp:
  case Instruction::FNeg:
  case Instruction::Unreachable:
    return interpret(I);
  default:
    if (I.isBinaryOp())
      return isNarrowInteger(I.getType()) ? lowerArithmetic(I) : interpret(I);
    if (I.isCast())
      return lowerCast(I);
    Refused = true;
  }
}

void Compiler::interpret(const Instruction &I) {
  SmallVector<Reg, 4> Operands;
  for (const Value *Operand : I.operands()) {
    bool IsCallee = isa<CallBase>(I) && isa<Function>(Operand) &&
                    Operands.size() + 1 == I.getNumOperands();
    Operands.push_back(IsCallee ? number(0) : plain(Operand));
    Refused |= Operand->getType()->isVectorTy() && !isa<CallBase>(I);
  }
  Reg Result = I.getType()->isVoidTy() ? 0 : registerOf(&I);
  emit(Opcode::Interpret, Result, Code.Operands.size()).Imm =
      isa<CallBase>(I) ? int64_t(Program.siteOf(I)) : -1;
  append_range(Code.Operands, Operands);
}

static Opcode arithmeticFor(unsigned Operation, bool Signed) {
  switch (Operation) {
  case Instruction::Add:
    return Signed ? Opcode::AddSigned : Opcode::Add;
  case Instruction::Sub:
    return Signed ? Opcode::SubSigned : Opcode::Sub;
  case Instruction::Mul:
    return Signed ? Opcode::MulSigned : Opcode::Mul;
  case Instruction::SDiv:
    return Opcode::SDiv;
  case Instruction::SRem:
    return Opcode::SRem;
  case Instruction::UDiv:
    return Opcode::UDiv;
  case Instruction::URem:
    return Opcode::URem;
  case Instruction::Shl:
    return Opcode::Shl;
  case Instruction::LShr:
    return Opcode::LShr;
  case Instruction::AShr:
    return Opcode::AShr;
  case Instruction::And:
    return Opcode::And;
  case Instruction::Or:
    return Opcode::Or;
  default:
    return Opcode::Xor;
  }
}

void Compiler::lowerArithmetic(const Instruction &I) {
  const Value *Left = I.getOperand(0), *Right = I.getOperand(1);
  uint8_t Shift = shiftFor(I.getType());
  if (Planned.isTagged(&I)) {
    bool Adds = I.getOpcode() == Instruction::Add;
    Reg A = tagged(Left), B = tagged(Right);
    emit(Adds ? Opcode::AddTagged : Opcode::SubTagged, registerOf(&I), A, B)
        .Shift = Shift;
    return;
  }
  bool HasFlags = isa<OverflowingBinaryOperator>(I);
  bool Signed = HasFlags && I.hasNoSignedWrap();
  // The size of a variable-length array must not wrap.
  bool IsSize = source::isExtentProduct(I) && !Planned.Optimised;
  if (IsSize || (Signed && I.isShift()))
    return interpret(I);
  if (Signed && !Planned.Optimised && source::isRowOffset(I))
    Shift = 0;
  Reg A = plain(Left), B = plain(Right), Poison = poisonOf(&I);
  Op &Operation =
      emit(arithmeticFor(I.getOpcode(), Signed), registerOf(&I), A, B, Poison);
  Operation.Shift = Shift;
  Operation.Imm = Planned.Poison.defers(I);
}

void Compiler::lowerComparison(const ICmpInst &Compare) {
  const Value *Left = Compare.getOperand(0), *Right = Compare.getOperand(1);
  bool OfAddresses = Left->getType()->isPointerTy() || Planned.isTagged(Left) ||
                     Planned.isTagged(Right);
  if (!OfAddresses && !isNarrowInteger(Left->getType()))
    return interpret(Compare);
  Reg A = OfAddresses ? tagged(Left) : plain(Left);
  Reg B = OfAddresses ? tagged(Right) : plain(Right);
  Reg Result = registerOf(&Compare);
  ICmpInst::Predicate Test = Compare.getPredicate();
  if (Compare.isEquality()) {
    bool Negated = Test == ICmpInst::ICMP_NE;
    if (OfAddresses)
      emit(Opcode::SameAddress, Result, A, B).Imm = Negated ? -1 : 0;
    else
      emit(Negated ? Opcode::NotEqual : Opcode::Equal, Result, A, B);
    return;
  }
  if (ICmpInst::isGT(Test) || ICmpInst::isGE(Test))
    std::swap(A, B);
  bool Strict = ICmpInst::isStrictPredicate(Test);
  Opcode Kind = Strict ? Opcode::Less : Opcode::LessEqual;
  if (!Compare.isSigned())
    Kind = Strict ? Opcode::Below : Opcode::BelowEqual;
  if (OfAddresses)
    emit(Opcode::OrderAddresses, Result, A, B).Imm = int64_t(Kind);
  else
    emit(Kind, Result, A, B);
}

void Compiler::lowerCast(const Instruction &I) {
  const Value *Operand = I.getOperand(0);
  Type *From = Operand->getType(), *To = I.getType();
  unsigned Width = 8 * Program.PointerBytes;
  if (isa<PtrToIntInst>(I) && To->isIntegerTy(Width))
    return copy(registerOf(&I), registerOf(Operand), 2);
  if (isa<IntToPtrInst>(I) && From->isIntegerTy(Width))
    return copy(registerOf(&I), tagged(Operand), 2);
  if (isa<BitCastInst>(I) && !From->isVectorTy() && !To->isVectorTy())
    return copy(registerOf(&I), plain(Operand), sizeOf(&I));
  if (!isNarrowInteger(From) || !isNarrowInteger(To))
    return interpret(I);
  Reg A = plain(Operand);
  if (Program.Spec.Strict && !Planned.Optimised && source::readsBool(I))
    emit(Opcode::CheckBool, 0, A);
  if (isa<ZExtInst>(I))
    emit(Opcode::And, registerOf(&I), A,
         number(int64_t(zeroExtend(-1, shiftFor(From)))));
  else
    emit(Opcode::Truncate, registerOf(&I), A).Shift = shiftFor(To);
}

void Compiler::lowerSelect(const Instruction &I) {
  Refused |= I.getOperand(0)->getType()->isVectorTy();
  Reg Condition = plain(I.getOperand(0));
  Reg Then = operandFor(I.getOperand(1), &I);
  Reg Else = operandFor(I.getOperand(2), &I);
  for (unsigned K = 0; K < sizeOf(&I); ++K)
    emit(Opcode::Select, registerOf(&I) + K, Condition, Then + K, Else + K);
}

void Compiler::lowerAggregate(const Instruction &I) {
  Type *Part = I.getOperand(0)->getType();
  SmallVector<unsigned, 2> Path;
  if (const auto *Extract = dyn_cast<ExtractValueInst>(&I))
    append_range(Path, Extract->indices());
  else if (const auto *Insert = dyn_cast<InsertValueInst>(&I))
    append_range(Path, Insert->indices());
  else if (const auto *Lane =
               dyn_cast<ConstantInt>(I.getOperand(I.getNumOperands() - 1)))
    Path.push_back(Lane->getLimitedValue(1U << 16));
  unsigned Skipped = 0;
  for (unsigned Index : Path) {
    bool IsStruct = Part->isStructTy();
    for (unsigned K = 0; K < Index; ++K)
      Skipped += Program.registersFor(Part->getContainedType(IsStruct ? K : 0));
    Part = Part->getContainedType(IsStruct ? Index : 0);
  }
  unsigned Count = Program.registersFor(Part);
  if (Path.empty() || Skipped + Count > sizeOf(I.getOperand(0))) {
    Refused = true;
    return;
  }
  Reg Whole = registerOf(I.getOperand(0));
  if (isa<ExtractValueInst, ExtractElementInst>(I))
    return copy(registerOf(&I), Whole + Skipped, Count);
  copy(registerOf(&I), Whole, sizeOf(&I));
  copy(registerOf(&I) + Skipped, plain(I.getOperand(1)), Count);
}

void Compiler::lowerAssignment(const StoreInst &Store) {
  const Value *Variable = Store.getPointerOperand();
  const Value *Stored = Store.getValueOperand();
  Reg From = operandFor(Stored, Variable), To = registerOf(Variable);
  // The one operation that has just computed the value can deliver it.
  const Value *Producer = Planned.aliasOf(Stored);
  if (!Producer || !Planned.isCheckedArithmetic(Producer))
    Producer = Stored;
  bool Delivers = Code.Ops.size() > RunStart && Stored->hasOneUse() &&
                  sizeOf(Variable) == 1 && !Planned.isTagged(Stored) &&
                  Code.Origins.back().Source == Producer &&
                  !Code.Origins.back().Assignment &&
                  Code.Ops.back().D == From && !isa<LoadInst>(Producer) &&
                  Code.Ops.back().Code < Opcode::IfEqual;
  if (Delivers)
    Code.Ops.back().D = To;
  else
    copy(To, From, sizeOf(Variable));
  if (!Refused)
    Code.Origins.back().Assignment = &Store;
}

Op &Compiler::emitAt(Opcode Kind, Reg D, AddressForm Address) {
  if (!isInt<32>(Address.Offset)) {
    Reg Moved = newRegisters(2);
    emit(Opcode::Address, Moved, Address.Base, number(Address.Offset)).Imm = 1;
    Address.Base = Moved;
    Address.Offset = 0;
  }
  Op &Access = emit(Kind, D, Address.Base, Address.Index, Reg(Address.Offset));
  Access.Imm = Address.Scale;
  return Access;
}

/// Offsets are exact even where they exceed the address space, since a declared
/// array is as large as declared.
Compiler::AddressForm Compiler::addressForm(const GetElementPtrInst &Step) {
  AddressForm Form{registerOf(Step.getPointerOperand()), number(0)};
  Refused |= !Step.getType()->isPointerTy() ||
             Step.getSourceElementType()->isScalableTy();
  for (auto Level = gep_type_begin(Step);
       !Refused && Level != gep_type_end(Step); ++Level) {
    const Value *Index = Level.getOperand();
    const auto *Fixed = dyn_cast<ConstantInt>(Index);
    int64_t Distance = 0;
    if (StructType *Struct = Level.getStructTypeOrNull()) {
      Distance = int64_t(Program.Layout.getStructLayout(Struct)
                             ->getElementOffset(Fixed->getZExtValue())
                             .getFixedValue());
    } else if (!isNarrowInteger(Index->getType())) {
      Refused = true;
    } else {
      auto Scale = int64_t(
          Level.getSequentialElementStride(Program.Layout).getFixedValue());
      if (Fixed) {
        Refused |= MulOverflow(Fixed->getSExtValue(), Scale, Distance) != 0;
      } else {
        if (Form.Scale != 0) {
          Reg Row = newRegisters(2);
          emitAt(Opcode::Address, Row, Form);
          Form = {Row, 0};
        }
        Form.Index = plain(Index);
        Form.Scale = Scale;
      }
    }
    Refused |= AddOverflow(Form.Offset, Distance, Form.Offset) != 0;
  }
  return Form;
}

/// C bounds a subscript by its own array, also inside a larger object. An
/// address that is only taken may be the end of the array, and under SV-COMP's
/// properties anything.
void Compiler::checkSubscript(const GEPOperator &Step, bool IsAccessed) {
  std::optional<source::Subscript> Own =
      source::subscriptOf(Step, Program.Layout);
  if (!Own || Own->MayGoOn ||
      (!IsAccessed && (Program.Spec.Kind != Property::Everything ||
                       !source::isWrittenAsSubscript(Step) ||
                       source::isRowOffset(*Own->Index))))
    return;
  Reg Index = plain(Own->Index);
  emit(Opcode::CheckIndex, 0, Index, plain(Own->Length)).Imm =
      !IsAccessed && !source::hasMemberSelected(Step);
}

/// Those of \p I itself, and of the constant addresses among its operands.
void Compiler::checkSubscripts(const Instruction &I) {
  if (Planned.Optimised || isa<PHINode>(I))
    return;
  const auto *Own = dyn_cast<GEPOperator>(&I);
  bool IsAccessed = Own && source::isAccessed(*Own);
  for (const Value *Operand : I.operands()) {
    if (!isa<ConstantExpr>(Operand))
      continue;
    SmallVector<source::Subscript, 2> Accessed;
    if (IsAccessed || (!Own && source::accessesWhole(I, *Operand)))
      Accessed = source::subscriptsIn(Own ? &I : Operand, Program.Layout);
    for (const auto *Step = dyn_cast<GEPOperator>(Operand); Step;
         Step = dyn_cast<GEPOperator>(Step->getPointerOperand()))
      checkSubscript(*Step, any_of(Accessed, [&](const source::Subscript &S) {
        return S.Step == Step;
      }));
  }
  if (Own)
    checkSubscript(*Own, IsAccessed);
}

static Opcode accessFor(bool Writes, unsigned Bits, bool Tagged) {
  if (Tagged)
    return Writes ? Opcode::StoreTagged : Opcode::LoadTagged;
  if (Bits < 8 || !isPowerOf2_32(Bits))
    return Writes ? Opcode::StoreBytes : Opcode::LoadBytes;
  Opcode First = Writes ? Opcode::Store8 : Opcode::Load8;
  return Opcode(unsigned(First) + Log2_32(Bits / 8));
}

void Compiler::lowerAccess(const Instruction &I) {
  bool Writes = isa<StoreInst>(I);
  const Value *Data = Writes ? I.getOperand(0) : &I;
  const Value *Target = getLoadStorePointerOperand(&I);
  AddressForm Address = Planned.isFused(Target)
                            ? addressForm(*cast<GetElementPtrInst>(Target))
                            : AddressForm{registerOf(Target), number(0)};
  SmallVector<Leaf, 2> Leaves;
  if (!Program.flatten(Data->getType(), Leaves)) {
    Refused = true;
    return;
  }
  Reg Next = registerOf(Data);
  if (Align Needed = getLoadStoreAlignment(const_cast<Instruction *>(&I));
      Program.Spec.Strict && Needed > 1)
    emit(Opcode::CheckAlignment, 0, Address.Base).Imm = int64_t(Needed.value());
  if (I.isVolatile()) {
    Refused |= Leaves.size() != 1;
    Op &Special = emit(Opcode::Volatile, Next, Address.Base, /*Skipped=*/1);
    Special.Imm = Program.Spec.Strict;
    Special.Bytes = sizeOf(Data) == 2;
  }
  for (const Leaf &Part : Leaves) {
    bool Tagged = Part.Type->isPointerTy() || Planned.isTagged(Data);
    unsigned Bits = Program.Layout.getTypeSizeInBits(Part.Type);
    AddressForm Place = Address;
    Refused |=
        AddOverflow(Place.Offset, int64_t(Part.Offset), Place.Offset) != 0;
    Op &Access = emitAt(accessFor(Writes, Bits, Tagged), Next, Place);
    Access.Shift = 64 - Bits;
    Access.Bytes = divideCeil(Bits, 8);
    Next += Tagged ? 2 : 1;
  }
}

bool signaturesAgree(const CallBase &Call, const Function &Callee) {
  if (Call.arg_size() < Callee.arg_size() ||
      (!Call.use_empty() && Call.getType() != Callee.getReturnType()))
    return false;
  return all_of(Callee.args(), [&](const Argument &Parameter) {
    return Call.getArgOperand(Parameter.getArgNo())->getType() ==
           Parameter.getType();
  });
}

/// Whether the code of \p F only returns when its one argument is not zero, as
/// that of an assertion does.
static bool returnsUnlessZero(const Image &Program, const Function &F) {
  if (F.arg_size() != 1 || !isNarrowInteger(F.getArg(0)->getType()) ||
      !F.getReturnType()->isVoidTy() || !source::isAssertionWrapper(F))
    return false;
  const Routine &Code = Program.routine(Program.numberOf(F));
  const Op *Test = Code.Ops.data();
  Reg Tested = 0;
  if (Test->Code == Opcode::Move && Test->A == 0)
    Tested = Test++->D;
  // Any other register still has its first value.
  return Test->Code == Opcode::IfEqual && Test->A == Tested && Test->B != 0 &&
         Test->B != Tested && Code.Registers[Test->B] == 0 &&
         Code.Ops[Test->C].Code == Opcode::Return;
}

void Compiler::findMemberArrays(const CallInst &Call, StringRef Name) {
  if (Planned.Optimised || !Program.Spec.covers(CheckKind::ValidDeref))
    return;
  bool OnBytes = isa<IntrinsicInst>(Call) || Program.Libc.worksOnBytes(Name);
  for (unsigned K = 0; K < Call.arg_size(); ++K)
    if (auto Array = source::memberArrayOf(Call, K, OnBytes);
        Array && !Array->InDoubt && (Array->AlwaysBinds || Program.Spec.Strict))
      Code.Members[{&Call, K}] = {*Array, registerOf(Array->Start)};
}

void Compiler::lowerCall(const CallInst &Call) {
  if (isa<DbgInfoIntrinsic, NoAliasScopeDeclInst>(Call))
    return;
  Refused |= Call.isInlineAsm();
  if (Planned.isCheckedArithmetic(&Call)) {
    const auto &Checked = cast<WithOverflowInst>(Call);
    Reg A = plain(Checked.getLHS()), B = plain(Checked.getRHS());
    emit(arithmeticFor(Checked.getBinaryOp(), true), registerOf(&Call), A, B)
        .Shift = shiftFor(Checked.getLHS()->getType());
    return;
  }
  if (Call.isLifetimeStartOrEnd()) {
    const Value *Address = Call.getArgOperand(Call.arg_size() - 1);
    if (!Planned.variableAt(Address))
      return interpret(Call);
    // A pointer that has gone out of scope keeps no block alive.
    if (sizeOf(Address) == 2 && Program.Spec.covers(CheckKind::ValidMemtrack))
      copy(registerOf(Address), number(0), 2);
    return;
  }
  const auto *Callee = dyn_cast<Function>(Call.getCalledOperand());
  if (Callee && Program.handlerOf(*Callee))
    findMemberArrays(Call, source::withoutVersion(Callee->getName()));
  if (!Callee || Program.handlerOf(*Callee) || !signaturesAgree(Call, *Callee))
    return interpret(Call);
  SmallVector<Reg, 8> Passed;
  for (const Argument &Parameter : Callee->args()) {
    Reg First = plain(Call.getArgOperand(Parameter.getArgNo()));
    for (unsigned K = 0; K < Program.registersFor(Parameter.getType()); ++K)
      Passed.push_back(First + K);
  }
  Reg Result = Call.use_empty() ? NoRegister : registerOf(&Call);
  if (returnsUnlessZero(Program, *Callee))
    emit(Opcode::SkipUnlessZero, 0, Passed.front());
  emit(Opcode::Call, Result, Code.Operands.size(), Passed.size(),
       Program.numberOf(*Callee));
  append_range(Code.Operands, Passed);
}

} // namespace cardinal::replay
