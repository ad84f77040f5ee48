// Lowers variables, addresses, loads and stores.

#include "DebugInfo.h"
#include "Limits.h"
#include "Lowering.h"

#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

int64_t Lowering::sizeOf(Type *T) {
  if (T->isSized() && !T->isScalableTy())
    return int64_t(Layout.getTypeAllocSize(T).getFixedValue());
  unsupported("a type without a fixed size");
  return 0;
}

static Type *typeOfLocal(const Local &L) {
  if (const auto *Parameter = dyn_cast<Argument>(L.Storage))
    return Parameter->getParamByValType();
  return cast<AllocaInst>(L.Storage)->getAllocatedType();
}

void Lowering::declareLocals(Frame &In) {
  for (const Local &L : In.Info->Locals) {
    const DIType *SourceType = L.Source ? L.Source->getType() : nullptr;
    Slot *Variable = nullptr;
    Object *Target = nullptr;
    if (L.IsScalar) {
      Variable = newFrameSlot(In, widthOf(typeOfLocal(L)).value_or(8), L.Name);
      Variable->Declared = signOf(SourceType);
      Variable->SourceType = SourceType;
      Variable->KeepsAlive = true;
    } else {
      Target = C.newObject(Object::Stack, Object::Uninitialised);
      Target->Site = isa<Argument>(L.Storage) ? NoSite : siteOf(*L.Storage);
      Target->Shape = typeOfLocal(L);
      Target->Name = L.Name;
      Target->SourceType = SourceType;
    }
    In.Variables.push_back(Variable);
    In.Objects.push_back(Target);
  }
}

/// The extents that clang multiplied to \p Count, outermost first.
static SmallVector<const Value *, 4> factorsOf(const Value *Count) {
  SmallVector<const Value *, 4> Factors;
  for (; isExtentProduct(*Count); Count = cast<User>(Count)->getOperand(0))
    Factors.push_back(cast<User>(Count)->getOperand(1));
  Factors.push_back(Count);
  std::reverse(Factors.begin(), Factors.end());
  return Factors;
}

/// A declared array is as large as declared, even past the address space.
Node *Lowering::extentOf(const Value *V) {
  Node *Product = nullptr;
  for (const Value *Factor : factorsOf(V)) {
    Node *Next = B.resize(scalar(Factor), Exact, false);
    Product = Product ? B.binary(Act::Mul, Product, Next) : Next;
  }
  return Product;
}

/// Clang zero-extends an extent whatever its type, so this goes by where the
/// value comes from.
void Lowering::excludeNegativeExtent(const Value *V) {
  if (isa<ZExtInst>(V))
    V = cast<User>(V)->getOperand(0);
  const Local *Variable = isa<LoadInst>(V)
                              ? Top->Info->local(cast<User>(V)->getOperand(0))
                              : nullptr;
  const auto *Result = dyn_cast<OverflowingBinaryOperator>(V);
  if (Top->Info->Optimised ||
      !((Variable && Variable->Source &&
         signOf(Variable->Source->getType()) == Sign::Signed) ||
        (Result && Result->hasNoSignedWrap())))
    return;
  Node *Extent = scalar(V);
  stopUnless(B.negate(B.test(Act::SLt, Extent, C.zero(Extent->Bits))));
}

void Lowering::beginLocal(const Local &L) {
  if (Slot *Variable = Top->Variables[L.Number])
    return B.set(Variable, B.uninitialised(Variable->Bits, siteOf(*L.Storage)));

  Scalars Sizes{B.exact(sizeOf(typeOfLocal(L)))};
  const auto *Declaration = dyn_cast<AllocaInst>(L.Storage);
  if (Declaration && Declaration->isArrayAllocation()) {
    if (Top->IsRecursive && !L.Save && !Declaration->isStaticAlloca())
      unsupported("alloca in a recursive function");
    const Value *Count = Declaration->getArraySize();
    if (L.Save && L.Source && C.Spec.Kind != Property::Everything)
      for (const Value *Extent : factorsOf(Count))
        excludeNegativeExtent(Extent);
    Top->Objects[L.Number]->ElementBytes = int64_t(Sizes[0]->Value);
    Sizes[0] = B.binary(Act::Mul, Sizes[0], extentOf(Count));
    if (!Top->Info->Optimised && isExtentProduct(*Count))
      for (const Value *Extent : factorsOf(Count))
        Sizes.push_back(extentOf(Extent));
  }
  Node *Original = Declaration ? nullptr : scalar(L.Storage);
  Node *Start = B.allocate(Top->Objects[L.Number], Sizes);
  if (Original)
    copyBytes(Start, Original, Sizes[0], /*MayOverlap=*/true);
  define(*L.Storage, {Start});
}

