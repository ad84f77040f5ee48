// Lowers variables, addresses, loads and stores.

#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Globals.h"
#include "cardinal/Source/Members.h"
#include "cardinal/Source/Subscripts.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/BinaryFormat/Dwarf.h"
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
      Target->Alignment = L.Storage->getPointerAlignment(Layout).value();
      Target->Name = L.Name;
      Target->SourceType = SourceType;
    }
    In.Variables.push_back(Variable);
    In.Objects.push_back(Target);
  }
}

/// A declared array is as large as declared, even past the address space.
Node *Lowering::extentOf(const Value *V) {
  Node *Product = nullptr;
  for (const Value *Factor : source::factorsOf(V)) {
    Node *Next = B.resize(scalar(Factor), Exact, false);
    Product = Product ? B.binary(Opcode::Mul, Product, Next) : Next;
  }
  return Product;
}

/// Clang zero-extends an extent whatever its type. A cast to an unsigned type
/// leaves no trace either, so without a mark only a wide value that is declared
/// or computed as signed counts as such.
void Lowering::excludeNegativeExtent(const Value *V) {
  source::Extent Behind = source::extentBehind(V);
  V = Behind.Written;
  if (!Behind.Signed.value_or(V->getType()->getScalarSizeInBits() >= 32))
    return;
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
  stopUnless(B.negate(B.test(Opcode::SLt, Extent, C.zero(Extent->Bits))));
}

void Lowering::checkExtent(const Value *V) {
  auto [Written, Signed] = source::extentBehind(V);
  Node *Extent = scalar(Written), *Zero = C.zero(Extent->Bits);
  bool MayBeNegative = Signed.value_or(Extent->Bits >= 32);
  B.checkIfStrict(
      Assumed::ArrayLength,
      B.test(MayBeNegative ? Opcode::SLt : Opcode::ULt, Zero, Extent),
      "an array of variable length has a length below 1");
  if (C.Spec.Kind != Property::Everything)
    excludeNegativeExtent(V);
}

void Lowering::beginLocal(const Local &L) {
  if (L.MayOutliveScope && C.Spec.covers(CheckKind::ValidDeref)) {
    if (C.Spec.Strict)
      unsupported("under --strict, an object whose scope is not marked");
    B.assume(Assumed::Scope);
  }
  if (Slot *Variable = Top->Variables[L.Number])
    return B.set(Variable, B.uninitialised(Variable->Bits, siteOf(*L.Storage)));

  Scalars Sizes{B.exact(sizeOf(typeOfLocal(L)))};
  const auto *Declaration = dyn_cast<AllocaInst>(L.Storage);
  if (Declaration && Declaration->isArrayAllocation()) {
    if (Top->IsRecursive && !L.Save && !Declaration->isStaticAlloca())
      unsupported("alloca in a recursive function");
    const Value *Count = Declaration->getArraySize();
    if (source::isVariableArray(*Declaration) && !Top->Info->Optimised)
      for (const Value *Extent : source::factorsOf(Count))
        checkExtent(Extent);
    Top->Objects[L.Number]->ElementBytes = int64_t(Sizes[0]->Value);
    Sizes[0] = B.binary(Opcode::Mul, Sizes[0], extentOf(Count));
    if (!Top->Info->Optimised && source::isExtentProduct(*Count))
      for (const Value *Extent : source::factorsOf(Count))
        Sizes.push_back(extentOf(Extent));
  }
  Node *Original = Declaration ? nullptr : scalar(L.Storage);
  Node *Start = B.allocate(Top->Objects[L.Number], Sizes);
  if (Original) {
    B.access(Original, Sizes[0], /*Writes=*/false);
    B.append(Opcode::Copy, Exact, {Start, Original, Sizes[0]});
  }
  define(*L.Storage, {Start});
}

