// The arguments of the entry function.

#include "cardinal/Import/Lowering.h"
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

void Lowering::findArrayParameters(const Function &Entry) {
  unsigned Arrays = 0;
  for (const Argument &Parameter : Entry.args()) {
    std::optional<DeclaredSize> Array = declaredSize(Parameter);
    if (Array && !Array->Factors.empty())
      LastExtents[Array->Factors.back()] = &Parameter;
    Arrays += Array.has_value();
  }
  if (Arrays <= 1)
    return;
  warnOnce(Entry, "the array parameters of '" + Entry.getName() +
                      "' are assumed not to overlap");
  B.assume(Assumed::SeparateParameters, Entry.getName());
}

/// \p First is the value of the first parameter, if this is a later one.
Scalars Lowering::entryArgument(const Argument &Parameter, Node *First) {
  const Function &Entry = *Parameter.getParent();
  unsigned Number = Parameter.getArgNo();
  if (takesCommandLine(Entry) && Number == 1 && isEverRead(Parameter))
    return {commandLine(B.resize(First, Exact, true))};
  if (Parameter.getDereferenceableBytes() > 0 ||
      Parameter.getPointeeInMemoryValueType())
    return {allocateArrayParameter(Parameter)};
  std::optional<Width> Bits = widthOf(Parameter.getType());
  if (!Bits || *Bits == Address)
    return arbitraryOf(Parameter.getType());
  Node *Value = B.input(*Bits, InputOrigin::Argument, Number);
  if (takesCommandLine(Entry) && Number == 0)
    Value->Limits =
        &C.Ranges.emplace_back(Range{Integer(1), Integer(INT32_MAX - 1)});
  return {Value};
}

/// \p Count strings of any length, and a null pointer.
Node *Lowering::commandLine(Node *Count) {
  Object *Vector = C.newObject(Object::Parameter, Object::Zero);
  Object *Strings = C.newObject(Object::Parameter, Object::Uninitialised);
  Vector->Name = "argv";
  Vector->Alignment = C.PointerBytes;
  Strings->Name = "argument";
  Node *Cells = B.binary(Opcode::Add, Count, B.exact(1));
  Node *Start =
      B.allocate(Vector, B.binary(Opcode::Mul, Cells, B.exact(C.PointerBytes)));
  CountingLoop Loop(B);
  Loop.leaveAt(Count);
  Node *Length = B.resize(B.arbitrary(30), Exact, false);
  Node *Text = B.allocate(Strings, B.binary(Opcode::Add, Length, B.exact(1)));
  B.store(B.advance(Text, Length), B.number(8, 0));
  B.store(B.advance(Start, Loop.index(), C.PointerBytes), Text);
  Loop.close();
  B.store(B.advance(Start, Count, C.PointerBytes), C.zero(Address));
  return Start;
}

Node *Lowering::allocateArrayParameter(const Argument &Parameter) {
  Object *Target = C.newObject(Object::Parameter, Object::External);
  Target->Site = Parameter.getArgNo();
  DeclaredSize Array = declaredSize(Parameter).value_or(DeclaredSize());
  Target->ElementBytes = int64_t(Array.Bytes);
  // The size of a type is a multiple of its alignment, which the IR may omit.
  Target->Alignment = Parameter.getParamAlign()
                          .value_or(commonAlignment(Align(16), Array.Bytes))
                          .value();
  Scalars Sizes{B.exact(Target->ElementBytes)};
  for (const Value *Extent : Array.Factors) {
    excludeNegativeExtent(Extent);
    Node *Count = extentOf(Extent);
    Sizes[0] = B.binary(Opcode::Mul, Sizes[0], Count);
    if (Array.Factors.size() > 1)
      Sizes.push_back(Count);
  }
  return B.allocate(Target, Sizes);
}

/// Puts the array in the parameter's variable, now that its length is known.
void Lowering::bindArrayParameter(const Argument &Parameter) {
  Node *Start = allocateArrayParameter(Parameter);
  for (const User *Spill : Parameter.users()) {
    const Local *L = isa<StoreInst>(Spill)
                         ? Top->Info->local(Spill->getOperand(1))
                         : nullptr;
    if (L && L->IsScalar)
      B.set(Top->Variables[L->Number], Start);
    else if (L)
      B.store(scalar(L->Storage), Start);
  }
}

} // namespace cardinal::frontend
