// Matches the size expressions in a function's prologue with its parameters.

#include "cardinal/Support/Parameters.h"

#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/IntrinsicInst.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/Operator.h"

using namespace llvm;

namespace cardinal {
namespace {

using TextPosition = std::pair<unsigned, unsigned>;

struct ParameterDeclaration {
  const DILocalVariable *Variable = nullptr;
  TextPosition Position;
};

} // namespace

/// The local variable that clang copies \p Parameter to.
static const AllocaInst *homeOf(const Argument &Parameter) {
  const auto *Store = Parameter.hasOneUse()
                          ? dyn_cast<StoreInst>(Parameter.user_back())
                          : nullptr;
  return Store ? dyn_cast<AllocaInst>(Store->getPointerOperand()) : nullptr;
}

static ParameterDeclaration declarationOf(const Argument &Parameter) {
  auto *Home = const_cast<AllocaInst *>(homeOf(Parameter));
  if (!Home)
    return {};
  for (const DbgVariableRecord *Record : findDVRDeclares(Home))
    return {Record->getVariable(),
            {Record->getDebugLoc().getLine(), Record->getDebugLoc().getCol()}};
  return {};
}

static bool isRowLengthUse(const Use &Operand) {
  const auto *Product = cast<Instruction>(Operand.getUser());
  return Product->getOpcode() == Instruction::Mul &&
         (Product->hasNoUnsignedWrap() ||
          (Operand.getOperandNo() == 1 && Product->hasOneUse() &&
           isa<GetElementPtrInst>(Product->user_back()) &&
           Product->getPrevNode() != Operand.get()));
}

/// The values as wide as size_t that \p F computes before it does anything, and
/// that nothing but address arithmetic uses.
static std::vector<const Instruction *> sizeExpressions(const Function &F) {
  std::vector<const Instruction *> Found;
  unsigned Bits = F.getParent()->getDataLayout().getPointerSizeInBits();
  const Instruction *I = &F.getEntryBlock().front();
  while (I) {
    const auto *Branch = dyn_cast<BranchInst>(I);
    if (Branch && I->hasMetadata(LLVMContext::MD_nosanitize) &&
        Branch->getSuccessor(0)->getSinglePredecessor()) {
      I = &Branch->getSuccessor(0)->front();
      continue;
    }
    bool CopiesParameter = isa<StoreInst>(I) && !I->getDebugLoc();
    if (I->isTerminator() || (I->mayHaveSideEffects() && !CopiesParameter))
      break;
    if (I->getType()->isIntegerTy(Bits) && all_of(I->uses(), isRowLengthUse))
      Found.push_back(I);
    I = I->getNextNode();
  }
  return Found;
}

/// Whether a first statement `(void)n;` or `(void)(n > 0);` compiles to the
/// same.
static bool mayBeDiscardedValue(const Instruction &Length) {
  return isa<LoadInst>(Length) ||
         (isa<ZExtInst>(Length) &&
          Length.getOperand(0)->getType()->isIntegerTy(1));
}

/// Whether \p Length, which follows the name of the last parameter on the line
/// of the opening brace, is still before that brace, whose column is not known.
static bool isBeforeBody(const Instruction &Length, const Argument &Last,
                         const ParameterDeclaration &Declared) {
  const DebugLoc &At = Length.getDebugLoc();
  auto [Line, Column] = Declared.Position;
  if (!At || At.getLine() != Line)
    return false;
  size_t NameEnd = Column + Declared.Variable->getName().size();
  // Only `[static n]` gives a parameter both of these attributes.
  return At.getCol() < NameEnd + StringRef("){(void)").size() ||
         (Last.hasNonNullAttr() && Last.getParamAlign());
}

static const DIType *withoutQualifiers(const DIType *T) {
  while (isa_and_nonnull<DIDerivedType>(T) &&
         T->getTag() != dwarf::DW_TAG_pointer_type)
    T = cast<DIDerivedType>(T)->getBaseType();
  return T;
}

/// The size of the constant part of \p T, counting its variable dimensions.
static uint64_t constantBytes(const DIType *T, size_t &VariableDimensions) {
  T = withoutQualifiers(T);
  if (!T || T->getTag() != dwarf::DW_TAG_array_type)
    return T ? T->getSizeInBits() / 8 : 0;
  const auto *Array = cast<DICompositeType>(T);
  uint64_t Bytes = constantBytes(Array->getBaseType(), VariableDimensions);
  for (const DINode *Node : Array->getElements()) {
    const auto *Dimension = dyn_cast<DISubrange>(Node);
    const auto *Count =
        Dimension ? dyn_cast_if_present<ConstantInt *>(Dimension->getCount())
                  : nullptr;
    if (Count && !Count->isNegative())
      Bytes *= Count->getZExtValue();
    else
      ++VariableDimensions;
  }
  return Bytes;
}

/// A size expression belongs to the last parameter that is named before it.
static std::optional<DeclaredSize> sizeByPosition(const Argument &Parameter) {
  const Function &F = *Parameter.getParent();
  ParameterDeclaration Own = declarationOf(Parameter);
  const auto *Pointer = dyn_cast_or_null<DIDerivedType>(
      Own.Variable ? withoutQualifiers(Own.Variable->getType()) : nullptr);
  if (!Pointer)
    return std::nullopt;
  const TextPosition PastBrace{F.getSubprogram()->getScopeLine() + 1, 0};
  TextPosition End = PastBrace;
  for (const Argument &Other : F.args())
    if (TextPosition At = declarationOf(Other).Position; At > Own.Position)
      End = std::min(End, At);
  size_t Inner = 0;
  DeclaredSize Size{constantBytes(Pointer->getBaseType(), Inner), {}};
  for (const Instruction *Length : sizeExpressions(F)) {
    const Instruction *Placed = Length;
    if (!Length->getDebugLoc() && isa<CastInst>(Length))
      Placed = dyn_cast<Instruction>(Length->getOperand(0));
    if (!Placed || !Placed->getDebugLoc())
      continue;
    TextPosition At{Placed->getDebugLoc().getLine(),
                    Placed->getDebugLoc().getCol()};
    if (Own.Position <= At && At < End && Size.Factors.size() <= Inner)
      Size.Factors.push_back(Length);
  }
  if (Size.Bytes == 0 || Size.Factors.size() != Inner + 1 ||
      !Size.Factors.front()->use_empty())
    return std::nullopt;
  const auto &Outer = *cast<Instruction>(Size.Factors.front());
  const DebugLoc &At = Outer.getDebugLoc();
  if (End == PastBrace && mayBeDiscardedValue(Outer) &&
      (!At || At.getLine() + 1 == PastBrace.first) &&
      !isBeforeBody(Outer, Parameter, Own))
    return std::nullopt;
  return Size;
}

/// The one type by which the function indexes \p Parameter, if that is all it
/// does with it.
static Type *indexedType(const Argument &Parameter) {
  const AllocaInst *Home = homeOf(Parameter);
  Type *Element = nullptr;
  if (!Home)
    return nullptr;
  for (const User *Load : Home->users())
    for (const User *U : Load->users()) {
      const auto *Step = dyn_cast<GetElementPtrInst>(U);
      if (!Step || Step->getNumIndices() != 1 ||
          isa<MulOperator>(Step->getOperand(1)) ||
          (Element && Element != Step->getSourceElementType()))
        return nullptr;
      Element = Step->getSourceElementType();
    }
  return Element;
}

/// Without positions to go by, only if each pointer has one size expression.
static std::optional<DeclaredSize> sizeByOrder(const Argument &Parameter) {
  const Function &F = *Parameter.getParent();
  std::vector<const Instruction *> Lengths = sizeExpressions(F);
  size_t Pointers = 0, Own = 0;
  for (const Argument &Other : F.args()) {
    if (&Other == &Parameter)
      Own = Pointers;
    if (Other.getType()->isPointerTy() && (++Pointers, !indexedType(Other)))
      return std::nullopt;
  }
  if (Pointers != Lengths.size() || any_of(Lengths, [](const Instruction *I) {
        return mayBeDiscardedValue(*I);
      }))
    return std::nullopt;
  const DataLayout &Layout = F.getParent()->getDataLayout();
  return DeclaredSize{Layout.getTypeAllocSize(indexedType(Parameter)),
                      {Lengths[Own]}};
}

/// All that one macro expands to has the same position.
static bool hasOwnPosition(const Argument &Parameter) {
  const Function &F = *Parameter.getParent();
  TextPosition Own = declarationOf(Parameter).Position;
  return F.getSubprogram() && none_of(F.args(), [&](const Argument &Other) {
           return &Other != &Parameter && declarationOf(Other).Position == Own;
         });
}

std::optional<DeclaredSize> declaredSize(const Argument &Parameter) {
  const Function &F = *Parameter.getParent();
  if (!Parameter.getType()->isPointerTy() || F.isDeclaration())
    return std::nullopt;
  if (Type *T = Parameter.getPointeeInMemoryValueType())
    return DeclaredSize{F.getParent()->getDataLayout().getTypeAllocSize(T), {}};
  if (uint64_t Bytes = Parameter.getDereferenceableBytes())
    return DeclaredSize{Bytes, {}};
  return hasOwnPosition(Parameter) ? sizeByPosition(Parameter)
                                   : sizeByOrder(Parameter);
}

} // namespace cardinal