void Lowering::endLocal(const Local &L) {
  if (Slot *Variable = Top->Variables[L.Number]) {
    if (C.Tracking && Variable->Bits == Address)
      B.set(Variable, C.zero(Address));
    return;
  }
  // Under recursion, the blocks of the suspended calls live on.
  Scalars Latest;
  if (Top->IsRecursive)
    Latest = scalars(L.Storage);
  B.append(Opcode::End, Exact, Latest)->Target = Top->Objects[L.Number];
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
  Node *Base = scalar(Step.getPointerOperand()), *Pointer = Base;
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
    if (!Top->Info->Optimised && source::isRowOffset(*Index)) {
      const auto *Product = cast<User>(Index);
      Node *Row = B.resize(scalar(Product->getOperand(0)), Exact, true);
      Steps = B.binary(Opcode::Mul, Row, extentOf(Product->getOperand(1)));
    } else {
      Steps = scalar(Index);
    }
    if (Steps->Bits != Exact && Steps->Bits != 8 * C.PointerBytes)
      Steps = B.resize(Steps, 8 * C.PointerBytes, true);
    Pointer = B.advance(Pointer, Steps, sizeOf(It.getIndexedType()));
    Pointer->Subscript = isDereferencedAtOnce(Step);
    Pointer->Shape = std::exchange(Shape, nullptr);
  }
  // An optimiser may compute any address, and an access has its own checks.
  if (Top->Info->Optimised || source::isAccessed(Step) ||
      source::isAccessedConstant(Step, *B.Place))
    return Pointer;
  checkAddressTaken(Step);
  if (Pointer != Base)
    Pointer->Written = true;
  if (source::isBoundedMember(Step) && C.Spec.covers(CheckKind::ValidDeref)) {
    Pointer = B.copyOf(Pointer);
    Pointer->MemberBytes = sizeOf(Step.getResultElementType());
  }
  return Pointer;
}

/// C bounds each subscript by its own array, also within a larger object. Only
/// the subscripts that are written in the dereferenced expression are checked
/// so: a pointer may walk over all of the object.
void Lowering::checkSubscripts(const Value *Pointer, bool Writes) {
  if (Top->Info->Optimised)
    return;
  for (const source::Subscript &Each : source::subscriptsIn(Pointer, Layout)) {
    const Value *Index = Each.Index;
    if (source::isRowOffset(*Index))
      Index = cast<User>(Index)->getOperand(0);
    Node *Count = extentOf(source::factorsOf(Each.Length).front());
    B.check(CheckKind::ValidDeref,
            B.isIndex(B.resize(scalar(Index), Exact, true), Count),
            Twine(Writes ? "write" : "read") +
                " outside an array that is a row or a member of an object");
  }
}

/// `&m[i][j]` may also be the end of the row. SV-COMP's properties allow any
/// address that is not accessed.
void Lowering::checkAddressTaken(const GEPOperator &Step) {
  std::optional<source::Subscript> Own = source::subscriptOf(Step, Layout);
  if (!Own || Own->MayGoOn || !source::isWrittenAsSubscript(Step) ||
      source::isRowOffset(*Own->Index) || C.Spec.Kind != Property::Everything)
    return;
  Node *Count = extentOf(Own->Length);
  if (!source::hasMemberSelected(Step))
    Count = B.binary(Opcode::Add, Count, B.exact(1));
  B.check(CheckKind::ValidDeref,
          B.isIndex(B.resize(scalar(Own->Index), Exact, true), Count),
          "an address outside an array that is a row or a member of an object");
}

/// For a load or a store.
void Lowering::checkAccess(const Instruction &I, Node *Pointer) {
  auto &Access = const_cast<Instruction &>(I);
  checkSubscripts(getLoadStorePointerOperand(&I), isa<StoreInst>(I));
  B.access(Pointer,
           B.exact(int64_t(Layout.getTypeStoreSize(getLoadStoreType(&Access)))),
           isa<StoreInst>(I), getLoadStoreAlignment(&Access).value());
}

static Width widthInMemory(Width Bits) {
  return Bits == Address ? Bits : Width(alignTo(Bits, 8));
}

