// Allocates and initialises global variables.

#include "cardinal/Import/Globals.h"
#include "Constants.h"
#include "cardinal/IR/DebugInfo.h"
#include "cardinal/IR/Limits.h"
#include "cardinal/Import/Lowering.h"
#include "cardinal/Source/Globals.h"
#include "cardinal/Support/Statistics.h"

#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Module.h"

using namespace llvm;

namespace cardinal::frontend {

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

Globals::Globals(Code &Start) : Prologue(Start) {
  assert(Start.Blocks.empty() && "the globals come before all other code");
  Prologue.At = Prologue.newBlock();
}

Builder &Globals::atPlaceOf(const Lowering &L) {
  Prologue.Place = L.B.Place ? L.B.Place : &L.Source.front().front();
  return Prologue;
}

Node *Globals::allocate(const Lowering &L, Object::Kinds Kind,
                        Object::Contents Start, int64_t Bytes) {
  return atPlaceOf(L).allocate(Prologue.C.newObject(Kind, Start),
                               Prologue.exact(Bytes));
}

Node *Globals::device(const Lowering &L) {
  if (!Device)
    Device = allocate(L, Object::Device, Object::Zero, 0);
  return Device;
}

Slot *Globals::anyPoison() {
  if (!AnyPoison)
    AnyPoison = newSlot(1);
  return AnyPoison;
}

Node *Globals::addressOf(Lowering &L, const GlobalObject &Global) {
  const Property &Spec = L.C.Spec;
  const auto *Variable = dyn_cast<GlobalVariable>(&Global);
  if (Variable && !Spec.Strict && L.B.At != prologue() &&
      source::mayChangeBeforeEntry(*Variable, Spec))
    L.B.assume(Assumed::InitialGlobals, Global.getName());
  if (Node *Found = Addresses.lookup(&Global))
    return Found;
  Type *T = Global.getValueType();
  int64_t Size = Variable && T->isSized() ? L.sizeOf(T) : 0;
  if (Global.hasExternalWeakLinkage()) {
    // It is null or not, but the same all through a run.
    Node *&Weak = WeakAddresses[&Global];
    if (!Weak)
      Weak = atPlaceOf(L).arbitrary(Address);
    return Weak;
  }
  if (Variable && Variable->isDeclaration() && Size == 0)
    return L.C.newNode(Opcode::Foreign, Address);

  Node *Start = Addresses[&Global] = allocate(
      L, Variable ? Object::Static : Object::Function, Object::Zero, Size);
  Object &O = *Start->Target;
  if (!Variable) {
    O.Name = Global.getName().str();
    return Start;
  }
  describeGlobal(O, *Variable);
  if (source::startsArbitrary(*Variable, Spec)) {
    O.Start = Object::External;
    O.Site = L.siteOf(Global);
  } else if (cutoff("initialiser-values",
                    countNonzero(*Variable->getInitializer()) >
                        LongestInitialiser)) {
    O.Start = Object::External;
    L.warnOnce(Global, "the initialiser of " + quoted(O) + " has more than " +
                           Twine(LongestInitialiser) +
                           " values, so its contents count as arbitrary");
  }
  return Start;
}

/// An initialiser may name further globals, which join the list.
void Globals::initialise(Lowering &Start, bool Exposed) {
  Start.B.At = prologue();
  // A function without a body may follow the pointers in any exposed global.
  for (const GlobalVariable &Global : Start.Shared.M.globals())
    if (Exposed && !Global.hasLocalLinkage() && Global.hasInitializer() &&
        !Global.getName().starts_with("llvm.") &&
        Global.getInitializer()->needsRelocation())
      addressOf(Start, Global);
  for (size_t Done = 0; Done < Addresses.size() && !Start.exceedsLimits();
       ++Done) {
    auto [Global, Base] = Addresses.begin()[Done];
    Start.B.At = prologue();
    if (isa<GlobalVariable>(Global) && Base->Target->Start == Object::Zero)
      storeConstant(Start, Base, 0,
                    *cast<GlobalVariable>(Global)->getInitializer());
  }
}

std::vector<Object *> Globals::named() const {
  std::vector<Object *> Named;
  for (Node *Start : make_second_range(Addresses))
    if (Start->Target->Kind == Object::Static && !Start->Target->Name.empty())
      Named.push_back(Start->Target);
  return Named;
}

} // namespace cardinal::frontend
