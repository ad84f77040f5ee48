// Numbers a module's globals and sites, and lays values out in registers.

#include "cardinal/Replay/Image.h"
#include "cardinal/Replay/Names.h"
#include "cardinal/Source/Globals.h"
#include "cardinal/Support/Sites.h"

#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal::replay {

/// Larger aggregates stay in memory in all code that clang emits.
static constexpr size_t MaxLeaves = 256;

static bool containsPointer(Type *T) {
  return T->isPointerTy() || any_of(T->subtypes(), containsPointer);
}

static bool storesPointer(const Instruction &I) {
  const auto *Store = dyn_cast<StoreInst>(&I);
  if (!Store)
    return isa<PtrToIntInst>(I) &&
           any_of(I.users(), [](const User *U) { return isa<StoreInst>(U); });
  if (!containsPointer(Store->getValueOperand()->getType()))
    return false;
  // A variable whose address is not taken is never read as bytes.
  const auto *Variable = dyn_cast<AllocaInst>(Store->getPointerOperand());
  return !Variable || any_of(Variable->users(), [&](const User *U) {
    return getLoadStorePointerOperand(U) != Variable &&
           !cast<Instruction>(U)->isLifetimeStartOrEnd();
  });
}

Image::Image(const llvm::Module &M, const Property &Spec, const Library &Libc)
    : Module(M), Spec(Spec), Libc(Libc), Layout(M.getDataLayout()),
      PointerBytes(Layout.getPointerSize()),
      NamesFixedAddress(source::namesFixedAddress(M)),
      HasConstructors(source::hasConstructors(M)),
      CharIsSigned(!M.getFunction("__VERIFIER_nondet_char") ||
                   source::charIsSigned(M)),
      Sites(listSites(M)), Routines(M.size()) {
  for (const Function &F : M) {
    Globals.push_back(&F);
    Optimised |= !F.isDeclaration() && F.hasAtLeastLocalUnnamedAddr();
    SeesErrno |= Libc.locatesErrno(F.getName());
    StoresPointers = StoresPointers || any_of(instructions(F), storesPointer);
  }
  for (const GlobalVariable &Variable : M.globals()) {
    Globals.push_back(&Variable);
    StoresPointers |= containsPointer(Variable.getValueType());
  }
  for (auto [Number, Global] : enumerate(Globals))
    GlobalNumbers[Global] = Number;
  for (auto [Number, Site] : enumerate(Sites))
    SiteNumbers[Site] = Number;
}

Image::~Image() = default;

const Routine &Image::compile(unsigned Number) const {
  Routines[Number] = std::make_unique<Routine>(
      compileFunction(*this, *cast<Function>(Globals[Number])));
  return *Routines[Number];
}

const Names &Image::names() const {
  if (!SourceNames)
    SourceNames = std::make_unique<Names>(Module);
  return *SourceNames;
}

Handler Image::handlerOf(const Function &F) const {
  auto [Entry, IsNew] = Handlers.try_emplace(&F, nullptr);
  if (!IsNew)
    return Entry->second;
  if (Spec.covers(CheckKind::UnreachCall) && Spec.isErrorFunction(F)) {
    Entry->second = failAssertion;
  } else if (F.isIntrinsic()) {
    Handler Found = findIntrinsic(F, Libc);
    Entry->second = Found ? Found : refuseCall;
  } else if (F.isDeclaration() || F.hasAvailableExternallyLinkage()) {
    Entry->second = Libc.handlerOf(F);
  }
  assert((Entry->second || !F.isDeclaration()) && "there is no body to run");
  return Entry->second;
}