Scalars Lowering::lowerLoad(const LoadInst &I) {
  if (const Local *L = Top->Info->local(I.getOperand(0)); L && L->IsScalar) {
    auto Read = [&] { return B.get(Top->Variables[L->Number]); };
    // As an input, a pointer would point to nothing that a proof could use.
    bool IsVolatile = I.isVolatile() && !I.getType()->isPointerTy();
    return {IsVolatile ? Volatile.load(I, nullptr, [] {}, Read) : Read()};
  }
  if (auto Which = standardStreamOf(*I.getPointerOperand());
      Which && I.getType()->isPointerTy())
    return {Library.standardStream(*Which)};
  Fields Parts = fieldsOf(I.getType());
  if (Parts.empty())
    return {};
  Node *Pointer = scalar(I.getPointerOperand());
  auto Check = [&] { checkAccess(I, Pointer); };
  auto Read = [&](const Field &Part) {
    Node *Cell = B.offset(Pointer, Part.Offset);
    return B.resize(B.load(Cell, widthInMemory(Part.Bits)), Part.Bits, false);
  };
  if (I.isVolatile() && widthOf(I.getType()))
    return {Volatile.load(I, Pointer, Check, [&] { return Read(Parts[0]); })};
  if (I.isVolatile())
    unsupported("a volatile load of an aggregate");
  Check();
  Scalars Values;
  for (const Field &Part : Parts)
    Values.push_back(Read(Part));
  return Values;
}

static bool isRestrictVariable(const Local &L) {
  if (!L.Source || L.Source->isParameter())
    return false;
  for (const DIType *T = L.Source->getType();
       isa_and_nonnull<DIDerivedType>(T) &&
       T->getTag() != dwarf::DW_TAG_pointer_type;
       T = cast<DIDerivedType>(T)->getBaseType())
    if (T->getTag() == dwarf::DW_TAG_restrict_type)
      return true;
  return false;
}

void Lowering::lowerStore(const StoreInst &I) {
  Scalars Values = scalars(I.getValueOperand());
  if (Values.empty())
    return;
  const Local *L = Top->Info->local(I.getOperand(1));
  if (L && Values[0]->isPointer() && isRestrictVariable(*L))
    Values[0] = Top->Promised->restricted(*L->Storage, Values[0]);
  if (L && L->IsScalar)
    return B.set(Top->Variables[L->Number], Values[0]);
  Node *Pointer = scalar(I.getPointerOperand());
  auto Write = [&] {
    checkAccess(I, Pointer);
    for (auto [Part, Value] :
         zip(fieldsOf(I.getValueOperand()->getType()), Values)) {
      Node *Stored = B.resize(Value, widthInMemory(Part.Bits), false);
      B.store(B.offset(Pointer, Part.Offset), Stored);
    }
  };
  I.isVolatile() ? Volatile.store(Pointer, Write) : Write();
}

void Lowering::copyBytes(MemberBounds &Arguments, Node *To, Node *From,
                         Node *Bytes, bool MayOverlap) {
  Arguments.accessRange(From, Bytes, false);
  Arguments.accessRange(To, Bytes, true);
  B.append(Opcode::Copy, Exact, {To, From, Bytes})->MayOverlap = MayOverlap;
}

void Lowering::fillBytes(MemberBounds &Arguments, Node *To, Node *Byte,
                         Node *Bytes) {
  Arguments.accessRange(To, Bytes, true);
  B.append(Opcode::Fill, Exact, {To, Byte, Bytes});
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
  O.Mergeable = O.ReadOnly && Global.hasGlobalUnnamedAddr();
  O.Alignment =
      Global.getPointerAlignment(Global.getParent()->getDataLayout()).value();
  if (!Global.hasPrivateLinkage())
    O.Name = Global.getName().str();
  SmallVector<DIGlobalVariableExpression *, 1> Sources;
  Global.getDebugInfo(Sources);
  if (!Sources.empty()) {
    O.Name = Sources[0]->getVariable()->getName().str();
    O.SourceType = Sources[0]->getVariable()->getType();
  }
}

