// The arguments of the entry function.

#include "Entry.h"
#include "cardinal/Support/Parameters.h"

using namespace llvm;

namespace cardinal::frontend {

static bool takesCommandLine(const Function &F) {
  return F.getName() == "main" && F.arg_size() >= 2 &&
         F.getArg(0)->getType()->isIntegerTy(32) &&
         F.getArg(1)->getType()->isPointerTy();
}

/// Whether \p Parameter is more than stored to a variable that is never read.
static bool isEverRead(const Argument &Parameter) {
  return any_of(Parameter.users(), [](const User *U) {
    return !isa<StoreInst>(U) || !isa<AllocaInst>(U->getOperand(1)) ||
           !U->getOperand(1)->hasOneUse();
  });
}

/// \p Count strings of any length, and a null pointer.
static Node *commandLine(Lowering &L, Node *Count) {
  Builder &B = L.B;
  Object *Vector = L.C.newObject(Object::Parameter, Object::Zero);
  Object *Strings = L.C.newObject(Object::Parameter, Object::Uninitialised);
  Vector->Name = "argv";
  Vector->Alignment = L.C.PointerBytes;
  Strings->Name = "argument";
  Node *Cells = B.binary(Opcode::Add, Count, B.exact(1));
  Node *Start = B.allocate(
      Vector, B.binary(Opcode::Mul, Cells, B.exact(L.C.PointerBytes)));
  CountingLoop Loop(B);
  Loop.leaveAt(Count);
  Node *Length = B.resize(B.arbitrary(30), Exact, false);
  Node *Text = B.allocate(Strings, B.binary(Opcode::Add, Length, B.exact(1)));
  B.store(B.advance(Text, Length), B.number(8, 0));
  B.store(B.advance(Start, Loop.index(), L.C.PointerBytes), Text);
  Loop.close();
  B.store(B.advance(Start, Count, L.C.PointerBytes), L.C.zero(Address));
  return Start;
}

static Node *allocateArrayParameter(Lowering &L, const Argument &Parameter) {
  Object *Target = L.C.newObject(Object::Parameter, Object::External);
  Target->Site = Parameter.getArgNo();
  DeclaredSize Array = declaredSize(Parameter).value_or(DeclaredSize());
  Target->ElementBytes = int64_t(Array.Bytes);
  // The size of a type is a multiple of its alignment, which the IR may omit.
  Target->Alignment = Parameter.getParamAlign()
                          .value_or(commonAlignment(Align(16), Array.Bytes))
                          .value();
  Scalars Sizes{L.B.exact(Target->ElementBytes)};
  for (const Value *Extent : Array.Factors) {
    excludeNegativeExtent(L, Extent);
    Node *Count = extentOf(L, Extent);
    Sizes[0] = L.B.binary(Opcode::Mul, Sizes[0], Count);
    if (Array.Factors.size() > 1)
      Sizes.push_back(Count);
  }
  return L.B.allocate(Target, Sizes);
}

/// \p First is the value of the first parameter, if this is a later one.
static Scalars entryArgument(Lowering &L, const Argument &Parameter,
                             Node *First) {
  const Function &Entry = *Parameter.getParent();
  unsigned Number = Parameter.getArgNo();
  if (takesCommandLine(Entry) && Number == 1 && isEverRead(Parameter))
    return {commandLine(L, L.B.resize(First, Exact, true))};
  if (Parameter.getDereferenceableBytes() > 0 ||
      Parameter.getPointeeInMemoryValueType())
    return {allocateArrayParameter(L, Parameter)};
  std::optional<Width> Bits = L.widthOf(Parameter.getType());
  if (!Bits || *Bits == Address)
    return L.arbitraryOf(Parameter.getType());
  Node *Value = L.B.input(*Bits, InputOrigin::Argument, Number);
  if (takesCommandLine(Entry) && Number == 0)
    Value->Limits =
        &L.C.Ranges.emplace_back(Range{Integer(1), Integer(INT32_MAX - 1)});
  return {Value};
}

EntryArguments::EntryArguments(Lowering &L) : L(L) {
  unsigned Arrays = 0;
  for (const Argument &Parameter : L.Source.args()) {
    std::optional<DeclaredSize> Array = declaredSize(Parameter);
    if (Array && !Array->Factors.empty())
      LastExtents[Array->Factors.back()] = &Parameter;
    Arrays += Array.has_value();
  }
  if (Arrays > 1) {
    L.warnOnce(L.Source, "the array parameters of '" + L.Source.getName() +
                             "' are assumed not to overlap");
    L.B.assume(Assumed::SeparateParameters, L.Source.getName());
  }
  Node *First = nullptr;
  for (const Argument &Parameter : L.Source.args()) {
    Scalars Given = entryArgument(L, Parameter, First);
    if (Parameter.getArgNo() == 0 && !Given.empty())
      First = Given[0];
    L.define(Parameter, Given);
  }
}

/// Puts the array in the parameter's variable, now that its length is known.
static void bindArrayParameter(Lowering &L, const Argument &Parameter) {
  Node *Start = allocateArrayParameter(L, Parameter);
  for (const User *Spill : Parameter.users()) {
    const Local *Own =
        isa<StoreInst>(Spill) ? L.Info.local(Spill->getOperand(1)) : nullptr;
    if (Own && Own->IsScalar)
      L.B.set(L.Variables.slotOf(*Own), Start);
    else if (Own)
      L.B.store(L.scalar(Own->Storage), Start);
  }
}

void EntryArguments::after(const Instruction &I) {
  if (const Argument *Parameter = LastExtents.lookup(&I))
    bindArrayParameter(L, *Parameter);
}

} // namespace cardinal::frontend
