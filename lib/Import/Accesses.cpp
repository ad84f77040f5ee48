// Each access is a check of its range, and then a load or a store.

#include "Accesses.h"
#include "cardinal/Source/Members.h"
#include "cardinal/Source/Subscripts.h"
#include "cardinal/Source/VariableArrays.h"

#include "llvm/BinaryFormat/Dwarf.h"
#include "llvm/IR/Constants.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/GetElementPtrTypeIterator.h"

using namespace llvm;

namespace cardinal::frontend {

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

/// `&m[i][j]` may also be the end of the row. SV-COMP's properties allow any
/// address that is not accessed.
static void checkAddressTaken(Lowering &L, const GEPOperator &Step) {
  Builder &B = L.B;
  std::optional<source::Subscript> Own = source::subscriptOf(Step, L.Layout);
  if (!Own || Own->MayGoOn || !source::isWrittenAsSubscript(Step) ||
      source::isRowOffset(*Own->Index) || L.C.Spec.Kind != Property::Everything)
    return;
  Node *Count = extentOf(L, Own->Length);
  if (!source::hasMemberSelected(Step))
    Count = B.binary(Opcode::Add, Count, B.exact(1));
  B.check(CheckKind::ValidDeref,
          B.isIndex(B.resize(L.scalar(Own->Index), Exact, true), Count),
          "an address outside an array that is a row or a member of an object");
}

Node *lowerAddress(Lowering &L, const GEPOperator &Step) {
  Builder &B = L.B;
  Node *Base = L.scalar(Step.getPointerOperand()), *Pointer = Base;
  Type *Shape = Step.getSourceElementType();
  if (L.sizeOf(Shape); !B.isReachable())
    return Pointer;
  for (auto It = gep_type_begin(Step); It != gep_type_end(Step); ++It) {
    const Value *Index = It.getOperand();
    if (StructType *Record = It.getStructTypeOrNull()) {
      uint64_t Offset = L.Layout.getStructLayout(Record)->getElementOffset(
          cast<ConstantInt>(Index)->getZExtValue());
      Pointer = B.offset(Pointer, int64_t(Offset));
      continue;
    }
    Node *Steps;
    if (!L.Info.Optimised && source::isRowOffset(*Index)) {
      const auto *Product = cast<User>(Index);
      Node *Row = B.resize(L.scalar(Product->getOperand(0)), Exact, true);
      Steps = B.binary(Opcode::Mul, Row, extentOf(L, Product->getOperand(1)));
    } else {
      Steps = L.scalar(Index);
    }
    if (Steps->Bits != Exact && Steps->Bits != 8 * L.C.PointerBytes)
      Steps = B.resize(Steps, 8 * L.C.PointerBytes, true);
    Pointer = B.advance(Pointer, Steps, L.sizeOf(It.getIndexedType()));
    Pointer->Subscript = isDereferencedAtOnce(Step);
    Pointer->Shape = std::exchange(Shape, nullptr);
  }
  // An optimiser may compute any address, and an access has its own checks.
  if (L.Info.Optimised || source::isAccessed(Step) ||
      source::isAccessedConstant(Step, *B.Place))
    return Pointer;
  checkAddressTaken(L, Step);
  if (Pointer != Base)
    Pointer->Written = true;
  if (source::isBoundedMember(Step) && L.C.Spec.covers(CheckKind::ValidDeref)) {
    Pointer = B.copyOf(Pointer);
    Pointer->MemberBytes = L.sizeOf(Step.getResultElementType());
  }
  return Pointer;
}

/// C bounds each subscript by its own array, also within a larger object. Only
/// the subscripts that are written in the dereferenced expression are checked
/// so: a pointer may walk over all of the object.
void checkSubscripts(Lowering &L, const Value *Pointer, bool Writes) {
  if (L.Info.Optimised)
    return;
  for (const source::Subscript &Each :
       source::subscriptsIn(Pointer, L.Layout)) {
    const Value *Index = Each.Index;
    if (source::isRowOffset(*Index))
      Index = cast<User>(Index)->getOperand(0);
    Node *Count = extentOf(L, source::factorsOf(Each.Length).front());
    L.B.check(CheckKind::ValidDeref,
              L.B.isIndex(L.B.resize(L.scalar(Index), Exact, true), Count),
              Twine(Writes ? "write" : "read") +
                  " outside an array that is a row or a member of an object");
  }
}

/// For a load or a store.
static void checkAccess(Lowering &L, const Instruction &I, Node *Pointer) {
  auto &Access = const_cast<Instruction &>(I);
  checkSubscripts(L, getLoadStorePointerOperand(&I), isa<StoreInst>(I));
  L.B.access(
      Pointer,
      L.B.exact(int64_t(L.Layout.getTypeStoreSize(getLoadStoreType(&Access)))),
      isa<StoreInst>(I), getLoadStoreAlignment(&Access).value());
}

Scalars lowerLoad(Lowering &L, const LoadInst &I) {
  Builder &B = L.B;
  if (const Local *Own = L.Info.local(I.getOperand(0)); Own && Own->IsScalar) {
    auto Read = [&] { return B.get(L.Variables.slotOf(*Own)); };
    // As an input, a pointer would point to nothing that a proof could use.
    bool IsVolatile = I.isVolatile() && !I.getType()->isPointerTy();
    return {IsVolatile ? L.Volatile.load(I, nullptr, [] {}, Read) : Read()};
  }
  if (auto Which = standardStreamOf(*I.getPointerOperand());
      Which && I.getType()->isPointerTy())
    return {L.Library.standardStream(*Which)};
  Fields Parts = L.fieldsOf(I.getType());
  if (Parts.empty())
    return {};
  Node *Pointer = L.scalar(I.getPointerOperand());
  auto Check = [&] { checkAccess(L, I, Pointer); };
  auto Read = [&](const Field &Part) {
    Node *Cell = B.offset(Pointer, Part.Offset);
    return B.resize(B.load(Cell, widthInMemory(Part.Bits)), Part.Bits, false);
  };
  if (I.isVolatile() && L.widthOf(I.getType()))
    return {L.Volatile.load(I, Pointer, Check, [&] { return Read(Parts[0]); })};
  if (I.isVolatile())
    L.unsupported("a volatile load of an aggregate");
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

void lowerStore(Lowering &L, const StoreInst &I) {
  Builder &B = L.B;
  Scalars Values = L.scalars(I.getValueOperand());
  if (Values.empty())
    return;
  const Local *Own = L.Info.local(I.getOperand(1));
  if (Own && Values[0]->isPointer() && isRestrictVariable(*Own))
    Values[0] = L.Promised.restricted(*Own->Storage, Values[0]);
  if (Own && Own->IsScalar)
    return B.set(L.Variables.slotOf(*Own), Values[0]);
  Node *Pointer = L.scalar(I.getPointerOperand());
  auto Write = [&] {
    checkAccess(L, I, Pointer);
    for (auto [Part, Value] :
         zip(L.fieldsOf(I.getValueOperand()->getType()), Values)) {
      Node *Stored = B.resize(Value, widthInMemory(Part.Bits), false);
      B.store(B.offset(Pointer, Part.Offset), Stored);
    }
  };
  I.isVolatile() ? L.Volatile.store(Pointer, Write) : Write();
}

} // namespace cardinal::frontend
