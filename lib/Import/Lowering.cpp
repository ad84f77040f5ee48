// Types, values, and the operations that every rule may use.

#include "cardinal/Import/Lowering.h"
#include "Constants.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"

#include "llvm/Analysis/ValueTracking.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

Lowering::Lowering(ModuleLowering &Shared, const Function &Source, Code &C)
    : Shared(Shared), Models(Shared.Models), Layout(Shared.Layout),
      Source(Source), C(C), B(C), Info(Source, C, Shared.warnings()),
      Variables(*this), Promised(B, Info.Unordered), Poison(*this),
      Volatile(*this), Floats(B, Shared.Traits.ConvertsFloats), Library(*this) {
}

SourceLoc Lowering::location() const {
  return B.Place ? locate(*B.Place) : locate(nullptr, Source);
}

void Lowering::warnOnce(const Value &About, const Twine &Message) {
  Shared.warnOnce(&About, location(), Message);
}

bool Lowering::exceedsLimits() {
  if (C.size() > MostOperations)
    Shared.refuse(location(), tooManyOperations());
  else if (Info.LoopDepth > DeepestLoop)
    Shared.refuse(location(),
                  "loops are nested more than " + Twine(DeepestLoop) + " deep");
  return Shared.isRefused();
}

/// A short vector is a bag of bits, as which small structs of floats are
/// passed.
std::optional<Width> Lowering::widthOf(Type *T) const {
  if (T->isPointerTy())
    return T->getPointerAddressSpace() == 0 ? std::optional(Address)
                                            : std::nullopt;
  if (!T->isIntegerTy() && !T->isFloatingPointTy() &&
      !(isa<FixedVectorType>(T) && T->isFPOrFPVectorTy()))
    return std::nullopt;
  uint64_t Bits = T->getPrimitiveSizeInBits().getFixedValue();
  return Bits <= WidestInteger ? std::optional(Width(Bits)) : std::nullopt;
}

static bool flatten(const Lowering &L, Type *T, Fields &Out, int64_t Offset) {
  const DataLayout &Layout = L.Layout;
  constexpr size_t MostScalars = 64;
  if (std::optional<Width> Bits = L.widthOf(T)) {
    Out.push_back({Offset, *Bits});
    return Out.size() <= MostScalars;
  }
  if (!T->isAggregateType() || !T->isSized() || T->isScalableTy())
    return false;
  auto *Record = dyn_cast<StructType>(T);
  uint64_t Count = Record ? Record->getNumElements() : T->getArrayNumElements();
  for (unsigned I = 0; I < Count; ++I) {
    Type *Member = T->getContainedType(Record ? I : 0);
    uint64_t Inside = Record
                          ? Layout.getStructLayout(Record)->getElementOffset(I)
                          : Layout.getTypeAllocSize(Member) * I;
    if (I > MostScalars || !flatten(L, Member, Out, Offset + int64_t(Inside)))
      return false;
  }
  return true;
}

Fields Lowering::fieldsOf(Type *T) {
  Fields Out;
  if (T->isVoidTy() || flatten(*this, T, Out, 0))
    return Out;
  std::string Name;
  raw_string_ostream(Name) << *T;
  unsupported("a value of the type '" + Name + "'");
  return {};
}

int64_t Lowering::sizeOf(Type *T) {
  if (T->isSized() && !T->isScalableTy())
    return int64_t(Layout.getTypeAllocSize(T).getFixedValue());
  unsupported("a type without a fixed size");
  return 0;
}

Scalars Lowering::arbitraryOf(Type *T) {
  Scalars Parts;
  for (const Field &Part : fieldsOf(T))
    Parts.push_back(B.arbitrary(Part.Bits));
  return Parts;
}

void Lowering::define(const Value &V, Scalars Parts) {
  Values[&V] = std::move(Parts);
}

SmallVector<Slot *, 1> Lowering::carriersOf(const Value &Phi) {
  auto &Own = Carriers[&Phi];
  StringRef Name = Info.Optimised ? Phi.getName().split('.').first : "";
  if (Own.empty())
    for (const Field &Part : fieldsOf(Phi.getType()))
      Own.push_back(C.newSlot(Part.Bits, Name.str()));
  return Own;
}

Scalars Lowering::scalars(const Value *V) {
  if (const auto *K = dyn_cast<Constant>(V))
    return lowerConstant(*this, *K);
  if (auto Found = Values.find(V); Found != Values.end())
    return Found->second;
  // The code that defines it has ended the run, so any value will do.
  Scalars Parts;
  for (const Field &Part : fieldsOf(V->getType()))
    Parts.push_back(C.zero(Part.Bits));
  return Parts;
}

/// After unsupported(), any node will do.
Node *Lowering::scalar(const Value *V) {
  Scalars Parts = scalars(V);
  if (Parts.size() == 1)
    return Parts[0];
  unsupported("an aggregate in place of a scalar");
  return C.zero(widthOf(V->getType()).value_or(8));
}

void Lowering::unsupported(const Twine &What) {
  B.check(CheckKind::Unsupported, B.truth(false), What + " is not supported");
  B.stop();
}

void Lowering::assertion(Node *Holds) {
  if (C.Spec.covers(CheckKind::UnreachCall))
    B.check(CheckKind::UnreachCall, Holds, "assertion fails");
  else
    exitUnless(Holds);
}

void Lowering::stopUnless(Node *Condition) {
  B.ifThen(B.negate(Condition), [&] { B.stop(); });
}

void Lowering::exitProgram() {
  B.append(Opcode::Exit);
  B.stop();
}

void Lowering::exitUnless(Node *Condition) {
  B.ifThen(B.negate(Condition), [&] { exitProgram(); });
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

/// Where the property does not cover overflow, a failed check ends the run,
/// which poison alone must not do.
bool Lowering::overflowIsUndefined() const {
  const source::PoisonFlow &Flow = Info.Poison;
  if (Flow.followsC())
    return true;
  if (C.Spec.covers(CheckKind::NoOverflow))
    return !isCheckedAtUse(Flow, *B.Place);
  return isa<BinaryOperator>(B.Place) && programUndefinedIfPoison(B.Place);
}

Node *Lowering::signedArithmetic(Opcode Kind, Node *X, Node *Y) {
  if (!overflowIsUndefined())
    return B.binary(Kind, X, Y);
  Node *WideX = B.resize(X, Exact, true);
  Node *Result = B.binary(Kind, WideX, B.resize(Y, Exact, true));
  B.check(CheckKind::NoOverflow, B.compute(Opcode::Fits, 1, Result, X->Bits),
          Kind == Opcode::Add   ? "signed addition overflows"
          : Kind == Opcode::Sub ? "signed subtraction overflows"
                                : "signed multiplication overflows");
  return B.resize(Result, X->Bits, true);
}

Scalars Lowering::callBack(const CallBase &Call, const Function &F,
                           ArrayRef<Scalars> Arguments) {
  Fields Results = fieldsOf(F.getReturnType());
  if (!B.isReachable())
    return {};
  Node *Made = B.append(Opcode::Call);
  Made->Callee = &Shared.codeOf(F);
  Made->IsTail =
      &F == &Source && !is_contained(Call.args(), &F) && isTailCall(Call, Info);
  for (const Scalars &Parts : Arguments)
    append_range(Made->Ops, Parts);
  Scalars Parts;
  for (auto [Number, Part] : enumerate(Results)) {
    Parts.push_back(B.append(Opcode::Result, Part.Bits));
    Parts.back()->Value = int64_t(Number);
  }
  return Parts;
}

} // namespace cardinal::frontend
