// Reads debug information, and falls back on the names and types of the IR.

#include "cardinal/Replay/Names.h"

#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/DebugProgramInstruction.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::replay {

Names::Names(const Module &M) : IR(M) {
  for (const GlobalVariable &Global : M.globals()) {
    SmallVector<DIGlobalVariableExpression *, 1> Found;
    Global.getDebugInfo(Found);
    if (!Found.empty())
      Variables[&Global] = Found.front()->getVariable();
  }
  auto Note = [&](const auto &Record) {
    if (Record.getNumVariableLocationOps() == 1 &&
        !isa_and_nonnull<Constant>(Record.getVariableLocationOp(0)))
      Variables.try_emplace(Record.getVariableLocationOp(0),
                            Record.getVariable());
  };
  for (const Function &F : M)
    for (const Instruction &I : instructions(F)) {
      for (const auto &Record : filterDbgVars(I.getDbgRecordRange()))
        Note(Record.get());
      if (const auto *Record = dyn_cast<DbgVariableIntrinsic>(&I))
        Note(*Record);
    }
}

/// The variable that \p V is, or that its value goes to.
const Value &Names::holderOf(const Value &V) const {
  const auto *Local = dyn_cast<AllocaInst>(&V);
  if (Variables.contains(&V) || isa<GlobalValue>(V) ||
      (Local && !Local->isArrayAllocation()))
    return V;
  for (const User *U : V.users()) {
    if (isa<CastInst>(U))
      return holderOf(*U);
    const auto *Store = dyn_cast<StoreInst>(U);
    if (!Store || Store->getValueOperand() != &V)
      continue;
    const Value *Place = Store->getPointerOperand();
    if (isa<AllocaInst, GlobalVariable>(Place))
      return *Place;
    // Only numbers take the name of the array that they are stored in.
    if (V.getType()->isPointerTy())
      break;
    while (isa<GetElementPtrInst, LoadInst>(Place))
      Place = cast<Instruction>(Place)->getOperand(0);
    return *Place;
  }
  return V;
}

std::string Names::nameOf(const Value &V) const {
  const Value &Holder = holderOf(V);
  if (const DIVariable *Variable = Variables.lookup(&Holder))
    return Variable->getName().str();
  const auto *Local = dyn_cast<AllocaInst>(&Holder);
  if (Local && Local->getFunction()->getSubprogram())
    return {};
  StringRef Name = Holder.getName();
  Name.consume_back(".addr");
  bool IsVariable = Local || isa<GlobalValue, Argument>(Holder);
  return IsVariable && !Name.starts_with(".") ? Name.str() : std::string();
}

static const DIType *underlyingType(const DIType *T) {
  while (isa_and_nonnull<DIDerivedType>(T) &&
         T->getTag() != dwarf::DW_TAG_pointer_type)
    T = cast<DIDerivedType>(T)->getBaseType();
  return T;
}

static CellType cellsOfType(const DIType *T) {
  T = underlyingType(T);
  if (!T)
    return {};
  CellType Cell{CellType::Other, T->getSizeInBits() / 8};
  if (T->getTag() == dwarf::DW_TAG_array_type) {
    Cell = cellsOfType(cast<DICompositeType>(T)->getBaseType());
    Cell.InArray = true;
  } else if (T->getTag() == dwarf::DW_TAG_pointer_type) {
    Cell.Kind = CellType::Pointer;
  } else if (T->getTag() == dwarf::DW_TAG_enumeration_type) {
    Cell.Kind = CellType::Signed;
  } else if (const auto *Basic = dyn_cast<DIBasicType>(T)) {
    bool Signed = Basic->getSignedness() == DIBasicType::Signedness::Signed;
    Cell.Kind = Signed ? CellType::Signed : CellType::Unsigned;
    if (Basic->getEncoding() == dwarf::DW_ATE_float)
      Cell.Kind = CellType::Floating;
  }
  return Cell;
}

static CellType cellsOfType(Type *T, const DataLayout &Layout) {
  CellType Cell;
  for (; T->isArrayTy(); T = T->getArrayElementType())
    Cell.InArray = true;
  if (T->isIntegerTy())
    Cell.Kind = CellType::Signed;
  else if (T->isFloatingPointTy())
    Cell.Kind = CellType::Floating;
  else if (T->isPointerTy())
    Cell.Kind = CellType::Pointer;
  if (T->isSized() && !T->isScalableTy())
    Cell.Bytes = Layout.getTypeAllocSize(T);
  return Cell;
}

CellType Names::cellsOf(const Value &Origin) const {
  const Value &Holder = holderOf(Origin);
  const DIVariable *Variable = Variables.lookup(&Holder);
  const DIType *T = Variable ? underlyingType(Variable->getType()) : nullptr;
  const auto *Local = dyn_cast<AllocaInst>(&Origin);
  const auto *Parameter = dyn_cast<Argument>(&Origin);
  bool IsVariable = Local || isa<GlobalVariable>(Origin) ||
                    (Parameter && Parameter->hasByValAttr());
  if (T && IsVariable && &Holder == &Origin)
    return cellsOfType(T);
  CellType Cell;
  if (T && T->getTag() == dwarf::DW_TAG_pointer_type)
    Cell = cellsOfType(cast<DIDerivedType>(T)->getBaseType());
  else if (const auto *Global = dyn_cast<GlobalVariable>(&Origin))
    return cellsOfType(Global->getValueType(), IR.getDataLayout());
  else if (Local)
    Cell = cellsOfType(Local->getAllocatedType(), IR.getDataLayout());
  Cell.InArray |= !Local || Local->isArrayAllocation();
  return Cell;
}

bool Names::isUnsigned(const Value &V) const {
  const DIVariable *Variable = Variables.lookup(&holderOf(V));
  return Variable &&
         cellsOfType(Variable->getType()).Kind == CellType::Unsigned;
}

SmallVector<SourceLoc, 1> Names::inlinedChain(const Instruction &I) const {
  SmallVector<SourceLoc, 1> Chain;
  for (const DILocation *At = I.getDebugLoc(); At; At = At->getInlinedAt())
    Chain.push_back({At->getFilename().str(), At->getLine(), At->getColumn(),
                     At->getScope()->getSubprogram()->getName().str()});
  if (Chain.empty())
    Chain.push_back(locate(*I.getFunction()));
  return Chain;
}

SourceLoc Names::locate(const Value &V) const {
  const auto *I = dyn_cast<Instruction>(&V);
  if (I && I->getDebugLoc())
    return inlinedChain(*I).front();
  const Function *F = I ? I->getFunction() : dyn_cast<Function>(&V);
  if (const auto *Parameter = dyn_cast<Argument>(&V))
    F = Parameter->getParent();
  SourceLoc Loc{IR.getSourceFileName(), 0, 0, F ? F->getName().str() : ""};
  if (const DIVariable *Variable = Variables.lookup(&holderOf(V))) {
    Loc.File = Variable->getFilename();
    Loc.Line = Variable->getLine();
  } else if (F && F->getSubprogram()) {
    Loc.File = F->getSubprogram()->getFilename();
    Loc.Line = F->getSubprogram()->getLine();
  }
  return Loc;
}

} // namespace cardinal::replay