bool Image::flatten(Type *T, SmallVectorImpl<Leaf> &Leaves,
                    uint64_t Offset) const {
  if (auto *Struct = dyn_cast<StructType>(T)) {
    if (!Struct->isSized() || Struct->isScalableTy())
      return false;
    const StructLayout *Fields = Layout.getStructLayout(Struct);
    for (auto [K, Field] : enumerate(Struct->elements()))
      if (!flatten(Field, Leaves, Offset + Fields->getElementOffset(K)))
        return false;
    return true;
  }
  if (isa<ArrayType, FixedVectorType>(T)) {
    Type *Element = T->getContainedType(0);
    uint64_t Count = T->isArrayTy()
                         ? T->getArrayNumElements()
                         : cast<FixedVectorType>(T)->getNumElements();
    uint64_t Size = Layout.getTypeAllocSize(Element);
    if (Count > MaxLeaves || Layout.getTypeSizeInBits(Element) != 8 * Size)
      return false;
    for (uint64_t K = 0; K < Count; ++K)
      if (!flatten(Element, Leaves, Offset + K * Size))
        return false;
    return true;
  }
  if (T->isIntegerTy() && T->getIntegerBitWidth() > 64) {
    unsigned High = T->getIntegerBitWidth() - 64;
    Leaves.push_back({Type::getInt64Ty(T->getContext()), Offset});
    Leaves.push_back({Type::getIntNTy(T->getContext(), High), Offset + 8});
    return High <= 64;
  }
  Leaves.push_back({T, Offset});
  bool IsPointer = T->isPointerTy() && T->getPointerAddressSpace() == 0;
  return Leaves.size() <= MaxLeaves &&
         (IsPointer || T->isIntegerTy() || T->isFloatTy() || T->isDoubleTy());
}

unsigned Image::registersFor(Type *T) const {
  SmallVector<Leaf, 4> Leaves;
  if (!flatten(T, Leaves))
    return 0;
  return Leaves.size() +
         count_if(Leaves, [](const Leaf &L) { return L.Type->isPointerTy(); });
}

std::optional<Pointer> Image::addressOf(const Constant &C) const {
  if (isa<ConstantPointerNull, UndefValue>(C))
    return Pointer();
  if (const auto *Number = dyn_cast<ConstantInt>(&C))
    if (Number->getBitWidth() == 8 * PointerBytes)
      return Pointer{Number->getSExtValue(), 0};
  if (const auto *Alias = dyn_cast<GlobalAlias>(&C))
    return addressOf(*Alias->getAliasee());
  if (isa<Function, GlobalVariable>(C)) {
    if (cast<GlobalValue>(C).hasExternalWeakLinkage())
      return std::nullopt;
    return Pointer{0, numberOf(C) + uint64_t(1)};
  }
  const auto *Expr = dyn_cast<ConstantExpr>(&C);
  if (!Expr || Layout.getTypeSizeInBits(C.getType()) != 8 * PointerBytes)
    return std::nullopt;
  if (Expr->getOpcode() == Instruction::IntToPtr ||
      Expr->getOpcode() == Instruction::PtrToInt)
    return addressOf(*Expr->getOperand(0));
  if (Expr->getOpcode() == Instruction::Sub) {
    std::optional<Pointer> A = addressOf(*Expr->getOperand(0));
    std::optional<Pointer> B = addressOf(*Expr->getOperand(1));
    if (!A || !B || A->Tag != B->Tag)
      return std::nullopt;
    return Pointer{int64_t(uint64_t(A->Offset) - uint64_t(B->Offset)), 0};
  }
  const auto *Step = dyn_cast<GEPOperator>(Expr);
  APInt Offset(8 * PointerBytes, 0);
  if (!Step || !Step->accumulateConstantOffset(Layout, Offset))
    return std::nullopt;
  std::optional<Pointer> Base = addressOf(*Expr->getOperand(0));
  return Base ? std::optional(*Base + Offset.getSExtValue()) : std::nullopt;
}

bool Image::evaluate(const Constant &C,
                     SmallVectorImpl<int64_t> &Registers) const {
  unsigned Count = registersFor(C.getType());
  if (Count == 0)
    return false;
  if (isa<UndefValue>(C) || C.isNullValue()) {
    Registers.append(Count, 0);
    return true;
  }
  if (C.getType()->isPointerTy()) {
    std::optional<Pointer> Address = addressOf(C);
    if (Address)
      Registers.append({Address->Offset, int64_t(Address->Tag)});
    return Address.has_value();
  }
  if (isa<ConstantExpr>(C))
    return false;
  if (C.getType()->isAggregateType() || C.getType()->isVectorTy()) {
    for (unsigned K = 0; const Constant *Part = C.getAggregateElement(K); ++K)
      if (!evaluate(*Part, Registers))
        return false;
    return true;
  }
  APInt Bits = isa<ConstantInt>(C)
                   ? cast<ConstantInt>(C).getValue()
                   : cast<ConstantFP>(C).getValueAPF().bitcastToAPInt();
  Bits = Bits.sext(64 * Count);
  for (unsigned K = 0; K < Count; ++K)
    Registers.push_back(int64_t(Bits.extractBitsAsZExtValue(64, 64 * K)));
  return true;
}

} // namespace cardinal::replay