void Lowering::endLocal(const Local &L) {
  // As in SV-COMP, what the entry function holds to its end is not lost.
  if (C.Tracking && !Top->Caller &&
      (L.Source ? isa<DISubprogram>(L.Source->getScope()) : !L.IsScoped))
    return;
  if (Slot *Variable = Top->Variables[L.Number]) {
    if (C.Tracking && Variable->Bits == Address)
      B.set(Variable, C.zero(Address));
    return;
  }
  // Under recursion, the blocks of the suspended calls live on.
  Scalars Latest;
  if (Top->IsRecursive)
    Latest = scalars(L.Storage);
  B.append(Act::End, Exact, Latest)->Target = Top->Objects[L.Number];
  if (Top->IsRecursive)
    define(*L.Storage, {C.zero(Address)});
}

static bool isDereferencedAtOnce(const Value &Pointer, unsigned Depth = 0) {
  constexpr unsigned MostSteps = 8;
  return isa<Instruction>(Pointer) && Depth < MostSteps &&
         all_of(
             Pointer.users(),
             [&](const User *U) {
               if (const auto *Step = dyn_cast<GetElementPtrInst>(U))
                 return Step->getNumIndices() > 1 &&
                        isa<Constant>(Step->getOperand(1)) &&
                        cast<Constant>(Step->getOperand(1))->isNullValue() &&
                        isDereferencedAtOnce(*Step, Depth + 1);
               return getLoadStorePointerOperand(U) == &Pointer;
             });
}

Node *Lowering::lowerAddress(const GEPOperator &Step) {
  Node *Pointer = scalar(Step.getPointerOperand());
  Type *Shape = Step.getSourceElementType();
  if (sizeOf(Shape); !B.isReachable())
    return Pointer;
  for (auto It = gep_type_begin(Step); It != gep_type_end(Step); ++It) {
    const Value *Index = It.getOperand();
    if (StructType *Record = It.getStructTypeOrNull()) {
      uint64_t Offset = Layout.getStructLayout(Record)->getElementOffset(
          cast<ConstantInt>(Index)->getZExtValue());
      Pointer = B.offset(Pointer, int64_t(Offset));
      continue;
    }
    Node *Steps;
    if (!Top->Info->Optimised && isRowOffset(*Index)) {
      const auto *Product = cast<User>(Index);
      Node *Row = B.resize(scalar(Product->getOperand(0)), Exact, true);
      Steps = B.binary(Act::Mul, Row, extentOf(Product->getOperand(1)));
    } else {
      Steps = scalar(Index);
    }
    if (Steps->Bits != Exact && Steps->Bits != 8 * C.PointerBytes)
      Steps = B.resize(Steps, 8 * C.PointerBytes, true);
    Pointer = B.advance(Pointer, Steps, sizeOf(It.getIndexedType()));
    Pointer->Subscript = isDereferencedAtOnce(Step);
    Pointer->Shape = std::exchange(Shape, nullptr);
  }
  return Pointer;
}

void Lowering::checkIndex(const Value *Index, Node *Count, bool Writes) {
  B.check(CheckKind::ValidDeref,
          B.isIndex(B.resize(scalar(Index), Exact, true), Count),
          Twine(Writes ? "write" : "read") +
              " outside an array that is a row or a member of an object");
}

/// For `a[i][j]` with rows of variable length, where \p Step adds j.
void Lowering::checkRowIndex(const GEPOperator &Step, bool Writes) {
  const auto *Outer = dyn_cast<GEPOperator>(Step.getPointerOperand());
  if (!Outer || Outer->getNumIndices() != 1 ||
      !isRowOffset(*Outer->getOperand(1)) ||
      Outer->getSourceElementType() != Step.getSourceElementType())
    return;
  auto Extents = factorsOf(cast<User>(Outer->getOperand(1))->getOperand(1));
  const Value *Index = Step.getOperand(1);
  size_t InnerCount = 0;
  if (isRowOffset(*Index)) {
    InnerCount = factorsOf(cast<User>(Index)->getOperand(1)).size();
    Index = cast<User>(Index)->getOperand(0);
  }
  if (Extents.size() != InnerCount + 1)
    return;
  checkRowIndex(*Outer, Writes);
  checkIndex(Index, extentOf(Extents[0]), Writes);
}