/// Null or not, but the same all through a run.
Node *Lowering::weakAddress(const GlobalObject &Global) {
  Node *&Known = WeakAddresses[&Global];
  if (!Known) {
    Block *Resume = std::exchange(B.At, Prologue);
    Known = B.arbitrary(Address);
    B.At = Resume;
  }
  return Known;
}

Node *Lowering::addressOf(const GlobalObject &Global) {
  const auto *Variable = dyn_cast<GlobalVariable>(&Global);
  if (Variable && !C.Spec.Strict && B.At != Prologue &&
      source::mayChangeBeforeEntry(*Variable, C.Spec))
    B.assume(Assumed::InitialGlobals, Global.getName());
  if (Node *Known = Globals.lookup(&Global))
    return Known;
  Type *T = Global.getValueType();
  int64_t Size = Variable && T->isSized() ? sizeOf(T) : 0;
  if (Global.hasExternalWeakLinkage())
    return weakAddress(Global);
  if (Variable && Variable->isDeclaration() && Size == 0)
    return C.newNode(Opcode::Foreign, Address);

  Object *O =
      C.newObject(Variable ? Object::Static : Object::Function, Object::Zero);
  if (!Variable) {
    O->Name = Global.getName().str();
  } else {
    describeGlobal(*O, *Variable);
    if (source::startsArbitrary(*Variable, C.Spec)) {
      O->Start = Object::External;
      O->Site = siteOf(Global);
    } else if (countNonzero(*Variable->getInitializer()) > LongestInitialiser) {
      O->Start = Object::External;
      warnOnce(Global, "the initialiser of " + quoted(*O) + " has more than " +
                           Twine(LongestInitialiser) +
                           " values, so its contents count as arbitrary");
    }
  }
  return Globals[&Global] = allocateAtStart(O, Size);
}

/// An initialiser may name further globals, which join the list.
void Lowering::initialiseGlobals() {
  // A function without a body may follow the pointers in any exposed global.
  if (any_of(C.Nodes, [](const Node &N) { return N.is(Opcode::Havoc); }))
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

/// Clang writes padding as `undef` bytes, which C fills with zeros in an object
/// that is static (C11 6.7.9p10). Any other `undef` is an arbitrary value.
static bool isPadding(const Constant &Member, const Module &M) {
  Type *T = Member.getType();
  return isa<UndefValue>(Member) && M.getNamedMetadata("llvm.ident") &&
         (T->isArrayTy() ? T->getArrayElementType() : T)->isIntegerTy(8);
}

/// The memory is zero already.
void Lowering::storeConstant(Node *Base, int64_t Offset, const Constant &K) {
  Type *T = K.getType();
  if (K.isNullValue())
    return;
  if (isa<UndefValue>(K) && !isa<PoisonValue>(K)) {
    Node *Bytes = B.exact(sizeOf(T));
    Object *Any = C.newObject(Object::Static, Object::Uninitialised);
    B.append(Opcode::Copy, Exact,
             {B.offset(Base, Offset), B.allocate(Any, Bytes), Bytes});
    return;
  }
  if (!T->isAggregateType()) {
    Node *Value = scalar(&K);
    Value = B.resize(Value, widthInMemory(Value->Bits), false);
    return B.store(B.offset(Base, Offset), Value);
  }
  auto *Record = dyn_cast<StructType>(T);
  for (unsigned I = 0; K.getAggregateElement(I) && !exceedsLimits(); ++I) {
    const Constant &Member = *K.getAggregateElement(I);
    if (Record && isPadding(Member, M))
      continue;
    int64_t Inside =
        Record ? int64_t(Layout.getStructLayout(Record)->getElementOffset(I))
               : I * sizeOf(Member.getType());
    storeConstant(Base, Offset + Inside, Member);
  }
}

} // namespace cardinal::frontend