static Type *declaredTypeOf(const Value *Pointer) {
  if (const auto *Variable = dyn_cast<AllocaInst>(Pointer))
    return Variable->isArrayAllocation() ? nullptr
                                         : Variable->getAllocatedType();
  const auto *Global = dyn_cast<GlobalVariable>(Pointer);
  return Global ? Global->getValueType() : nullptr;
}

/// C bounds each subscript by its own array, also within a larger object. Only
/// the subscripts that are written in the dereferenced expression are checked
/// so: a pointer may walk over all of the object.
void Lowering::checkSubscripts(const Value *Pointer, bool Writes) {
  const auto *Step = dyn_cast<GEPOperator>(Pointer);
  if (!Step || Top->Info->Optimised)
    return;
  if (Step->getNumIndices() == 1)
    return checkRowIndex(*Step, Writes);
  if (Step->getNumIndices() != 2 || !isa<ConstantInt>(Step->getOperand(1)) ||
      !cast<ConstantInt>(Step->getOperand(1))->isZero())
    return;
  // An enclosing `&a[i]` is written with the type of the element.
  const auto *Outer = dyn_cast<GEPOperator>(Step->getPointerOperand());
  if (Outer && Outer->getResultElementType() == Step->getSourceElementType())
    checkSubscripts(Outer, Writes);

  // An array of one element at the end of a struct may stand for a longer one.
  auto *Array = dyn_cast<ArrayType>(Step->getSourceElementType());
  Type *Whole = declaredTypeOf(Step->getPointerOperand());
  if (Array && Array->getNumElements() > 1 &&
      !(Whole && Whole->isSized() && sizeOf(Whole) == sizeOf(Array)))
    checkIndex(Step->getOperand(2), B.exact(int64_t(Array->getNumElements())),
               Writes);
}

static Width widthInMemory(Width Bits) {
  return Bits == Address ? Bits : Width(alignTo(Bits, 8));
}

Scalars Lowering::lowerLoad(const LoadInst &I) {
  if (const Local *L = Top->Info->local(I.getOperand(0)); L && L->IsScalar)
    return {B.get(Top->Variables[L->Number])};
  if (I.getType()->isPointerTy() && isStandardStream(*I.getPointerOperand()))
    return {C.newNode(Act::Foreign, Address)};
  Fields Parts = fieldsOf(I.getType());
  if (Parts.empty())
    return {};
  Node *Pointer = scalar(I.getPointerOperand());
  checkSubscripts(I.getPointerOperand(), false);
  B.access(Pointer, B.exact(int64_t(Layout.getTypeStoreSize(I.getType()))),
           false);
  Scalars Values;
  for (const Field &Part : Parts)
    Values.push_back(B.resize(
        B.load(B.offset(Pointer, Part.Offset), widthInMemory(Part.Bits)),
        Part.Bits, false));
  return Values;
}

void Lowering::lowerStore(const StoreInst &I) {
  Type *T = I.getValueOperand()->getType();
  Scalars Values = scalars(I.getValueOperand());
  if (Values.empty())
    return;
  if (const Local *L = Top->Info->local(I.getOperand(1)); L && L->IsScalar)
    return B.set(Top->Variables[L->Number], Values[0]);
  Node *Pointer = scalar(I.getPointerOperand());
  checkSubscripts(I.getPointerOperand(), true);
  B.access(Pointer, B.exact(int64_t(Layout.getTypeStoreSize(T))), true);
  for (auto [Part, Value] : zip(fieldsOf(T), Values)) {
    Node *Stored = B.resize(Value, widthInMemory(Part.Bits), false);
    B.store(B.offset(Pointer, Part.Offset), Stored);
  }
}

void Lowering::copyBytes(Node *To, Node *From, Node *Bytes, bool MayOverlap) {
  B.access(From, Bytes, false);
  B.access(To, Bytes, true);
  B.append(Act::Copy, Exact, {To, From, Bytes})->MayOverlap = MayOverlap;
}

void Lowering::fillBytes(Node *To, Node *Byte, Node *Bytes) {
  B.access(To, Bytes, true);
  B.append(Act::Fill, Exact, {To, Byte, Bytes});
}

static size_t countNonzero(const Constant &K) {
  if (K.isNullValue() || isa<UndefValue>(K))
    return 0;
  if (!K.getType()->isAggregateType())
    return 1;
  size_t Count = 0;
  for (unsigned I = 0; Count <= LongestInitialiser && K.getAggregateElement(I);
       ++I)
    Count += countNonzero(*K.getAggregateElement(I));
  return Count;
}

static void describeGlobal(Object &O, const GlobalVariable &Global) {
  O.Shape = Global.getValueType();
  O.ReadOnly = Global.isConstant();
  O.Exposed = !Global.hasLocalLinkage() && !O.ReadOnly;
  if (!Global.hasPrivateLinkage())
    O.Name = Global.getName().str();
  SmallVector<DIGlobalVariableExpression *, 1> Sources;
  Global.getDebugInfo(Sources);
  if (!Sources.empty()) {
    O.Name = Sources[0]->getVariable()->getName().str();
    O.SourceType = Sources[0]->getVariable()->getType();
  }
}

Node *Lowering::addressOf(const GlobalObject &Global) {
  if (Node *Known = Globals.lookup(&Global))
    return Known;
  const auto *Variable = dyn_cast<GlobalVariable>(&Global);
  Type *T = Global.getValueType();
  int64_t Size = Variable && T->isSized() ? sizeOf(T) : 0;
  if (Global.hasExternalWeakLinkage())
    return B.arbitrary(Address);
  if (Variable && Variable->isDeclaration() && Size == 0)
    return C.newNode(Act::Foreign, Address);

  Object *O =
      C.newObject(Variable ? Object::Static : Object::Function, Object::Zero);
  if (!Variable) {
    O->Name = Global.getName().str();
  } else {
    describeGlobal(*O, *Variable);
    if (Variable->isDeclaration()) {
      O->Start = Object::External;
      O->Site = siteOf(Global);
    } else if (countNonzero(*Variable->getInitializer()) > LongestInitialiser) {
      O->Start = Object::External;
      warnOnce(Global, "the initialiser of " + quoted(*O) + " has more than " +
                           Twine(LongestInitialiser) +
                           " values, so its contents count as arbitrary");
    }
  }
  Block *Resume = std::exchange(B.At, Prologue);
  Node *Start = Globals[&Global] = B.allocate(O, B.exact(Size));
  B.At = Resume;
  return Start;
}

/// An initialiser may name further globals, which join the list.
void Lowering::initialiseGlobals() {
  // A function without a body may follow the pointers in any exposed global.
  if (any_of(C.Nodes, [](const Node &N) { return N.is(Act::Havoc); }))
    for (const GlobalVariable &Global : M.globals())
      if (!Global.hasLocalLinkage() && Global.hasInitializer() &&
          !Global.getName().starts_with("llvm.") &&
          Global.getInitializer()->needsRelocation())
        addressOf(Global);
  for (size_t Done = 0; Done < Globals.size() && !exceedsLimits(); ++Done) {
    auto [Global, Start] = Globals.begin()[Done];
    B.At = Prologue;
    if (isa<GlobalVariable>(Global) && Start->Target->Start == Object::Zero)
      storeConstant(Start, 0, *cast<GlobalVariable>(Global)->getInitializer());
  }
}

/// The memory is zero already.
void Lowering::storeConstant(Node *Base, int64_t Offset, const Constant &K) {
  Type *T = K.getType();
  if (K.isNullValue() || (isa<UndefValue>(K) && !isa<PoisonValue>(K)))
    return;
  if (!T->isAggregateType()) {
    Node *Value = scalar(&K);
    Value = B.resize(Value, widthInMemory(Value->Bits), false);
    return B.store(B.offset(Base, Offset), Value);
  }
  auto *Record = dyn_cast<StructType>(T);
  for (unsigned I = 0; K.getAggregateElement(I) && !exceedsLimits(); ++I) {
    const Constant &Member = *K.getAggregateElement(I);
    int64_t Inside =
        Record ? int64_t(Layout.getStructLayout(Record)->getElementOffset(I))
               : I * sizeOf(Member.getType());
    storeConstant(Base, Offset + Inside, Member);
  }
}

} // namespace cardinal::frontend
